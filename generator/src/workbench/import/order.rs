//! Where each production goes.
//!
//! A native rule stands in one place and has no alternative twice, whereas yacc's may be scattered,
//! and their order settles reduce/reduce conflicts. So a production that cannot join its rule
//! stays where it was, as a hidden rule of its own.

use std::collections::BTreeSet;

use crate::grammar::{Grammar, ProductionId};
use crate::lr::{Action, Table};

pub struct Order {
    /// By nonterminal, its first production, where the rule will stand.
    homes: Vec<Option<ProductionId>>,
    pub apart: BTreeSet<ProductionId>,
}

impl Order {
    /// For the productions that are to be printed, which ascend.
    pub fn new(grammar: &Grammar, productions: &[ProductionId], table: Option<&Table>) -> Self {
        let mut order =
            Self { homes: vec![None; grammar.nonterminal_count()], apart: BTreeSet::new() };
        let mut written = BTreeSet::new();
        for &id in productions {
            order.homes[grammar[id].lhs.index()].get_or_insert(id);
            if !written.insert((grammar[id].lhs, &grammar[id].rhs)) {
                order.apart.insert(id);
            }
        }
        // With the earlier productions first, a place is final before it is compared.
        for (earlier, later) in table.map(rivals).unwrap_or_default() {
            if order.place(grammar, later) < order.place(grammar, earlier) {
                order.apart.insert(later);
            }
        }
        order
    }

    /// The production at whose place this one is printed.
    pub fn place(&self, grammar: &Grammar, id: ProductionId) -> ProductionId {
        self.homes[grammar[id].lhs.index()].filter(|_| !self.apart.contains(&id)).unwrap_or(id)
    }
}

/// The pairs of productions that are reduced in one cell, the earlier first.
fn rivals(table: &Table) -> BTreeSet<(ProductionId, ProductionId)> {
    let mut pairs = BTreeSet::new();
    for state in table.states() {
        for (terminal, _) in table.contested_cells(state) {
            for pair in table.competing_actions(state, terminal).windows(2) {
                if let [Action::Reduce(earlier), Action::Reduce(later)] = *pair {
                    pairs.insert((earlier, later));
                }
            }
        }
    }
    pairs
}
