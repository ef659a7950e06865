//! Finds how far parsing gets after each of some repairs.
//!
//! The candidates parse on side by side. Those that come to the same point have the same future,
//! so usually one is left after a few tokens. That makes a long horizon affordable, and it takes
//! a long one to see that a repair has unbalanced a block.

use alloc::vec::Vec;

use super::forest::{Forest, Point};
use super::search::Candidate;

/// The most tokens past the error that are looked at. A repair that gets this far is perfect.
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

/// What one race is about.
#[derive(Clone, Copy)]
pub struct Race {
    /// The error's offset in the source.
    pub error: usize,
    /// Others may be compared with the winner later. If not, no more is read than it takes to win.
    pub has_rivals: bool,
    pub budget: usize,
}

/// The candidates that get furthest, in their order.
pub fn furthest(candidates: Vec<Candidate>, forest: &mut Forest<'_>, race: Race) -> Vec<Ranked> {
    let offset = |point: Point| point.position.place.offset;
    let mut running: Vec<(usize, Point)> =
        candidates.iter().map(|it| it.point).enumerate().collect();
    let mut survivors: Vec<(usize, Point)> = Vec::new();
    // Each candidate that has come to another's point, with that other and the round.
    let mut merges = Vec::new();
    let (mut rounds, mut accepting, mut reach) = (0, Vec::new(), Reach::Perfect);
    while let Some(here) =
        running.iter().map(|entry| offset(entry.1)).min().filter(|_| rounds < HORIZON)
    {
        reach = Reach::Offset(here);
        if forest.work > race.budget
            || !race.has_rivals && running.len() == 1 && accepting.is_empty()
        {
            break;
        }
        rounds += usize::from(here >= race.error);
        forest.work += running.len() / 8;
        for &(index, point) in &running {
            if offset(point) != here {
                survivors.push((index, point));
                continue;
            }
            // Bad text is an error of its own, which a repair should not have caused.
            let (outcomes, position) = forest.advance(point);
            accepting.extend(outcomes.is_accepted.then_some(index));
            for branch in outcomes
                .branches()
                .iter()
                .filter(|it| it.terminal != forest.tables.terminals.bad_text())
            {
                let next = Point { stack: branch.stack, position };
                match survivors.iter().find(|other| other.1 == next) {
                    Some(other) => merges.push((index, other.0)),
                    None => survivors.extend(
                        (survivors.len() < MOST_RUNNING + candidates.len())
                            .then_some((index, next)),
                    ),
                }
            }
        }
        if survivors.is_empty() {
            break;
        }
        core::mem::swap(&mut running, &mut survivors);
        survivors.clear();
    }
    let mut is_winner = [false].repeat(candidates.len());
    if accepting.is_empty() {
        running.iter().for_each(|entry| is_winner[entry.0] = true);
    }
    accepting.iter().for_each(|&index| is_winner[index] = true);
    merges.iter().rev().for_each(|&(index, other)| is_winner[index] |= is_winner[other]);
    let reach = if rounds >= HORIZON || !accepting.is_empty() { Reach::Perfect } else { reach };
    let winners = candidates.into_iter().zip(is_winner).filter(|entry| entry.1);
    winners.map(|(candidate, _)| Ranked { candidate, reach }).collect()
}
