//! The stacks that a search reaches, as a tree that shares their common lower parts.
//!
//! Equal stacks get the same number, so comparing two costs nothing. The numbers up to the height
//! of the parser's own stack name its prefixes.

use alloc::vec::Vec;

use crate::step::{Fed, Stacks, Trial};
use crate::table::Tables;

#[derive(Clone, Copy, Default)]
struct Entry {
    value: u32,
    below: u32,
    height: u32,
    /// The entries that stand on one stack form a list; 0 ends it.
    first_above: u32,
    next_beside: u32,
}

impl Stacks for [Entry] {
    #[inline(always)]
    fn top(&self, stack: usize) -> usize {
        self[stack].value as usize
    }

    #[inline(always)]
    fn below(&self, stack: usize) -> usize {
        self[stack].below as usize
    }
}

pub struct Forest<'a> {
    tables: &'a Tables<'a>,
    entries: Vec<Entry>,
    scratch: Vec<u32>,
    /// The steps that have been taken.
    pub work: usize,
}

impl<'a> Forest<'a> {
    /// A forest in which `stack` has the number `stack.len()`.
    pub fn new(tables: &'a Tables<'a>, stack: &[u32]) -> Self {
        let entries = [Entry::default()].to_vec();
        let mut forest = Self { tables, entries, scratch: Vec::new(), work: 0 };
        stack.iter().fold(0, |below, &value| forest.push(below, value));
        forest
    }

    fn push(&mut self, below: usize, value: u32) -> usize {
        let first_above = self.entries[below].first_above;
        let mut above = first_above as usize;
        while above != 0 {
            if self.entries[above].value == value {
                return above;
            }
            above = self.entries[above].next_beside as usize;
        }
        let new = self.entries.len();
        self.entries.push(Entry {
            value,
            below: below as u32,
            height: self.entries[below].height + 1,
            first_above: 0,
            next_beside: first_above,
        });
        self.entries[below].first_above = new as u32;
        new
    }

    pub fn height(&self, stack: usize) -> u32 {
        self.entries[stack].height
    }

    /// What `terminal` does to `stack`, and the stack after a shift.
    pub fn feed(&mut self, stack: usize, terminal: usize) -> (Fed, usize) {
        let mut trial = Trial::new(&self.entries[..], stack, &mut self.scratch);
        let work = &mut self.work;
        *work += 1;
        let fed = trial.feed(self.tables, terminal, |_| *work += 1);
        let mut stack = trial.kept;
        if fed == Fed::Shifted {
            for index in 0..self.scratch.len() {
                stack = self.push(stack, self.scratch[index]);
            }
        }
        (fed, stack)
    }

    /// As [`Forest::feed`], for a token of the input, which may be a soft keyword. Bad text is
    /// passed over: it will get a repair of its own.
    pub fn feed_input(&mut self, stack: usize, terminal: usize) -> (Fed, usize) {
        if terminal == self.tables.terminals.count {
            return (Fed::Shifted, stack);
        }
        match (self.feed(stack, terminal), self.tables.terminals.fallback(terminal)) {
            ((Fed::Rejected, _), Some(fallback)) => self.feed(stack, fallback),
            (fed, _) => fed,
        }
    }
}
