//! A place in a production.

use super::{Grammar, ProductionId, Symbol};

/// A production of which the first `dot` symbols have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub production: ProductionId,
    pub dot: usize,
}

impl Item {
    /// The item that has read all of `production`.
    pub fn end_of(production: ProductionId, grammar: &Grammar) -> Self {
        Self { production, dot: grammar[production].rhs.len() }
    }

    /// The symbols that are still to be read.
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar[self.production].rhs[self.dot..]
    }

    pub fn is_complete(self, grammar: &Grammar) -> bool {
        self.rest(grammar).is_empty()
    }
}
