//! The verdicts on well-known grammars.

use std::path::Path;

use super::Outcome;
use crate::diagnostic::Source;
use crate::grammar::Algorithm;

fn explained(path: &Path, addition: (&str, &str), algorithm: Option<Algorithm>) -> Outcome {
    let text =
        String::from_utf8_lossy(&std::fs::read(path).unwrap()).replacen(addition.0, addition.1, 1);
    let outcome = Outcome::with(Source::new("test.g", text), algorithm, true);
    outcome.confirm_sentences();
    outcome
}

fn verdicts(outcome: &Outcome) -> Vec<bool> {
    outcome.conflicts.iter().map(|conflict| conflict.ambiguous).collect()
}

#[test]
fn textbook_ambiguities_are_shown_and_nothing_else_is_called_one() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/textbook");
    let ambiguous = "dangling-else dangling-else-factored expr-ambiguous caviar shift-backtrack";
    for name in ambiguous.split(' ').chain(["ll2", "lr1-not-lalr"]) {
        for algorithm in [Algorithm::Slr, Algorithm::Lalr, Algorithm::Ll1] {
            let outcome = explained(&folder.join(format!("{name}.g")), ("", ""), Some(algorithm));
            let (found, expected) = (verdicts(&outcome), ambiguous.contains(name));
            assert!(
                !found.is_empty() && found.iter().all(|&it| it == expected),
                "{name} {algorithm}"
            );
        }
    }
}

fn yacc(name: &str, addition: (&str, &str)) -> Outcome {
    let folder = std::env::var_os("TABLEWRIGHT_CORPUS").expect("TABLEWRIGHT_CORPUS is not set");
    explained(&Path::new(&folder).join("yacc").join(name), addition, None)
}

#[test]
#[ignore = "needs TABLEWRIGHT_CORPUS"]
fn the_conflicts_of_java_and_lua_are_ambiguities() {
    for (name, count) in [("java.y", 4), ("lua53.y", 2)] {
        let outcome = yacc(name, ("", ""));
        assert_eq!(outcome.conflict_count(), count);
        assert!(!verdicts(&outcome).contains(&false), "{}", outcome.printed());
    }
}

#[test]
#[ignore = "needs TABLEWRIGHT_CORPUS"]
fn every_conflict_of_awk_and_pcap_has_two_readings() {
    for (name, count) in [("awk.y", 129), ("pcap.y", 38)] {
        let outcome = yacc(name, ("", ""));
        assert_eq!(outcome.conflict_count(), count);
        assert!(outcome.conflicts.iter().all(|it| it.readings.len() == 2), "{}", outcome.printed());
    }
}

#[test]
#[ignore = "needs TABLEWRIGHT_CORPUS"]
fn an_ambiguous_rule_added_to_postgres_is_shown() {
    let outcome = yacc("postgres.y", ("\na_expr\n", "\na_expr: a_expr ZONE a_expr;\na_expr\n"));
    assert!(verdicts(&outcome).contains(&true), "{}", outcome.printed());
}
