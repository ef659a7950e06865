//! Facts about a grammar that several methods share.

mod components;
mod sets;
mod shortest;
mod terminal_set;
mod usefulness;

pub use components::{components, propagate};
pub use sets::{Sets, nullable};
pub use shortest::Shortest;
pub use terminal_set::TerminalSet;
pub use usefulness::Usefulness;
