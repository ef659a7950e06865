//! The ways to parse that need no generated tables, and traces of those that do.
//!
//! Each method parses from the first start rule, and ignores precedence declarations.

mod backtrack_down;
mod backtrack_up;
mod cyk;
mod descent;
mod earley;
mod forest;
mod forking;
mod lr_machine;
mod precedence;
mod shift_reduce;
mod stepping;
#[cfg(test)]
mod tests;
mod trace;
mod viable;

pub use earley::{Earley, Prefix, Rejection};
pub use forest::TreeCount;
pub use forking::ForkingParse;
pub use stepping::{trace_ll, trace_lr};
pub use trace::Trace;

use super::{Derivation, Exhausted, Obstacle, Work};
use crate::grammar::{Grammar, ProductionId, TerminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Earley,
    Cyk,
    Precedence,
    BacktrackDown,
    BacktrackUp,
    Descent,
}

/// The trees of an accepted input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parses {
    /// `None` from a method that stops at the first tree.
    pub count: Option<TreeCount>,
    /// One tree, or two of an input that is known to be ambiguous.
    pub trees: Vec<Derivation>,
}

impl Parses {
    fn first_found(reductions: Vec<ProductionId>) -> Self {
        Self { count: None, trees: vec![Derivation { reductions }] }
    }
}

/// The trees of an input, or `None` if it has none.
pub type Answer = Result<Option<Parses>, Exhausted>;

/// A method that is ready for the inputs of one grammar.
pub trait Parser {
    fn answer(&self, input: &[TerminalId], work: &mut Work, trace: &mut Trace) -> Answer;
}

impl Method {
    pub const ALL: [Self; 6] = [
        Self::Earley,
        Self::Cyk,
        Self::Precedence,
        Self::BacktrackDown,
        Self::BacktrackUp,
        Self::Descent,
    ];

    /// Its spelling after `--algorithm`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Earley => "earley",
            Self::Cyk => "cyk",
            Self::Precedence => "precedence",
            Self::BacktrackDown => "backtrack-down",
            Self::BacktrackUp => "backtrack-up",
            Self::Descent => "descent",
        }
    }

    pub fn counts_trees(self) -> bool {
        matches!(self, Self::Earley | Self::Cyk)
    }

    /// A limit that is reached within seconds, and within about a gigabyte.
    pub fn step_limit(self) -> u64 {
        match self {
            Self::BacktrackDown | Self::BacktrackUp => 20_000_000,
            _ => 100_000_000,
        }
    }

    pub fn prepare(self, grammar: &Grammar) -> Result<Box<dyn Parser + '_>, Obstacle> {
        Ok(match self {
            Self::Earley => Box::new(Earley::new(grammar, grammar.starts()[0])),
            Self::Cyk => Box::new(cyk::Cyk::new(grammar)),
            Self::Precedence => Box::new(precedence::WeakPrecedence::new(grammar)?),
            Self::BacktrackDown => Box::new(backtrack_down::BacktrackDown::new(grammar)?),
            Self::BacktrackUp => Box::new(backtrack_up::BacktrackUp::new(grammar)?),
            Self::Descent => Box::new(descent::Descent::new(grammar)?),
        })
    }
}

impl Parser for Earley<'_> {
    fn answer(&self, input: &[TerminalId], work: &mut Work, trace: &mut Trace) -> Answer {
        Ok(self.run(input, work, trace)?.ok())
    }
}
