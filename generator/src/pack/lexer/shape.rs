//! What the hot path can exploit in a DFA's shape, and what error messages can tell from it.

use crate::grammar::{Outcome, TerminalId};
use crate::lexer::{Lexer, StateId};

/// A state that loops on fewer bytes than this is not worth a table.
const FEWEST_LOOP_BYTES: usize = 3;

pub struct Shape<'a> {
    lexer: &'a Lexer,
    /// By ASCII byte, its class.
    pub ascii_classes: Vec<usize>,
    /// The classes that hold code points beyond ASCII.
    pub wide_classes: Vec<usize>,
    /// By state, what its matches and those of all later states are.
    futures: Vec<Future>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Future {
    Nothing,
    Token(TerminalId),
    /// Skipped, with nothing else to do.
    Skip,
    Mixed,
}

impl Future {
    fn join(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, only) | (only, Self::Nothing) => only,
            _ if self == other => self,
            _ => Self::Mixed,
        }
    }
}

impl<'a> Shape<'a> {
    pub fn new(lexer: &'a Lexer, keeps_trivia: bool) -> Self {
        let alphabet = &lexer.alphabet;
        let ascii_classes = ('\0'..='\x7F').map(|character| alphabet.class_of(character)).collect();
        let mut wide_classes: Vec<_> =
            alphabet.wide_intervals().iter().map(|&(_, class)| class).collect();
        wide_classes.sort_unstable();
        wide_classes.dedup();
        Self { lexer, ascii_classes, wide_classes, futures: futures(lexer, keeps_trivia) }
    }

    fn next(&self, state: StateId) -> &[Option<StateId>] {
        &self.lexer.dfa.states[state.index()].next
    }

    /// The one terminal that a match through this state can be.
    pub fn goal(&self, state: StateId) -> Option<TerminalId> {
        match self.futures[state.index()] {
            Future::Token(terminal) => Some(terminal),
            _ => None,
        }
    }

    /// Whether the lexer may start afresh after one byte has led from `start` to `state`: that
    /// byte is skipped, and whatever could go on from there is skipped from `start` too.
    pub fn is_space(&self, start: StateId, state: StateId) -> bool {
        let agrees =
            |(own, fresh): (&Option<StateId>, &Option<StateId>)| own.is_none() || own == fresh;
        self.futures[state.index()] == Future::Skip
            && !self.lexer.dfa.states[state.index()].accepts.is_empty()
            && self.next(state).iter().zip(self.next(start)).all(agrees)
    }

    /// For a state that loops on itself, 1 for each byte that ends the loop.
    pub fn stops(&self, state: StateId) -> Option<[u8; 256]> {
        let loops_on = |class: &usize| self.next(state)[*class] == Some(state);
        if !self.next(state).contains(&Some(state)) {
            return None;
        }
        // The input is valid UTF-8, so a state that loops on all wide code points needs no decoding.
        let loops_on_wide = self.wide_classes.iter().all(loops_on);
        let stops = std::array::from_fn(|byte| {
            u8::from(!self.ascii_classes.get(byte).map_or(loops_on_wide, loops_on))
        });
        (stops.iter().filter(|&&stop| stop == 0).count() >= FEWEST_LOOP_BYTES).then_some(stops)
    }
}

fn futures(lexer: &Lexer, keeps_trivia: bool) -> Vec<Future> {
    let states = &lexer.dfa.states;
    let mut before = vec![Vec::new(); states.len()];
    let mut futures = Vec::new();
    for (index, state) in states.iter().enumerate() {
        for next in state.next.iter().flatten() {
            if before[next.index()].last() != Some(&index) {
                before[next.index()].push(index);
            }
        }
        futures.push(state.accepts.first().map_or(Future::Nothing, |variant| {
            let rule = &lexer.rules[lexer.variants[variant.index()].rule];
            let is_plain = rule.is_plain();
            match &rule.outcome {
                Outcome::Token(terminal) => Future::Token(*terminal),
                Outcome::Skip(name) if is_plain && !(keeps_trivia && name.is_some()) => {
                    Future::Skip
                }
                Outcome::Skip(_) | Outcome::Reject(_) => Future::Mixed,
            }
        }));
    }
    let mut pending: Vec<_> = (0..states.len()).collect();
    while let Some(index) = pending.pop() {
        for &earlier in &before[index] {
            let joined = futures[earlier].join(futures[index]);
            if std::mem::replace(&mut futures[earlier], joined) != joined {
                pending.push(earlier);
            }
        }
    }
    futures
}
