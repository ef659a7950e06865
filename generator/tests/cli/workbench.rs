//! The commands that show, rewrite and sample a grammar.

use std::collections::BTreeSet;

use serde_json::json;

use crate::support::{CALC, CALLS, Folder, YACC, classroom, grammar};

const MODES: &str = r#"
%token NAME = /[a-z]+/;
%token LONG = /\[(=*)\[/ ... "]\1]";
%token "\"" %push string;
%token "{" %push main;
%token "}" %pop;
%skip /\s+/;
%skip COMMENT = "(*" ... "*)" %nested;
%reject /[0-9]+/ "no \"numbers\"";
%soft "not" = NAME;
%mode string {
    %token TEXT = /[^"$]+/;
    %token "${" %push main;
    %token "\"" %pop;
}
pub expr = NAME | LONG | "{" "not" expr "}" | "\"" (TEXT | "${" expr "}")* "\"";
"#;

#[test]
fn text_is_laid_out_as_in_a_textbook() {
    let shown = |name, line| classroom(name).run(&format!("{line} test.g")).expect(0).out;
    let all = [
        shown("expr-ll", "sets"),
        shown("first-k", "sets -k 2"),
        shown("expr-ll", "table --sync"),
        shown("dangling-else-factored", "table -a ll1"),
        shown("expr", "table -a slr"),
        shown("dangling-else", "table"),
        shown("expr", "table -a precedence"),
        shown("lalr-not-slr", "states -a slr --state 0,2"),
        shown("lalr-not-slr", "states --state 0,2"),
        shown("ll2", "classify"),
        grammar(CALC).run("classify test.g").out,
    ];
    insta::assert_snapshot!(all.join("\n"));
}

#[test]
fn canonical_states_are_the_textbook_s() {
    let folder = grammar("S -> C C\nC -> c C | d");
    let states = |method| {
        folder.run(&format!("states test.g -a {method} --format json")).json()["states"].clone()
    };
    assert_eq!(
        [states("lr1"), states("lalr")].map(|states| states.as_array().unwrap().len()),
        [10, 7]
    );
    let predicted = json!({ "item": "C -> • c C", "kernel": false, "lookaheads": ["c", "d"] });
    assert_eq!(states("lr1")[0]["items"][2], predicted);
}

#[test]
fn literals_stay_text_in_dot_and_json() {
    let folder = grammar(r#"S -> '"' '\\' &lt; </script>"#);
    let dot = folder.run("states test.g --format dot").expect(0).out;
    assert!(dot.contains(r#"S -> • '\"' '\\\\' &amp;lt; </script>\l"#), "{dot}");
    assert_eq!(folder.run("sets test.g --format json").json()["first"]["S"], json!(["'\"'"]));
}

#[test]
fn every_view_serves_every_notation() {
    for text in [CALLS, YACC, "S -> S | A a\nA -> A"] {
        for line in
            ["sets -k 3", "table", "table -a ll1", "states -a lr1", "states --brief", "classify"]
        {
            let folder = grammar(text);
            assert!(
                folder.run(&format!("{line} test.g")).expect(0).out.lines().count() > 2,
                "{line}"
            );
            assert!(
                folder.run(&format!("{line} test.g --format json")).expect(0).json().is_object()
            );
        }
    }
}

/// Checks that `parser` accepts the samples of `source`.
fn check_samples(source: &Folder, parser: &Folder, flags: &str) -> String {
    let samples = source.run("sample test.g -n 40 --max-tokens 12").expect(0).out;
    let run = parser.parse_each(flags, &samples.lines().collect::<Vec<_>>()).expect(0);
    assert_eq!(run.json_lines().len(), 40);
    samples
}

#[test]
fn samples_are_seeded_bounded_varied_and_accepted() {
    let unskipped = "%token N = /[0-9]+/; pub list = \"[\" list1<N, \",\"> \"]\";";
    let chain = "%nonassoc <\nE -> E < E | ( E ) | x";
    for text in [CALC, CALLS, MODES, YACC, unskipped, chain] {
        let folder = grammar(text);
        let samples = check_samples(&folder, &folder, "");
        assert!(samples.lines().collect::<BTreeSet<_>>().len() > 8, "{samples}");
        let seeded = |seed| folder.run(&format!("sample test.g --seed {seed}")).out;
        assert!(seeded(1) == seeded(1) && seeded(1) != seeded(2));
    }
    let folder = classroom("equal-counts");
    let samples = check_samples(&folder, &folder, "-a earley");
    assert_eq!(samples.lines().map(|line| line.split(' ').count()).max(), Some(12));
    grammar("S -> a S").run("sample test.g").complains(1, "derives no sentence");
}

#[test]
fn rewrites_of_every_notation_read_back_with_the_same_language() {
    let external = "%extern; %token N; pub sum = sum \"+\" N | N;";
    for text in [CALC, CALLS, MODES, YACC, external] {
        for flags in ["", "--remove-left-recursion --left-factor", "--cnf"] {
            let before = grammar(text);
            let after = grammar(before.run(&format!("transform test.g {flags}")).expect(0).out);
            check_samples(&before, &after, "-a earley");
            check_samples(&after, &before, "-a earley");
        }
    }
    grammar(CALC).run("transform test.g --cnf").complains(0, "leaves out the grammar's precedence");
    let rewritten = grammar(grammar(CALLS).run("transform test.g --cnf").out);
    rewritten.feed("parse test.g -a cyk", "DO f(/* ) */);").expect(0);
}

#[test]
fn an_imported_grammar_parses_the_same() {
    let before = classroom("expr");
    let after = grammar(before.run("import test.g").expect(0).out);
    assert!(after.read("test.g").contains("pub "));
    check_samples(&before, &after, "");
}

#[test]
fn a_grammar_with_conflicts_gets_its_report() {
    let folder = grammar("S -> S S | </script>");
    assert_eq!(folder.run("report test.g -o page.html").expect(0).out, "");
    let page = folder.read("page.html");
    assert!(page.contains("shift/reduce") && page.contains("&lt;/script&gt;"));
    assert!(!page.contains("</script>"));
}
