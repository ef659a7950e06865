use std::collections::BTreeMap;

use fastrand::Rng;

use super::{Earley, Method, Trace, TreeCount};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::read::plain;
use crate::testing::{all_inputs, listing, random_grammar};
use crate::workbench::{Derivation, Work};

/// Counts trees straight from the definition, as far as they are no higher than a bound.
struct Counter<'a> {
    grammar: &'a Grammar,
    known: BTreeMap<(&'a [Symbol], &'a [TerminalId], usize), u64>,
}

impl<'a> Counter<'a> {
    fn count(&mut self, form: &'a [Symbol], input: &'a [TerminalId], height: usize) -> u64 {
        if let Some(&count) = self.known.get(&(form, input, height)) {
            return count;
        }
        let grammar = self.grammar;
        let count = match form {
            [] => u64::from(input.is_empty()),
            [Symbol::Terminal(terminal)] => u64::from(input == [*terminal]),
            [Symbol::Nonterminal(_)] if height == 0 => 0,
            [Symbol::Nonterminal(rule)] => {
                grammar.alternatives(*rule).iter().fold(0, |sum, &id| {
                    self.count(&grammar[id].rhs, input, height - 1).saturating_add(sum)
                })
            }
            _ => (0..=input.len()).fold(0, |sum, split| {
                match self.count(&form[..1], &input[..split], height) {
                    0 => sum,
                    first => {
                        let rest = self.count(&form[1..], &input[split..], height);
                        first.saturating_mul(rest).saturating_add(sum)
                    }
                }
            }),
        };
        self.known.insert((form, input, height), count);
        count
    }
}

/// The tokens of a tree, after checking that its reductions fit together.
fn sentence(grammar: &Grammar, tree: &Derivation) -> Vec<TerminalId> {
    let mut stack = Vec::new();
    for &id in &tree.reductions {
        let mut tokens = Vec::new();
        for &symbol in grammar[id].rhs.iter().rev() {
            let (found, part) = match symbol {
                Symbol::Terminal(terminal) => (symbol, vec![terminal]),
                Symbol::Nonterminal(_) => stack.pop().unwrap(),
            };
            assert_eq!(found, symbol);
            tokens.splice(..0, part);
        }
        stack.push((Symbol::Nonterminal(grammar[id].lhs), tokens));
    }
    assert_eq!(stack.len(), 1);
    stack.remove(0).1
}

#[test]
fn earley_counts_as_the_definition_does() {
    let mut rng = Rng::with_seed(1);
    let (mut ambiguous, mut infinite) = (0, 0);
    for _ in 0..700 {
        let grammar = random_grammar(&mut rng);
        if grammar.terminal_count() > 3 || grammar.nonterminal_count() > 3 {
            continue;
        }
        let start = [Symbol::Nonterminal(grammar.starts()[0])];
        let earley = Earley::new(&grammar, grammar.starts()[0]);
        let inputs = all_inputs(&grammar, 4);
        let mut counter = Counter { grammar: &grammar, known: BTreeMap::new() };
        // No tree is higher than this unless it repeats a rule over the same tokens.
        let height = 5 * grammar.nonterminal_count();
        for input in &inputs {
            let [low, high] = [height, 2 * height].map(|h| counter.count(&start, input, h));
            let is_finite = low == high && low < u64::MAX;
            let count = if is_finite { TreeCount::Finite(low) } else { TreeCount::Infinite };
            let parses = earley.parse(input).ok();
            let found = parses.as_ref().map_or(Some(TreeCount::Finite(0)), |parses| parses.count);
            assert_eq!(found, Some(count), "{input:?}\n{}", listing(&grammar));
            let trees = parses.map_or(Vec::new(), |parses| parses.trees);
            assert_eq!(trees.len() as u64, high.min(2));
            assert!(trees.iter().all(|tree| sentence(&grammar, tree) == *input));
            assert!(trees.len() < 2 || trees[0] != trees[1]);
            ambiguous += usize::from(is_finite && low > 1);
            infinite += usize::from(!is_finite);
        }
    }
    assert!(ambiguous > 10 && infinite > 20, "{ambiguous} {infinite}");
}

#[test]
fn earley_expects_exactly_the_tokens_that_can_continue() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..150 {
        let grammar = random_grammar(&mut rng);
        let earley = Earley::new(&grammar, grammar.starts()[0]);
        for input in all_inputs(&grammar, 3) {
            let unfiltered = earley.run(&input, &mut Work::new(u64::MAX), &mut Trace::on());
            let Err(rejection) = earley.parse(&input) else { continue };
            assert_eq!(unfiltered, Ok(Err(rejection.clone())));
            let read = &input[..rejection.position];
            let continues = |&token: &TerminalId| match token {
                TerminalId::END => earley.parse(read).is_ok(),
                _ => earley
                    .parse(&[read, &[token]].concat())
                    .err()
                    .is_none_or(|next| next.position > read.len()),
            };
            let expected: Vec<_> = grammar.terminals().filter(continues).collect();
            assert_eq!(rejection.expected, expected, "{input:?}\n{}", listing(&grammar));
        }
    }
}

#[test]
fn every_method_agrees_with_earley() {
    let mut rng = Rng::with_seed(3);
    let mut accepted = [0; Method::ALL.len()];
    for _ in 0..400 {
        let mut builder = random_grammar(&mut rng).to_builder();
        // Top-down methods run the direct left recursion of a helper as a loop.
        builder.nonterminals[1..].iter_mut().for_each(|rule| rule.is_helper = rng.bool());
        let grammar = builder.finish();
        let earley = Earley::new(&grammar, grammar.starts()[0]);
        let inputs = all_inputs(&grammar, if grammar.terminal_count() > 3 { 3 } else { 5 });
        let oracle: Vec<_> = inputs.iter().map(|input| earley.parse(input).ok()).collect();
        for (index, method) in Method::ALL.into_iter().enumerate().skip(1) {
            let Ok(parser) = method.prepare(&grammar) else { continue };
            for (input, expected) in inputs.iter().zip(&oracle) {
                let context = || format!("{method:?} {input:?}\n{}", listing(&grammar));
                let found =
                    parser.answer(input, &mut Work::new(1 << 24), &mut Trace::off()).unwrap();
                assert_eq!(found.is_some(), expected.is_some(), "{}", context());
                let (Some(found), Some(expected)) = (found, expected) else { continue };
                accepted[index] += 1;
                assert_eq!(
                    found.count,
                    expected.count.filter(|_| method.counts_trees()),
                    "{}",
                    context()
                );
                assert!(found.trees.iter().all(|tree| sentence(&grammar, tree) == *input));
                assert!(expected.trees.len() > 1 || found.trees == expected.trees, "{}", context());
                let is_deterministic = matches!(method, Method::Precedence | Method::Descent);
                assert!(!is_deterministic || expected.trees.len() == 1, "{}", context());
            }
        }
    }
    assert!(accepted[1..].iter().all(|&count| count > 100), "{accepted:?}");
}

#[test]
fn earley_does_linear_work_on_left_and_right_recursion() {
    for text in ["E -> E + T | T\nT -> x", "E -> T + E | T\nT -> x"] {
        let source = Source::new("test.g", text);
        let grammar = plain::read(&source, false, &mut Diagnostics::default()).unwrap().grammar;
        let input: Vec<_> = (0..20_001).map(|at| TerminalId::new(2 - at % 2)).collect();
        let mut work = Work::new(40 * input.len() as u64);
        let found =
            Earley::new(&grammar, grammar.starts()[0]).run(&input, &mut work, &mut Trace::off());
        assert_eq!(found.unwrap().unwrap().count, Some(TreeCount::Finite(1)));
    }
}
