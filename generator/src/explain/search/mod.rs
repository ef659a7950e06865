//! Finds the inputs that show a conflict.
//!
//! `pair` grows two derivations outwards from the two sides of a conflict until they agree, and
//! `completion` makes each the derivation of a whole input. An example is preferred if the
//! parser's own table, precedence included, gets as far as the conflict on it.

mod automaton;
mod completion;
mod derivation;
mod pair;
mod pending;
mod stacks;

pub use derivation::{Derivation, Node};

use super::clash::Clash;
use crate::grammar::{Grammar, Item, NonterminalId, TerminalId};
use crate::lr;
use automaton::Automaton;
use completion::Fit;
use pair::{Agreement, Search, Seed};
use stacks::Stacks;

/// The steps for finding one reading alone, which is close to a shortest-path search.
const STEPS_FOR_ONE_READING: usize = 20_000;

/// The most pairs of items that one search starts from.
const MOST_SEEDS: usize = 24;

/// One way to go on from a conflict, on a whole input.
pub struct Reading {
    /// Of the whole input. Helpers are expanded; other rules stay leaves where they can.
    pub derivation: Derivation,
    pub start: NonterminalId,
    pub sentence: Vec<TerminalId>,
    /// How many tokens come before the conflict.
    pub mark: usize,
    fit: Fit,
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

    fn rank(&self) -> (bool, Proof, Option<Fit>) {
        let fit = self.readings.iter().flatten().map(|reading| reading.fit).min();
        (self.is_met(), self.proof, fit)
    }
}

pub struct Finder<'a> {
    automaton: Automaton<'a>,
    stacks: Stacks,
}

impl<'a> Finder<'a> {
    /// `grammar` is the augmented form of the one that `table` was built for.
    pub fn new(grammar: &'a Grammar, table: &'a lr::Table) -> Self {
        Self { automaton: Automaton::new(grammar, table), stacks: Stacks::default() }
    }

    /// The best example for any of `clashes`, of which there is at least one. The search ends when
    /// it has the `wanted` proof or has used up `steps`.
    pub fn example<'c>(
        &mut self,
        clashes: &[&'c Clash],
        wanted: Proof,
        steps: &mut usize,
    ) -> Example<'c> {
        let pairs = clashes.iter().flat_map(|&clash| {
            let [ones, others] = &clash.ways;
            ones.iter().flat_map(move |&one| others.iter().map(move |&other| (clash, [one, other])))
        });
        let pairs: Vec<_> = pairs.take(MOST_SEEDS).collect();
        let seeds: Vec<_> = pairs.iter().map(|(clash, items)| self.seed(clash, items)).collect();
        let mut search = Search::new(&self.automaton, &mut self.stacks, &seeds, *steps);
        let mut best: Option<Example> = None;
        while let Some(found) = search.next_agreement() {
            let (clash, proof) = (pairs[found.seed].0, found.proof);
            let readings = completion::complete(&self.automaton, &found);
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
        *steps = search.steps_left();
        best.unwrap_or_else(|| self.separate(clashes[0]))
    }

    /// An input for each side that has one.
    pub fn separate<'c>(&mut self, clash: &'c Clash) -> Example<'c> {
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
        let complete = |found: Agreement| completion::complete(&self.automaton, &found)?.pop();
        let mut readings = std::iter::from_fn(|| search.next_agreement()).filter_map(complete);
        let first = readings.next()?;
        if first.fit > Fit::Short {
            return Some(first);
        }
        Some(readings.find(|reading| reading.fit > Fit::Short).unwrap_or(first))
    }

    fn seed(&self, clash: &Clash, items: &[Item]) -> Seed {
        let states = match &clash.states[..] {
            [] => self.automaton.states_with(items),
            known => known.to_vec(),
        };
        Seed { items: items.to_vec(), states, token: Some(clash.token) }
    }
}
