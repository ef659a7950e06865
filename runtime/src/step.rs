//! Tries a token on a parser's stack without changing the stack.
//!
//! An LR parser's stack holds states and an LL parser's holds predictions; past this module,
//! recovery hardly needs to know which. Because a wrong token changes nothing, the tokens that
//! pass are exactly those that can continue the input, whatever states were merged and whatever
//! reductions are defaults (the "lookahead correction" of Denny's thesis, Clemson 2010).

use alloc::vec::Vec;

use crate::event::{Frame, END};
use crate::table::{LlSymbol, LlTables, LrAction, LrTables, Method, Tables};

/// A cyclic yacc grammar can reduce for ever. No other reduces this often without the stack
/// getting lower.
const MOST_IDLE_REDUCTIONS: usize = 100_000;

/// Stacks that are named by a number; 0 is the empty one.
pub trait Stacks {
    fn top(&self, stack: usize) -> usize;

    #[inline(always)]
    fn below(&self, stack: usize) -> usize {
        stack - 1
    }
}

/// The prefixes of a slice, named by their lengths.
impl Stacks for [u32] {
    #[inline(always)]
    fn top(&self, stack: usize) -> usize {
        self[stack - 1] as usize
    }
}

impl Stacks for [Frame] {
    fn top(&self, stack: usize) -> usize {
        self[stack - 1].state as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Shift,
    Reduce(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fed {
    Shifted,
    Accepted,
    Rejected,
}

/// The stack on which a start rule begins.
pub fn initial_stack(tables: &Tables<'_>, start: usize) -> Vec<u32> {
    match &tables.method {
        Method::Lr(lr) => [lr.starts.get(start) as u32].to_vec(),
        Method::Ll(ll) => [END as u32, ll.starts.get(start) as u32].to_vec(),
    }
}

/// A stack as changes to one of `stacks`: `kept` names what is left of that, under `pushed`.
pub struct Trial<'a, S: ?Sized> {
    stacks: &'a S,
    pub kept: usize,
    pub pushed: &'a mut Vec<u32>,
}

impl<'a, S: Stacks + ?Sized> Trial<'a, S> {
    pub fn new(stacks: &'a S, stack: usize, scratch: &'a mut Vec<u32>) -> Self {
        scratch.clear();
        Self { stacks, kept: stack, pushed: scratch }
    }

    pub fn push(&mut self, entry: usize) {
        self.pushed.push(entry as u32);
    }

    #[inline(always)]
    fn top(&self) -> usize {
        self.pushed.last().map_or_else(|| self.stacks.top(self.kept), |&entry| entry as usize)
    }

    #[inline(always)]
    fn pop(&mut self) {
        if self.pushed.pop().is_none() {
            self.kept = self.stacks.below(self.kept);
        }
    }

    /// The terminal that a soft keyword is on this stack: itself if it can stand here.
    pub fn settle_keyword(mut self, tables: &Tables<'_>, terminal: usize) -> usize {
        match tables.terminals.fallback(terminal) {
            Some(fallback) if self.feed(tables, terminal, |_| {}) == Fed::Rejected => fallback,
            _ => terminal,
        }
    }

    /// Does all that the parser does with one terminal. After a rejection the trial is spoilt.
    #[inline]
    pub fn feed(&mut self, tables: &Tables<'_>, terminal: usize, note: impl FnMut(Step)) -> Fed {
        if terminal >= tables.terminals.count {
            return Fed::Rejected;
        }
        match &tables.method {
            Method::Lr(lr) => self.feed_lr(tables, lr, terminal, note),
            Method::Ll(ll) => self.feed_ll(tables, ll, terminal, note),
        }
    }

    fn feed_lr(
        &mut self,
        tables: &Tables<'_>,
        lr: &LrTables<'_>,
        terminal: usize,
        mut note: impl FnMut(Step),
    ) -> Fed {
        let productions = &tables.productions;
        let mut cell = lr.rows.action(self.top(), terminal);
        let (mut is_goto, mut is_shifted, mut idle) = (false, false, 0);
        while idle < MOST_IDLE_REDUCTIONS {
            let action = LrAction::decode(cell, productions.lengths.len());
            if !is_goto && matches!(action, LrAction::Shift(_) | LrAction::ShiftReduce(_)) {
                note(Step::Shift);
                is_shifted = true;
            }
            let (production, unpushed) = match action {
                LrAction::Error => break,
                LrAction::Accept => return Fed::Accepted,
                LrAction::Reduce(production) => (production, 0),
                LrAction::ShiftReduce(production) => (production, 1),
                LrAction::Shift(state) => {
                    self.push(state);
                    if is_shifted {
                        return Fed::Shifted;
                    }
                    (cell, is_goto) = (lr.rows.action(state, terminal), false);
                    continue;
                }
            };
            note(Step::Reduce(production));
            let kept = self.kept;
            (unpushed..productions.lengths.get(production)).for_each(|_| self.pop());
            idle = if self.kept == kept { idle + 1 } else { 0 };
            (cell, is_goto) = (lr.rows.goto(self.top(), productions.rules.get(production)), true);
        }
        Fed::Rejected
    }

    fn feed_ll(
        &mut self,
        tables: &Tables<'_>,
        ll: &LlTables<'_>,
        terminal: usize,
        mut note: impl FnMut(Step),
    ) -> Fed {
        loop {
            let symbol = self.top();
            self.pop();
            match LlSymbol::decode(symbol, tables.terminals.count, tables.productions.lengths.len())
            {
                LlSymbol::Rule(row) => {
                    let cell = ll.predict.get(row + terminal);
                    if cell == LlTables::ERROR {
                        return Fed::Rejected;
                    }
                    let (symbols, consumes) = ll.expansion(cell);
                    self.pushed.extend_from_slice(symbols);
                    if consumes {
                        break;
                    }
                }
                LlSymbol::Reduce(production) => note(Step::Reduce(production)),
                LlSymbol::Terminal(expected) if expected != terminal => return Fed::Rejected,
                LlSymbol::Terminal(END) => return Fed::Accepted,
                LlSymbol::Terminal(_) => break,
            }
        }
        note(Step::Shift);
        Fed::Shifted
    }
}
