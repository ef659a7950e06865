//! Says of each group of conflicts what can be proved about it, within a budget of steps.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::built::Built;
use super::cause::Group;
use super::clash::{Clash, Signature};
use super::search::{Example, Finder, Proof, Reading};
use crate::grammar::{Algorithm, Grammar};
use crate::lr;

/// The most steps of search for one group: a base, and more for each production, since a step tries
/// one alternative. All groups together get a few times as many, and each at least the fewest.
const BASE_STEPS: usize = 80_000;
const STEPS_PER_PRODUCTION: usize = 200;
const FULL_SEARCHES: usize = 4;
const FEWEST_STEPS: usize = 1_000;

/// The work of IELR(1) grows with the table's size times its conflicts. A large grammar that has
/// thousands of them is not worth it.
const MOST_WORK_FOR_IELR: usize = 1_000_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Verdict {
    /// The example has two trees.
    Ambiguous,
    /// This stronger method has no such conflict.
    Artefact(Algorithm),
    /// Neither was shown.
    Open,
}

pub struct Finding<'c> {
    pub verdict: Verdict,
    pub example: Example<'c>,
    /// An input that passes the place, if neither way can be taken with the conflict's token.
    pub passing: Option<Reading>,
}

impl Finding<'_> {
    pub fn any_reading(&self) -> Option<&Reading> {
        self.example.readings.iter().chain([&self.passing]).flatten().next()
    }
}

/// A finding for each group.
pub fn investigate<'c>(
    grammar: &Grammar,
    augmented: &Grammar,
    built: Built,
    groups: &[Group<'c>],
) -> Vec<Finding<'c>> {
    let borrowed;
    let table = match built {
        Built::Lr(table) => table,
        // An LL(1) parser shifts and reduces as an LR parser does, so one search serves both.
        Built::Ll(_) => match lr::build(grammar, Algorithm::Auto, &mut |_| {}) {
            Ok(table) => {
                borrowed = table;
                &borrowed
            }
            Err(_) => return groups.iter().map(unexplained).collect(),
        },
    };
    let stronger = stronger_methods(built);
    let most_steps = BASE_STEPS + STEPS_PER_PRODUCTION * grammar.production_count();
    let mut investigation = Investigation {
        grammar,
        augmented,
        finder: Finder::new(augmented, table),
        stronger: stronger.iter().map(|&method| (method, OnceCell::new())).collect(),
        sufficient: table.conflicts().is_empty().then(|| table.algorithm()),
        most_steps,
        steps: FULL_SEARCHES * most_steps,
    };
    let remaining = (1..=groups.len()).rev();
    groups.iter().zip(remaining).map(|(group, count)| investigation.finding(group, count)).collect()
}

fn unexplained<'c>(group: &Group<'c>) -> Finding<'c> {
    let example =
        Example { clash: group.clashes[0], proof: Proof::Separate, readings: [None, None] };
    Finding { verdict: Verdict::Open, example, passing: None }
}

fn stronger_methods(built: Built) -> &'static [Algorithm] {
    let tries_ielr = built.size().saturating_mul(built.conflict_count()) <= MOST_WORK_FOR_IELR;
    match (built.requested(), tries_ielr) {
        (Algorithm::Slr, true) => &[Algorithm::Lalr, Algorithm::Ielr],
        (Algorithm::Slr, false) => &[Algorithm::Lalr],
        (Algorithm::Lalr, true) => &[Algorithm::Ielr],
        _ => &[],
    }
}

struct Investigation<'a> {
    grammar: &'a Grammar,
    augmented: &'a Grammar,
    finder: Finder<'a>,
    /// Stronger LR methods and their conflicts, which are `None` if the table is too large.
    stronger: Vec<(Algorithm, OnceCell<Option<HashSet<Signature>>>)>,
    /// For an LL(1) table, an LR method that has no conflict at all.
    sufficient: Option<Algorithm>,
    most_steps: usize,
    /// What is left for all groups.
    steps: usize,
}

impl Investigation<'_> {
    /// `remaining` counts the groups that have yet to share the steps, this one included.
    fn finding<'c>(&mut self, group: &Group<'c>, remaining: usize) -> Finding<'c> {
        // Most searches end early, so one may overdraw its even share.
        let share = (FULL_SEARCHES * self.steps / (remaining + FULL_SEARCHES - 1))
            .clamp(FEWEST_STEPS, self.most_steps);
        let mut left = share;
        let wanted = if self.sufficient.is_some() { Proof::SharedPrefix } else { Proof::Ambiguity };
        let example = self.finder.example(&group.clashes, wanted, &mut left);
        self.steps = self.steps.saturating_sub(share - left);
        let verdict = match (example.proof, self.sufficient) {
            (Proof::Ambiguity, _) => Verdict::Ambiguous,
            (_, Some(method)) => Verdict::Artefact(method),
            // Both ways are open after one prefix, so even canonical LR(1) has the conflict.
            (Proof::SharedPrefix, None) => Verdict::Open,
            (Proof::Separate, None) => self.cure(group).map_or(Verdict::Open, Verdict::Artefact),
        };
        let has_reading = example.readings.iter().any(Option::is_some);
        let passing = if has_reading { None } else { self.finder.passing(example.clash) };
        Finding { verdict, example, passing }
    }

    /// The weakest stronger method that has none of the group's conflicts.
    fn cure(&self, group: &Group) -> Option<Algorithm> {
        let signature = |clash: &Clash| clash.signature(self.augmented);
        let cures = |(method, conflicts): &&(Algorithm, OnceCell<Option<HashSet<Signature>>>)| {
            let signatures =
                |built: Built| built.clashes(self.augmented).iter().map(signature).collect();
            let conflicts =
                conflicts.get_or_init(|| Built::with(self.grammar, *method, signatures));
            conflicts.as_ref().is_some_and(|conflicts| {
                group.clashes.iter().all(|clash| !conflicts.contains(&signature(clash)))
            })
        };
        self.stronger.iter().find(cures).map(|&(method, _)| method)
    }
}
