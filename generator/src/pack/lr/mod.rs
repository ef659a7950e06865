//! An LR table to the runtime's arrays.
//!
//! Each state gets a default reduction (`rows`); endless reductions become errors (`cycles`);
//! silent unit productions are bypassed (`bypass`); states that only reduce are fused into the
//! transitions to them (`encode`); and the rest are laid out in full or compressed (`sparse`).
//! None of this changes which inputs are accepted, their other reductions, or the token at which
//! an error is found.

mod bypass;
mod cycles;
mod displace;
mod encode;
mod rows;
mod sparse;
mod templates;
#[cfg(test)]
mod tests;

use tablewright_runtime::__private::{LrRows, LrTables};

use super::Array;
use crate::grammar::Grammar;
use crate::lr::Table;
use encode::Encoder;
use sparse::Sparse;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options<'a> {
    /// Lay out a small table in full: a little faster, and several times larger.
    pub prefers_speed: bool,
    /// By production, that the driver need not hear of its reduction; it may be empty. This counts
    /// only where the right side is one nonterminal, and some such reductions may remain.
    pub silent: &'a [bool],
}

#[derive(Clone, Debug)]
pub struct PackedLr {
    layout: Layout,
    starts: Array,
}

#[derive(Clone, Debug)]
enum Layout {
    Dense { cells: Array, terminal_count: usize },
    Sparse(Box<Sparse>),
}

pub fn pack(grammar: &Grammar, table: &Table, options: Options) -> PackedLr {
    let mut rows = rows::with_defaults(grammar, table);
    cycles::break_cycles(grammar, &mut rows);
    bypass::bypass(grammar, &mut rows, options.silent);
    let mut encoder = Encoder::new(grammar, &rows);
    let layout = if options.prefers_speed && encoder.fits_dense() {
        Layout::Dense { cells: encoder.dense(), terminal_count: grammar.terminal_count() }
    } else {
        Layout::Sparse(Box::new(Sparse::new(&encoder.action_rows(), encoder.goto_rows())))
    };
    PackedLr { layout, starts: encoder.starts() }
}

impl PackedLr {
    pub fn view(&self) -> LrTables<'_> {
        let rows = match &self.layout {
            Layout::Dense { cells, terminal_count } => {
                LrRows::Dense { cells: cells.view(), terminal_count: *terminal_count }
            }
            Layout::Sparse(sparse) => LrRows::Sparse(sparse.view()),
        };
        LrTables { rows, starts: self.starts.view() }
    }

    /// The size of all the arrays.
    pub fn bytes(&self) -> usize {
        let rows = match &self.layout {
            Layout::Dense { cells, .. } => cells.bytes(),
            Layout::Sparse(sparse) => sparse.bytes(),
        };
        rows + self.starts.bytes()
    }
}
