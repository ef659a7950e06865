//! Finds the inputs that show a conflict.
//!
//! `pair` grows two derivations outwards from the two sides of a conflict until they agree, and
//! `completion` makes each the derivation of a whole input. An example is preferred if the
//! parser's own table, precedence included, gets as far as the conflict on it.

mod automaton;
mod completion;
mod derivation;
mod loss;
mod pair;
mod pending;
mod phrases;
mod stacks;

pub use derivation::{Derivation, Node};
pub use loss::{Effort, Loss, Losses, Recogniser, accepts_all};

use std::ops::Range;

use super::clash::Clash;
use crate::grammar::{Grammar, Item, NonterminalId, TerminalId};
use crate::lr::{self, StateId};
use automaton::Automaton;
use completion::Fit;
use pair::{Search, Seed};
use stacks::Stacks;

/// The steps for finding one reading alone, which is close to a shortest-path search.
const STEPS_FOR_ONE_READING: usize = 20_000;

/// The most pairs of items that one search starts from.
const MOST_SEEDS: usize = 24;

/// The most inputs that are tried for one reading alone.
const MOST_TRIES: usize = 16;

const MOST_TOKENS_GROUPED: usize = 60;

/// One way to go on from a conflict, on a whole input.
pub struct Reading {
    /// Of the whole input. Helpers are expanded; other rules stay leaves where they can.
    pub derivation: Derivation,
    pub start: NonterminalId,
    pub sentence: Vec<TerminalId>,
    /// How many tokens come before the conflict.
    pub mark: usize,
    /// With every rule expanded.
    full: Derivation,
    fit: Fit,
    pub start_state: StateId,
}

/// What an example proves, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Proof {
    /// Each reading, if there is one, has an input of its own.
    Separate,
    /// The two inputs are the same up to and including the conflict's token.
    SharedPrefix,
    /// One input has both readings.
    Ambiguity,
}

pub struct Example<'c> {
    pub clash: &'c Clash,
    pub proof: Proof,
    /// In the order of [`Clash::ways`].
    pub readings: [Option<Reading>; 2],
}

impl Example<'_> {
    /// Whether the parser, with its declarations, gets as far as the conflict on the inputs.
    pub fn is_met(&self) -> bool {
        self.readings.iter().flatten().all(|reading| reading.fit > Fit::Short)
    }

    /// The reading that a fork would keep, if the parser can take both on one input.
    pub fn winner(&self, grammar: &Grammar) -> Option<usize> {
        let [Some(first), Some(second)] = &self.readings else { return None };
        (self.rank() == (true, Proof::Ambiguity, Some(Fit::Whole)))
            .then(|| usize::from(second.beats(first, grammar)))
    }

    /// The first reading of an ambiguity and the tokens that matter, if the two group them otherwise.
    fn regrouped(&self, grammar: &Grammar) -> Option<(&Reading, Range<usize>)> {
        let [Some(first), Some(second)] = &self.readings else { return None };
        let [one, other] = [first, second].map(|reading| reading.excerpt(grammar).tokens);
        let within = one.start.min(other.start)..one.end.max(other.end);
        let grouping = |it: &Reading| first.bracketed(grammar, it.groups(grammar), within.clone());
        let is_shown = self.proof == Proof::Ambiguity && within.len() <= MOST_TOKENS_GROUPED;
        (is_shown && grouping(first) != grouping(second)).then_some((first, within))
    }

    /// How one reading of an ambiguity groups the tokens, unless the other does the same.
    pub fn grouping(&self, grammar: &Grammar, way: usize) -> Option<String> {
        let (first, within) = self.regrouped(grammar)?;
        Some(first.bracketed(grammar, self.readings[way].as_ref()?.groups(grammar), within))
    }

    /// Likewise, how another parser groups them.
    pub fn grouping_by(&self, grammar: &Grammar, parser: &Recogniser) -> Option<String> {
        let (first, within) = self.regrouped(grammar)?;
        Some(first.bracketed(grammar, parser.groups(first.start_state, &first.sentence)?, within))
    }

    fn rank(&self) -> (bool, Proof, Option<Fit>) {
        let fit = self.readings.iter().flatten().map(|reading| reading.fit).min();
        (self.is_met(), self.proof, fit)
    }
}

pub struct Finder<'a> {
    automaton: Automaton<'a>,
    stacks: Stacks,
    steps: usize,
}

impl<'a> Finder<'a> {
    /// `grammar` is the augmented form of the one that `table` was built for.
    pub fn new(grammar: &'a Grammar, table: &'a lr::Table) -> Self {
        Self { automaton: Automaton::new(grammar, table), stacks: Stacks::default(), steps: 0 }
    }

    /// The steps that all searches so far have used.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The best example for any of `clashes`, of which there is at least one. The search ends when
    /// it has the `wanted` proof or has used `most_steps`.
    pub fn example<'c>(
        &mut self,
        clashes: &[&'c Clash],
        wanted: Proof,
        most_steps: usize,
    ) -> Example<'c> {
        let pairs = clashes.iter().flat_map(|&clash| {
            let [ones, others] = &clash.ways;
            ones.iter().flat_map(move |&one| others.iter().map(move |&other| (clash, [one, other])))
        });
        // Neighbours differ in little but their token.
        let stride = pairs.clone().count().div_ceil(MOST_SEEDS).max(1);
        let pairs: Vec<_> = pairs.step_by(stride).collect();
        let seeds: Vec<_> = pairs.iter().map(|(clash, items)| self.seed(clash, items)).collect();
        let mut search = Search::new(&self.automaton, &mut self.stacks, &seeds, most_steps);
        let mut best: Option<Example> = None;
        while let Some(found) = search.next_agreement() {
            let (clash, proof) = (pairs[found.seed].0, found.proof);
            let readings = completion::complete(&self.automaton, &found, &mut search.steps);
            if let Some(Ok([one, other])) = readings.map(<[Reading; 2]>::try_from)
                && (proof != Proof::Ambiguity || one.derivation.nodes != other.derivation.nodes)
            {
                let example = Example { clash, proof, readings: [Some(one), Some(other)] };
                if best.as_ref().is_none_or(|best| best.rank() < example.rank()) {
                    best = Some(example);
                }
            }
            match best.as_ref().map(Example::rank) {
                Some(rank) if rank >= (true, wanted, Some(Fit::Whole)) => break,
                Some(rank) if rank >= (true, Proof::SharedPrefix, Some(Fit::Whole)) => {
                    search.report_only_ambiguities();
                }
                _ => {}
            }
        }
        self.steps += search.steps;
        best.unwrap_or_else(|| self.separate(clashes[0]))
    }

    /// An input for each side that has one.
    fn separate<'c>(&mut self, clash: &'c Clash) -> Example<'c> {
        let readings = [0, 1].map(|way| self.reading(clash, way, Some(clash.token)));
        Example { clash, proof: Proof::Separate, readings }
    }

    /// An input that passes through the place of `clash`, whatever token comes next there.
    pub fn passing(&mut self, clash: &Clash) -> Option<Reading> {
        self.reading(clash, 0, None).or_else(|| self.reading(clash, 1, None))
    }

    fn reading(&mut self, clash: &Clash, way: usize, token: Option<TerminalId>) -> Option<Reading> {
        let items = clash.ways[way].iter().take(MOST_SEEDS);
        let seeds: Vec<_> =
            items.map(|&item| Seed { token, ..self.seed(clash, &[item]) }).collect();
        let mut search =
            Search::new(&self.automaton, &mut self.stacks, &seeds, STEPS_FOR_ONE_READING);
        let mut best: Option<Reading> = None;
        for _ in 0..MOST_TRIES {
            let Some(found) = search.next_agreement() else { break };
            let readings = completion::complete(&self.automaton, &found, &mut search.steps);
            match readings.into_iter().flatten().next() {
                Some(reading) if reading.fit > Fit::Short => {
                    best = Some(reading);
                    break;
                }
                short => best = best.or(short),
            }
        }
        self.steps += search.steps;
        best
    }

    fn seed(&self, clash: &Clash, items: &[Item]) -> Seed {
        let states = match &clash.states[..] {
            [] => self.automaton.states_with(items),
            known => known.to_vec(),
        };
        Seed { items: items.to_vec(), states, token: Some(clash.token) }
    }
}
