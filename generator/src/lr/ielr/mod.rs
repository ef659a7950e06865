//! IELR(1) (Denny and Malloy, 2010): the LALR(1) automaton, with a state split wherever merging
//! its contexts would change the outcome of a cell in it or after it.
//!
//! `annotate` finds which kernel lookaheads can decide such a cell, and `split` rebuilds the
//! automaton, merging copies that agree on every one. The lookaheads are then computed anew.

mod annotate;
mod split;

use super::ItemLookaheads;
use super::budget::{Budget, TooLarge};
use super::flow::{Copies, Flow};
use super::resolve::Verdict;

/// What merging must preserve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fidelity {
    /// Each cell's action, as in the paper and in Bison, whose `%expect` counts then hold.
    Actions,
    /// Also its conflict: none appears that no reachable state of canonical LR(1) has.
    Conflicts,
    /// Also the lack of one: a fork costs time, so it must not spread to other contexts.
    Forks,
}

impl Fidelity {
    fn sees_no_difference(self, one: &Verdict, other: &Verdict) -> bool {
        one.winner() == other.winner()
            && (self == Self::Actions || one.conflict() == other.conflict())
    }

    pub fn allows(self, merged: &Verdict, parts: &[Verdict]) -> bool {
        match self {
            Self::Actions => merged.acts_as(parts),
            Self::Conflicts => merged.stands_for(parts),
            Self::Forks => {
                let mut filled = parts.iter().filter(|part| part.winner().is_some());
                merged.acts_as(parts) && filled.all(|part| part.conflict() == merged.conflict())
            }
        }
    }
}

/// Splits the cores of `flow`, which have LALR(1) lookaheads. `None` if no cell's outcome can
/// depend on its context; `lookaheads` is then never called.
pub fn automaton(
    flow: &Flow,
    lookaheads: impl FnOnce() -> ItemLookaheads,
    fidelity: Fidelity,
    budget: Budget,
) -> Result<Option<Copies>, TooLarge> {
    let mut annotations = annotate::Annotations::at_their_cells(flow, fidelity);
    if annotations.is_empty() {
        return Ok(None);
    }
    annotations.spread_backwards(flow, &lookaheads(), &budget)?;
    split::split(flow, &annotations, budget).map(Some)
}
