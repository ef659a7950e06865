//! Ways to see, rewrite and run a grammar without compiling anything.
//!
//! Everything here computes data; `cli` and `report` lay it out.

mod derivation;
pub mod methods;
mod work;

pub use derivation::Derivation;
pub use work::{Exhausted, Work};

use crate::grammar::{Grammar, Symbol};

/// An item as `E -> E • + T`.
pub fn spell_item(grammar: &Grammar, lhs: &str, rhs: &[Symbol], dot: usize) -> String {
    let mut words: Vec<_> = rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
    words.insert(dot, "•");
    format!("{lhs} -> {}", words.join(" "))
}
