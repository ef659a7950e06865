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
/// At a later error, which is another mistake, so many tokens more or less are a matter of chance;
/// but never more than a third of the way there.
const MOST_SLACK: usize = 8;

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
    /// The layout can choose between those that get about as far.
    pub has_slack: bool,
    pub budget: usize,
}

/// Each candidate with its reach, in their order, and the least reach that is as good as the best.
pub fn run(
    candidates: Vec<Candidate>,
    forest: &mut Forest<'_>,
    race: Race,
) -> (Vec<Ranked>, Reach) {
    let offset = |point: Point| point.position.place.offset;
    let mut running: Vec<(usize, Point)> =
        candidates.iter().map(|it| it.point).enumerate().collect();
    let mut survivors: Vec<(usize, Point)> = Vec::new();
    // Each candidate that has come to another's point, with that other.
    let mut merges = Vec::new();
    let mut reaches = [Reach::Offset(0)].repeat(candidates.len());
    // The offset of each round from the error on.
    let (mut rounds, mut reach) = (Vec::new(), Reach::Offset(0));
    let mut is_accepted = false;
    while let Some(here) =
        running.iter().map(|entry| offset(entry.1)).min().filter(|_| rounds.len() < HORIZON)
    {
        reach = Reach::Offset(here);
        if forest.work > race.budget || !race.has_rivals && running.len() == 1 && !is_accepted {
            break;
        }
        rounds.extend(Some(reach).filter(|_| here >= race.error));
        forest.work += running.len() / 8;
        for &(index, point) in &running {
            if offset(point) != here {
                survivors.push((index, point));
                continue;
            }
            // Bad text is an error of its own, which a repair should not have caused.
            let (outcomes, position) = forest.advance(point);
            is_accepted |= outcomes.is_accepted;
            let own = if outcomes.is_accepted { Reach::Perfect } else { reach };
            reaches[index] = reaches[index].max(own);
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
    if rounds.len() >= HORIZON {
        reach = Reach::Perfect;
    }
    running.iter().for_each(|&(index, _)| reaches[index] = reaches[index].max(reach));
    merges
        .iter()
        .rev()
        .for_each(|&(index, other)| reaches[index] = reaches[index].max(reaches[other]));
    let slack = if race.has_slack { MOST_SLACK.min(rounds.len() / 3) } else { 0 };
    let least = match rounds.iter().rev().nth(slack) {
        _ if is_accepted => Reach::Perfect,
        Some(&earlier) if slack > 0 && reach != Reach::Perfect => earlier,
        _ => reach,
    };
    let ranked = candidates.into_iter().zip(reaches);
    (ranked.map(|(candidate, reach)| Ranked { candidate, reach }).collect(), least)
}
