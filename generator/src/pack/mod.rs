//! Tables to compact arrays, in the runtime's encoding.

mod array;
mod lr;

pub use array::Array;
