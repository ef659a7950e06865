//! A set of terminals as bits.
//!
//! The loops index slices by hand: build scripts run unoptimised, where each iterator adaptor
//! is a call for every word.

use crate::grammar::TerminalId;

/// Sets that meet in one operation must have been made for the same number of terminals.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TerminalSet {
    words: Box<[u64]>,
}

impl TerminalSet {
    pub fn new(terminal_count: usize) -> Self {
        Self { words: vec![0; terminal_count.div_ceil(64)].into() }
    }

    #[inline(always)]
    pub fn contains(&self, terminal: TerminalId) -> bool {
        self.words[terminal.index() / 64] >> (terminal.index() % 64) & 1 != 0
    }

    #[inline(always)]
    pub fn insert(&mut self, terminal: TerminalId) {
        self.words[terminal.index() / 64] |= 1 << (terminal.index() % 64);
    }

    #[inline(always)]
    pub fn remove(&mut self, terminal: TerminalId) {
        self.words[terminal.index() / 64] &= !(1 << (terminal.index() % 64));
    }

    /// Adds all of `other`, and tells whether that added anything.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let (mut index, mut added) = (0, 0);
        while index < self.words.len() {
            added |= other.words[index] & !self.words[index];
            self.words[index] |= other.words[index];
            index += 1;
        }
        added != 0
    }

    pub fn intersect_with(&mut self, other: &Self) {
        let mut index = 0;
        while index < self.words.len() {
            self.words[index] &= other.words[index];
            index += 1;
        }
    }

    pub fn intersects(&self, other: &Self) -> bool {
        let (mut index, mut shared) = (0, 0);
        while index < self.words.len() {
            shared |= self.words[index] & other.words[index];
            index += 1;
        }
        shared != 0
    }

    pub fn is_empty(&self) -> bool {
        !self.intersects(self)
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = TerminalId> + '_ {
        let (mut next_word, mut bits) = (0, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *self.words.get(next_word)?;
                next_word += 1;
            }
            let index = (next_word - 1) * 64 + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(TerminalId::new(index))
        })
    }
}
