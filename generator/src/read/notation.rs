//! Tells the three notations apart by their content.

use super::{native, plain, yacc};
use crate::grammar::Notation;

/// A text that looks like none of the three gets the native reader's messages.
pub fn notation_of(text: &str) -> Notation {
    if native::looks_like(text) {
        Notation::Native
    } else if yacc::looks_like(text) {
        Notation::Yacc
    } else if plain::looks_like(text) {
        Notation::Plain
    } else {
        Notation::Native
    }
}
