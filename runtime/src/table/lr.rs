//! The encoding of LR tables.
//!
//! ACTION and GOTO cells are numbers from consecutive ranges, so that one comparison picks out
//! the commonest case: error, accept, a reduction for each production, a fused shift and
//! reduction for each production, and then the states.

use super::{Ints, SparseRows};

#[derive(Clone, Copy, Debug)]
pub struct LrTables<'t> {
    pub rows: LrRows<'t>,
    /// By start rule, its first state.
    pub starts: Ints<'t>,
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

impl LrRows<'_> {
    #[inline(always)]
    pub fn action(&self, state: usize, terminal: usize) -> usize {
        match self {
            Self::Dense { cells, .. } => cells.get(state + terminal),
            Self::Sparse(rows) => rows.action(state, terminal),
        }
    }

    /// The cell for a nonterminal that can follow in `state`: a shift, plain or fused.
    #[inline(always)]
    pub fn goto(&self, state: usize, nonterminal: usize) -> usize {
        match self {
            Self::Dense { cells, terminal_count } => {
                cells.get(state + terminal_count + nonterminal)
            }
            Self::Sparse(rows) => rows.goto(state, nonterminal),
        }
    }
}

/// What a cell says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LrAction {
    Error,
    Accept,
    Reduce(usize),
    /// Shifts the symbol and at once reduces this production, which ends with it.
    ShiftReduce(usize),
    Shift(usize),
}

impl LrAction {
    const FIRST_REDUCE: usize = 2;

    pub fn encode(self, production_count: usize) -> usize {
        match self {
            Self::Error => 0,
            Self::Accept => 1,
            Self::Reduce(production) => Self::FIRST_REDUCE + production,
            Self::ShiftReduce(production) => Self::FIRST_REDUCE + production_count + production,
            Self::Shift(state) => Self::FIRST_REDUCE + 2 * production_count + state,
        }
    }

    #[inline(always)]
    pub fn decode(cell: usize, production_count: usize) -> Self {
        let first_fused = Self::FIRST_REDUCE + production_count;
        let first_state = first_fused + production_count;
        if cell >= first_state {
            Self::Shift(cell - first_state)
        } else if cell >= first_fused {
            Self::ShiftReduce(cell - first_fused)
        } else if cell >= Self::FIRST_REDUCE {
            Self::Reduce(cell - Self::FIRST_REDUCE)
        } else if cell == 1 {
            Self::Accept
        } else {
            Self::Error
        }
    }
}
