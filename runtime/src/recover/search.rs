//! The search for all cheapest repairs: CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer,
//! Syntax Errors for LR Parsers", ECOOP 2020).
//!
//! Inserting or deleting a token costs 1 and shifting one is free. A repair is complete once three
//! tokens in a row have been shifted. The paper keeps every path to a configuration in order to
//! show them all; only one repair is applied here, so only the first path is kept.

use alloc::vec::Vec;

use super::forest::{Branch, Forest, Point, Way};
use crate::id::TerminalId;
use crate::source::Position;
use crate::table::Terminals;

pub const SHIFTS_TO_SUCCEED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Insert(TerminalId, Way),
    Delete(TerminalId),
    Shift(TerminalId, Way),
    /// Deletes a token's text up to this offset; the rest is read again.
    Cut(TerminalId, usize),
}

impl Edit {
    pub fn insert(branch: Branch) -> Self {
        Self::Insert(branch.terminal, branch.way)
    }

    /// Whether it makes up a name, a number or the like.
    pub fn invents(self, terminals: &Terminals<'_>) -> bool {
        matches!(self, Self::Insert(terminal, _) if !terminals.has_fixed_text(terminal))
    }
}

/// The sorts of repair, the most welcome first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remedy {
    /// It closes what is open at the end of a line.
    Finish,
    /// It does so for a line further back, after which the indentation does not fit.
    Close,
    /// It ends a string early.
    Cut,
    Tokens,
    /// It passes over a line or more.
    GiveUp,
}

/// A complete repair, and where it leaves the parser.
#[derive(Clone)]
pub struct Candidate {
    pub remedy: Remedy,
    /// How many tokens before the error its first edit is.
    pub back: usize,
    pub edits: Vec<Edit>,
    pub point: Point,
}

impl Candidate {
    pub fn cost(&self) -> usize {
        self.edits.iter().filter(|edit| !matches!(edit, Edit::Shift(..))).count()
    }

    /// What counts against it beside others that fit the layout as well. What the user wrote is
    /// worth more than the tokens that it takes to finish it.
    pub fn weight(&self) -> usize {
        match self.remedy {
            Remedy::GiveUp => (self.cost() + 1).min(5),
            Remedy::Finish | Remedy::Close => self.cost().min(4),
            Remedy::Cut | Remedy::Tokens => (3 * self.cost() - 2).min(7),
        }
    }

    /// Breaks ties. An invented name or number costs the parse its value, and a deletion loses what
    /// the user wrote, so inserted punctuation and keywords come first. Bad text, though, was most
    /// likely meant to be such a token.
    pub fn harm(&self, terminals: &Terminals<'_>) -> (Remedy, [usize; 4]) {
        let count =
            |is_it: &dyn Fn(Edit) -> bool| self.edits.iter().filter(|&&it| is_it(it)).count();
        let deletions = count(&|edit| matches!(edit, Edit::Delete(_) | Edit::Cut(..)));
        let inventions = count(&|edit| edit.invents(terminals));
        let is_at_bad_text = self.edits.first() == Some(&Edit::Delete(terminals.bad_text()));
        let (worse, lesser) =
            if is_at_bad_text { (deletions, inventions) } else { (inventions, deletions) };
        (self.remedy, [self.cost(), worse, lesser, self.edits.len()])
    }
}

#[derive(Clone, Copy)]
struct Configuration {
    point: Point,
    /// How many tokens of the input the path has used, and how many shifts it ends with.
    used: usize,
    shifts: usize,
    /// The last edit, and the configuration that it was made in.
    path: Option<(Edit, usize)>,
    /// The previous configuration that has the same stack, or 0.
    sibling: usize,
}

impl Configuration {
    fn follows_insertion(&self) -> bool {
        matches!(self.path, Some((Edit::Insert(..), _)))
    }

    /// Two with the same stack and the same outlook can go on in the same ways.
    fn outlook(&self) -> (usize, bool, Position) {
        (self.shifts, self.follows_insertion(), self.point.position)
    }
}

#[derive(Default)]
struct Search {
    /// In order of cost.
    reached: Vec<Configuration>,
    /// By stack, the last configuration that has it, or 0.
    last_with_stack: Vec<u32>,
    found: Vec<Candidate>,
}

/// The cheapest repairs of the token at `point`, if any is found within `budget`.
pub fn cheapest(forest: &mut Forest<'_>, point: Point, budget: usize) -> Vec<Candidate> {
    let mut search = Search::default();
    search.reached.push(Configuration { point, used: 0, shifts: 0, path: None, sibling: 0 });
    let mut level = 0..1;
    if is_at_bad_text(forest, point) {
        search.delete(forest, 0);
        level = 1..search.reached.len();
    }
    while search.found.is_empty() && !level.is_empty() {
        for index in level.clone() {
            if forest.work > budget {
                return search.found;
            }
            // An insertion and then a deletion is the same repair as the two the other way round.
            if !search.reached[index].follows_insertion() {
                search.delete(forest, index);
            }
            forest.insertions(search.reached[index].point, |forest, branch, point| {
                search.extend(forest, index, Edit::insert(branch), point);
            });
        }
        level = level.end..search.reached.len();
    }
    search.found
}

pub fn is_at_bad_text(forest: &mut Forest<'_>, point: Point) -> bool {
    forest.read(point).token.terminal == forest.tables.terminals.bad_text()
}

impl Search {
    fn delete(&mut self, forest: &mut Forest<'_>, index: usize) {
        let from = self.reached[index].point;
        let read = forest.read(from);
        if let Some(point) = forest.skip(from, read) {
            self.extend(forest, index, Edit::Delete(read.token.terminal), point);
        }
    }

    /// Adds the configuration after an edit, and those that shifts lead to from there.
    fn extend(&mut self, forest: &mut Forest<'_>, index: usize, edit: Edit, point: Point) {
        let from = self.reached[index];
        let (used, shifts) = match edit {
            Edit::Insert(..) => (from.used, 0),
            Edit::Delete(_) | Edit::Cut(..) => (from.used + 1, 0),
            Edit::Shift(..) => (from.used + 1, from.shifts + 1),
        };
        // Bad text is an error of its own, so a repair need only reach it, but not by deleting
        // all that lies between, nor by insertions alone.
        let is_at_bad_text = is_at_bad_text(forest, point);
        let is_evasion =
            is_at_bad_text && (used == 0 || matches!(edit, Edit::Delete(_)) && used > 1);
        let next = Configuration { point, used, shifts, path: Some((edit, index)), sibling: 0 };
        if is_evasion || !self.add(next, &mut forest.work) {
            return;
        }
        let index = self.reached.len() - 1;
        if shifts == SHIFTS_TO_SUCCEED || is_at_bad_text {
            return self.succeed(index);
        }
        let (outcomes, position) = forest.advance(point);
        if outcomes.is_accepted {
            self.succeed(index);
        }
        for &Branch { terminal, way, stack, .. } in outcomes.branches() {
            self.extend(forest, index, Edit::Shift(terminal, way), Point { stack, position });
        }
    }

    /// Tells whether the configuration is new.
    fn add(&mut self, new: Configuration, work: &mut usize) -> bool {
        let stack = new.point.stack.index();
        if self.last_with_stack.len() <= stack {
            self.last_with_stack.resize(stack + 1, 0);
        }
        let sibling = self.last_with_stack[stack] as usize;
        let mut other = sibling;
        while other != 0 {
            if self.reached[other].outlook() == new.outlook() {
                return false;
            }
            other = self.reached[other].sibling;
            *work += 1;
        }
        self.last_with_stack[stack] = self.reached.len() as u32;
        self.reached.push(Configuration { sibling, ..new });
        true
    }

    fn succeed(&mut self, index: usize) {
        let Configuration { point, shifts, path, .. } = self.reached[index];
        let backwards = core::iter::successors(path, |&(_, from)| self.reached[from].path);
        let mut edits: Vec<_> = backwards.skip(shifts).map(|(edit, _)| edit).collect();
        edits.reverse();
        self.found.push(Candidate { remedy: Remedy::Tokens, back: 0, edits, point });
    }
}
