//! Writing a parser, `check`, and what all commands have in common.

use std::io::Read;

use serde_json::json;

use crate::support::{CALC, YACC, classroom, grammar};

#[test]
fn the_parser_goes_to_standard_output_or_a_file() {
    let folder = grammar(CALC);
    let printed =
        folder.run("test.g").complains(0, "test.g: SLR(1), 4 rules, 10 states, 0 conflicts");
    assert!(printed.out.contains("pub fn parse_expr") && printed.err.lines().count() == 1);
    assert_eq!(folder.run("test.g -o out.rs").expect(0).out, "");
    assert_eq!(folder.read("out.rs"), printed.out);
    assert_eq!(folder.run("test.g --format json").json()["rust"], printed.out);
    assert!(folder.run("test.g --standalone").expect(0).out.len() > printed.out.len() + 10_000);
}

#[test]
fn check_tells_whether_a_file_is_up_to_date() {
    let folder = grammar(CALC);
    folder.run("test.g -o out.rs --check").complains(1, "does not exist");
    folder.run("test.g -o out.rs").expect(0);
    folder.run("test.g -o out.rs --check").expect(0);
    let before = folder.read("out.rs");
    folder.write("test.g", CALC.replace("| NUM", "| NUM \"!\""));
    folder.run("test.g -o out.rs --check").complains(1, "is not up to date");
    assert_eq!(folder.read("out.rs"), before);
}

#[test]
fn no_failure_damages_a_file() {
    let folder = grammar(CALC);
    for line in ["test.g -o test.g", "test.g -o ./test.g", "transform test.g --cnf -o test.g"] {
        folder.run(line).complains(2, "grammar");
    }
    assert_eq!(folder.read("test.g"), CALC);
    folder.run("test.g -o missing/out.rs").complains(2, "cannot write `missing/out.rs`");
    folder.write("out.rs", "old");
    folder.write("test.g", "E -> E + E | x");
    assert_eq!(folder.run("test.g -o out.rs").expect(1).out, "");
    assert_eq!(folder.read("out.rs"), "old");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[test]
fn check_reports_conflicts_as_json_too() {
    let found =
        classroom("dangling-else").run("check test.g --format json").complains(1, "else").json();
    assert_eq!(
        [&found["rules"], &found["states"], &found["shift_reduce"], &found["reduce_reduce"]],
        [3, 9, 1, 0]
    );
    let conflict = &found["conflicts"][0];
    assert_eq!((&conflict["tokens"], &conflict["ambiguous"]), (&json!(["else"]), &json!(true)));
    let words: Vec<_> =
        conflict["sentence"].as_array().unwrap().iter().map(|w| w.as_str().unwrap()).collect();
    let parsed =
        classroom("dangling-else").feed("parse test.g -a earley --format json", words.join(" "));
    assert_eq!(parsed.json()["trees"], 2);

    let found = classroom("lalr-not-slr").run("--format json check test.g").expect(0).json();
    assert_eq!((&found["algorithm"], &found["conflicts"]), (&json!("lalr"), &json!([])));
    assert!(found["table_bytes"].as_u64() > Some(0));
    grammar(YACC.replace("%left '+'", "")).run("check test.g").complains(0, "warning");
}

#[test]
fn ll1_conflicts_are_counted_as_expect_takes_them() {
    let rules = "S -> if S | if S else S | A | B\nA -> x a\nB -> C x b | y\nC -> c | ε";
    let found = grammar(rules).run("check test.g -a ll1 --format json").expect(1).json();
    let [first_follow, first_first] =
        ["shift_reduce", "reduce_reduce"].map(|key| found[key].as_u64().unwrap());
    assert!(first_follow > 0, "{found}");
    let declared = grammar(format!("%expect {first_follow}\n%expect-rr {first_first}\n{rules}"));
    assert!(declared.run("check test.g -a ll1").expect(0).out.contains("first/follow conflict"));

    let found = grammar("S -> A a | B b\nA -> x A | y\nB -> x B | z")
        .run("check test.g -a ll1 --format json")
        .json();
    assert_eq!([&found["shift_reduce"], &found["reduce_reduce"]], [0, 1]);
}

#[test]
fn start_rules_share_one_automaton() {
    let states = |text: &str| {
        grammar(text).run("check test.g --format json").expect(0).json()["states"].as_u64().unwrap()
    };
    // The second start rule adds a state to start in, one to accept in, and one after each symbol.
    assert_eq!(states(&format!("{CALC} pub line = \">\" expr;")), states(CALC) + 4);
}

#[test]
fn a_rejected_grammar_still_gives_the_keys() {
    for text in [&b"S -> a\n\t\xCE\xB1 b"[..], b"S -> a\n\t\xFF"] {
        for (command, key) in [
            ("", "table_bytes"),
            ("check", "conflicts"),
            ("parse", "accepted"),
            ("sets", "follow"),
            ("table", "action"),
            ("table -a ll1", "predict"),
            ("table --sync", "predict"),
            ("states", "states"),
            ("classify", "weak_precedence"),
            ("transform", "grammar"),
            ("sample", "sentences"),
        ] {
            let found = grammar(text)
                .run(&format!("{command} test.g --format json"))
                .complains(1, "test.g:2:")
                .json();
            assert!(found.get(key).is_some(), "{command}: {found}");
            assert_eq!(
                [&found["diagnostics"][0]["line"], &found["diagnostics"][0]["column"]],
                [2, 2]
            );
        }
    }
}

#[test]
fn wrong_usage_is_status_2() {
    let folder = grammar(CALC);
    for (line, words) in [
        ("", "Usage"),
        ("missing.g", "cannot read `missing.g`"),
        ("check .", "cannot read `.`"),
        ("test.g --check", "--output"),
        ("test.g -o - --check", "needs a file"),
        ("test.g check test.g", "`tablewright check GRAMMAR`"),
        ("--standalone check test.g", "the command comes first"),
        ("chek test.g", "did you mean `check`"),
        ("check test.g --algorithm earley", "is for `parse`"),
        ("check test.g --algorithm lr2", "possible values"),
        ("check test.g --format dot", "is for `states`"),
        ("parse test.g --start exp", "did you mean `expr`"),
        ("parse test.g -a cyk --recover", "table method"),
        ("parse -", "only once"),
        ("sets test.g -k 0", "1..=1000"),
        ("states test.g --state 10", "the last one is 9"),
        ("table test.g -a slr --sync", "ll1"),
    ] {
        assert_eq!(folder.run(line).complains(2, words).out, "", "{line}");
    }
}

#[test]
fn colour_is_off_in_a_pipe_unless_asked_for() {
    let folder = classroom("dangling-else");
    for command in ["check test.g", "table test.g"] {
        let is_coloured = |line: &str| {
            let run = folder.run(line);
            (run.out + &run.err).contains('\x1b')
        };
        assert!(!is_coloured(command) && is_coloured(&format!("{command} --color always")));
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = classroom("expr");
    let mut child = folder.command("sample test.g -n 100000000").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn completions_and_a_grammar_on_standard_input() {
    let folder = grammar("");
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            folder
                .run(&format!("completions {shell}"))
                .expect(0)
                .out
                .contains("remove-left-recursion")
        );
    }
    assert_eq!(folder.feed("transform - --compact", "S->aSb|").expect(0).out, "S -> a S b | ε\n");
    folder.feed("sets -", "S->aSb|").complains(0, "%compact");
}
