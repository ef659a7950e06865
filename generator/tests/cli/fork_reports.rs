//! `%fork` as advice, and what `check` says of forks.

use serde_json::json;

use crate::support::grammar;

const LATE: &str = r#"pub s = a "x" "1" | b "x" "2"; a = "y"; b = "y" %fork;"#;

#[test]
fn a_fork_that_only_waits_is_told_from_an_ambiguity() {
    let run = grammar(LATE).run("check test.g").expect(0);
    assert!(
        run.err.is_empty() && run.out.contains("No ambiguity was found in the fork at 1:49"),
        "{}",
        run.out
    );
    let report = &grammar(LATE).run("check test.g --format json").json()["fork_reports"][0];
    assert_eq!([&report["ambiguous"], &report["winner"]], [&json!(false), &json!(null)]);
}

#[test]
fn the_winner_is_the_reading_that_the_parser_keeps() {
    for (rules, grouping, left_parse) in [
        ("%algorithm glr\ns -> i s | i s e s | x", "i ⟨i x e x⟩", "1 2 3 3"),
        ("%algorithm glr\ns -> i s e s | i s | x", "i ⟨i x⟩ e x", "1 2 3 3"),
        ("%algorithm glr\ns -> s + s | x", "⟨x + x⟩ + x", "1 1 2 2 2"),
    ] {
        let folder = grammar(rules);
        let reports = &folder.run("check test.g --format json").expect(0).json()["fork_reports"];
        assert_eq!(reports[0]["grouping"], grouping, "{reports}");
        let parse = folder.feed("parse test.g --show left", grouping.replace(['⟨', '⟩'], ""));
        assert!(parse.out.contains(left_parse), "{}", parse.out);
    }
}

#[test]
fn a_soft_keyword_is_searched_too() {
    let text = |end: &str| {
        let tokens = r#"%token N = /[a-z]+/; %skip / /; %soft "print" = N %fork;"#;
        format!(r#"{tokens} pub s = "print" e {end} | e; e = N | "(" e ")" | e "(" e ")";"#)
    };
    for (end, is_ambiguous) in [("", true), (r#"":""#, false)] {
        let answer = grammar(text(end)).run("check test.g --format json").expect(0).json();
        assert_eq!(answer["fork_reports"][0]["ambiguous"], is_ambiguous, "{answer}");
    }
}

#[test]
fn an_idle_fork_gets_a_warning() {
    grammar(r#"pub s = "a" %fork | "b";"#).run("check test.g").complains(0, "lets nothing fork");
    let shared = r#"pub s = "x"+ "a" %fork | "x"+ "b" %fork | ("x" | "y")+ "c";"#;
    assert_eq!(grammar(shared).run("check test.g").expect(0).err, "");
}
