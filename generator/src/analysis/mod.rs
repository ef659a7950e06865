//! Facts about a grammar that several methods share.

mod components;
mod corners;
mod sets;
mod shortest;
mod terminal_set;
mod usefulness;

pub use components::{Components, components, propagate};
pub use corners::Corners;
pub use sets::{Sets, nullable};
pub use shortest::Shortest;
pub use terminal_set::TerminalSet;
pub use usefulness::Usefulness;
