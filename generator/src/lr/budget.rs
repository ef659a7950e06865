//! The limit on an automaton's size, and reports of progress towards it.

use super::State;
use crate::diagnostic::Diagnostic;
use crate::grammar::Algorithm;

const STATE_LIMIT: usize = 250_000;
const TRANSITION_LIMIT: usize = 20_000_000;
const STATES_PER_REPORT: usize = 1024;

/// How far a construction has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub algorithm: Algorithm,
    pub states: usize,
}

/// A construction outgrew its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    pub algorithm: Algorithm,
    pub limit: usize,
    /// What the limit counts.
    pub unit: &'static str,
}

impl TooLarge {
    pub fn diagnostic(&self) -> Diagnostic {
        let Self { algorithm, limit, unit } = *self;
        let method = if algorithm == Algorithm::Auto { "LR".into() } else { algorithm.to_string() };
        let advice = match algorithm {
            Algorithm::Lr1 => "use `ielr` or `auto`: they parse the same way with far fewer states",
            Algorithm::Ielr => "resolve the grammar's conflicts, or use `lalr`",
            _ => "look for many rules that can match the same long text, and merge them",
        };
        Diagnostic::error(format!("the {method} automaton needs more than {limit} {unit}"))
            .help(advice)
    }
}

/// Counts what one construction has built.
pub(super) struct Budget<'p> {
    algorithm: Algorithm,
    states: usize,
    transitions: usize,
    progress: &'p mut dyn FnMut(Progress),
}

impl<'p> Budget<'p> {
    pub fn new(algorithm: Algorithm, progress: &'p mut dyn FnMut(Progress)) -> Self {
        Self { algorithm, states: 0, transitions: 0, progress }
    }

    pub fn add_state(&mut self, state: &State) -> Result<(), TooLarge> {
        self.states += 1;
        self.transitions += state.shifts.len() + state.gotos.len();
        if self.states.is_multiple_of(STATES_PER_REPORT) {
            (self.progress)(Progress { algorithm: self.algorithm, states: self.states });
        }
        self.check(self.states, STATE_LIMIT, "states")?;
        self.check(self.transitions, TRANSITION_LIMIT, "transitions")
    }

    pub fn check(&self, count: usize, limit: usize, unit: &'static str) -> Result<(), TooLarge> {
        if count > limit {
            Err(TooLarge { algorithm: self.algorithm, limit, unit })
        } else {
            Ok(())
        }
    }
}
