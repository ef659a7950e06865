//! The ways to parse that need no generated tables.

mod earley;
mod forest;
#[cfg(test)]
mod tests;
mod trace;

pub use earley::{Earley, Rejection};
pub use forest::TreeCount;
pub use trace::Trace;

use super::Derivation;

/// The trees of an accepted input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parses {
    /// `None` from a method that stops at the first tree.
    pub count: Option<TreeCount>,
    /// One tree, or two of an input that is known to be ambiguous.
    pub trees: Vec<Derivation>,
}
