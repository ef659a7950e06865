//! The symbols that a derivation has yet to match, as lists that share their tails.

use std::collections::HashMap;

use super::automaton::{Automaton, UNWRITABLE};
use crate::analysis::Sets;
use crate::grammar::{NonterminalId, Symbol, TerminalId, define_id};

/// The weight of a symbol that cannot be written without `error`.
const UNWRITABLE_WEIGHT: usize = 12;

define_id! {
    /// A list that is not empty. Equal lists have equal ids.
    CellId
}

pub type List = Option<CellId>;

struct Cell {
    symbol: Symbol,
    rest: List,
    weight: usize,
}

#[derive(Default)]
pub struct Lists {
    cells: Vec<Cell>,
    ids: HashMap<(Symbol, List), CellId>,
}

/// How much a symbol adds to an example: nothing if it can vanish, and little for a long rule,
/// which is shown by its name.
pub fn weight(automaton: &Automaton, symbol: Symbol) -> usize {
    match automaton.length(symbol) {
        UNWRITABLE.. if symbol != Symbol::Terminal(TerminalId::END) => UNWRITABLE_WEIGHT,
        length => length.min(2),
    }
}

impl Lists {
    pub fn prepend(&mut self, automaton: &Automaton, symbols: &[Symbol], mut list: List) -> List {
        for &symbol in symbols.iter().rev() {
            let weight = self.weight(list) + weight(automaton, symbol);
            list = Some(*self.ids.entry((symbol, list)).or_insert_with(|| {
                self.cells.push(Cell { symbol, rest: list, weight });
                CellId::new(self.cells.len() - 1)
            }));
        }
        list
    }

    pub fn split(&self, list: List) -> Option<(Symbol, List)> {
        let cell = &self.cells[list?.index()];
        Some((cell.symbol, cell.rest))
    }

    /// The sum of the symbols' weights; 0 exactly if all of them can vanish.
    pub fn weight(&self, list: List) -> usize {
        list.map_or(0, |cell| self.cells[cell.index()].weight)
    }

    /// Whether `test` holds for a source of the next token, when `symbols` and then `list` are
    /// what is left of the rule `top`.
    pub fn any_source(
        &self,
        sets: &Sets,
        (mut symbols, mut list, top): (&[Symbol], List, NonterminalId),
        test: &dyn Fn(Source) -> bool,
    ) -> bool {
        loop {
            let symbol;
            if let [first, rest @ ..] = symbols {
                (symbol, symbols) = (*first, rest);
            } else if let Some(split) = self.split(list) {
                (symbol, list) = split;
            } else {
                return test(Source::Follow(top));
            }
            if test(Source::First(symbol)) {
                return true;
            }
            if !sets.is_nullable(symbol) {
                return false;
            }
        }
    }
}

/// Where the next token comes from.
#[derive(Clone, Copy)]
pub enum Source {
    First(Symbol),
    Follow(NonterminalId),
}

impl Source {
    /// Whether one token can come from both.
    pub fn meets(self, other: Self, sets: &Sets) -> bool {
        let tokens = |source| match source {
            Self::First(Symbol::Terminal(terminal)) => Err(terminal),
            Self::First(Symbol::Nonterminal(rule)) => Ok(sets.first(rule)),
            Self::Follow(rule) => Ok(sets.follow(rule)),
        };
        match (tokens(self), tokens(other)) {
            (Ok(some), Ok(others)) => some.intersects(others),
            (Ok(some), Err(one)) | (Err(one), Ok(some)) => some.contains(one),
            (Err(one), Err(other)) => one == other,
        }
    }
}
