//! Chooses among equally cheap repairs the one after which parsing gets furthest.
//!
//! The candidates parse on side by side. Those that come to the same stack have the same future,
//! so usually one is left after a few tokens. That makes a long horizon affordable, and it takes
//! a long one to see that a repair has unbalanced a block.

use alloc::vec::Vec;

use super::forest::Forest;
use super::search::{Candidate, Edit};
use super::tokens::Lookahead;
use crate::step::Fed;
use crate::table::Terminals;

/// The most tokens that are looked at. A repair that gets this far, or to the end, is perfect.
pub const HORIZON: usize = 20_000;
const MOST_CANDIDATES: usize = 256;

/// The best candidate, with its `offset` at the token where it fails, or at the horizon.
pub fn best(
    mut candidates: Vec<Candidate>,
    terminals: &Terminals<'_>,
    (forest, budget): (&mut Forest<'_>, usize),
    tokens: &mut Lookahead<'_>,
) -> Option<Candidate> {
    let is_bad_text = tokens.peek(candidates.first()?.at).terminal == terminals.count;
    candidates.sort_by_key(|candidate| harm(&candidate.edits, terminals, is_bad_text));
    candidates.truncate(MOST_CANDIDATES);
    let first = candidates.iter().map(|candidate| candidate.offset).min()?;
    let mut running: Vec<usize> = (0..candidates.len()).collect();
    let mut survivors = Vec::new();
    for offset in first..HORIZON {
        let terminal = tokens.peek(offset).terminal;
        for &index in &running {
            let candidate = &mut candidates[index];
            if candidate.offset == offset {
                match forest.feed_input(candidate.stack, terminal) {
                    (Fed::Shifted, stack) => {
                        (candidate.stack, candidate.offset) = (stack, offset + 1)
                    }
                    (Fed::Accepted, _) => {
                        return Some(Candidate { offset: HORIZON, ..candidates.swap_remove(index) })
                    }
                    (Fed::Rejected, _) => continue,
                }
            }
            let place = |index: usize| (candidates[index].stack, candidates[index].offset);
            if survivors.iter().all(|&earlier| place(earlier) != place(index)) {
                survivors.push(index);
            }
        }
        if survivors.is_empty() {
            break;
        }
        core::mem::swap(&mut running, &mut survivors);
        survivors.clear();
        if forest.work > budget {
            break;
        }
    }
    Some(candidates.swap_remove(running[0]))
}

/// Breaks ties. An invented name or number costs the parse its value, and a deletion loses what
/// the user wrote, so inserted punctuation and keywords come first. Bad text, though, was most
/// likely meant to be such a token.
fn harm(edits: &[Edit], terminals: &Terminals<'_>, is_bad_text: bool) -> (usize, usize, usize) {
    let invents =
        |edit: &&Edit| matches!(edit, Edit::Insert(t) if terminals.is_literal.get(*t) == 0);
    let deletions = edits.iter().filter(|&&edit| edit == Edit::Delete).count();
    let inventions = edits.iter().filter(invents).count();
    if is_bad_text {
        (deletions, inventions, edits.len())
    } else {
        (inventions, deletions, edits.len())
    }
}
