//! Which rules lead to which along one kind of step, worked out on demand.

use std::cell::{Cell, OnceCell};
use std::collections::BTreeSet;

use crate::grammar::{Grammar, NonterminalId, Symbol};

/// The answers together can be quadratic in the grammar.
const MOST_STEPS: usize = 300_000;

pub struct Reach {
    edges: Vec<Vec<NonterminalId>>,
    known: Vec<OnceCell<BTreeSet<NonterminalId>>>,
    steps: Cell<usize>,
}

impl Reach {
    pub fn new(edges: Vec<Vec<NonterminalId>>) -> Self {
        Self { known: vec![OnceCell::new(); edges.len()], edges, steps: Cell::new(0) }
    }

    /// From a rule to the symbol that `pick` takes from each of its productions.
    pub fn along(grammar: &Grammar, pick: fn(&[Symbol]) -> Option<&Symbol>) -> Self {
        let mut edges = vec![Vec::new(); grammar.nonterminal_count()];
        for production in grammar.productions().map(|id| &grammar[id]) {
            let rule = pick(&production.rhs).and_then(|symbol| symbol.nonterminal());
            edges[production.lhs.index()].extend(rule);
        }
        Self::new(edges)
    }

    /// From a rule to those that it can be by themselves: in a layered grammar, the tighter ones.
    pub fn units(grammar: &Grammar) -> Self {
        Self::along(grammar, |rhs| rhs.first().filter(|_| rhs.len() == 1))
    }

    /// `rule` and all that it leads to; only some of them once the steps are used up.
    pub fn from(&self, rule: NonterminalId) -> &BTreeSet<NonterminalId> {
        self.known[rule.index()].get_or_init(|| {
            let (mut found, mut pending) = (BTreeSet::from([rule]), vec![rule]);
            while let Some(rule) = pending.pop().filter(|_| self.is_exact()) {
                let next = &self.edges[rule.index()];
                self.steps.set(self.steps.get() + next.len());
                pending.extend(next.iter().filter(|&&next| found.insert(next)));
            }
            found
        })
    }

    pub fn leads(&self, from: NonterminalId, to: NonterminalId) -> bool {
        self.from(from).contains(&to)
    }

    /// Whether every answer so far was whole.
    pub fn is_exact(&self) -> bool {
        self.steps.get() < MOST_STEPS
    }
}
