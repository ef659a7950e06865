//! The weak-precedence parser: a matrix chooses between shifting and reducing, and the longest
//! right side on top of the stack is the handle.

use std::collections::BTreeMap;

use super::shift_reduce::ShiftReduce;
use super::{Answer, Parser, Parses, Trace};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::workbench::{Obstacle, Relations, Work};

pub struct WeakPrecedence<'g> {
    grammar: &'g Grammar,
    relations: Relations,
    by_right_side: BTreeMap<&'g [Symbol], ProductionId>,
    longest: usize,
}

impl<'g> WeakPrecedence<'g> {
    pub fn new(grammar: &'g Grammar) -> Result<Self, Obstacle> {
        let relations = Relations::of_weak_precedence(grammar)?;
        let by_right_side = relations.by_right_side(grammar);
        let longest = by_right_side.keys().map(|rhs| rhs.len()).max().unwrap_or(0);
        Ok(Self { grammar, relations, by_right_side, longest })
    }

    fn handle(&self, stack: &[Symbol]) -> Option<ProductionId> {
        let mut cuts = stack.len().saturating_sub(self.longest)..stack.len();
        cuts.find_map(|cut| self.by_right_side.get(&stack[cut..]).copied())
    }
}

impl Parser for WeakPrecedence<'_> {
    fn answer(&self, input: &[TerminalId], work: &mut Work, trace: &mut Trace) -> Answer {
        trace.set_columns(ShiftReduce::COLUMNS);
        let mut machine = ShiftReduce::new(self.grammar, input);
        let mut reductions = Vec::new();
        while !machine.is_finished() {
            work.spend(1)?;
            let top = machine.stack.last().copied().unwrap_or(Relations::BOTTOM);
            let relation = self.relations.between(top, Symbol::Terminal(machine.next()));
            let handle = match input {
                [] => self.by_right_side.get(&[][..]).copied(),
                _ => self.handle(&machine.stack).filter(|_| relation.takes),
            };
            if let Some(production) = handle {
                trace.record(|| machine.reduction_row(production));
                machine.reduce(production);
                reductions.push(production);
            } else if relation.shifts() && machine.position < input.len() {
                trace.record(|| machine.row("shift"));
                machine.shift();
            } else {
                trace.record(|| machine.row("error"));
                return Ok(None);
            }
        }
        trace.record(|| machine.row("accept"));
        Ok(Some(Parses::first_found(reductions)))
    }
}
