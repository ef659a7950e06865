//! Resolved rows, each with its commonest reduction as the default.

use std::cmp::Reverse;

use crate::grammar::{Grammar, NonterminalId, TerminalId};
use crate::lr::{Action, StateId, Table};

#[derive(Clone, Debug)]
pub struct Row {
    /// A reduction or an error.
    pub default: Action,
    /// The cells that differ from the default, ascending.
    pub cells: Vec<(TerminalId, Action)>,
    /// Ascending.
    pub gotos: Vec<(NonterminalId, StateId)>,
}

impl Row {
    pub fn action(&self, terminal: TerminalId) -> Action {
        let found = self.cells.binary_search_by_key(&terminal, |cell| cell.0);
        found.map_or(self.default, |position| self.cells[position].1)
    }

    pub fn goto(&self, nonterminal: NonterminalId) -> Option<StateId> {
        let found = self.gotos.binary_search_by_key(&nonterminal, |goto| goto.0);
        found.ok().map(|position| self.gotos[position].1)
    }

    pub fn shifts(&self, terminal: Option<TerminalId>) -> bool {
        terminal.is_some_and(|terminal| matches!(self.action(terminal), Action::Shift(_)))
    }
}

/// A row for each reachable state.
pub fn with_defaults(grammar: &Grammar, table: &Table) -> Vec<Row> {
    let error = grammar.error_terminal();
    table.states().map(|state| row(table, state, error)).collect()
}

fn row(table: &Table, id: StateId, error: Option<TerminalId>) -> Row {
    let state = &table[id];
    let mut reductions = table.resolved_reductions(id);
    reductions.sort_by_key(|(_, lookaheads)| Reverse(lookaheads.len()));
    // A default would reduce the state away before recovery could shift `error` in it.
    let recovers = matches!(error.and_then(|t| table.action(id, t)), Some(Action::Shift(_)));
    let default = if recovers || reductions.is_empty() {
        Action::Error
    } else {
        Action::Reduce(reductions.remove(0).0)
    };

    let mut cells = Vec::with_capacity(state.shifts.len());
    for &(terminal, target) in &state.shifts {
        cells.push((terminal, Action::Shift(target)));
    }
    let mut others: Vec<_> = table.contested_cells(id).collect();
    if state.accepts {
        others.extend(table.action(id, TerminalId::END).map(|action| (TerminalId::END, action)));
    }
    for (production, lookaheads) in &reductions {
        others.extend(lookaheads.iter().map(|terminal| (terminal, Action::Reduce(*production))));
    }
    if !others.is_empty() {
        // The sort is stable, so a resolved action stays ahead of the shift that it replaces.
        others.append(&mut cells);
        others.sort_by_key(|cell| cell.0.index());
        others.dedup_by_key(|cell| cell.0.index());
        others.retain(|cell| cell.1 != default);
        cells = others;
    }
    Row { default, cells, gotos: state.gotos.clone() }
}
