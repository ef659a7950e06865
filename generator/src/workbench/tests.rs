use std::collections::BTreeSet;

use fastrand::Rng;

use super::methods::{Earley, Trace, trace_ll, trace_lr};
use super::{Classes, SetsOfK, Work};
use crate::analysis::Usefulness;
use crate::grammar::{Algorithm, Grammar, TerminalId};
use crate::testing::{all_inputs, listing, random_grammar};
use crate::{ll, lr};

/// Random grammars without useless productions.
fn reduced_grammars(seed: u64, count: usize) -> impl Iterator<Item = Grammar> {
    let mut rng = Rng::with_seed(seed);
    let is_reduced = |grammar: &Grammar| {
        let usefulness = Usefulness::new(grammar);
        grammar.productions().all(|id| usefulness.keeps_production(id))
    };
    std::iter::repeat_with(move || random_grammar(&mut rng)).filter(is_reduced).take(count)
}

#[test]
fn first_holds_the_beginnings_that_earley_reads() {
    for grammar in reduced_grammars(1, 100) {
        let start = grammar.starts()[0];
        let earley = Earley::new(&grammar, start);
        for k in 1..=3 {
            let begins = |input: &Vec<TerminalId>| match earley.parse(input) {
                Ok(_) => true,
                Err(rejection) => rejection.position == k,
            };
            let expected: BTreeSet<_> =
                all_inputs(&grammar, k).into_iter().filter(begins).collect();
            let sets = SetsOfK::new(&grammar, k, &mut Work::new(u64::MAX)).unwrap();
            let found: BTreeSet<_> = sets.first[start.index()].iter().collect();
            assert_eq!(found, expected, "k = {k}\n{}", listing(&grammar));
        }
    }
}

#[test]
fn classes_agree_with_the_tables_and_nest() {
    for grammar in reduced_grammars(2, 300) {
        let classes = Classes::new(&grammar, false, 2, &mut |_| {}).classes;
        let is =
            |key| classes.iter().any(|class| class.key == key && class.verdict.word() == "yes");
        let canonical = lr::build(&grammar, Algorithm::Lr1, &mut |_| {}).unwrap();
        let predicts = ll::textbook_table(&grammar)
            .iter()
            .flat_map(|row| row.values())
            .all(|cell| cell.len() == 1);
        assert_eq!(
            [is("lr1"), is("ll1")],
            [canonical.conflicts().is_empty(), predicts],
            "{}",
            listing(&grammar)
        );
        for (narrow, wide) in [
            ("lr0", "slr"),
            ("slr", "lalr"),
            ("lalr", "lr1"),
            ("ll1", "lr1"),
            ("ll1", "ll_k"),
            ("weak_precedence", "slr"),
        ] {
            assert!(!is(narrow) || is(wide), "{narrow} but not {wide}\n{}", listing(&grammar));
        }
    }
}

#[test]
fn table_traces_end_as_earley_does() {
    let accepts = |trace: Trace| trace.rows.last().unwrap().iter().any(|cell| cell == "accept");
    for grammar in reduced_grammars(3, 100) {
        let earley = Earley::new(&grammar, grammar.starts()[0]);
        let lr = lr::build(&grammar, Algorithm::Auto, &mut |_| {})
            .ok()
            .filter(|it| it.conflicts().is_empty());
        let ll = ll::build(&grammar).ok().filter(|it| it.conflicts.is_empty());
        for input in all_inputs(&grammar, 3) {
            let work = &mut Work::new(10_000);
            let by_lr = lr.as_ref().map(|table| trace_lr(&grammar, table, 0, &input, work));
            let by_ll = ll.as_ref().map(|table| trace_ll(&grammar, table, 0, &input, work));
            for trace in by_lr.into_iter().chain(by_ll) {
                assert_eq!(
                    accepts(trace.unwrap()),
                    earley.parse(&input).is_ok(),
                    "{input:?}\n{}",
                    listing(&grammar)
                );
            }
        }
    }
}
