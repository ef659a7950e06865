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

const HORIZON: usize = 20_000;
const MOST_CANDIDATES: usize = 256;

pub fn best(
    mut candidates: Vec<Candidate>,
    terminals: &Terminals<'_>,
    (forest, budget): (&mut Forest<'_>, usize),
    tokens: &mut Lookahead<'_>,
) -> Option<Vec<Edit>> {
    candidates.sort_by_key(|candidate| harm(&candidate.edits, terminals));
    candidates.truncate(MOST_CANDIDATES);
    let first = candidates.iter().map(|candidate| candidate.offset).min()?;
    let mut running: Vec<usize> = (0..candidates.len()).collect();
    for offset in first..HORIZON {
        if running.len() == 1 || forest.work > budget {
            break;
        }
        let terminal = tokens.peek(offset).terminal;
        let mut survivors: Vec<usize> = Vec::with_capacity(running.len());
        for &index in &running {
            let candidate = &mut candidates[index];
            if candidate.offset == offset {
                match forest.feed_input(candidate.stack, terminal) {
                    (Fed::Shifted, stack) => {
                        (candidate.stack, candidate.offset) = (stack, offset + 1)
                    }
                    (Fed::Accepted, _) if survivors.is_empty() => {
                        return Some(candidates.swap_remove(index).edits)
                    }
                    (Fed::Accepted, _) => {}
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
        running = survivors;
    }
    Some(candidates.swap_remove(running[0]).edits)
}

/// Breaks ties. An invented name or number costs the parse its value, and a deletion loses what
/// the user wrote, so inserted punctuation and keywords come first.
fn harm(edits: &[Edit], terminals: &Terminals<'_>) -> (usize, usize, usize) {
    let invents =
        |edit: &&Edit| matches!(edit, Edit::Insert(t) if terminals.is_literal.get(*t) == 0);
    let deletions = edits.iter().filter(|&&edit| edit == Edit::Delete).count();
    (edits.iter().filter(invents).count(), deletions, edits.len())
}
