//! Forks in the tables, the states, the report and the traces.

use serde_json::{Value, json};

use crate::support::{CALC, grammar};

const TWO_TOKENS: &str = "%algorithm glr\nS -> A x y | B x z\nA -> n\nB -> n";
const SUMS: &str = "%algorithm glr\nE -> E + E | n";
const SOFT: &str = r#"%token NAME = /[a-z]+/; %skip /\s+/; %soft "match" = NAME %fork;
    pub s = "match" e ":" | e; e = NAME | "(" e ")" | e "(" e ")";"#;
const CASTS: &str = r#"%token N = /[a-z]/; %skip / /; %contextual ">>"; %algorithm glr;
    pub s = "(" type ")" N | "(" e ")"; type = N | N "<" type ">"; e = N | e "<" N | e ">>" N;"#;

fn column(rows: &Value, key: &str) -> Vec<String> {
    rows.as_array().unwrap().iter().map(|row| row[key].as_str().unwrap().to_owned()).collect()
}

#[test]
fn every_view_shows_a_fork_and_no_conflict() {
    let folder = grammar(TWO_TOKENS);
    let line = "fork on x: reduce A -> n, or reduce B -> n";
    for (command, words) in [
        ("check", "0 conflicts, 1 fork,"),
        ("table", "r3|r4"),
        ("states", line),
        ("states --format dot", line),
        ("classify", "builds it with 1 fork and no conflict"),
        ("report", &line.replace('>', "&gt;")),
        ("report", "<b class=\"fork\">"),
        ("import", "%algorithm glr;"),
    ] {
        let out = folder.run(&format!("{command} test.g")).expect(0).out;
        assert!(out.contains(words) && !out.contains("conflict on x"), "{command}: {out}");
    }
    let json = |command| folder.run(&format!("{command} test.g --format json")).expect(0).json();
    let table = json("table");
    let state = table["forks"][0]["state"].as_u64().unwrap() as usize;
    assert_eq!(table["forks"], json!([{ "state": state, "token": "x" }]));
    assert_eq!(
        (&table["action"][state]["x"], &table["conflict_count"]),
        (&json!(["r3", "r4"]), &json!(0))
    );
    assert_eq!(json("states")["states"][state]["forks"], json!([line]));
    assert_eq!((&json("check")["forks"], &json("classify")["lr1"]), (&json!(1), &json!(false)));
    let marked = r#"pub s = a "x" "y" | b "x" "z"; a = "n" %fork; b = "n";"#;
    grammar(marked).run("transform test.g").complains(0, "`%fork` marks");
}

#[test]
fn in_the_plain_notation_the_mark_is_a_token_like_any_other() {
    grammar("S -> a %fork | b").feed("parse test.g", "a %fork").expect(0);
}

#[test]
fn glr_on_the_command_line_takes_the_expected_conflicts() {
    grammar("%expect 1\nE -> E + E | n").run("check test.g -a glr").expect(0);
    grammar(format!("%expect 1\n{SUMS}")).run("check test.g").expect(1);
    assert_eq!(grammar(CALC).run("check test.g --format json").json()["forks"], 0);
}

#[test]
fn a_trace_shows_where_a_reading_dies_as_in_the_manual() {
    let run = grammar(TWO_TOKENS).feed("parse test.g --show trace", "n x z").expect(0);
    assert!(run.out.contains("the only reading left"), "{}", run.out);
    assert!(include_str!("../../../docs/cli.md").contains(&run.out), "{}", run.out);
    let rejected = grammar(TWO_TOKENS).parse_each("--show trace", &["n x x"]).expect(1).json();
    let actions = column(&rejected["trace"], "action");
    assert_eq!(actions[actions.len() - 2..], ["error: this reading dies"; 2]);
}

#[test]
fn a_trace_keeps_the_reading_that_the_parser_keeps() {
    for (alternatives, winner) in [("A | B", 1), ("B | A", 2)] {
        let folder = grammar(format!("%algorithm glr\nS -> {alternatives}\nA -> n\nB -> n"));
        let trace = &folder.parse_each("--show trace", &["n"]).expect(0).json()["trace"];
        let (readings, actions) = (column(trace, "reading"), column(trace, "action"));
        let loss = format!("loses to reading {winner}, which has the same stack");
        assert_eq!(actions[actions.len() - 2..], [&loss, "accept"]);
        assert_eq!(readings.last(), Some(&winner.to_string()));
    }
}

#[test]
fn a_trace_ends_however_many_readings_there_are() {
    let hidden_recursion = "%algorithm glr\nS -> A S b | x\nA -> ε";
    for (text, input) in [(SUMS, "n+".repeat(40) + "n"), (hidden_recursion, "xbbb".into())] {
        let parsed = grammar(text).parse_each("--show trace", &[&input]).expect(0).json();
        let actions = column(&parsed["trace"], "action");
        assert!(actions.iter().any(|action| action.contains("too many readings")));
        assert_eq!(actions.last().unwrap(), "accept");
        grammar(text)
            .feed("parse test.g --show trace --max-steps 20", input)
            .complains(1, "work limit");
    }
}

#[test]
fn a_soft_keyword_is_what_the_parser_took_it_for() {
    let folder = grammar(SOFT);
    for method in ["auto", "earley", "cyk", "backtrack-up"] {
        let flags = format!("-a {method} --show tokens,right");
        let parsed = folder.parse_each(&flags, &["match (x)", "match (x):"]).expect(0).json_lines();
        assert_eq!([0, 1].map(|at| &parsed[at]["tokens"][0]["kind"]), ["NAME", "\"match\""]);
        assert_eq!(parsed[0]["right_parse"], json!([3, 3, 5, 2]), "{method}");
        let rejected = folder.parse_each(&flags, &["match (x) x"]).expect(1).json();
        assert_eq!(rejected["errors"][0]["column"], 11);
    }
    let trace = folder.feed("parse test.g --show trace", "match (x)").expect(0).out;
    assert!(trace.contains(r#"fork: (1) read "match", (2) read NAME"#), "{trace}");
}

#[test]
fn tokens_are_those_of_the_reading_that_is_left() {
    let (folder, cast) = (grammar(CASTS), "(a<b<c>>) d");
    let parsed = folder.parse_each("--show tokens,trace,derivation", &[cast]).expect(0).json();
    assert_eq!(column(&parsed["tokens"], "text").join(" "), "( a < b < c > > ) d");
    assert_eq!(column(&parsed["trace"], "action").last().unwrap(), "accept");
    folder
        .feed("parse test.g -a earley", cast)
        .complains(1, "each reading of the parser takes its own");
}
