//! Every claim about random grammars is checked by other means.

use fastrand::Rng;

use super::Outcome;
use crate::analysis::Usefulness;
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Algorithm, Grammar, TerminalId};
use crate::testing::{all_inputs, listing, random_grammar};
use crate::workbench::methods::{Earley, TreeCount};
use crate::{ll, lr, read};

const METHODS: [Algorithm; 4] = [Algorithm::Slr, Algorithm::Lalr, Algorithm::Auto, Algorithm::Ll1];

fn explained(text: &str, algorithm: Algorithm) -> Outcome {
    Outcome::with(Source::new("test.g", text), Some(algorithm), true)
}

/// The table's own count, which the reports must add up to.
fn count(text: &str, algorithm: Algorithm) -> usize {
    let (source, options) = (Source::new("test.g", text), read::Options::default());
    let grammar = &read::read(&source, options, &mut Diagnostics::default()).unwrap().grammar;
    if algorithm == Algorithm::Ll1 {
        return ll::build(grammar).map_or(0, |table| table.conflicts.len());
    }
    let table = lr::build(grammar, algorithm, &mut |_| {}).unwrap();
    table.shift_reduce_count() + table.reduce_reduce_count()
}

#[test]
fn sentences_verdicts_and_fixes_are_true() {
    let (mut rng, mut ambiguous, mut artefacts, mut fixes) = (Rng::with_seed(1), 0, 0, 0);
    for round in 0..160 {
        let levels = ["", "", "%left a\n%right b\n", "%nonassoc b\n%left c a\n"][rng.usize(..4)];
        let (text, algorithm) =
            (levels.to_owned() + &listing(&random_grammar(&mut rng)), METHODS[round % 4]);
        let outcome = explained(&text, algorithm);
        outcome.confirm_sentences();
        assert_eq!(outcome.conflict_count(), count(&text, algorithm), "{text}");
        ambiguous += outcome.conflicts.iter().filter(|conflict| conflict.ambiguous).count();
        if outcome.printed().contains("artefact") {
            artefacts += 1;
            let strongest = lr::build(&outcome.specification.grammar, Algorithm::Lr1, &mut |_| {});
            assert!(algorithm != Algorithm::Auto, "{text}");
            assert!(
                algorithm != Algorithm::Ll1 || strongest.unwrap().conflicts().is_empty(),
                "{text}"
            );
        }
        for fixed in outcome.fixed_texts() {
            fixes += 1;
            let method = if fixed.contains("%algorithm glr") { Algorithm::Glr } else { algorithm };
            assert!(count(&fixed, method) < count(&text, algorithm), "{text}\n{fixed}");
        }
    }
    assert!(ambiguous > 50 && artefacts > 0 && fixes > 10, "{ambiguous} {artefacts} {fixes}");
}

#[test]
fn an_input_said_to_be_lost_is_valid_and_rejected_by_default() {
    let (mut rng, mut lost) = (Rng::with_seed(3), 0);
    for _ in 0..120 {
        let grammar = random_grammar(&mut rng);
        let has_cycle = ll::build(&grammar).is_err();
        let rules = listing(&grammar).replace("->", ":").replace('ε', "").replace('\n', ";\n");
        let yacc = format!("%token a b c d\n%%\n{rules}");
        let is_sound = !has_cycle && Usefulness::new(&grammar).is_productive(grammar.starts()[0]);
        let outcome = is_sound.then(|| explained(&yacc, Algorithm::Lalr));
        let Some(Outcome { specification, diagnostics, .. }) = outcome else { continue };
        let grammar = &specification.grammar;
        let table = lr::build(grammar, Algorithm::Lalr, &mut |_| {}).unwrap();
        for note in diagnostics.iter().flat_map(|diagnostic| &diagnostic.notes) {
            let Some((_, input)) =
                note.split_once("this input\n").filter(|it| it.0.starts_with("by default"))
            else {
                continue;
            };
            let token = |name| grammar.terminals().find(|&id| grammar[id].name == name);
            let tokens: Vec<_> = input.split_whitespace().filter_map(token).collect();
            assert!(Earley::new(grammar, grammar.starts()[0]).parse(&tokens).is_ok(), "{note}");
            assert!(!accepts(grammar, &table, &tokens), "{}{note}", listing(grammar));
            lost += 1;
        }
    }
    assert!(lost > 2, "{lost}");
}

fn accepts(grammar: &Grammar, table: &lr::Table, mut tokens: &[TerminalId]) -> bool {
    let mut stack = vec![table.start(0)];
    loop {
        match table.action(stack[stack.len() - 1], *tokens.first().unwrap_or(&TerminalId::END)) {
            Some(lr::Action::Shift(next)) => {
                stack.push(next);
                tokens = &tokens[1..];
            }
            Some(lr::Action::Reduce(id)) => {
                stack.truncate(stack.len() - grammar[id].rhs.len());
                stack.push(table.goto(stack[stack.len() - 1], grammar[id].lhs).unwrap());
            }
            last => return last == Some(lr::Action::Accept),
        }
    }
}

#[test]
fn a_short_ambiguity_is_never_missed() {
    let (mut rng, mut ambiguous) = (Rng::with_seed(2), 0);
    for _ in 0..150 {
        let grammar = random_grammar(&mut rng);
        let earley = Earley::new(&grammar, grammar.starts()[0]);
        let has_two_trees = |input: &Vec<_>| {
            earley.parse(input).is_ok_and(|parses| parses.count != Some(TreeCount::Finite(1)))
        };
        if all_inputs(&grammar, 4).iter().any(has_two_trees) {
            ambiguous += 1;
            let outcome = explained(&listing(&grammar), Algorithm::Auto);
            assert!(outcome.conflicts.iter().any(|it| it.ambiguous), "{}", outcome.printed());
        }
    }
    assert!(ambiguous > 20, "{ambiguous}");
}
