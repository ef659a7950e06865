mod bison;
mod naive;
mod properties;
pub mod support;

use serde_json::{Value, json};

use super::{Action, Choice, StateId, Table};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::Algorithm::{Auto, Ielr, Lalr, Lr1, Slr};
use crate::grammar::{Grammar, TerminalId};
use support::{run, table, yacc};

fn plain(text: &str) -> Grammar {
    let source = Source::new("test.g", text);
    crate::read::plain::read(&source, false, &mut Diagnostics::default()).unwrap().grammar
}

fn terminal(grammar: &Grammar, word: &str) -> TerminalId {
    grammar.terminals().find(|&id| grammar[id].name.trim_matches('\'') == word).unwrap()
}

/// The numbers of the productions reduced, or the position of the error.
fn parse(grammar: &Grammar, table: &Table, text: &str) -> Result<Vec<usize>, usize> {
    let input: Vec<_> = text.split_whitespace().map(|word| terminal(grammar, word)).collect();
    Ok(run(grammar, table, 0, &input)?.iter().map(|&id| grammar[id].origin.number).collect())
}

fn conflict_counts(table: &Table) -> (usize, usize) {
    (table.shift_reduce_count(), table.reduce_reduce_count())
}

fn action_row(grammar: &Grammar, table: &Table, state: StateId) -> Value {
    let spell = |action: Action| match action {
        Action::Shift(target) => format!("s{}", target.index()),
        Action::Reduce(id) => format!("r{}", grammar[id].origin.number),
        Action::Accept | Action::Error => "acc".to_owned(),
    };
    let cell = |id: TerminalId| {
        let mut actions: Vec<_> =
            table.competing_actions(state, id).into_iter().map(spell).collect();
        actions.sort();
        (!actions.is_empty()).then(|| (grammar[id].name.clone(), json!(actions)))
    };
    Value::Object(grammar.terminals().filter_map(cell).collect())
}

#[test]
fn the_textbook_tables_and_classes_are_reproduced() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/textbook"));
    let paths = folder.unwrap().map(|entry| entry.unwrap().path());
    let mut rows = 0;
    for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "g")) {
        let read = |extension| std::fs::read_to_string(path.with_extension(extension)).unwrap();
        let (grammar, mut facts) = (plain(&read("g")), read("json").parse::<Value>().unwrap());
        for (algorithm, class) in [(Slr, "slr"), (Lalr, "lalr"), (Ielr, "lr1"), (Lr1, "lr1")] {
            let is_member = table(&grammar, algorithm).conflicts().is_empty();
            assert_eq!(facts["classes"][class], is_member, "{path:?} {algorithm}");
        }
        let slr = table(&grammar, Slr);
        let Some(expected) = facts["slr_action"].as_array_mut() else { continue };
        for cell in expected.iter_mut().flat_map(|row| row.as_object_mut().unwrap().values_mut()) {
            cell.as_array_mut().unwrap().sort_by_key(Value::to_string);
        }
        let actions: Vec<_> = slr.states().map(|state| action_row(&grammar, &slr, state)).collect();
        assert_eq!(&actions, expected, "{path:?}");
        for state in slr.states() {
            let cells = slr[state].gotos.iter();
            let gotos =
                cells.map(|&(id, target)| (grammar[id].name.clone(), json!(target.index())));
            assert_eq!(
                Value::Object(gotos.collect()),
                facts["slr_goto"][state.index()],
                "{path:?}"
            );
            rows += 1;
        }
    }
    assert!(rows > 200, "{rows}");
}

#[test]
fn precedence_shapes_trees_and_nonassoc_forbids_chains() {
    let grammar = yacc(
        "%nonassoc '<' %left '-' %right '^' %precedence NEG %left IDLE
         %% e: e '<' e | e '-' e | e '^' e | '-' e %prec NEG | 'n'",
    )
    .grammar;
    let table = table(&grammar, Auto);
    assert_eq!((table.algorithm(), conflict_counts(&table)), (Slr, (0, 0)));
    assert_eq!(parse(&grammar, &table, "n - n - n"), Ok(vec![5, 5, 2, 5, 2]));
    assert_eq!(parse(&grammar, &table, "n ^ n ^ n"), Ok(vec![5, 5, 5, 3, 3]));
    assert_eq!(parse(&grammar, &table, "- n ^ n"), Ok(vec![5, 4, 5, 3]));
    assert_eq!(parse(&grammar, &table, "n < n < n"), Err(3));
    assert_eq!(Vec::from_iter(table.deciding_precedences(&grammar)), ["'-'", "'<'", "'^'", "NEG"]);
}

#[test]
fn longest_settles_a_conflict_from_either_side() {
    for text in ["S -> i S %longest | i S e S | x", "S -> i S | i S e S %longest | x"] {
        let grammar = plain(text);
        let table = table(&grammar, Auto);
        assert_eq!(conflict_counts(&table), (0, 0));
        assert_eq!(parse(&grammar, &table, "i i x e x"), Ok(vec![3, 3, 2, 1]));
    }
    let grammar = plain("S -> A x | B x\nA -> a %longest\nB -> a");
    assert_eq!(parse(&grammar, &table(&grammar, Auto), "a x"), Ok(vec![4, 2]));
    let both = plain("S -> A x | B x\nA -> a %longest\nB -> a %longest");
    assert_eq!(conflict_counts(&table(&both, Auto)), (0, 1));
}

#[test]
fn states_that_resolution_cuts_off_are_not_counted() {
    let rules = "%% s: a 'x' | 'a' 'x' b; a: 'a'; b: c | d; c: %empty; d: %empty";
    let open = table(&yacc(rules).grammar, Lalr);
    assert_eq!((open.state_count(), conflict_counts(&open)), (9, (1, 1)));
    let cut = table(&yacc(&format!("%left 'a' 'x' {rules}")).grammar, Lalr);
    assert_eq!((cut.state_count(), cut.all_states().len(), conflict_counts(&cut)), (5, 9, (0, 0)));
    assert_eq!(Vec::from_iter(cut.never_reduced().iter().map(|id| id.index())), [1, 3, 4, 5, 6]);
}

#[test]
fn auto_does_not_let_precedence_settle_a_conflict_of_the_method() {
    // Denny and Malloy's example, on which LALR(1) silently loses `b a a b`.
    let grammar = yacc("%left 'a' %% s: 'a' x 'a' | 'b' x 'b'; x: 'a' | 'a' 'a'").grammar;
    assert_eq!(parse(&grammar, &table(&grammar, Lalr), "b a a b"), Err(2));
    let auto = table(&grammar, Auto);
    assert_eq!(auto.choice(), Choice::LalrFallsShort(terminal(&grammar, "a")));
    assert_eq!(parse(&grammar, &auto, "b a a b"), Ok(vec![4, 2]));

    let grammar = yacc("%right '=' %% s: l '=' r | r; l: '*' r | 'n'; r: l %prec '='").grammar;
    assert_eq!(table(&grammar, Auto).choice(), Choice::SlrFallsShort(terminal(&grammar, "=")));
}

#[test]
fn auto_reports_no_conflict_that_merging_made() {
    let grammar =
        plain("S -> a A x | a B y | a C | b A y | b B x | b C\nA -> n\nB -> n\nC -> n x z | n y z");
    assert_eq!(conflict_counts(&table(&grammar, Ielr)), (2, 2));
    assert_eq!(conflict_counts(&table(&grammar, Auto)), conflict_counts(&table(&grammar, Lr1)));
}

#[test]
fn lr0_is_told_from_slr() {
    let is_lr0 = |text| table(&plain(text), Slr).lr0_inadequacy().is_none();
    assert!(is_lr0("S -> S + E | E\nE -> num | ( S )"));
    assert!(!is_lr0("S -> E + S | E\nE -> num"));
    assert!(!is_lr0("S -> A a | B b\nA -> x\nB -> x"));
}

#[test]
fn a_fork_does_not_spread_to_contexts_that_have_no_choice() {
    let text = r#"pub s = "f" e ";" | "[" e ";" "1" | "[" t ";" "2";
        e = v | t "=" v; v = "a"; t = "a" %fork;"#;
    let read = crate::read::native::read(&Source::new("test.g", text), &mut Diagnostics::default());
    let grammar = read.unwrap().grammar;
    let table = table(&grammar, Auto);
    let after = |words: [&str; 2]| {
        words.iter().fold(table.start(0), |state, word| {
            match table.action(state, terminal(&grammar, &format!("\"{word}\""))) {
                Some(Action::Shift(next)) => next,
                other => panic!("{other:?}"),
            }
        })
    };
    let forking: Vec<_> = table.forks().iter().map(|fork| fork.state).collect();
    assert_eq!(forking, [after(["[", "a"])]);
    assert_ne!(after(["f", "a"]), after(["[", "a"]));
}
