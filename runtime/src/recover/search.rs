//! The search for all cheapest repairs: CPCT+ (Diekmann and Tratt, "Don't Panic! Better, Fewer,
//! Syntax Errors for LR Parsers", ECOOP 2020).
//!
//! Inserting or deleting a token costs 1 and shifting one is free. A repair is complete once three
//! tokens in a row have been shifted. The paper keeps every path to a configuration in order to
//! show them all; only one repair is applied here, so only the first path is kept.

use alloc::vec::Vec;

use super::forest::Forest;
use super::tokens::Lookahead;
use crate::event::END;
use crate::step::Fed;
use crate::table::Terminals;

pub const SHIFTS_TO_SUCCEED: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edit {
    Insert(usize),
    Delete,
    Shift,
}

/// A complete repair, and where it leaves the parser.
pub struct Candidate {
    /// How many tokens of the input come before its first edit.
    pub at: usize,
    pub edits: Vec<Edit>,
    pub stack: usize,
    /// How many tokens of the input it has used.
    pub offset: usize,
}

impl Candidate {
    pub fn cost(&self) -> usize {
        self.edits.iter().filter(|&&edit| edit != Edit::Shift).count()
    }
}

#[derive(Clone, Copy)]
struct Configuration {
    stack: usize,
    offset: usize,
    /// How many shifts the path ends with.
    shifts: usize,
    /// The last edit, and the configuration that it was made in.
    path: Option<(Edit, usize)>,
    /// The previous configuration that has the same stack, or 0.
    sibling: usize,
}

impl Configuration {
    /// Two with the same stack and the same outlook can go on in the same ways.
    fn outlook(&self) -> (usize, usize, bool) {
        (self.offset, self.shifts, matches!(self.path, Some((Edit::Insert(_), _))))
    }
}

pub struct Search<'s, 'a, 'l> {
    terminals: &'a Terminals<'a>,
    forest: &'s mut Forest<'a>,
    tokens: &'s mut Lookahead<'l>,
    /// In order of cost.
    reached: Vec<Configuration>,
    /// By stack, the last configuration that has it, or 0.
    last_with_stack: Vec<u32>,
    found: Vec<Candidate>,
}

impl<'s, 'a, 'l> Search<'s, 'a, 'l> {
    pub fn new(
        terminals: &'a Terminals<'a>,
        forest: &'s mut Forest<'a>,
        tokens: &'s mut Lookahead<'l>,
    ) -> Self {
        Self {
            terminals,
            forest,
            tokens,
            reached: Vec::new(),
            last_with_stack: Vec::new(),
            found: Vec::new(),
        }
    }

    /// The cheapest repairs of the token at `offset` on `stack`, if any is found within `budget`.
    pub fn run(mut self, stack: usize, offset: usize, budget: usize) -> Vec<Candidate> {
        self.reached.push(Configuration { stack, offset, shifts: 0, path: None, sibling: 0 });
        let mut level = 0..1;
        if self.is_bad_text(offset) {
            self.extend(0, Edit::Delete, stack);
            level = 1..self.reached.len();
        }
        while self.found.is_empty() && !level.is_empty() {
            for index in level.clone() {
                if self.forest.work > budget {
                    return self.found;
                }
                self.edit(index);
            }
            level = level.end..self.reached.len();
        }
        self.found
    }

    fn is_bad_text(&mut self, offset: usize) -> bool {
        self.tokens.peek(offset).terminal == self.terminals.count
    }

    /// Makes each edit that costs 1.
    fn edit(&mut self, index: usize) {
        let from = self.reached[index];
        // An insertion and then a deletion is the same repair as the two the other way round.
        let follows_insertion = matches!(from.path, Some((Edit::Insert(_), _)));
        if !follows_insertion && self.tokens.peek(from.offset).terminal != END {
            self.extend(index, Edit::Delete, from.stack);
        }
        for terminal in self.terminals.spellable() {
            if let (Fed::Shifted, stack) = self.forest.feed(from.stack, terminal) {
                self.extend(index, Edit::Insert(terminal), stack);
            }
        }
    }

    /// Adds the configuration after an edit, and those that shifts lead to from there.
    fn extend(&mut self, index: usize, edit: Edit, stack: usize) {
        let from = self.reached[index];
        let (offset, shifts) = match edit {
            Edit::Insert(_) => (from.offset, 0),
            Edit::Delete => (from.offset + 1, 0),
            Edit::Shift => (from.offset + 1, from.shifts + 1),
        };
        // Bad text is an error of its own, so a repair need only reach it, but not by deleting
        // all that lies between.
        let is_at_bad_text = self.is_bad_text(offset);
        let is_evasion =
            is_at_bad_text && edit == Edit::Delete && offset > self.reached[0].offset + 1;
        let next = Configuration { stack, offset, shifts, path: Some((edit, index)), sibling: 0 };
        if is_evasion || !self.add(next) {
            return;
        }
        let index = self.reached.len() - 1;
        if shifts == SHIFTS_TO_SUCCEED || is_at_bad_text {
            return self.succeed(index);
        }
        match self.forest.feed_input(stack, self.tokens.peek(offset).terminal) {
            (Fed::Shifted, stack) => self.extend(index, Edit::Shift, stack),
            (Fed::Accepted, _) => self.succeed(index),
            (Fed::Rejected, _) => {}
        }
    }

    /// Tells whether the configuration is new.
    fn add(&mut self, new: Configuration) -> bool {
        if self.last_with_stack.len() <= new.stack {
            self.last_with_stack.resize(new.stack + 1, 0);
        }
        let sibling = self.last_with_stack[new.stack] as usize;
        let mut other = sibling;
        while other != 0 {
            if self.reached[other].outlook() == new.outlook() {
                return false;
            }
            other = self.reached[other].sibling;
            self.forest.work += 1;
        }
        self.last_with_stack[new.stack] = self.reached.len() as u32;
        self.reached.push(Configuration { sibling, ..new });
        true
    }

    fn succeed(&mut self, index: usize) {
        let Configuration { stack, offset, shifts, path, .. } = self.reached[index];
        let backwards = core::iter::successors(path, |&(_, from)| self.reached[from].path);
        let mut edits: Vec<_> = backwards.skip(shifts).map(|(edit, _)| edit).collect();
        edits.reverse();
        self.found.push(Candidate { at: self.reached[0].offset, edits, stack, offset });
    }
}
