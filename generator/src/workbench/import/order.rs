//! Where each production goes.
//!
//! A native rule stands in one place and has no alternative twice, whereas yacc's may be scattered,
//! and their order settles reduce/reduce conflicts. So a production that cannot join its rule
//! stays where it was, as a hidden rule of its own.
//!
//! Under GLR the earlier of two native alternatives wins, so they are sorted by `%dprec`.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::grammar::{Algorithm, Grammar, ProductionId};
use crate::lr::{Action, Table};

pub struct Order {
    /// By nonterminal, its first production, where the rule will stand.
    homes: Vec<Option<ProductionId>>,
    pub apart: BTreeSet<ProductionId>,
    is_glr: bool,
}

impl Order {
    /// For the productions that are to be printed, which ascend.
    pub fn new(grammar: &Grammar, productions: &[ProductionId], table: Option<&Table>) -> Self {
        let is_glr = table.is_some_and(|table| table.algorithm() == Algorithm::Glr);
        let mut order =
            Self { homes: vec![None; grammar.nonterminal_count()], apart: BTreeSet::new(), is_glr };
        let mut written = BTreeSet::new();
        for &id in productions {
            order.homes[grammar[id].lhs.index()].get_or_insert(id);
            if !written.insert((grammar[id].lhs, &grammar[id].rhs)) {
                order.apart.insert(id);
            }
        }
        // With the earlier productions first, a place is final before it is compared.
        for (earlier, later) in table.map(|table| rivals(grammar, table)).unwrap_or_default() {
            let position = |id| (order.place(grammar, id), order.rank(grammar, id));
            if position(later) < position(earlier) {
                order.apart.insert(later);
            }
        }
        order
    }

    /// Its place among the alternatives of its rule.
    pub fn rank(&self, grammar: &Grammar, id: ProductionId) -> impl Ord + use<> {
        (Reverse(if self.is_glr { grammar[id].preference } else { 0 }), id)
    }

    /// The production at whose place this one is printed.
    pub fn place(&self, grammar: &Grammar, id: ProductionId) -> ProductionId {
        self.homes[grammar[id].lhs.index()].filter(|_| !self.apart.contains(&id)).unwrap_or(id)
    }
}

/// The pairs of productions that are reduced in one cell, the earlier first. Under GLR their order
/// counts only where precedence weighs them against a shift.
fn rivals(grammar: &Grammar, table: &Table) -> BTreeSet<(ProductionId, ProductionId)> {
    let mut pairs = BTreeSet::new();
    for state in table.states() {
        for (terminal, _) in table.contested_cells(state) {
            let actions = table.competing_actions(state, terminal);
            let is_weighed =
                grammar[terminal].precedence.is_some() && !matches!(actions[0], Action::Reduce(_));
            for pair in
                actions.windows(2).filter(|_| is_weighed || table.algorithm() != Algorithm::Glr)
            {
                if let [Action::Reduce(earlier), Action::Reduce(later)] = *pair {
                    pairs.insert((earlier, later));
                }
            }
        }
    }
    pairs
}
