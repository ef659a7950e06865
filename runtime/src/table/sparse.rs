//! LR tables without their default cells, overlaid by row displacement (Tarjan and Yao, 1979).
//!
//! A row with base `b` has its cell for column `c` at `b + c`, if the checks hold `c` there.
//! Equal rows share a base and different ones never do, so a check cannot match by accident.

use super::Ints;
use crate::id::{RuleId, StateId, TerminalId};

#[derive(Clone, Copy, Debug)]
pub struct SparseRows<'t> {
    /// By state, the base of its row. The columns are terminals.
    pub bases: Ints<'t>,
    /// By state, the base of a row that has the cells which its own lacks. Empty if none is used.
    pub templates: Ints<'t>,
    /// By state, the action on all other terminals.
    pub defaults: Ints<'t>,
    pub checks: Ints<'t>,
    pub cells: Ints<'t>,
    /// By state, the base of its gotos; states that have none come last. The columns are
    /// nonterminals.
    pub goto_bases: Ints<'t>,
    /// By nonterminal, the goto from all other states.
    pub goto_defaults: Ints<'t>,
    pub goto_checks: Ints<'t>,
    pub goto_cells: Ints<'t>,
}

impl SparseRows<'_> {
    #[inline(always)]
    pub fn action(&self, StateId(state): StateId, TerminalId(terminal): TerminalId) -> usize {
        let own = self.bases.get(state) + terminal;
        if holds(&self.checks, own, terminal) {
            return self.cells.get(own);
        }
        if !self.templates.is_empty() {
            let inherited = self.templates.get(state) + terminal;
            if holds(&self.checks, inherited, terminal) {
                return self.cells.get(inherited);
            }
        }
        self.defaults.get(state)
    }

    #[inline(always)]
    pub fn goto(&self, StateId(state): StateId, RuleId(nonterminal): RuleId) -> usize {
        let index = self.goto_bases.get(state) + nonterminal;
        if holds(&self.goto_checks, index, nonterminal) {
            self.goto_cells.get(index)
        } else {
            self.goto_defaults.get(nonterminal)
        }
    }
}

#[inline(always)]
fn holds(checks: &Ints<'_>, index: usize, column: usize) -> bool {
    index < checks.len() && checks.get(index) == column
}
