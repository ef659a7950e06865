//! An LL(1) table to the runtime's arrays.

use std::collections::HashMap;

use tablewright_runtime::__private::{LlSymbol, LlTables};

use super::{Array, production_id, terminal_id};
use crate::grammar::{Grammar, TerminalId};
use crate::ll::{Rule, RuleId, Step, Table};

/// A cell's chain of expansions ends after this many steps, or once it pushes this many symbols.
const LONGEST_CHAIN: usize = 48;

#[derive(Clone, Debug)]
pub struct PackedLl {
    predict: Array,
    expansions: Vec<u32>,
    starts: Array,
}

impl PackedLl {
    pub fn view(&self) -> LlTables<'_> {
        LlTables {
            predict: self.predict.view(),
            expansions: &self.expansions,
            starts: self.starts.view(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.predict.bytes() + size_of_val(&self.expansions[..]) + self.starts.bytes()
    }
}

/// `silent` marks the productions whose reductions are left out.
pub fn pack(grammar: &Grammar, table: &Table, silent: &[bool]) -> PackedLl {
    let nothing = LlTables::header(0, false);
    let mut packer = Packer {
        grammar,
        table,
        silent,
        expansions: vec![nothing; LlTables::EMPTY + 1],
        cells: HashMap::from([((Vec::new(), false), LlTables::EMPTY)]),
    };
    let predict = table.rules.iter().flat_map(|rule| packer.row(rule)).collect();
    let starts =
        table.starts.iter().map(|&rule| packer.encode(Step::Call(rule)) as usize).collect();
    let mut expansions = packer.expansions;
    expansions.extend([0; LlTables::CHUNK]);
    PackedLl { predict, expansions, starts }
}

struct Packer<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    silent: &'a [bool],
    expansions: Vec<u32>,
    cells: HashMap<(Vec<u32>, bool), usize>,
}

impl Packer<'_> {
    fn row(&mut self, rule: &Rule) -> Vec<usize> {
        let mut row = vec![LlTables::ERROR; self.row_length()];
        for &(token, alternative) in &rule.predictions {
            row[token.index()] = self.chain(&rule.alternatives[alternative], token);
        }
        if let Some(shortest) = rule.alternatives.get(rule.shortest) {
            let mut stack = Vec::new();
            self.push(shortest, &mut stack);
            row[self.grammar.terminal_count()] = self.cell(&stack, false);
        }
        row
    }

    fn row_length(&self) -> usize {
        self.grammar.terminal_count() + 1
    }

    fn push(&self, steps: &[Step], stack: &mut Vec<Step>) {
        let is_heard = |step: &&Step| !matches!(step, Step::Reduce(id) if self.silent[id.index()]);
        stack.extend(steps.iter().rev().filter(is_heard));
    }

    /// Does ahead of time all that the driver would do with `token` before its next reduction.
    fn chain(&mut self, alternative: &[Step], token: TerminalId) -> usize {
        let mut stack = Vec::new();
        self.push(alternative, &mut stack);
        for _ in 0..LONGEST_CHAIN {
            match stack.last() {
                Some(&Step::Match(first)) if first == token => {
                    return self.cell(&stack[..stack.len() - 1], true);
                }
                Some(&Step::Call(first)) if stack.len() < LONGEST_CHAIN => {
                    let Some(steps) = self.predicted(first, token) else { return LlTables::ERROR };
                    stack.pop();
                    self.push(steps, &mut stack);
                }
                _ => break,
            }
        }
        self.cell(&stack, false)
    }

    fn predicted(&self, rule: RuleId, token: TerminalId) -> Option<&[Step]> {
        let rule = &self.table.rules[rule.index()];
        rule.predict(token).map(|alternative| &rule.alternatives[alternative][..])
    }

    fn cell(&mut self, stack: &[Step], consumes: bool) -> usize {
        let symbols = stack.iter().map(|&step| self.encode(step)).collect();
        *self.cells.entry((symbols, consumes)).or_insert_with_key(|(symbols, _)| {
            let offset = self.expansions.len();
            self.expansions.push(LlTables::header(symbols.len(), consumes));
            self.expansions.extend(symbols);
            offset
        })
    }

    fn encode(&self, step: Step) -> u32 {
        let symbol = match step {
            Step::Match(terminal) => LlSymbol::Terminal(terminal_id(terminal)),
            Step::Reduce(production) => LlSymbol::Reduce(production_id(production)),
            Step::Call(rule) => LlSymbol::Rule(rule.index() * self.row_length()),
        };
        symbol.encode(self.grammar.terminal_count(), self.grammar.production_count()) as u32
    }
}
