//! LR rows without their default cells, overlaid by row displacement (Tarjan and Yao, 1979).

use super::Ints;

/// Row `r` has its cell for column `c` at `bases[r] + c`, if `checks` holds `c` there.
#[derive(Clone, Copy, Debug)]
pub struct SparseRows<'t> {
    pub terminal_count: usize,
    pub bases: Ints<'t>,
    pub defaults: Ints<'t>,
    pub checks: Ints<'t>,
    pub cells: Ints<'t>,
}

impl SparseRows<'_> {
    #[inline(always)]
    pub fn action(&self, state: usize, terminal: usize) -> usize {
        let index = self.bases.get(state) + terminal;
        if self.checks.get(index) == terminal {
            self.cells.get(index)
        } else {
            self.defaults.get(state)
        }
    }

    #[inline(always)]
    pub fn goto(&self, state: usize, nonterminal: usize) -> usize {
        self.action(state, self.terminal_count + nonterminal)
    }
}
