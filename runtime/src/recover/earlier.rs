//! Repairs of one token before the error (Burke and Fisher, TOPLAS 1987).
//!
//! A missing `if` shows only at its `then`. A repair there unbalances the blocks and causes more
//! errors, while one at the right place is as cheap and causes none.

use alloc::vec::Vec;

use super::forest::{Forest, Point};
use super::search::{Candidate, Edit, Remedy, SHIFTS_TO_SUCCEED};

/// The insertions and deletions, or else the replacements, that get past the error; the nearest
/// come first. `history` has the point of the error, and then those before each earlier token.
pub fn candidates(
    forest: &mut Forest<'_>,
    history: &[Point],
    replaces: bool,
    budget: usize,
) -> Vec<Candidate> {
    let mut found = Vec::new();
    for (back, &point) in history.iter().enumerate().skip(1) {
        if forest.work > budget {
            break;
        }
        let mut complete = |forest: &mut Forest<'_>, edits: &[Edit], point| {
            let candidate =
                |point| Candidate { remedy: Remedy::Tokens, back, edits: edits.to_vec(), point };
            found.extend(past_error(forest, history, point, budget).into_iter().map(candidate));
        };
        let read = forest.read(point);
        let (deletion, deleted) = (Edit::Delete(read.token.terminal), forest.skip(point, read));
        if let (false, Some(deleted)) = (replaces, deleted) {
            complete(forest, &[deletion], deleted);
        }
        let Some(from) = (if replaces { deleted } else { Some(point) }) else { continue };
        forest.insertions(from, |forest, branch, point| {
            complete(forest, &[deletion, Edit::insert(branch)][usize::from(!replaces)..], point);
        });
    }
    found
}

/// Parses on from `first`, and gives the points that are some tokens past the error.
fn past_error(
    forest: &mut Forest<'_>,
    history: &[Point],
    first: Point,
    budget: usize,
) -> Vec<Point> {
    let (mut found, mut others) = (Vec::new(), Vec::new());
    let (mut next, error) = (Some((first, 0)), history[0].position.place.offset);
    while let Some((point, passed)) =
        next.take().or_else(|| others.pop().filter(|_| forest.work <= budget))
    {
        // On the stack that the input had anyway, it would only meet the same error.
        let known = history.binary_search_by(|known| point.position.cmp(&known.position));
        if known.is_ok_and(|index| history[index] == point) {
            continue;
        }
        if passed == SHIFTS_TO_SUCCEED {
            found.push(point);
            continue;
        }
        let (outcomes, position) = forest.advance(point);
        found.extend(outcomes.is_accepted.then_some(point));
        let passed = passed + usize::from(point.position.place.offset >= error);
        for branch in outcomes.branches() {
            // Bad text is an error of its own, but the one that is being repaired must not stay.
            if branch.terminal == forest.tables.terminals.bad_text() {
                found.extend(Some(point).filter(|_| point.position.place.offset > error));
                continue;
            }
            others.extend(next.replace((Point { stack: branch.stack, position }, passed)));
        }
    }
    found
}
