//! The Rust inside a grammar: finding where it ends, and checking it with syn.

mod block;
mod check;
mod tokens;
mod types;

pub use block::{Block, block_end};
pub use check::{import, is_identifier};
pub use tokens::is_word_character;
pub use types::{WrittenType, check_angles, type_extent};
