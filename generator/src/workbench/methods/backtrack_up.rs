//! Bottom-up parsing with backtracking (Aho and Ullman, 1972, algorithm 4.2): try each reduction
//! in written order, then a shift, and undo the last move when nothing is left to try.

use std::collections::BTreeMap;

use super::shift_reduce::ShiftReduce;
use super::{Answer, Parser, Parses, Trace};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::workbench::obstacle::{cycle, empty_production, useful_productions};
use crate::workbench::{Obstacle, Work};

pub struct BacktrackUp<'g> {
    grammar: &'g Grammar,
    by_last_symbol: BTreeMap<Option<Symbol>, Vec<ProductionId>>,
}

#[derive(Clone, Copy)]
enum Move {
    Shift,
    Reduce(ProductionId),
}

impl<'g> BacktrackUp<'g> {
    pub fn new(grammar: &'g Grammar) -> Result<Self, Obstacle> {
        let productions = useful_productions(grammar);
        let obstacle =
            empty_production(grammar, &productions).or_else(|| cycle(grammar, &productions));
        let mut by_last_symbol = BTreeMap::<_, Vec<_>>::new();
        for id in productions {
            by_last_symbol.entry(grammar[id].rhs.last().copied()).or_default().push(id);
        }
        obstacle.map_or(Ok(Self { grammar, by_last_symbol }), Err)
    }
}

impl Parser for BacktrackUp<'_> {
    fn answer(&self, input: &[TerminalId], work: &mut Work, trace: &mut Trace) -> Answer {
        trace.set_columns(ShiftReduce::COLUMNS);
        let grammar = self.grammar;
        let mut machine = ShiftReduce::new(grammar, input);
        let mut history = Vec::new();
        let mut undone = None;
        while !machine.is_finished() {
            // Only the start rule can be empty, and only an empty input has a use for that.
            let top = machine.stack.last().copied();
            let candidates =
                self.by_last_symbol.get(&top).filter(|_| top.is_some() || input.is_empty());
            let candidates = candidates.map_or(&[][..], Vec::as_slice);
            work.spend(1 + candidates.len())?;
            let is_untried = |id: ProductionId| match undone {
                None => true,
                Some(Move::Reduce(tried)) => id > tried,
                Some(Move::Shift) => false,
            };
            let mut untried = candidates.iter().copied().filter(|&id| is_untried(id));
            if let Some(production) = untried.find(|&id| machine.stack.ends_with(&grammar[id].rhs))
            {
                trace.record(|| machine.reduction_row(production));
                machine.reduce(production);
                history.push(Move::Reduce(production));
                undone = None;
            } else if machine.position < input.len() && !matches!(undone, Some(Move::Shift)) {
                trace.record(|| machine.row("shift"));
                machine.shift();
                history.push(Move::Shift);
                undone = None;
            } else if let Some(last) = history.pop() {
                undo(grammar, &mut machine, last, trace);
                undone = Some(last);
            } else {
                trace.record(|| machine.row("error"));
                return Ok(None);
            }
        }
        trace.record(|| machine.row("accept"));
        let reductions = history.into_iter().filter_map(|made| match made {
            Move::Reduce(production) => Some(production),
            Move::Shift => None,
        });
        Ok(Some(Parses::first_found(reductions.collect())))
    }
}

fn undo(grammar: &Grammar, machine: &mut ShiftReduce, last: Move, trace: &mut Trace) {
    match last {
        Move::Shift => {
            trace.record(|| machine.row("undo shift"));
            machine.stack.pop();
            machine.position -= 1;
        }
        Move::Reduce(id) => {
            trace.record(|| machine.row(&format!("undo {}", grammar.spell_production(id))));
            machine.stack.pop();
            machine.stack.extend(&grammar[id].rhs);
        }
    }
}
