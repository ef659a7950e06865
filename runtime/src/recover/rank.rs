//! Chooses among equally cheap repairs the one after which parsing gets furthest.
//!
//! The candidates parse on side by side. Those that come to the same point have the same future,
//! so usually one is left after a few tokens. That makes a long horizon affordable, and it takes
//! a long one to see that a repair has unbalanced a block.

use alloc::vec::Vec;

use super::forest::{Forest, Point};
use super::search::{Candidate, Edit};
use crate::table::Terminals;

/// The most tokens that are looked at. A repair that gets this far, or to the end, is perfect.
const HORIZON: usize = 20_000;
const MOST_RUNNING: usize = 256;

/// How far parsing gets after a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// To this offset of the source.
    Offset(usize),
    Perfect,
}

pub struct Ranked {
    pub candidate: Candidate,
    pub reach: Reach,
}

/// The best candidate. Unless it `has_rivals`, no more tokens are read than it takes to choose.
pub fn best(
    mut candidates: Vec<Candidate>,
    forest: &mut Forest<'_>,
    has_rivals: bool,
    budget: usize,
) -> Option<Ranked> {
    let terminals = &forest.tables.terminals;
    candidates.sort_by_key(|candidate| harm(&candidate.edits, terminals));
    let points = candidates.iter().map(|candidate| candidate.point);
    let mut running: Vec<(usize, Point)> = points.enumerate().take(MOST_RUNNING).collect();
    let mut survivors: Vec<(usize, Point)> = Vec::new();
    let mut ranked =
        |index, reach| Some(Ranked { candidate: candidates.swap_remove(index), reach });
    for _ in 0..HORIZON {
        let here = running.iter().map(|(_, point)| point.position.place.offset).min()?;
        let is_chosen = !has_rivals && running.iter().all(|other| other.0 == running[0].0);
        if is_chosen || forest.work > budget {
            return ranked(running[0].0, Reach::Offset(here));
        }
        for &(index, point) in &running {
            let mut survive = |point| {
                if survivors.len() < MOST_RUNNING && survivors.iter().all(|other| other.1 != point)
                {
                    survivors.push((index, point));
                }
            };
            if point.position.place.offset != here {
                survive(point);
                continue;
            }
            let (outcomes, position) = forest.advance(point);
            // With layout, a better candidate may be a few tokens without text behind.
            if outcomes.is_accepted && index == running[0].0 {
                return ranked(index, Reach::Perfect);
            } else if outcomes.is_accepted {
                survive(point);
            }
            outcomes
                .branches()
                .iter()
                .for_each(|branch| survive(Point { stack: branch.stack, position }));
        }
        if survivors.is_empty() {
            return ranked(running[0].0, Reach::Offset(here));
        }
        core::mem::swap(&mut running, &mut survivors);
        survivors.clear();
    }
    ranked(running[0].0, Reach::Perfect)
}

/// Breaks ties. An invented name or number costs the parse its value, and a deletion loses what
/// the user wrote, so inserted punctuation and keywords come first. Bad text, though, was most
/// likely meant to be such a token.
fn harm(edits: &[Edit], terminals: &Terminals<'_>) -> (usize, usize, usize) {
    let invents =
        |edit: &&Edit| matches!(edit, Edit::Insert(it, _) if !terminals.has_fixed_text(*it));
    let deletions = edits.iter().filter(|edit| matches!(edit, Edit::Delete(_))).count();
    let inventions = edits.iter().filter(invents).count();
    if edits.first() == Some(&Edit::Delete(terminals.bad_text())) {
        (deletions, inventions, edits.len())
    } else {
        (inventions, deletions, edits.len())
    }
}
