//! Puts single mistakes into the grammars of real languages, and follows the advice.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use regex::Regex;

use super::following::Version;
use crate::diagnostic::{Edit, Source, Span};
use crate::explain::advice::moves;
use crate::explain::reach::Reach;
use crate::grammar::{Algorithm, Grammar, NonterminalId, ProductionId, Specification};

const KINDS: [&str; 4] = ["precedence removed", "wrong level", "duplicate rule", "mark removed"];

struct Mistake {
    edits: Vec<Edit>,
    /// The names of the rules that it damages.
    rules: BTreeSet<String>,
}

/// Without the arguments of an instance.
fn name(grammar: &Grammar, rule: NonterminalId) -> String {
    grammar[rule].name.split('<').next().unwrap().to_owned()
}

fn removal(span: Span) -> Vec<Edit> {
    vec![Edit { span, replacement: String::new() }]
}

/// The rule whose definition is the last to begin before `offset`.
fn rule_at(text: &str, offset: usize) -> String {
    let definition = Regex::new(r"(?m)^(?:pub |%hidden |%inline )*(\w+)").unwrap();
    let earlier =
        definition.captures_iter(text).take_while(|it| it.get(0).unwrap().start() <= offset);
    earlier.last().map_or(String::new(), |it| it[1].to_owned())
}

/// It damages the rules whose alternatives had that level.
fn removed_precedences(specification: &Specification) -> Vec<Mistake> {
    let grammar = &specification.grammar;
    let lines = specification.settings.precedence_lines.iter().map(|line| {
        let users =
            grammar.productions().filter(|&id| grammar[id].precedence == Some(line.precedence));
        Mistake {
            edits: removal(line.span),
            rules: users.map(|id| name(grammar, grammar[id].lhs)).collect(),
        }
    });
    lines.collect()
}

/// An alternative moves to a tighter level: any rule that its own can be by itself.
fn wrong_levels(source: &Source, specification: &Specification) -> Vec<Mistake> {
    let (grammar, mut mistakes) = (&specification.grammar, BTreeMap::new());
    let units = Reach::units(grammar);
    for id in grammar.productions().filter(|&id| !grammar[grammar[id].lhs].is_helper) {
        let is_other =
            |rule: &&NonterminalId| !grammar[**rule].is_helper && **rule != grammar[id].lhs;
        for &rule in units.from(grammar[id].lhs).iter().filter(is_other) {
            if let Some(edits) = moves::to_rule(source, specification, id, rule) {
                let mistake = Mistake { edits, rules: [name(grammar, rule)].into() };
                mistakes.insert((grammar[id].origin.number, name(grammar, rule)), mistake);
            }
        }
    }
    mistakes.into_values().collect()
}

/// A copy of a rule stands beside it as one more alternative.
fn duplicate_rules(source: &Source, grammar: &Grammar) -> Vec<Mistake> {
    let text = source.text();
    let mistake = |id: ProductionId| {
        let production = &grammar[id];
        let rule = production.rhs.first()?.nonterminal().filter(|&it| !grammar[it].is_helper)?;
        let place = production.origin.span;
        let last = grammar[*grammar.alternatives(rule).last()?].origin.span.end;
        let body = &text[grammar[rule].span.end..=last + text[last..].find(';')?];
        let copy = format!("{}_copy", grammar[rule].name);
        let edits = vec![
            Edit { span: Span::point(place.start), replacement: format!("{copy} | ") },
            Edit { span: Span::point(text.len()), replacement: format!("\n{copy}{body}\n") },
        ];
        let is_whole = source.slice(place) == grammar[rule].name && !copy.contains('<');
        is_whole.then(|| Mistake { edits, rules: [copy].into() })
    };
    grammar.productions().filter_map(mistake).collect()
}

fn removed_marks(text: &str) -> Vec<Mistake> {
    let marks = Regex::new("%longest|%fork").unwrap();
    let mistake = |mark: regex::Match| Mistake {
        edits: removal(Span::new(mark.start(), mark.end())),
        rules: [rule_at(text, mark.start())].into(),
    };
    marks.find_iter(text).map(mistake).collect()
}

struct Language {
    name: String,
    intact: Version,
    /// Those that the intact grammar accepts.
    files: Vec<String>,
    /// By kind, in random order.
    mistakes: [Vec<Mistake>; 4],
}

impl Language {
    fn new(path: &Path, mut files: Vec<String>) -> Self {
        let intact = Version::new(&fs::read_to_string(path).unwrap().replace("\r\n", "\n"));
        files.retain(|file| intact.accepts(file));
        assert!(!files.is_empty(), "no file for {}", path.display());
        let (source, specification) = (&intact.source, intact.specification.as_ref().unwrap());
        let mut mistakes = [
            removed_precedences(specification),
            wrong_levels(source, specification),
            duplicate_rules(source, &specification.grammar),
            removed_marks(source.text()),
        ];
        mistakes.iter_mut().for_each(|mistakes| Rng::with_seed(0).shuffle(mistakes));
        Self { name: path.file_name().unwrap().display().to_string(), intact, files, mistakes }
    }

    /// The next mistake of a kind that makes conflicts, and the rules that it damages.
    fn damaged(&mut self, kind: usize) -> Option<(Version, Mistake)> {
        std::iter::from_fn(|| self.mistakes[kind].pop()).find_map(|mistake| {
            let version =
                Version::new(&Edit::apply_all(&mistake.edits, self.intact.source.text())?);
            version.has_conflicts.then_some((version, mistake))
        })
    }
}

/// What came of one mistake.
#[derive(Debug)]
struct Record {
    is_one_report: bool,
    is_underlined: bool,
    is_settled: bool,
    /// A real file is rejected: already by the damaged rules, or only after the fixes.
    mistake_rejects: bool,
    fix_rejects: bool,
}

impl Record {
    fn new(damaged: Version, mistake: &Mistake, files: &[String]) -> Self {
        let text = damaged.source.text().to_owned();
        let mut labels = damaged.first_error().unwrap().labels.iter();
        let is_underlined = labels.any(|it| mistake.rules.contains(&rule_at(&text, it.span.start)));
        let is_one_report = damaged.diagnostics.iter().filter(|it| it.is_error()).count() == 1;
        let (last, _) = damaged.follow_advice();
        let is_settled = last.parser.is_some();
        let rejected: Vec<_> = files.iter().filter(|it| is_settled && !last.accepts(it)).collect();
        let fix_rejects = !rejected.is_empty() && {
            let forking = Version::with(&text, Some(Algorithm::Glr));
            assert!(forking.parser.is_some());
            rejected.iter().any(|file| forking.accepts(file))
        };
        let mistake_rejects = !rejected.is_empty() && !fix_rejects;
        Self { is_one_report, is_underlined, is_settled, mistake_rejects, fix_rejects }
    }
}

/// Takes `each` mistakes of each kind, from the languages in turn.
fn measure(languages: &mut [Language], each: usize) {
    let mut records = Vec::new();
    for (kind, title) in KINDS.iter().enumerate() {
        for index in (0..languages.len()).cycle().take(each * languages.len()) {
            let language = &mut languages[index];
            if records.len() < (kind + 1) * each
                && let Some((damaged, mistake)) = language.damaged(kind)
            {
                let record = Record::new(damaged, &mistake, &language.files);
                println!("{}, {title}, {:?}: {record:?}", language.name, mistake.rules);
                records.push(record);
            }
        }
    }
    let count = |holds: fn(&&Record) -> bool| records.iter().filter(holds).count();
    let (underlined, settled) = (count(|it| it.is_underlined), count(|it| it.is_settled));
    println!(
        "of {}: {underlined} underlined, {} in one report, {settled} settled; a real file is \
         rejected by {} mistakes and {} fixes",
        records.len(),
        count(|it| it.is_one_report),
        count(|it| it.mistake_rejects),
        count(|it| it.fix_rejects)
    );
    assert_eq!((records.len(), count(|it| it.fix_rejects)), (each * KINDS.len(), 0));
    assert!(underlined.min(settled) * 10 >= records.len() * 9);
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

#[test]
fn a_mistake_in_lua_is_found_and_mended() {
    let file =
        "local t = {f(1)(2), -x ^ 2 .. 'a', a < b and c | d ~ e or not g} h(t)[1] = t.x:y 'z' i()";
    measure(
        &mut [Language::new(&root().join("build-example/src/lua.g"), vec![file.to_owned()])],
        2,
    );
}

#[test]
#[ignore = "needs TABLEWRIGHT_SOURCES, and takes minutes even optimised"]
fn a_hundred_mistakes_are_found_and_mended() {
    let Some(sources) = std::env::var_os("TABLEWRIGHT_SOURCES") else {
        panic!("TABLEWRIGHT_SOURCES is not set");
    };
    let paths = |folder: PathBuf| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut grammars: BTreeSet<_> = paths(root().join("grammars")).collect();
    grammars.retain(|path| path.extension().is_some_and(|it| it == "g"));
    grammars.insert(root().join("build-example/src/lua.g"));
    let language = |path: &PathBuf| {
        let files = paths(Path::new(&sources).join(path.file_stem().unwrap()));
        Language::new(path, files.filter_map(|file| fs::read_to_string(file).ok()).collect())
    };
    measure(&mut grammars.iter().map(language).collect::<Vec<_>>(), 25);
}
