//! The encoding of a parser as arrays. The generator writes it and the drivers read it.

mod ints;
mod lr;
mod sparse;

pub use ints::Ints;
pub use lr::{LrAction, LrRows, LrTables};
pub use sparse::SparseRows;
