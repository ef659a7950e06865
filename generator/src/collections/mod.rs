//! Collecting, sorting and sorted collections that are cheap to compile.
//!
//! Every user compiles the build script's part of this crate. The standard `collect`, sorts and
//! B-trees instantiate dozens of functions for each iterator, closure and type, which was a fifth
//! of that time. The sets and maps here are vectors: inserting takes linear time, so large ones
//! are collected whole or hashed instead.

mod gather;
mod map;
mod set;
mod sort;
#[cfg(test)]
mod tests;

pub use gather::Gather;
pub use map::SortedMap;
pub use set::SortedSet;
pub use sort::Order;
