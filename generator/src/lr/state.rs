//! One state of an automaton, before conflicts are resolved.

use super::Item;
use crate::analysis::TerminalSet;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId, define_id};

define_id! {
    /// A state of an LR automaton.
    StateId
}

#[derive(Clone, Debug)]
pub struct State {
    /// In the order in which they were first reached.
    pub kernel: Vec<Item>,
    /// Ascending by terminal.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Ascending by nonterminal.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// Ascending by production.
    pub reductions: Vec<Reduction>,
    /// It holds `S' -> S •`.
    pub accepts: bool,
    /// The terminals of `shifts`, and the end if the state accepts.
    pub read: TerminalSet,
}

#[derive(Clone, Debug)]
pub struct Reduction {
    pub production: ProductionId,
    pub lookaheads: TerminalSet,
}

impl State {
    /// The shifts and then the gotos.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        let shifts = self.shifts.iter().map(|&(id, target)| (Symbol::Terminal(id), target));
        shifts.chain(self.gotos.iter().map(|&(id, target)| (Symbol::Nonterminal(id), target)))
    }

    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => {
                let found = self.shifts.binary_search_by_key(&terminal.index(), |s| s.0.index());
                found.ok().map(|position| self.shifts[position].1)
            }
            Symbol::Nonterminal(id) => self.goto_position(id).map(|found| self.gotos[found].1),
        }
    }

    pub(super) fn goto_position(&self, nonterminal: NonterminalId) -> Option<usize> {
        self.gotos.binary_search_by_key(&nonterminal.index(), |goto| goto.0.index()).ok()
    }

    pub(super) fn kernel_position(&self, item: Item) -> Option<usize> {
        self.kernel.iter().position(|&other| other == item)
    }

    /// The terminals on which the state has more than one action.
    pub(super) fn contested(&self) -> Vec<TerminalId> {
        if self.reductions.is_empty() {
            return Vec::new();
        }
        let mut taken = self.read.clone();
        let mut contested = Vec::new();
        for reduction in &self.reductions {
            if reduction.lookaheads.intersects(&taken) {
                let mut shared = taken.clone();
                shared.intersect_with(&reduction.lookaheads);
                contested.extend(shared.iter());
            }
            taken.union_with(&reduction.lookaheads);
        }
        contested.sort();
        contested.dedup();
        contested
    }

    /// The productions that have `terminal` as a lookahead.
    pub(super) fn reductions_on(&self, terminal: TerminalId) -> Vec<ProductionId> {
        let possible = self.reductions.iter().filter(|r| r.lookaheads.contains(terminal));
        possible.map(|reduction| reduction.production).collect()
    }

    pub(super) fn retarget(&mut self, mut new_target: impl FnMut(StateId) -> StateId) {
        self.shifts.iter_mut().for_each(|shift| shift.1 = new_target(shift.1));
        self.gotos.iter_mut().for_each(|goto| goto.1 = new_target(goto.1));
    }
}
