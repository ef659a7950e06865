//! Every claim about random grammars is checked by other means.

use fastrand::Rng;

use super::Outcome;
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::Algorithm;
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
            assert!(count(&fixed, algorithm) < count(&text, algorithm), "{text}\n{fixed}");
        }
    }
    assert!(ambiguous > 50 && artefacts > 0 && fixes > 10, "{ambiguous} {artefacts} {fixes}");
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
