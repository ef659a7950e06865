//! Ways to see, rewrite and run a grammar without compiling anything.
//!
//! Everything here computes data; `cli` and `report` lay it out.

mod classify;
mod derivation;
mod import;
mod lookahead;
pub mod methods;
mod obstacle;
mod relations;
mod sample;
pub mod states;
pub mod tables;
#[cfg(test)]
mod tests;
pub mod transform;
mod work;

pub use classify::{Class, Classes};
pub use derivation::{Derivation, Side};
pub use import::import;
pub use lookahead::{SetsOfK, Strings, spell_string};
pub use obstacle::Obstacle;
pub use relations::{Relation, Relations};
pub use sample::Sampler;
pub use work::{Exhausted, Work};

use crate::grammar::{Grammar, Symbol};

/// An item as `E -> E • + T`.
pub fn spell_item(grammar: &Grammar, lhs: &str, rhs: &[Symbol], dot: usize) -> String {
    let mut words: Vec<_> = rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
    words.insert(dot, "•");
    format!("{lhs} -> {}", words.join(" "))
}
