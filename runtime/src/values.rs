//! The sinks that run a typed grammar's actions.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::RefCell;

use crate::error::Cause;
use crate::event::{Frame, Sink, Token};
use crate::recover::OnError;
use crate::table::{Productions, Tables};

/// A typed grammar's values, a stack for each type, and the code that makes them.
///
/// Tokens of the built-in lexer have no entry: their frames say where their text is.
pub trait Actions {
    /// What the user's lexer yields; `()` with the built-in one.
    type Terminal;

    /// Pops the values of the right side and pushes the production's, or nothing if it fails.
    fn reduce(&mut self, production: usize, frames: &[Frame], whole: Frame) -> Result<(), Cause>;

    /// Drops the top value of a symbol's type. Rules are numbered after the terminals.
    fn discard(&mut self, symbol: usize);

    /// Pushes a token's value, if it has one.
    fn shift(&mut self, _terminal: Self::Terminal) {}
}

const IN_STEP: &str = "each reduced symbol has a value";

/// Takes the top value.
#[inline(always)]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect(IN_STEP)
}

/// Borrows the top value.
#[inline(always)]
pub fn last<T>(stack: &mut [T]) -> &mut T {
    stack.last_mut().expect(IN_STEP)
}

/// A list of one item, with room for the next few.
#[inline(always)]
pub fn list_of<T>(item: T) -> Vec<T> {
    let mut list = Vec::with_capacity(if core::mem::size_of::<T>() <= 256 { 4 } else { 1 });
    list.push(item);
    list
}

/// For the fast drivers, where every symbol has its value.
pub struct Direct<A>(pub A);

impl<A: Actions> Sink for Direct<A> {
    #[inline(always)]
    fn shift(&mut self, _: Token) {}

    #[inline(always)]
    fn reduce(&mut self, production: usize, frames: &[Frame], whole: Frame) -> Result<(), Cause> {
        self.0.reduce(production, frames, whole)
    }
}

/// The values of the tokens that the user's lexer has yielded and the parser has yet to use.
pub type Pending<T> = RefCell<VecDeque<T>>;

#[derive(Clone, Copy)]
enum Slot {
    /// This symbol, with its value or text.
    Whole(usize),
    /// An invented token.
    NoText,
    /// A rule that failed, or that needed something which is not there.
    NoValue,
}

/// For the careful driver: runs only the actions whose arguments are all real.
pub struct Guarded<'a, T> {
    tables: &'a Tables<'a>,
    actions: &'a mut dyn Actions<Terminal = T>,
    pending: &'a Pending<T>,
    on_error: OnError,
    slots: Vec<Slot>,
}

impl<'a, T> Guarded<'a, T> {
    pub fn new(
        tables: &'a Tables<'a>,
        actions: &'a mut dyn Actions<Terminal = T>,
        pending: &'a Pending<T>,
        on_error: OnError,
    ) -> Self {
        Self { tables, actions, pending, on_error, slots: Vec::new() }
    }

    /// After the input is accepted: whether the start rule has a value.
    pub fn has_value(&self) -> bool {
        matches!(self.slots.last(), Some(Slot::Whole(_)))
    }

    fn can_run(&self, production: usize, base: usize) -> bool {
        let used = || self.tables.productions.used_tokens.get(production);
        self.slots[base..].iter().enumerate().all(|(position, slot)| match slot {
            Slot::Whole(_) => true,
            Slot::NoText => used() & Productions::position_bit(position) == 0,
            Slot::NoValue => false,
        })
    }

    fn discard_from(&mut self, base: usize) {
        for slot in self.slots.drain(base..).rev() {
            if let Slot::Whole(symbol) = slot {
                self.actions.discard(symbol);
            }
        }
    }

    /// Gives a rule that has no value that of its `error` production, if it has one.
    fn stand_in(&mut self, rule: usize, whole: Frame) -> bool {
        let productions = &self.tables.productions;
        let Some(production) = productions.stand_ins.get(rule).checked_sub(1) else { return false };
        let frames = [whole].repeat(productions.lengths.get(production));
        self.actions.reduce(production, &frames, whole).is_ok()
    }
}

impl<T> Sink for Guarded<'_, T> {
    fn shift(&mut self, token: Token) {
        if let Some(terminal) = self.pending.borrow_mut().pop_front() {
            self.actions.shift(terminal);
        }
        self.slots.push(Slot::Whole(token.terminal));
    }

    fn reduce(&mut self, production: usize, frames: &[Frame], whole: Frame) -> Result<(), Cause> {
        let productions = &self.tables.productions;
        let (base, rule) = (self.slots.len() - frames.len(), productions.rules.get(production));
        let result = if self.can_run(production, base) {
            self.slots.truncate(base);
            self.actions.reduce(production, frames, whole).map(|()| true)
        } else {
            self.discard_from(base);
            Ok(false)
        };
        let is_stand_in = || productions.stand_ins.get(rule) == production + 1;
        let has_value = match result {
            Ok(true) => true,
            Err(_) if is_stand_in() || self.on_error == OnError::Stop => false,
            _ => self.stand_in(rule, whole),
        };
        let symbol = self.tables.terminals.count + rule;
        self.slots.push(if has_value { Slot::Whole(symbol) } else { Slot::NoValue });
        result.map(drop)
    }

    fn invent(&mut self, _: usize) {
        self.slots.push(Slot::NoText);
    }

    fn skip(&mut self, token: Token) {
        if token.terminal < self.tables.terminals.count {
            self.pending.borrow_mut().pop_front();
        }
    }

    fn abandon(&mut self, count: usize, _: Frame) {
        self.discard_from(self.slots.len() - count);
    }

    fn shift_error(&mut self, count: usize, whole: Frame) {
        self.abandon(count, whole);
        self.slots.push(self.tables.terminals.error.map_or(Slot::NoText, Slot::Whole));
    }
}
