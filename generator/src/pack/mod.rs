//! Tables to compact arrays, in the runtime's encoding.

mod array;
pub mod lr;

pub use array::Array;
