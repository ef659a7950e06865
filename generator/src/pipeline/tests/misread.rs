//! The warnings about sentences that the lexer misreads. Each is checked from the outside: a parser
//! that is built anew must get its sentence wrong, and must get it right after each of its fixes.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use super::{FAMILIES, Parser, generated, random_grammar};
use crate::diagnostic::{Diagnostic, Diagnostics, Help, Source};
use crate::grammar::{Algorithm, TerminalId};
use crate::pack::Purpose;
use crate::pipeline::{Options, compile, read};
use crate::testing::rounds;
use crate::workbench::methods::Earley;

const WORDS: &str = "%token NAME = /[a-z]+/;\n%skip /\\s+/;\n";

struct Warning {
    sentence: String,
    /// The names of the tokens that are meant.
    meant: Vec<String>,
    /// Those with edits. The last is `%greedy`.
    helps: Vec<Help>,
}

impl Warning {
    fn of(diagnostic: &Diagnostic) -> Option<Self> {
        let quoted = diagnostic.message.strip_prefix("the lexer misreads `")?.strip_suffix('`')?;
        let meant = diagnostic.notes[0].strip_prefix("it is meant as: ").unwrap();
        Some(Self {
            sentence: quoted.replace(r"\n", "\n").replace(r"\r", "\r").replace(r"\t", "\t"),
            meant: meant.split(' ').map(str::to_owned).collect(),
            helps: diagnostic.helps.iter().filter(|it| !it.edits.is_empty()).cloned().collect(),
        })
    }

    /// Line breaks are left out, since `%newline` leaves them no text.
    fn is_read_well_by(&self, parser: &Parser) -> bool {
        parser.parse(&self.sentence).is_ok_and(|tree| {
            let tokens = tree.walk().filter(|it| it.is_leaf() && !it.is_trivia());
            let read = tokens.filter(|it| !it.text().is_empty()).map(|it| it.kind().to_owned());
            let is_kept = |name: &String| name != r#""\n""#;
            read.filter(is_kept).eq(self.meant.iter().filter(|it| is_kept(it)).cloned())
        })
    }

    /// Checks all that it claims, and gives its sentence and the new text of each fix.
    fn verified(&self, text: &str, algorithm: Algorithm) -> String {
        let about = format!("{:?} under {algorithm} with\n{text}", self.sentence);
        assert!(!self.is_read_well_by(&Parser::with(text, algorithm)), "{about}");
        let (greedy, fixes) = self.helps.split_last().unwrap();
        let others = warnings(&edited(text, greedy), algorithm);
        assert_eq!(others.len() + 1, warnings(text, algorithm).len(), "{about}");
        let mut summary = self.sentence.clone();
        for fix in fixes {
            assert!(self.is_read_well_by(&Parser::with(&edited(text, fix), algorithm)), "{about}");
            let words: Vec<_> = fix.edits[0].replacement.split_whitespace().collect();
            summary += &format!(" => {}", words.join(" "));
        }
        summary
    }
}

fn edited(text: &str, help: &Help) -> String {
    let mut text = text.to_owned();
    help.edits.iter().rev().for_each(|it| text.replace_range(it.span.range(), &it.replacement));
    text
}

fn warnings(text: &str, algorithm: Algorithm) -> Vec<Warning> {
    let (source, mut found) = (Source::new("test.g", text), Diagnostics::default());
    let options = Options { algorithm: Some(algorithm), ..Options::default() };
    if let Some(specification) = read(&source, options.read, &mut found) {
        compile(&source, &specification, options, &mut |_| {}, &mut found);
    }
    assert!(!found.has_errors(), "{}", generated(text, Some(algorithm)).1);
    found.iter().filter_map(Warning::of).collect()
}

#[track_caller]
fn check_with(algorithms: &[Algorithm], text: &str, expected: &[&str]) {
    for &algorithm in algorithms {
        let found = warnings(text, algorithm);
        let found: Vec<_> = found.iter().map(|it| it.verified(text, algorithm)).collect();
        assert_eq!(found, expected, "under {algorithm}");
    }
}

/// For a grammar with names and free spacing.
#[track_caller]
fn check(rest: &str, expected: &[&str]) {
    check_with(&FAMILIES, &format!("{WORDS}{rest}"), expected);
}

/// The parser that the first fix of the first warning gives, which must draw no more of them.
fn mended(rest: &str) -> Parser {
    let text = format!("{WORDS}{rest}");
    let text = edited(&text, &warnings(&text, Algorithm::Auto)[0].helps[0]);
    assert!(warnings(&text, Algorithm::Auto).is_empty(), "{text}");
    Parser::new(&text)
}

#[test]
fn a_skip_that_swallows_a_line_break() {
    let lines = r#"pub s = (NAME "\n")*;"#;
    check(lines, &["a \n => /[^\\S\\n]+/ => %newline \"\\n\";"]);
    assert_eq!(mended(lines).texts("a \r\n\tb\n"), ["a", "\n", "b", "\n"]);
}

#[test]
fn other_skips_that_swallow_a_token() {
    let check = |text: &str, expected| check_with(&FAMILIES, text, &[expected]);
    check(r#"%token NL = /\r?\n/; %skip /[ \r\n]+/; pub s = ("a" NL)*;"#, "a \n => /[ \\r]+/");
    check(r#"%skip /\s/; %token NL = /\n+/; pub s = "a" NL;"#, "a\n => /[^\\S\\n]/");
    check(r#"%skip /[ \t]+/; pub s = "a" "\t" "b";"#, "a \tb => /[ ]+/");
    check(r#"%skip /[[:space:]]+/; pub s = "a" "\t";"#, "a \t => /[[:space:]--\\t]+/");
    check(r#"%skip / /; %skip /\/\/.*/; pub s = "a" "//" "b";"#, "a // b");
}

#[test]
fn a_literal_that_joins_two_brackets() {
    check(
        r#"pub s = "[[" NAME "]]" | NAME "=" v; v = NAME | "[" v* "]";"#,
        &[r#"a = [[ ] ] => %contextual "[[";"#, r#"a = [ [ ]] => %contextual "]]";"#],
    );
    check(
        r#"%token LONG = "[[" ... "]]"; pub s = "=" LONG | v; v = "[" v* "]";"#,
        &["[[ ] ] => %contextual LONG;"],
    );
}

const TYPES: &str = r#"t = NAME ("<" t ">")?;"#;

#[test]
fn shifts_beside_nested_generics() {
    check(
        &format!(r#"pub s = t | "=" (">>" | ">>>"); {TYPES}"#),
        &[
            r#"a < a < a >> => %contextual ">>";"#,
            r#"a < a < a < a >>> => %contextual ">>" ">>>";"#,
        ],
    );
    // Without `">>"`, the second fix would only turn `> >>` into `>> >`.
    check(
        &format!(r#"pub s = t ">>" | "=" ">>>"; {TYPES}"#),
        &[r#"a < a < a >> >> => %contextual ">>";"#, r#"a < a >>> => %contextual ">>" ">>>";"#],
    );
    check(
        &format!(r#"pub s = t "=" NAME ">=" NAME; {TYPES}"#),
        &[r#"a < a >= a >= a => %contextual ">=";"#],
    );
}

#[test]
fn a_number_that_runs_into_a_range() {
    let rules = r#"pub s = e (".." e)?; e = (INT | FLOAT) ("." NAME)*; %token INT = /[0-9]+/;"#;
    let bare = format!(r"{rules} %token FLOAT = /[0-9]+\./;");
    check(&bare, &[r"1..1 => /[0-9]+\.(?![\.a-zA-Z_])/"]);
    for float in [r"[0-9]+\.[0-9]*(e[0-9]+)?", r"\d+[.]\d*(e\d+)?|\.\d+"] {
        let parser = mended(&format!("{rules} %token FLOAT = /{float}/;"));
        assert_eq!(parser.texts("1..2."), ["1", "..", "2."]);
        assert_eq!(parser.texts("1.5..2.max"), ["1.5", "..", "2", ".", "max"]);
        assert_eq!(parser.texts("1.e5..2.5e5"), ["1.e5", "..", "2.5e5"]);
    }
    check(
        r#"%token N = /[0-9]+\.?[0-9]*/; pub s = N ".." N;"#,
        &[r"1..1 => /[0-9]+(\.([0-9]+|(?![\.a-zA-Z_])))?/"],
    );
    check(
        r#"%token N = /[0-9]+/; %token F = /[0-9]+\.[0-9]+/; pub s = F | (N | NAME) ("." N)*;"#,
        &["1 . 1.1 => %contextual F;"],
    );
    check(
        r#"%token LABEL = /[a-z]+:/; pub s = LABEL | "?" NAME ":" NAME;"#,
        &["? a:a => %contextual LABEL; => /[a-z]+:(?![:a-zA-Z_])/"],
    );
}

#[test]
fn a_key_that_takes_most_integers() {
    let tokens = "%token KEY = /[A-Z0-9]+/; %token INT = /[+-]?[0-9]+/;";
    check(&format!(r#"{tokens} pub s = KEY "=" INT | NAME;"#), &["1 = 1 => %contextual KEY;"]);
    let hex = r##"%token HEX = /[0-9a-f]+/; %token N = /[a-z]+/; pub s = N "#" HEX;"##;
    check_with(&FAMILIES, hex, &["a#a => %contextual HEX;"]);
}

#[test]
fn operators_that_start_a_pattern() {
    check(
        r#"%token REGEX = /\/[^\/]+\//; pub e = atom ("/" atom)*; atom = NAME | REGEX;"#,
        &["a /a/ a => %contextual REGEX;"],
    );
    check(
        r#"%token N = /-?[0-9]+/; pub e = atom ("-" atom)*; atom = NAME | N | "-" atom;"#,
        &["a -1 => %contextual N;"],
    );
}

#[test]
fn a_token_that_is_hidden_where_both_are_expected() {
    let tokens = "%contextual;\n%token BOOL = /true|false/;\n";
    check(&format!(r#"{tokens}pub s = NAME "=" BOOL;"#), &[]);
    check(
        &format!(r#"{tokens}pub s = "+" BOOL | NAME "=" (NAME | BOOL);"#),
        &["a = true => %token BOOL = /true|false/;"],
    );
    let twins = r#"%token OPEN = "<"; %token LESS = "<"; %contextual OPEN;"#;
    check(&format!("{twins} pub s = NAME (OPEN | LESS NAME);"), &["a < a"]);
}

#[test]
fn a_keyword_that_its_mode_lacks() {
    let mode = r#"%token "{" %push code;
        %mode code { %token NAME = /[a-z]+/; %skip / /; %token "}" %pop; }"#;
    let rules = format!(r#"{mode} pub s = "{{" e "}}"; e = NAME | "true" | "not"i e;"#);
    check(&rules, &[r#"{ true } => %token "true"; %token "not"; => : main"#]);
    assert_eq!(mended(&rules).kinds("{ NOT true }"), "{ not true }");
    check(
        &format!(r#"{mode} pub s = e | "{{" e "}}"; e = NAME | "if" "(" NAME ")";"#),
        &[r#"{ if ( a ) } => %token "if"; %token "("; %token ")"; => : main"#],
    );
    check(
        r#"%token "<" %switch tag; %mode tag { %token "on"; } pub s = "on" "<" "on";"#,
        &[r#"on <on => %token "on";"#],
    );
    check(&format!(r#"{mode} pub s = "true" "{{" NAME "}}" "false";"#), &[]);
}

#[test]
fn layout_and_forks() {
    let blocks =
        format!(r#"%newline NL; %indent IN OUT; pub s = "do" NL IN t NL OUT | ">>" NL; {TYPES}"#);
    check(&blocks, &["do\n  a < a < a >> => %contextual \">>\";"]);
    let forks = format!(r#"{WORDS} pub s = (x | y) t "!" | y "?" ">>"; x = "+"; y = "+"; {TYPES}"#);
    check_with(&[Algorithm::Glr], &forks, &[r#"+ a < a < a >> ! => %contextual ">>";"#]);
}

#[test]
fn none_where_no_sentence_is_at_risk_or_it_is_meant() {
    let numbers = r#"%token N = /[0-9]+\.?/; pub s = N ".." N;"#;
    for rest in [
        r#"%token N = /[0-9]+/; pub s = "in" "to" "into" NAME NAME N N;"#,
        r#"pub e = u ("-" u)*; u = "-" u | "--" u | NAME "--"?;"#,
        r#"%skip /--.*/; pub e = "-" e | NAME;"#,
        r#"%token N = /[0-9]+\.?/; pub s = N "." NAME;"#,
        r#"%token N = /[0-9]+/; %token KEY = /[A-Z0-9]+/; pub s = KEY "=" N | NAME;"#,
        r#"pub s = NAME ">>" NAME | "<" NAME ">" | ">" NAME;"#,
        // Each pair can be neighbours, but not all three.
        r#"pub s = "<" "=" NAME | NAME "=" ">" | "<=>";"#,
        r#"pub s = NAME ">>"; unused = ">" ">";"#,
        r#"%newline "\n"; pub s = (NAME "\n")*;"#,
        &format!(r#"{numbers} %reject /[0-9]+\.\./ "malformed number";"#),
        &format!("{numbers} %greedy;"),
    ] {
        check(rest, &[]);
    }
    check_with(&FAMILIES, "S -> > > | >> a", &[]);
}

#[test]
fn the_grammars_of_the_project_draw_none() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for name in ["lua", "pl0", "json", "calc"] {
        let text = fs::read_to_string(root.join(format!("build-example/src/{name}.g"))).unwrap();
        check_with(&[Algorithm::Auto], &text, &[]);
    }
}

#[test]
fn the_whole_message() {
    let text = format!("{WORDS}pub s = t | \">>\";\n{TYPES}\n");
    let (rust, report) = generated(&text, None);
    assert!(rust.is_some());
    insta::assert_snapshot!(report);
}

#[test]
fn on_random_grammars_each_sentence_is_misread_and_each_fix_mends_it() {
    const MATCHERS: [&str; 12] = [
        r#""<""#,
        r#""<<""#,
        r#""-""#,
        r#""<-""#,
        r#"".""#,
        r#""..""#,
        r#""\t""#,
        r"/-?[0-9]+/",
        r"/[0-9]+\.[0-9]*/",
        r"/[a-z0-9]+/",
        r"/<[^<]+</",
        r"/[a-z]+-(?!<)/",
    ];
    let (mut sentences, mut fixes) = (0, 0);
    for seed in 0..rounds(1200) {
        let rng = &mut Rng::with_seed(seed);
        let mut text = random_grammar(rng, false).replace("/ +/", r"/\s+/");
        let mut matchers = rng.choose_multiple(MATCHERS, 4);
        rng.shuffle(&mut matchers);
        for (name, matcher) in ["A", "B", "C", "D"].into_iter().zip(matchers) {
            text = text.replace(&format!("\"{}\"", name.to_lowercase()), name);
            text += &format!("%token {name} = {matcher};\n");
            if rng.usize(..6) == 0 {
                text += &format!("%contextual {name};\n");
            }
        }
        for algorithm in FAMILIES {
            let Some(Parser { grammar, .. }) =
                Parser::if_suited(&text, algorithm, Purpose::Inspection)
            else {
                continue;
            };
            for warning in warnings(&text, algorithm) {
                let id = |name: &String| grammar.terminals().find(|&id| grammar[id].name == *name);
                let meant: Vec<TerminalId> = warning.meant.iter().filter_map(id).collect();
                assert!(Earley::new(&grammar, grammar.starts()[0]).parse(&meant).is_ok(), "{text}");
                warning.verified(&text, algorithm);
                sentences += 1;
                fixes += warning.helps.len() - 1;
            }
        }
    }
    assert!(sentences > 100 && fixes > 80, "{sentences} sentences, {fixes} fixes");
}
