//! Completes an input that ends with too much open for the search of cheapest repairs.
//!
//! That search is exponential in the number of edits, but what is open can be closed a level at a
//! time: each round finds the fewest insertions that make the stack lower.

use alloc::vec::Vec;

use super::forest::Forest;
use super::rank::HORIZON;
use super::search::{Candidate, Edit};
use crate::event::END;
use crate::step::Fed;
use crate::table::Terminals;

/// Insertions before the end, which is the token `at`, after which `stack` accepts.
pub fn complete(
    terminals: &Terminals<'_>,
    (forest, budget): (&mut Forest<'_>, usize),
    (mut stack, at): (usize, usize),
) -> Option<Candidate> {
    let mut edits = Vec::new();
    while forest.feed(stack, END).0 != Fed::Accepted {
        stack = close_one(terminals, (forest, budget), stack, &mut edits)?;
    }
    Some(Candidate { at, edits, stack, offset: HORIZON })
}

/// Searches breadth first for a stack that is lower or accepts, and adds the way there to `edits`.
fn close_one(
    terminals: &Terminals<'_>,
    (forest, budget): (&mut Forest<'_>, usize),
    first: usize,
    edits: &mut Vec<Edit>,
) -> Option<usize> {
    // Each stack, with the index of the one before it and the terminal between them.
    let mut reached = [(first, None)].to_vec();
    for index in 0.. {
        let &(stack, way) = reached.get(index).filter(|_| forest.work <= budget)?;
        if forest.height(stack) < forest.height(first) || forest.feed(stack, END).0 == Fed::Accepted
        {
            let before = edits.len();
            let backwards =
                core::iter::successors(way, |&(from, _): &(usize, usize)| reached[from].1);
            edits.extend(backwards.map(|(_, terminal)| Edit::Insert(terminal)));
            edits[before..].reverse();
            return Some(stack);
        }
        for terminal in terminals.spellable() {
            if let (Fed::Shifted, next) = forest.feed(stack, terminal) {
                reached.push((next, Some((index, terminal))));
            }
        }
    }
    None
}
