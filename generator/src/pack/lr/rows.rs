//! Resolved rows, each with its commonest reduction as the default.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::lr::{self, StateId, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
    Error,
    /// An index into [`Rows::forks`].
    Fork(usize),
}

impl From<lr::Action> for Action {
    fn from(action: lr::Action) -> Self {
        match action {
            lr::Action::Shift(state) => Self::Shift(state),
            lr::Action::Reduce(production) => Self::Reduce(production),
            lr::Action::Accept => Self::Accept,
            lr::Action::Error => Self::Error,
        }
    }
}

pub struct Rows {
    /// One for each reachable state.
    pub rows: Vec<Row>,
    /// The different lists of choices.
    pub forks: Vec<Vec<Action>>,
}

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
        terminal.is_some_and(|terminal| {
            matches!(self.action(terminal), Action::Shift(_) | Action::Fork(_))
        })
    }
}

pub fn with_defaults(grammar: &Grammar, table: &Table) -> Rows {
    let (mut forks, mut indices) = (Vec::new(), HashMap::new());
    let mut cells = vec![Vec::new(); table.state_count()];
    for fork in table.forks() {
        let choices: Vec<_> = table.choices(fork).into_iter().map(Action::from).collect();
        let index = *indices.entry(choices).or_insert_with_key(|choices| {
            forks.push(choices.clone());
            forks.len() - 1
        });
        cells[fork.state.index()].push((fork.terminal, Action::Fork(index)));
    }
    let error = grammar.error_terminal();
    let rows = table.states().map(|state| row(table, state, error, &cells[state.index()]));
    Rows { rows: rows.collect(), forks }
}

fn row(
    table: &Table,
    id: StateId,
    error: Option<TerminalId>,
    forks: &[(TerminalId, Action)],
) -> Row {
    let state = &table[id];
    let mut reductions = table.resolved_reductions(id);
    reductions.sort_by_key(|(_, lookaheads)| Reverse(lookaheads.len()));
    // A default would reduce the state away before recovery could shift `error` in it.
    let recovers = matches!(error.and_then(|t| table.action(id, t)), Some(lr::Action::Shift(_)));
    let default = if recovers || reductions.is_empty() {
        Action::Error
    } else {
        Action::Reduce(reductions.remove(0).0)
    };

    let mut cells = Vec::with_capacity(state.shifts.len());
    for &(terminal, target) in &state.shifts {
        cells.push((terminal, Action::Shift(target)));
    }
    let mut others: Vec<_> = forks.to_vec();
    others.extend(table.contested_cells(id).map(|(terminal, action)| (terminal, action.into())));
    if state.accepts {
        others.extend(
            table.action(id, TerminalId::END).map(|action| (TerminalId::END, action.into())),
        );
    }
    for (production, lookaheads) in &reductions {
        others.extend(lookaheads.iter().map(|terminal| (terminal, Action::Reduce(*production))));
    }
    if !others.is_empty() {
        // The sort is stable, so a fork or a resolved action stays ahead of what it replaces.
        others.append(&mut cells);
        others.sort_by_key(|cell| cell.0.index());
        others.dedup_by_key(|cell| cell.0.index());
        others.retain(|cell| cell.1 != default);
        cells = others;
    }
    Row { default, cells, gotos: state.gotos.clone() }
}
