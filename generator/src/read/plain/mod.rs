//! The plain notation of textbooks: `E -> E + T | T`.
//!
//! What a word means depends on which names have rules, so the text is read twice: `lines` finds
//! the rules and directives, then `words` cuts their right sides and `lower` builds the grammar.

mod directives;
mod lines;
mod lints;
mod lower;
#[cfg(test)]
mod tests;
mod words;

pub use lines::{LINE_COMMENTS, looks_like};
pub use words::{is_bare_word, quote};

use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::Specification;

/// Reads a plain grammar. With `compact`, as after `%compact`, each character is a symbol.
pub fn read(
    source: &Source,
    compact: bool,
    diagnostics: &mut Diagnostics,
) -> Option<Specification> {
    let mut found = Diagnostics::default();
    let outline = lines::outline(source, &mut found);
    let specification = lower::lower(source, &outline, compact, &mut found);
    diagnostics.extend(found.iter().cloned());
    specification.filter(|_| !found.has_errors())
}
