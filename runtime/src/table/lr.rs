//! The encoding of LR tables.
//!
//! ACTION and GOTO cells are numbers from consecutive ranges, so that one comparison picks out
//! the commonest case: error, accept, the forks, a reduction for each production, a fused shift
//! and reduction for each production, and then the states.

use core::ops::Range;

use super::{Ints, SparseRows};
use crate::id::{ProductionId, RuleId, StartId, StateId, TerminalId};

#[derive(Clone, Copy, Debug)]
pub struct LrTables<'t> {
    pub rows: LrRows<'t>,
    pub code: LrCode,
    /// By start rule, its first state.
    pub starts: Ints<'t>,
    pub forks: ForkTables<'t>,
}

impl LrTables<'_> {
    #[inline(always)]
    pub fn start(&self, start: StartId) -> StateId {
        StateId(self.starts.get(start.0))
    }

    #[inline(always)]
    pub fn action(&self, state: StateId, terminal: TerminalId) -> LrAction {
        self.code.decode(match &self.rows {
            LrRows::Dense { cells, .. } => cells.get(state.0 + terminal.0),
            LrRows::Sparse(rows) => rows.action(state, terminal),
        })
    }

    /// The action for a rule that can follow in `state`: a shift, plain or fused.
    #[inline(always)]
    pub fn goto(&self, state: StateId, rule: RuleId) -> LrAction {
        self.code.decode(match &self.rows {
            LrRows::Dense { cells, terminal_count } => cells.get(state.0 + terminal_count + rule.0),
            LrRows::Sparse(rows) => rows.goto(state, rule),
        })
    }

    /// The numbers of a fork's choices.
    #[inline(always)]
    pub fn choices(&self, fork: usize) -> Range<usize> {
        self.forks.bounds.get(fork)..self.forks.bounds.get(fork + 1)
    }

    #[inline(always)]
    pub fn choice(&self, number: usize) -> LrAction {
        self.code.decode(self.forks.choices.get(number))
    }
}

#[derive(Clone, Copy, Debug)]
pub enum LrRows<'t> {
    /// A row holds a cell for each terminal and then for each nonterminal, and a state is the
    /// offset of its row.
    Dense {
        cells: Ints<'t>,
        terminal_count: usize,
    },
    Sparse(SparseRows<'t>),
}

/// The cells that hold several actions. All of it is empty in a grammar without forks.
#[derive(Clone, Copy, Debug)]
pub struct ForkTables<'t> {
    /// Where each fork's cells start in `choices`, and then where the last one's end.
    pub bounds: Ints<'t>,
    pub choices: Ints<'t>,
    /// By production: of two readings the lower wins, and one written alternative has one rank.
    /// An odd rank marks a unit production that the tables may bypass. The productions that it
    /// leads to are ranked right after it, so they can stand for it.
    pub ranks: Ints<'t>,
}

/// What a cell says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LrAction {
    Error,
    Accept,
    /// Several actions, by their index in [`ForkTables::bounds`].
    Fork(usize),
    Reduce(ProductionId),
    /// Shifts the symbol and at once reduces this production, which ends with it.
    ShiftReduce(ProductionId),
    Shift(StateId),
}

/// The sizes of the ranges that cells are taken from.
#[derive(Clone, Copy, Debug)]
pub struct LrCode {
    pub fork_count: usize,
    pub production_count: usize,
}

impl LrCode {
    const FIRST_FORK: usize = 2;

    pub fn encode(self, action: LrAction) -> usize {
        let first_reduce = Self::FIRST_FORK + self.fork_count;
        match action {
            LrAction::Error => 0,
            LrAction::Accept => 1,
            LrAction::Fork(fork) => Self::FIRST_FORK + fork,
            LrAction::Reduce(production) => first_reduce + production.0,
            LrAction::ShiftReduce(production) => {
                first_reduce + self.production_count + production.0
            }
            LrAction::Shift(state) => first_reduce + 2 * self.production_count + state.0,
        }
    }

    #[inline(always)]
    pub fn decode(self, cell: usize) -> LrAction {
        let first_reduce = Self::FIRST_FORK + self.fork_count;
        let first_fused = first_reduce + self.production_count;
        let first_state = first_fused + self.production_count;
        if cell >= first_state {
            LrAction::Shift(StateId(cell - first_state))
        } else if cell >= first_fused {
            LrAction::ShiftReduce(ProductionId(cell - first_fused))
        } else if cell >= first_reduce {
            LrAction::Reduce(ProductionId(cell - first_reduce))
        } else if cell >= Self::FIRST_FORK {
            LrAction::Fork(cell - Self::FIRST_FORK)
        } else if cell == 1 {
            LrAction::Accept
        } else {
            LrAction::Error
        }
    }
}
