//! Repairs of one token before the error (Burke and Fisher, TOPLAS 1987).
//!
//! A missing `if` shows only at its `then`. A repair there unbalances the blocks and causes more
//! errors, while one at the right place is as cheap and causes none.

use alloc::vec::Vec;

use super::forest::Forest;
use super::search::{Candidate, Edit, SHIFTS_TO_SUCCEED};
use super::tokens::Lookahead;
use crate::step::Fed;
use crate::table::Terminals;

pub struct Earlier<'s, 'a, 'l> {
    pub terminals: &'a Terminals<'a>,
    pub forest: &'s mut Forest<'a>,
    pub tokens: &'s mut Lookahead<'l>,
    /// The stack before each token, up to the one that is rejected.
    pub stacks: &'s [usize],
}

impl Earlier<'_, '_, '_> {
    /// The insertions and deletions, or else the replacements, that get past the error; the
    /// nearest come first.
    pub fn candidates(&mut self, replaces: bool, budget: usize) -> Vec<Candidate> {
        let mut found = Vec::new();
        for (at, &stack) in self.stacks.iter().enumerate().rev().skip(1) {
            if self.forest.work > budget {
                break;
            }
            if !replaces {
                found.extend(self.complete(at, &[Edit::Delete], stack));
            }
            for terminal in self.terminals.spellable() {
                if let (Fed::Shifted, stack) = self.forest.feed(stack, terminal) {
                    let edits = [Edit::Delete, Edit::Insert(terminal)];
                    found.extend(self.complete(at, &edits[usize::from(!replaces)..], stack));
                }
            }
        }
        found
    }

    /// Parses on from `stack`, which `edits` at the token `at` have led to.
    fn complete(&mut self, at: usize, edits: &[Edit], mut stack: usize) -> Option<Candidate> {
        let mut offset = at + usize::from(edits[0] == Edit::Delete);
        while offset < self.stacks.len() - 1 + SHIFTS_TO_SUCCEED {
            // On the stack that the input had anyway, it would only meet the same error.
            if self.stacks.get(offset) == Some(&stack) {
                return None;
            }
            match self.forest.feed_input(stack, self.tokens.peek(offset).terminal) {
                (Fed::Shifted, next) => (stack, offset) = (next, offset + 1),
                (Fed::Accepted, _) => break,
                (Fed::Rejected, _) => return None,
            }
        }
        Some(Candidate { at, edits: edits.to_vec(), stack, offset })
    }
}
