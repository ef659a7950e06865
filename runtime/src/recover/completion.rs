//! Completes an input that ends with too much open for the search of cheapest repairs.
//!
//! That search is exponential in the number of edits, but what is open can be closed a level at a
//! time: each round finds the fewest insertions that make the stack lower.

use alloc::vec::Vec;

use super::forest::{Forest, Point};
use super::search::{Candidate, Edit};

/// Insertions at `point`, which is before the end, after which the input is accepted.
pub fn complete(forest: &mut Forest<'_>, mut point: Point, budget: usize) -> Option<Candidate> {
    let mut edits = Vec::new();
    while !accepts(forest, point, budget) {
        point = close_one(forest, point, budget, &mut edits)?;
    }
    Some(Candidate { back: 0, edits, point })
}

/// Whether the layout's last tokens, if any, and the end can follow.
fn accepts(forest: &mut Forest<'_>, mut point: Point, budget: usize) -> bool {
    loop {
        let (outcomes, position) = forest.advance(point);
        match outcomes.branches().first() {
            Some(branch) if !outcomes.is_accepted && forest.work <= budget => {
                point = Point { stack: branch.stack, position }
            }
            _ => return outcomes.is_accepted,
        }
    }
}

/// Searches breadth first for a stack that is lower or accepts, and adds the way there to `edits`.
fn close_one(
    forest: &mut Forest<'_>,
    first: Point,
    budget: usize,
    edits: &mut Vec<Edit>,
) -> Option<Point> {
    // Each point, with the index of the one before it and the edit between them.
    let mut reached = [(first, None)].to_vec();
    for index in 0.. {
        let &(point, way) = reached.get(index).filter(|_| forest.work <= budget)?;
        if forest.height(point.stack) < forest.height(first.stack) || accepts(forest, point, budget)
        {
            let before = edits.len();
            let backwards =
                core::iter::successors(way, |&(from, _): &(usize, Edit)| reached[from].1);
            edits.extend(backwards.map(|(_, edit)| edit));
            edits[before..].reverse();
            return Some(point);
        }
        forest.insertions(point, |_, branch, next| {
            reached.push((next, Some((index, Edit::insert(branch)))))
        });
    }
    None
}
