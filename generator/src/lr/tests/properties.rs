//! Seeded random grammars, against Knuth's construction and each other.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::naive::{ItemSet, canonical_states};
use super::support::{probes, random_yacc, run, table, yacc};
use crate::analysis::Usefulness;
use crate::grammar::Algorithm::{Auto, Ielr, Lalr, Lr1, Slr};
use crate::grammar::{Grammar, GrammarBuilder, ProductionId, TerminalId};
use crate::lr::{Action, Item, StateId, Table};

/// A random yacc grammar, at times with `%longest` and a second start rule, and its description.
fn random_grammar(seed: u64) -> (Grammar, String) {
    let rng = &mut Rng::with_seed(seed);
    let mut text = format!("seed {seed}\n");
    let source = random_yacc(rng);
    let grammar = yacc(&source).grammar;
    let mut builder = GrammarBuilder {
        terminals: grammar.terminals().map(|id| grammar[id].clone()).collect(),
        nonterminals: grammar.nonterminals().map(|id| grammar[id].clone()).collect(),
        productions: grammar.productions().map(|id| grammar[id].clone()).collect(),
        starts: grammar.nonterminals().take(1 + usize::from(rng.usize(..4) == 0)).collect(),
    };
    for production in builder.productions.iter_mut().filter(|_| seed.is_multiple_of(3)) {
        production.is_longest = rng.usize(..3) == 0;
        if production.is_longest {
            text += &format!("%longest on {}\n", production.origin.number);
        }
    }
    (builder.finish(), text + &source)
}

fn items_of(grammar: &Grammar, table: &Table) -> Vec<ItemSet> {
    let lookaheads = table.item_lookaheads(grammar);
    let of_state = |state| {
        let pairs = |item| lookaheads.of(grammar, state, item).iter().map(move |t| (item, t));
        table.closure(state).into_iter().flat_map(pairs).collect()
    };
    (0..table.all_states().len()).map(StateId::new).map(of_state).collect()
}

#[test]
fn each_state_holds_the_items_of_the_canonical_states_that_it_stands_for() {
    for (grammar, text) in (0..120).map(random_grammar) {
        for algorithm in [Lalr, Ielr, Lr1] {
            let table = table(&grammar, algorithm);
            let pairs = canonical_states(&grammar, &table);
            let mut united = vec![ItemSet::new(); table.all_states().len()];
            pairs.iter().for_each(|(items, state)| united[state.index()].extend(items));
            assert_eq!(items_of(&grammar, &table), united, "{algorithm} {text}");
            for (state, items) in table.all_states().iter().zip(&united) {
                let complete = items.iter().filter(|(item, _)| item.next(&grammar).is_none());
                let expected: Vec<_> =
                    complete.filter_map(|&(item, t)| Some((item.production()?, t))).collect();
                let reductions = state.reductions.iter();
                let found = reductions.flat_map(|r| r.lookaheads.iter().map(|t| (r.production, t)));
                assert_eq!(found.collect::<Vec<_>>(), expected, "{algorithm} {text}");
            }
            if algorithm == Lr1 {
                let different: BTreeSet<_> = pairs.iter().map(|pair| &pair.0).collect();
                assert_eq!((different.len(), pairs.len()), (united.len(), united.len()), "{text}");
            }
        }
    }
}

#[test]
fn ielr_and_auto_parse_as_canonical_lr1_does() {
    let (mut accepted, mut lalr_differs) = (0, 0);
    for (seed, (grammar, text)) in (0..500).map(|seed| (seed, random_grammar(seed))) {
        let [lr1, ielr, auto, lalr] = [Lr1, Ielr, Auto, Lalr].map(|a| table(&grammar, a));
        for start in 0..grammar.starts().len() {
            for input in probes((&grammar, &lr1), start, 60, &mut Rng::with_seed(seed)) {
                let expected = run(&grammar, &lr1, start, &input);
                assert_eq!(run(&grammar, &ielr, start, &input), expected, "{input:?} {text}");
                assert_eq!(run(&grammar, &auto, start, &input), expected, "{input:?} {text}");
                accepted += usize::from(expected.is_ok());
                lalr_differs += usize::from(run(&grammar, &lalr, start, &input) != expected);
            }
        }
    }
    assert!(accepted > 2000 && lalr_differs > 100, "{accepted} {lalr_differs}");
}

/// Walks both tables in step, and tells whether `table` takes every action that `lr1` takes.
fn acts_as(grammar: &Grammar, table: &Table, lr1: &Table) -> bool {
    let starts = 0..grammar.starts().len();
    let mut pending: Vec<_> = starts.map(|start| (table.start(start), lr1.start(start))).collect();
    let mut seen = BTreeSet::new();
    while let Some((own, canonical)) = pending.pop() {
        if !seen.insert((own, canonical)) {
            continue;
        }
        for terminal in grammar.terminals() {
            match (table.action(own, terminal), lr1.action(canonical, terminal)) {
                (Some(Action::Shift(one)), Some(Action::Shift(other))) => {
                    pending.push((one, other))
                }
                (one, other) if other.is_none() || one == other => {}
                _ => return false,
            }
        }
        let gotos = table[own].gotos.iter().zip(&lr1[canonical].gotos);
        pending.extend(gotos.map(|(one, other)| (one.1, other.1)));
    }
    true
}

/// Each conflict as its core, its terminal and its actions.
fn conflicts(table: &Table) -> BTreeSet<(BTreeSet<Item>, TerminalId, bool, Vec<ProductionId>)> {
    let core = |state| table[state].kernel.iter().copied().collect();
    let conflicts = table.conflicts().iter();
    conflicts.map(|c| (core(c.state), c.terminal, c.shifts, c.reductions.clone())).collect()
}

#[test]
fn auto_takes_the_first_method_that_behaves_as_canonical_lr1() {
    let mut taken = BTreeMap::new();
    for (grammar, text) in (0..900).map(random_grammar) {
        let [lr1, auto, ielr, lalr, slr] = [Lr1, Auto, Ielr, Lalr, Slr].map(|a| table(&grammar, a));
        assert!(acts_as(&grammar, &ielr, &lr1) && acts_as(&grammar, &auto, &lr1), "{text}");
        let real = conflicts(&lr1);
        assert!(conflicts(&auto).is_subset(&real), "{text}");
        assert_eq!(auto.conflicts().is_empty(), real.is_empty(), "{text}");

        let lalr_passes = acts_as(&grammar, &lalr, &lr1) && conflicts(&lalr) == real;
        let contests = |table: &Table| -> Vec<_> {
            let cells =
                table.states().flat_map(|s| table.contested_cells(s).map(move |c| (s, c.0)));
            cells.map(|(s, terminal)| (s, terminal, table.competing_actions(s, terminal))).collect()
        };
        if lalr_passes {
            let first = if contests(&slr) == contests(&lalr) { Slr } else { Lalr };
            assert_eq!(auto.algorithm(), first, "{text}");
        }
        if Usefulness::new(&grammar).is_productive(grammar.starts()[0]) {
            *taken.entry(auto.algorithm().name()).or_insert(0) += 1;
        }
    }
    assert!(["slr", "lalr", "ielr"].iter().all(|name| taken[name] > 30), "{taken:?}");
}
