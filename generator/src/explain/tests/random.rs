//! Follows the advice on random grammars, and compares the parser that results with Earley's.

use std::collections::HashSet;

use fastrand::Rng;

use super::following::Version;
use crate::diagnostic::{Edit, Help};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::testing::{listing, random_grammar};
use crate::workbench::methods::Earley;

fn plain(rng: &mut Rng) -> String {
    listing(&random_grammar(rng))
}

/// With optional parts and repetitions.
fn native(rng: &mut Rng) -> String {
    let grammar = random_grammar(rng);
    let mut text = "%skip / /;\npub ".to_owned();
    for rule in grammar.nonterminals() {
        let mut item = |&symbol: &Symbol| {
            let quote = if symbol.terminal().is_some() { "\"" } else { "" };
            let suffix = ["?", "*", "+"].get(rng.usize(..24)).unwrap_or(&"");
            format!("{quote}{}{quote}{suffix} ", grammar.name(symbol))
        };
        let bodies = grammar.alternatives(rule).iter().map(|&id| &grammar[id].rhs);
        let bodies: Vec<String> = bodies.map(|rhs| rhs.iter().map(&mut item).collect()).collect();
        text += &format!("{} = {};\n", grammar[rule].name, bodies.join("| "));
    }
    text
}

/// Layers of operators in every style, and a few forms whose operands are of any layer.
fn layered(rng: &mut Rng) -> String {
    let depth = rng.usize(1..=4);
    let mut layers: Vec<_> = (["||", "<", "+", "*"].iter().take(depth).enumerate())
        .map(|(level, op)| {
            let (own, next) = (format!("e{level}"), format!("e{}", level + 1));
            match rng.usize(..6) {
                0 => format!("{own} \"{op}\" {own} | {next}"),
                1 => format!("{next} \"{op}\" {own} | {next}"),
                2 => format!("{next} (\"{op}\" {next})?"),
                3 => format!("{next} (\"{op}\" {next})*"),
                _ => format!("{own} \"{op}\" {next} | {next}"),
            }
        })
        .collect();
    layers.push(r#""n" | "(" e0 ")""#.to_owned());
    let mut forms = [
        r#""fn" A"#,
        r#""-" A"#,
        r#"A "!""#,
        r#"A "^" B"#,
        r#"A "?" e0 ":" B"#,
        r#""if" A ("else" B)?"#,
    ];
    rng.shuffle(&mut forms);
    for form in &forms[..rng.usize(1..=2)] {
        let [one, other] = [(); 2].map(|()| format!("e{}", rng.usize(..=depth)));
        layers[rng.usize(..=depth)] +=
            &format!(" | {}", form.replace('A', &one).replace('B', &other));
    }
    let rules = layers.iter().enumerate().map(|(level, body)| format!("e{level} = {body};\n"));
    format!("%skip / /;\npub {}", rules.collect::<String>())
}

type Sentences = HashSet<Vec<TerminalId>>;

/// By length, all the sentences of the start rule.
fn sentences(grammar: &Grammar, longest: usize) -> Vec<Sentences> {
    let mut known = vec![vec![Sentences::new(); longest + 1]; grammar.nonterminal_count()];
    for length in 0..=longest {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for production in grammar.productions().map(|id| &grammar[id]) {
                for text in texts(&known, &production.rhs, length) {
                    has_grown |= known[production.lhs.index()][length].insert(text);
                }
            }
        }
    }
    known.swap_remove(grammar.starts()[0].index())
}

fn texts(known: &[Vec<Sentences>], symbols: &[Symbol], length: usize) -> Sentences {
    let Some((&first, rest)) = symbols.split_first() else {
        return (length == 0).then(Vec::new).into_iter().collect();
    };
    let mut found = Sentences::new();
    for own in 0..=length {
        let heads: Vec<&[TerminalId]> = match &first {
            Symbol::Terminal(token) => {
                Vec::from_iter((own == 1).then_some(std::slice::from_ref(token)))
            }
            Symbol::Nonterminal(rule) => {
                known[rule.index()][own].iter().map(Vec::as_slice).collect()
            }
        };
        if !heads.is_empty() {
            for tail in texts(known, rest, length - own) {
                found.extend(heads.iter().map(|head| [head, &tail[..]].concat()));
            }
        }
    }
    found
}

fn is_fork(fix: &Help) -> bool {
    fix.message.starts_with("follow both readings")
}

/// Takes `count` grammars that have conflicts, and checks their sentences of up to `longest` tokens.
fn measure(name: &str, write: fn(&mut Rng) -> String, count: usize, longest: usize) {
    let versions = (0..).map(|seed| Version::new(&write(&mut Rng::with_seed(seed))));
    let (mut settled, mut unforked, mut warned, mut silent) = (0, 0, 0, Vec::new());
    for first in versions.filter(|version| version.has_conflicts).take(count) {
        let grammar = first.specification.clone().unwrap().grammar;
        let (last, fixes) = first.follow_advice();
        if last.parser.is_none() {
            continue;
        }
        settled += 1;
        unforked += usize::from(fixes.iter().all(|fix| !is_fork(fix)));
        if fixes.iter().any(|fix| fix.loses.is_some()) {
            warned += 1;
            continue;
        }
        // Forks alone are held to Earley's algorithm by their own tests.
        if fixes.iter().all(is_fork) {
            continue;
        }
        let spelt = |tokens: &[TerminalId]| {
            tokens.iter().map(|&it| grammar[it].literal().unwrap()).collect::<Vec<_>>().join(" ")
        };
        let mut all = sentences(&grammar, longest).into_iter().flatten();
        if let Some(lost) = all.find(|tokens| !last.accepts(&spelt(tokens))) {
            assert!(Earley::new(&grammar, grammar.starts()[0]).parse(&lost).is_ok());
            silent.push(format!("{}\nloses {}\n\n", last.source.text(), spelt(&lost)));
        }
    }
    println!(
        "{name}: {settled} of {count} end without conflicts, {unforked} of them without a fork; \
         {warned} lose input with a warning, {} without",
        silent.len()
    );
    assert!(silent.is_empty(), "{}", silent.concat());
    assert!(settled * 10 >= count * 9 && unforked > 0);
}

#[test]
fn the_first_fix_loses_nothing() {
    measure("plain", plain, 15, 6);
    measure("native", native, 15, 6);
    measure("layered", layered, 15, 6);
}

#[test]
#[ignore = "takes minutes, even optimised"]
fn the_first_fix_loses_nothing_in_thousands_of_grammars() {
    measure("plain", plain, 1000, 9);
    measure("native", native, 1000, 9);
}

#[test]
#[ignore = "takes minutes, even optimised"]
fn the_first_fix_loses_nothing_in_hundreds_of_layered_grammars() {
    measure("layered", layered, 500, 9);
}

#[test]
fn an_input_said_to_be_lost_is_valid_and_then_rejected() {
    let mut lost = 0;
    for seed in 0..100 {
        let first = Version::new(&native(&mut Rng::with_seed(seed)));
        let Some(grammar) = first.specification.as_ref().map(|it| &it.grammar) else { continue };
        for fix in first.diagnostics.iter().flat_map(|diagnostic| diagnostic.fixes()) {
            let Some(names) = &fix.loses else { continue };
            let token = |name: &String| grammar.terminals().find(|&id| grammar[id].name == *name);
            let tokens: Vec<_> = names.iter().filter_map(token).collect();
            assert!(Earley::new(grammar, grammar.starts()[0]).parse(&tokens).is_ok(), "{names:?}");
            let edited = Edit::apply_all(&fix.edits, first.source.text()).unwrap();
            let (last, _) = Version::new(&edited).follow_advice();
            assert!(
                last.parser.is_some() && !last.accepts(&names.join(" ").replace('"', "")),
                "{edited}"
            );
            lost += 1;
        }
    }
    assert!(lost > 2, "{lost}");
}
