//! The encoding of LL(1) tables.
//!
//! A cell of the predict table names a whole chain of leftmost expansions, worked out when the
//! parser was generated, so one step goes from `expr` down to the token itself.

use super::Ints;
use crate::id::{ProductionId, StateId, TerminalId};

#[derive(Clone, Copy, Debug)]
pub struct LlTables<'t> {
    /// A row for each rule: a cell for each terminal, and one for its shortest alternative.
    /// A cell is [`LlTables::ERROR`], [`LlTables::EMPTY`] or an offset in `expansions`.
    pub predict: Ints<'t>,
    /// Each is a [`LlTables::header`] and then symbols in the order in which they are pushed.
    /// [`LlTables::CHUNK`] entries of padding follow the last.
    pub expansions: &'t [u32],
    /// By start rule, its symbol.
    pub starts: Ints<'t>,
}

impl LlTables<'_> {
    pub const ERROR: usize = 0;
    pub const EMPTY: usize = 1;
    /// The driver copies this many symbols at a time, whether it needs them or not.
    pub const CHUNK: usize = 8;

    /// `consumes` says that the expansion began with the token, which is matched already.
    pub fn header(length: usize, consumes: bool) -> u32 {
        length as u32 * 2 + u32::from(consumes)
    }

    /// The length of the expansion at `cell`, and whether it consumes the token.
    #[inline(always)]
    pub fn read_header(&self, cell: usize) -> (usize, bool) {
        let header = self.expansions[cell] as usize;
        (header / 2, header % 2 == 1)
    }

    /// The symbols of the expansion at `cell`, which is no error, and whether it consumes the token.
    #[inline]
    pub fn expansion(&self, cell: usize) -> (impl Iterator<Item = StateId> + '_, bool) {
        let (length, consumes) = self.read_header(cell);
        (
            self.expansions[cell + 1..][..length].iter().map(|&symbol| StateId(symbol as usize)),
            consumes,
        )
    }
}

/// An entry of the prediction stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LlSymbol {
    Terminal(TerminalId),
    /// The place where a production of the user's grammar ends.
    Reduce(ProductionId),
    /// A rewritten rule, as the offset of its row.
    Rule(usize),
}

impl LlSymbol {
    pub fn encode(self, terminal_count: usize, production_count: usize) -> usize {
        match self {
            Self::Terminal(terminal) => terminal.0,
            Self::Reduce(production) => terminal_count + production.0,
            Self::Rule(row) => terminal_count + production_count + row,
        }
    }

    #[inline(always)]
    pub fn decode(
        StateId(symbol): StateId,
        terminal_count: usize,
        production_count: usize,
    ) -> Self {
        if symbol >= terminal_count + production_count {
            Self::Rule(symbol - terminal_count - production_count)
        } else if symbol >= terminal_count {
            Self::Reduce(ProductionId(symbol - terminal_count))
        } else {
            Self::Terminal(TerminalId(symbol))
        }
    }
}
