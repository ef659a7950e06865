//! One stack of an LR parser, with its states, and how its steps read in a trace.

use super::shift_reduce::ShiftReduce;
use super::trace::tail;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::lr::{self, Action, StateId};
use crate::workbench::describe_action;

#[derive(Clone)]
pub struct LrMachine<'a> {
    grammar: &'a Grammar,
    table: &'a lr::Table,
    pub symbols: ShiftReduce<'a>,
    pub states: Vec<StateId>,
}

impl<'a> LrMachine<'a> {
    pub fn columns() -> impl Iterator<Item = &'static str> {
        ["states"].into_iter().chain(ShiftReduce::COLUMNS)
    }

    /// `start` is a position in [`Grammar::starts`].
    pub fn new(
        grammar: &'a Grammar,
        table: &'a lr::Table,
        start: usize,
        input: &'a [TerminalId],
    ) -> Self {
        Self {
            grammar,
            table,
            symbols: ShiftReduce::new(grammar, input),
            states: vec![table.start(start)],
        }
    }

    pub fn top(&self) -> StateId {
        self.states[self.states.len() - 1]
    }

    pub fn action(&self, terminal: TerminalId) -> Action {
        self.table.action(self.top(), terminal).unwrap_or(Action::Error)
    }

    pub fn shift(&mut self, terminal: TerminalId, target: StateId) {
        self.symbols.shift_as(terminal);
        self.states.push(target);
    }

    pub fn reduce(&mut self, production: ProductionId) {
        self.symbols.reduce(production);
        self.states.truncate(self.symbols.stack.len());
        let target = self.table.goto(self.top(), self.grammar[production].lhs);
        self.states.push(target.expect("a goto for every reduction"));
    }

    pub fn row(&self, action: &str) -> Vec<String> {
        self.with_states(self.symbols.row(action))
    }

    pub fn action_row(&self, action: Action) -> Vec<String> {
        match action {
            Action::Reduce(production) => self.with_states(self.symbols.reduction_row(production)),
            _ => self.row(&describe_action(self.grammar, action)),
        }
    }

    fn with_states(&self, mut row: Vec<String>) -> Vec<String> {
        row.insert(0, tail(self.states.iter().map(|state| state.index().to_string())));
        row
    }
}
