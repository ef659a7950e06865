//! LR(0) items, and their closure.

use crate::analysis::Usefulness;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// A production of the augmented grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Rule {
    /// `S' -> S`, for the start rule `S`.
    Start(Symbol),
    Production(ProductionId),
}

/// A rule of which `dot` symbols have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    pub rule: Rule,
    pub dot: usize,
}

impl Item {
    /// `None` for an item of a start rule.
    pub fn production(self) -> Option<ProductionId> {
        match self.rule {
            Rule::Start(_) => None,
            Rule::Production(production) => Some(production),
        }
    }

    pub fn rhs<'a>(&'a self, grammar: &'a Grammar) -> &'a [Symbol] {
        match &self.rule {
            Rule::Start(symbol) => std::slice::from_ref(symbol),
            Rule::Production(production) => &grammar[*production].rhs,
        }
    }

    /// The symbol after the dot.
    pub fn next(self, grammar: &Grammar) -> Option<Symbol> {
        self.rhs(grammar).get(self.dot).copied()
    }
}

/// Every item of a grammar's useful productions, numbered so that moving the dot adds 1.
#[derive(Clone, Debug)]
pub(super) struct Items {
    pub all: Vec<Item>,
    /// By item, the symbol after the dot.
    pub next: Vec<Option<Symbol>>,
    /// By nonterminal, the first items of its useful productions.
    pub initial: Vec<Vec<usize>>,
    /// By production, its first item. Those of the start rules come before all others.
    first: Vec<usize>,
}

impl Items {
    pub fn new(grammar: &Grammar, usefulness: &Usefulness) -> Self {
        let initial = vec![Vec::new(); grammar.nonterminal_count()];
        let mut items = Self { all: Vec::new(), next: Vec::new(), initial, first: Vec::new() };
        for &start in grammar.starts() {
            let symbol = Symbol::Nonterminal(start);
            items.add(Rule::Start(symbol), &[symbol]);
        }
        for id in grammar.productions() {
            items.first.push(items.all.len());
            if usefulness.keeps_production(id) {
                items.initial[grammar[id].lhs.index()].push(items.all.len());
                items.add(Rule::Production(id), &grammar[id].rhs);
            }
        }
        items
    }

    fn add(&mut self, rule: Rule, rhs: &[Symbol]) {
        for dot in 0..=rhs.len() {
            self.all.push(Item { rule, dot });
            self.next.push(rhs.get(dot).copied());
        }
    }

    pub fn number(&self, item: Item) -> usize {
        match item.rule {
            Rule::Production(production) => self.first[production.index()] + item.dot,
            Rule::Start(_) => {
                self.all.iter().position(|&other| other == item).expect("a start rule's item")
            }
        }
    }

    /// The numbers of the kernel's items and then of those that they predict, as a queue finds them.
    pub fn closure(&self, kernel: &[Item]) -> Vec<usize> {
        let mut closure: Vec<usize> = kernel.iter().map(|&item| self.number(item)).collect();
        let mut is_predicted = vec![false; self.initial.len()];
        let (next, mut done) = (self.next.as_slice(), 0);
        while done < closure.len() {
            if let Some(Symbol::Nonterminal(predicted)) = next[closure.as_slice()[done]]
                && !std::mem::replace(&mut is_predicted[predicted.index()], true)
            {
                closure.extend_from_slice(self.initial_of(predicted));
            }
            done += 1;
        }
        closure
    }

    pub fn initial_of(&self, nonterminal: NonterminalId) -> &[usize] {
        &self.initial[nonterminal.index()]
    }
}
