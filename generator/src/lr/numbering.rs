//! Numbers for values, in the order of their first appearance.

use std::collections::HashMap;
use std::hash::Hash;

pub struct Numbering<T> {
    pub all: Vec<T>,
    numbers: HashMap<T, usize>,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self { all: Vec::new(), numbers: HashMap::new() }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn number(&mut self, value: &T) -> usize {
        self.numbers.get(value).copied().unwrap_or_else(|| {
            self.numbers.insert(value.clone(), self.all.len());
            self.all.push(value.clone());
            self.all.len() - 1
        })
    }
}
