use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Rewrites, transform};
use crate::analysis::Usefulness;
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Grammar, Specification, Symbol, TerminalId};
use crate::read::plain;
use crate::testing::{all_inputs, listing, random_grammar};
use crate::workbench::methods::Earley;
use crate::workbench::obstacle::left_recursion;

fn read(text: &str) -> Specification {
    plain::read(&Source::new("test.g", text), false, &mut Diagnostics::default()).expect(text)
}

fn rewritten(text: &str, rewrites: &Rewrites) -> Option<String> {
    transform(&read(text), rewrites, &mut Diagnostics::default())
}

/// The sentences of up to four tokens.
fn language(grammar: &Grammar) -> BTreeSet<Vec<&str>> {
    let earley = Earley::new(grammar, grammar.starts()[0]);
    let spell =
        |input: Vec<TerminalId>| input.iter().map(|&id| grammar[id].literal().unwrap()).collect();
    all_inputs(grammar, 4)
        .into_iter()
        .filter(|input| earley.parse(input).is_ok())
        .map(spell)
        .collect()
}

/// Checks on random grammars that the printed result has the same language and the wanted shape.
fn check(
    seed: u64,
    rewrites: impl Fn(&Grammar, &mut Rng) -> Rewrites,
    has_shape: fn(&Grammar) -> bool,
) {
    let mut rng = Rng::with_seed(seed);
    for _ in 0..200 {
        let text = listing(&random_grammar(&mut rng));
        let before = read(&text).grammar;
        let result = rewritten(&text, &rewrites(&before, &mut rng));
        assert_eq!(
            result.is_some(),
            Usefulness::new(&before).is_productive(before.starts()[0]),
            "{text}"
        );
        let Some(result) = result else { continue };
        let after = read(&result).grammar;
        assert!(has_shape(&after), "{text}\n{result}");
        assert_eq!(language(&before), language(&after), "{text}\n{result}");
    }
}

#[test]
fn left_recursion_goes_in_any_order() {
    let rewrites = |grammar: &Grammar, rng: &mut Rng| {
        let mut order: Vec<_> = grammar.nonterminals().collect();
        rng.shuffle(&mut order);
        Rewrites { removes_left_recursion: true, order, ..Rewrites::default() }
    };
    check(1, rewrites, |grammar| {
        left_recursion(grammar, &grammar.productions().collect::<Vec<_>>()).is_none()
    });
}

#[test]
fn factoring_leaves_no_common_first_symbol() {
    check(
        2,
        |_, _| Rewrites { factors: true, ..Rewrites::default() },
        |grammar| {
            let starts = grammar.productions().map(|id| (grammar[id].lhs, grammar[id].rhs.first()));
            starts.collect::<BTreeSet<_>>().len() == grammar.production_count()
        },
    );
}

#[test]
fn normal_form_has_only_pairs_and_tokens() {
    check(
        3,
        |_, _| Rewrites { normalises: true, ..Rewrites::default() },
        |grammar| {
            let start = Symbol::Nonterminal(grammar.starts()[0]);
            let is_used = grammar.productions().any(|id| grammar[id].rhs.contains(&start));
            let usefulness = Usefulness::new(grammar);
            grammar.productions().all(|id| {
                usefulness.keeps_production(id)
                    && match grammar[id].rhs[..] {
                        [] => grammar[id].lhs == grammar.starts()[0] && !is_used,
                        [Symbol::Terminal(_)]
                        | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)] => true,
                        _ => false,
                    }
            })
        },
    );
}

#[test]
fn many_nullable_symbols_do_not_multiply() {
    let text = format!("S -> {}b\nA -> a | ε", "A ".repeat(60));
    let result = rewritten(&text, &Rewrites { normalises: true, ..Rewrites::default() }).unwrap();
    let after = read(&result).grammar;
    assert!(after.production_count() < 2000);
    assert_eq!(language(&read(&text).grammar), language(&after));
}

#[test]
fn new_names_and_quotes_read_back() {
    let rewrites = Rewrites { removes_left_recursion: true, ..Rewrites::default() };
    let result = rewritten("<a b> -> <a b> '|' '+' | E\nE -> E 'E' | E' '$' '<x' 'y>'", &rewrites);
    let expected = "<a b> -> E <a b'>\n<a b'> -> '|' + <a b'> | ε\n\
                    E -> E' '$' '<x' y> E''\nE'' -> 'E' E'' | ε\n";
    assert_eq!(result.unwrap(), expected);
}
