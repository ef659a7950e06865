//! Finishes what is open, a level at a time.
//!
//! The search for cheapest repairs is exponential in the number of edits. Here each round finds the
//! fewest insertions that make the stack lower, or that let the next token stand further out.

use alloc::vec::Vec;

use super::fit::is_visible;
use super::forest::{Branch, Forest, Point};
use super::search::{Candidate, Edit, Remedy};

/// How many of the layout's tokens may come before the next one that shows.
const MOST_INVISIBLE: usize = 256;
/// How many of the stacks that a round has reached are searched for a twin.
const MOST_COMPARED: usize = 128;

/// The most insertions that are searched for a detour, and the longest detour.
const MOST_TRIMMED: usize = 24;
const LONGEST_DETOUR: usize = 4;

/// Insertions at `point`, which is before the end, after which the input is accepted.
pub fn complete(
    input: &str,
    forest: &mut Forest<'_>,
    point: Point,
    budget: usize,
) -> Option<Candidate> {
    let mut candidate = Candidate { remedy: Remedy::Tokens, back: 0, edits: Vec::new(), point };
    let mut closing = Closing::new(input, forest, &candidate);
    while !closing.close_one(forest, &mut candidate, budget)? {}
    closing.trim(forest, &mut candidate);
    Some(candidate)
}

/// A point of one round, with the index of the one before it and the edit between them.
#[derive(Clone, Copy)]
struct Reached {
    point: Point,
    lowest: usize,
    way: Option<(usize, Edit)>,
}

pub struct Closing<'a> {
    input: &'a str,
    /// The least of the stack that the insertions have left, and that they and the next token did
    /// when it could last be taken; 0 is for the end alone.
    lowest: usize,
    level: Option<usize>,
    /// Where the insertions start, and how many edits come before them.
    start: Point,
    earlier: usize,
}

impl<'a> Closing<'a> {
    pub fn new(input: &'a str, forest: &mut Forest<'_>, candidate: &Candidate) -> Self {
        let (start, earlier) = (candidate.point, candidate.edits.len());
        let closing = Self { input, lowest: usize::MAX, level: None, start, earlier };
        Self { level: closing.level_after(forest, start), ..closing }
    }

    fn level_after(&self, forest: &mut Forest<'_>, point: Point) -> Option<usize> {
        self.next_branch(forest, point).map(|branch| forest.height(branch.kept))
    }

    /// What the tokens up to the next that shows do, if they can be taken. The end leaves nothing.
    fn next_branch(&self, forest: &mut Forest<'_>, mut point: Point) -> Option<Branch> {
        let mut lowest = point.stack;
        for _ in 0..MOST_INVISIBLE {
            let token = forest.read(point).token;
            let (outcomes, position) = forest.advance(point);
            if outcomes.is_accepted {
                return Some(Branch::default());
            }
            let branch = *outcomes.branches().iter().min_by_key(|it| forest.height(it.kept))?;
            point = Point { stack: branch.stack, position };
            lowest = core::cmp::min_by_key(lowest, branch.kept, |&kept| forest.height(kept));
            if is_visible(self.input, token) {
                return Some(Branch { kept: lowest, ..branch });
            }
        }
        None
    }

    /// Adds one round to `candidate`, and tells whether the next token now stands further out.
    pub fn close_one(
        &mut self,
        forest: &mut Forest<'_>,
        candidate: &mut Candidate,
        budget: usize,
    ) -> Option<bool> {
        let first = Reached { point: candidate.point, lowest: self.lowest, way: None };
        let mut reached = [first].to_vec();
        let (mut expanded, mut judged) = (0, 1);
        let (index, level) = loop {
            if forest.work > budget || self.level == Some(0) {
                return None;
            }
            expand(forest, &mut reached, expanded)?;
            expanded += 1;
            let gains = (judged..reached.len()).filter_map(|index| {
                let Reached { point, lowest, way } = reached[index];
                let level = self.level_after(forest, point).map(|level| level.min(lowest));
                let level = level.filter(|&new| self.level.is_none_or(|old| new < old));
                let is_lower = forest.height(point.stack) < forest.height(first.point.stack);
                let invents = way.is_some_and(|(_, edit)| edit.invents(&forest.tables.terminals));
                (level.is_some() || is_lower).then_some((index, level, invents))
            });
            let best = gains.min_by_key(|&(_, level, invents)| (level.is_none(), level, invents));
            if let Some((index, level, _)) = best {
                break (index, level);
            }
            judged = reached.len();
        };
        let before = candidate.edits.len();
        let backwards = core::iter::successors(reached[index].way, |&(from, _)| reached[from].way);
        candidate.edits.extend(backwards.map(|(_, edit)| edit));
        candidate.edits[before..].reverse();
        candidate.point = reached[index].point;
        (self.lowest, self.level) = (reached[index].lowest, level.or(self.level));
        Some(level.is_some())
    }

    /// Drops the insertions without which the next token meets the same stack. A round may have
    /// made the stack lower with an operator, only for the next to need an operand.
    pub fn trim(&self, forest: &mut Forest<'_>, candidate: &mut Candidate) {
        let result = |forest: &mut Forest<'_>, point| Some(self.next_branch(forest, point)?.stack);
        let (goal, edits) = (result(forest, candidate.point), &mut candidate.edits);
        let (mut kept, mut point) = (self.earlier, Some(self.start));
        while let Some(from) = point.filter(|_| edits.len() <= MOST_TRIMMED && kept < edits.len()) {
            // One must stay, or it would be no repair.
            let most = LONGEST_DETOUR.min(edits.len() - kept.max(1));
            let shortcut = (1..=most).rev().find_map(|length| {
                let end = inserting(forest, from, &edits[kept + length..])?;
                (result(forest, end) == goal).then_some((length, end))
            });
            if let Some((length, end)) = shortcut {
                edits.drain(kept..kept + length);
                candidate.point = end;
            } else {
                point = inserting(forest, from, &edits[kept..=kept]);
                kept += 1;
            }
        }
    }
}

fn inserting(forest: &mut Forest<'_>, point: Point, insertions: &[Edit]) -> Option<Point> {
    insertions.iter().try_fold(point, |point, &edit| {
        let Edit::Insert(terminal, way) = edit else { return None };
        let outcomes = forest.feed(point.stack, terminal);
        let stack = outcomes.branches().iter().find(|branch| branch.way == way)?.stack;
        Some(Point { stack, position: forest.tokens.after_inserting(point.position, terminal)? })
    })
}

/// Adds what one insertion leads to from the entry at `index`, if there is such an entry.
fn expand(forest: &mut Forest<'_>, reached: &mut Vec<Reached>, index: usize) -> Option<()> {
    let from = *reached.get(index)?;
    forest.insertions(from.point, |forest, branch, point| {
        // Stacks with one top and height can be finished in much the same ways.
        let shape = |point: Point| (forest.top(point.stack), forest.height(point.stack));
        if reached.iter().rev().take(MOST_COMPARED).all(|it| shape(it.point) != shape(point)) {
            let lowest = from.lowest.min(forest.height(branch.kept).max(1));
            reached.push(Reached { point, lowest, way: Some((index, Edit::insert(branch))) });
        }
    });
    Some(())
}
