//! Which written alternatives a production belongs to, since only those can bear a mark.

use std::collections::BTreeSet;

use crate::grammar::{Grammar, ProductionId};

pub struct Owners<'a> {
    grammar: &'a Grammar,
    /// By helper, the written productions that use it, also through other helpers.
    users: Vec<BTreeSet<ProductionId>>,
}

impl<'a> Owners<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut users = vec![BTreeSet::new(); grammar.nonterminal_count()];
        for user in grammar.productions().filter(|&id| !grammar[grammar[id].lhs].is_helper) {
            let mut pending = vec![user];
            while let Some(id) = pending.pop() {
                for rule in grammar[id].rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
                    if grammar[rule].is_helper && users[rule.index()].insert(user) {
                        pending.extend(grammar.alternatives(rule));
                    }
                }
            }
        }
        Self { grammar, users }
    }

    /// The production itself, or for one of a helper, those that use the helper. The augmented
    /// grammar's own productions have none.
    pub fn of(&self, id: ProductionId) -> Vec<ProductionId> {
        if id.index() >= self.grammar.production_count() {
            return Vec::new();
        }
        match self.grammar[id].lhs {
            rule if self.grammar[rule].is_helper => {
                Vec::from_iter(self.users[rule.index()].clone())
            }
            _ => vec![id],
        }
    }
}
