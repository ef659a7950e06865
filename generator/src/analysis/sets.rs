//! Nullable, FIRST and FOLLOW.

use super::{Shortest, TerminalSet, Usefulness, propagate};
use crate::grammar::{Grammar, NonterminalId, Production, Symbol, TerminalId};

/// By nonterminal, whether it derives the empty string.
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    let shortest = Shortest::new(grammar);
    grammar.nonterminals().map(|id| shortest.length(id) == Some(0)).collect()
}

#[derive(Clone, Debug)]
pub struct Sets {
    terminal_count: usize,
    nullable: Vec<bool>,
    first: Vec<TerminalSet>,
    follow: Vec<TerminalSet>,
}

impl Sets {
    /// The sets of the grammar as written, useless rules and all.
    pub fn as_written(grammar: &Grammar) -> Self {
        let productions: Vec<_> = grammar.productions().map(|id| &grammar[id]).collect();
        Self::over(grammar, &productions)
    }

    /// The sets that a parser needs: useless productions add nothing.
    pub fn of_useful(grammar: &Grammar, usefulness: &Usefulness) -> Self {
        let productions: Vec<_> = usefulness.productions().map(|id| &grammar[id]).collect();
        Self::over(grammar, &productions)
    }

    fn over(grammar: &Grammar, productions: &[&Production]) -> Self {
        let terminal_count = grammar.terminal_count();
        let empty = vec![TerminalSet::new(terminal_count); grammar.nonterminal_count()];
        let nullable = nullable(grammar);
        let mut sets = Self { terminal_count, nullable, first: empty.clone(), follow: empty };
        sets.fill_first(productions);
        for start in grammar.starts() {
            sets.follow[start.index()].insert(TerminalId::END);
        }
        sets.fill_follow(productions);
        sets
    }

    fn fill_first(&mut self, productions: &[&Production]) {
        let mut starts_with = vec![Vec::new(); self.first.len()];
        for production in productions {
            let lhs = production.lhs.index();
            for &symbol in &production.rhs {
                match symbol {
                    Symbol::Terminal(terminal) => self.first[lhs].insert(terminal),
                    Symbol::Nonterminal(inner) => starts_with[lhs].push(inner.index()),
                }
                if !self.is_nullable(symbol) {
                    break;
                }
            }
        }
        propagate(&starts_with, &mut self.first);
    }

    fn fill_follow(&mut self, productions: &[&Production]) {
        let mut ends = vec![Vec::new(); self.follow.len()];
        for production in productions {
            // Going backwards, FIRST of the rest of the production grows by one symbol at a time.
            let (mut rest, mut is_last) = (TerminalSet::new(self.terminal_count), true);
            for &symbol in production.rhs.iter().rev() {
                if let Symbol::Nonterminal(inner) = symbol {
                    self.follow[inner.index()].union_with(&rest);
                    ends[inner.index()].extend(is_last.then_some(production.lhs.index()));
                }
                let (first, is_nullable) = self.first_of(&[symbol]);
                if is_nullable {
                    rest.union_with(&first);
                } else {
                    (rest, is_last) = (first, false);
                }
            }
        }
        propagate(&ends, &mut self.follow);
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(id) if self.nullable[id.index()])
    }

    pub fn first(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.first[nonterminal.index()]
    }

    pub fn follow(&self, nonterminal: NonterminalId) -> &TerminalSet {
        &self.follow[nonterminal.index()]
    }

    /// FIRST of a string of symbols, and whether the string derives the empty one.
    pub fn first_of(&self, symbols: &[Symbol]) -> (TerminalSet, bool) {
        let mut first = TerminalSet::new(self.terminal_count);
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => first.insert(terminal),
                Symbol::Nonterminal(nonterminal) => _ = first.union_with(self.first(nonterminal)),
            }
            if !self.is_nullable(symbol) {
                return (first, false);
            }
        }
        (first, true)
    }
}
