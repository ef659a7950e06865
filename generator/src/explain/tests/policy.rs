//! What is an error, what is a warning, and what is grouped.

use super::Outcome;
use crate::diagnostic::Source;
use crate::grammar::TerminalKind;

/// One shift/reduce and one reduce/reduce conflict.
const RULES: &str = "s -> i s | i s e s | a | b\na -> x\nb -> x";
const YACC_RULES: &str = "%%\ns: 'i' s | 'i' s 'e' s | a | b | 'y' b;\na: 'x';\nb: 'x';";

/// The first words of each message.
fn headings(text: &str) -> Vec<String> {
    let printed = Outcome::of(text).printed();
    let headings =
        printed.lines().filter(|it| it.starts_with("error") || it.starts_with("warning"));
    headings.map(|line| line.split(' ').take(2).collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn conflicts_are_errors_unless_exactly_expected() {
    let headings = |directives: &str| headings(&format!("{directives}\n{RULES} | y"));
    assert_eq!(headings(""), ["error: reduce/reduce", "error: shift/reduce"]);
    assert_eq!(headings("%expect 1"), ["error: reduce/reduce"]);
    assert_eq!(headings("%expect 2\n%expect-rr 2"), ["error: shift/reduce", "error: the"]);
    assert_eq!(headings("%expect 1\n%expect-rr 2"), ["warning: this"]);
}

#[test]
fn yacc_warns_until_a_number_is_declared() {
    let headings = |directives: &str| headings(&format!("{directives}\n{YACC_RULES}"));
    assert_eq!(headings("%start s"), ["warning: reduce/reduce", "warning: shift/reduce"]);
    assert_eq!(headings("%expect 1"), ["warning: reduce/reduce", "error: the"]);
    assert_eq!(headings("%expect 1\n%expect-rr 2"), [""; 0]);
}

#[test]
fn a_yacc_rule_can_expect_conflicts_of_its_own() {
    let text = |count| format!("%expect 1\n%%\ns: 'i' s %expect {count} | 'i' s 'e' s | 'x';");
    assert_eq!(headings(&text(1)), [""; 0]);
    assert_eq!(headings(&text(2)), ["error: this"]);
}

#[test]
fn expected_conflicts_are_searched_only_on_request() {
    for algorithm in ["auto", "ll1"] {
        let text = format!("%algorithm {algorithm}\n%expect 1\ns -> i s | i s e s | x");
        let outcome = |asked| Outcome::with(Source::new("test.g", &text), None, asked);
        assert_eq!([false, true].map(|asked| outcome(asked).conflicts.len()), [0, 1]);
        assert_eq!(outcome(true).printed(), "");
    }
}

#[test]
fn ten_operators_make_one_report_and_one_fix() {
    let operators = "+ - * / % < > == && ^".split(' ').map(|it| format!("e {it} e | "));
    let rule = format!("e -> {}n", operators.collect::<String>());
    for algorithm in ["auto", "ll1"] {
        let outcome = Outcome::of(&format!("%algorithm {algorithm}\n{rule}"));
        assert_eq!((outcome.conflicts.len(), outcome.conflict_count()), (1, 100));
        assert_eq!(Outcome::of(&outcome.fixed_texts()[0]).printed(), "");
    }
}

#[test]
fn a_sentence_avoids_error_if_it_can() {
    let outcome = Outcome::of(r#"pub s = error e | "a" "b" "c" e; e = e "+" e | error | "(" ")";"#);
    let grammar = &outcome.specification.grammar;
    let tokens = &outcome.conflicts[0].sentence.as_ref().unwrap().tokens;
    assert!(tokens.iter().all(|&token| grammar[token].kind != TerminalKind::Error));
}

#[test]
fn an_example_is_one_that_the_declarations_let_through() {
    // The shortest `t` cannot end before `x`.
    let outcome = Outcome::of("s -> t x e\nt -> a %longest | a x y | b b\ne -> e + e | n");
    let (grammar, sentence) = (&outcome.specification.grammar, &outcome.conflicts[0].sentence);
    let names = sentence.as_ref().unwrap().tokens.iter().map(|&it| grammar[it].name.as_str());
    assert_eq!(names.collect::<String>(), "bbxn+n+n");
}

#[test]
fn a_conflict_behind_an_endless_prefix_is_still_reported() {
    let tower = (0..70).map(|level| format!("t{level} -> t{0} t{0}\n", level + 1));
    let outcome =
        Outcome::of(&format!("s -> t0 e\ne -> e + e | n\n{}t70 -> x", tower.collect::<String>()));
    assert!(outcome.conflicts[0].sentence.is_none());
    assert!(outcome.printed().starts_with("error: shift/reduce conflict on `+`"));
}
