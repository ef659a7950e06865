//! The item sets of an LR automaton, ready to be shown.

use super::{describe_action, spell_item};
use crate::analysis::TerminalSet;
use crate::grammar::{Algorithm, Grammar, Symbol};
use crate::lr::{self, Item, ItemLookaheads, Rule, StateId};

pub struct States<'a> {
    grammar: &'a Grammar,
    table: &'a lr::Table,
    /// Only where the items that are not complete show their lookaheads too.
    lookaheads: Option<ItemLookaheads>,
    has_closures: bool,
}

pub struct ItemView<'a> {
    /// As `E -> E • + T`.
    pub text: String,
    pub is_kernel: bool,
    pub lookaheads: Option<&'a TerminalSet>,
}

impl<'a> States<'a> {
    /// Whole item sets. Those of SLR(1) are LR(0) items, so only the complete ones have lookaheads.
    pub fn in_full(grammar: &'a Grammar, table: &'a lr::Table) -> Self {
        let lookaheads =
            (table.algorithm() != Algorithm::Slr).then(|| table.item_lookaheads(grammar));
        Self { grammar, table, lookaheads, has_closures: true }
    }

    /// The kernels and the complete items, with lookaheads on the complete ones alone.
    pub fn in_brief(grammar: &'a Grammar, table: &'a lr::Table) -> Self {
        Self { grammar, table, lookaheads: None, has_closures: false }
    }

    pub fn items(&self, state: StateId) -> Vec<ItemView<'_>> {
        let kernel = &self.table[state].kernel;
        let items = if self.has_closures {
            self.table.closure(state)
        } else {
            let reduced = self.table[state].reductions.iter().map(|each| each.production);
            let empty = reduced.filter(|&id| self.grammar[id].rhs.is_empty());
            kernel
                .iter()
                .copied()
                .chain(empty.map(|id| Item { rule: Rule::Production(id), dot: 0 }))
                .collect()
        };
        let view = |(place, item): (usize, Item)| ItemView {
            text: spell_item(self.grammar, &self.left_side(item), item.rhs(self.grammar), item.dot),
            is_kernel: place < kernel.len(),
            lookaheads: self.lookaheads(state, item),
        };
        items.into_iter().enumerate().map(view).collect()
    }

    /// In the order of the items that make them. Those that resolution cut off are left out.
    pub fn transitions(&self, state: StateId) -> Vec<(Symbol, StateId)> {
        let mut transitions: Vec<_> = self.table[state].transitions().collect();
        transitions.retain(|&(_, target)| self.table.is_reachable(target));
        if self.has_closures {
            let order: Vec<_> =
                self.table.closure(state).iter().map(|item| item.next(self.grammar)).collect();
            transitions.sort_by_cached_key(|&(symbol, _)| {
                order.iter().position(|&next| next == Some(symbol))
            });
        }
        transitions
    }

    /// The state's unresolved conflicts, each in a line.
    pub fn conflicts(&self, state: StateId) -> Vec<String> {
        let describe = |conflict: &lr::Conflict| {
            format!("{} conflict on {}", conflict.kind(), self.grammar[conflict.terminal].name)
        };
        cells_of(self.table.conflicts(), state).map(describe).collect()
    }

    /// The state's forks, each in a line with its choices.
    pub fn forks(&self, state: StateId) -> Vec<String> {
        let describe = |fork: &lr::Conflict| {
            let choices = self.table.choices(fork).into_iter();
            let choices: Vec<_> = choices.map(|it| describe_action(self.grammar, it)).collect();
            format!("fork on {}: {}", self.grammar[fork.terminal].name, choices.join(", or "))
        };
        cells_of(self.table.forks(), state).map(describe).collect()
    }

    fn lookaheads(&self, state: StateId, item: Item) -> Option<&TerminalSet> {
        if let Some(lookaheads) = &self.lookaheads {
            return Some(lookaheads.of(self.grammar, state, item));
        }
        let production = item.production().filter(|_| item.next(self.grammar).is_none())?;
        let reduction =
            self.table[state].reductions.iter().find(|each| each.production == production);
        reduction.map(|reduction| &reduction.lookaheads)
    }

    /// For the added start rule, the user's with as many primes as make it new.
    fn left_side(&self, item: Item) -> String {
        let grammar = self.grammar;
        match item.rule {
            Rule::Production(id) => grammar[grammar[id].lhs].name.clone(),
            Rule::Start(start) => {
                let mut name = format!("{}'", grammar.name(start));
                while grammar.nonterminals().any(|id| grammar[id].name == name) {
                    name.push('\'');
                }
                name
            }
        }
    }
}

fn cells_of(all: &[lr::Conflict], state: StateId) -> impl Iterator<Item = &lr::Conflict> {
    let from_here = &all[all.partition_point(|cell| cell.state < state)..];
    from_here.iter().take_while(move |cell| cell.state == state)
}

/// Whether all item sets in full would be more than a few megabytes of text.
pub fn is_too_large_in_full(grammar: &Grammar, table: &lr::Table) -> bool {
    const MOST_WORDS: usize = 20_000_000;
    let mut words = 0;
    table.states().any(|state| {
        words += table.closure(state).len() * grammar.terminal_count().max(50);
        words > MOST_WORDS
    })
}
