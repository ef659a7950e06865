//! The stack and the input of a bottom-up parser, and how its steps read in a trace.

use super::trace::{remaining, tail};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};

#[derive(Clone)]
pub struct ShiftReduce<'a> {
    grammar: &'a Grammar,
    input: &'a [TerminalId],
    pub stack: Vec<Symbol>,
    pub position: usize,
}

impl<'a> ShiftReduce<'a> {
    pub const COLUMNS: [&'static str; 4] = ["stack", "input", "action", "handle"];

    pub fn new(grammar: &'a Grammar, input: &'a [TerminalId]) -> Self {
        Self { grammar, input, stack: Vec::new(), position: 0 }
    }

    pub fn next(&self) -> TerminalId {
        self.input.get(self.position).copied().unwrap_or(TerminalId::END)
    }

    pub fn is_finished(&self) -> bool {
        self.position == self.input.len()
            && self.stack == [Symbol::Nonterminal(self.grammar.starts()[0])]
    }

    pub fn shift(&mut self) {
        self.shift_as(self.next());
    }

    pub fn shift_as(&mut self, terminal: TerminalId) {
        self.stack.push(Symbol::Terminal(terminal));
        self.position = self.input.len().min(self.position + 1);
    }

    pub fn reduce(&mut self, production: ProductionId) {
        let production = &self.grammar[production];
        self.stack.truncate(self.stack.len() - production.rhs.len());
        self.stack.push(Symbol::Nonterminal(production.lhs));
    }

    pub fn row(&self, action: &str) -> Vec<String> {
        let names = self.stack.iter().map(|&symbol| self.grammar.name(symbol));
        let stack = tail(["$"].into_iter().chain(names));
        vec![stack, remaining(self.grammar, &self.input[self.position..]), action.to_owned()]
    }

    pub fn reduction_row(&self, production: ProductionId) -> Vec<String> {
        let mut row = self.row(&format!("reduce {}", self.grammar.spell_production(production)));
        row.push(self.grammar.spell(&self.grammar[production].rhs));
        row
    }
}
