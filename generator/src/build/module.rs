//! The names under which `include_parser!` finds a parser in `OUT_DIR`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::Error;
use crate::emit::{ident, is_identifier};

/// The grammar of each parser that this process has written. Only one run of a build script can
/// clash with itself, and no file could tell that run from the one before.
static GRAMMARS: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());

/// The macro takes its file's name from the identifier as written, and so each spelling needs a
/// file. Most names have one; `gen` is `r#gen` from the edition of 2024 on.
pub fn spellings(wish: &str) -> BTreeSet<String> {
    let continues = |each: char| each.is_ascii_alphanumeric() || is_identifier(&format!("x{each}"));
    let mut name = with_underscores(wish.strip_prefix("r#").unwrap_or(wish), continues);
    if !is_identifier(&name) {
        name.insert(0, '_');
    }
    // Programs also name a file by its letters and digits alone, even where that is no identifier.
    let mut alphanumeric = with_underscores(wish, char::is_alphanumeric);
    if alphanumeric.starts_with(char::is_numeric) {
        alphanumeric.insert(0, '_');
    }
    [ident(&name).to_string(), name, alphanumeric].into()
}

fn with_underscores(text: &str, keeps: impl Fn(char) -> bool) -> String {
    text.chars().map(|each| if keeps(each) { each } else { '_' }).collect()
}

/// Refuses a second grammar for the same file.
pub fn claim(parser: &Path, grammar: &Path) -> Result<(), Error> {
    let grammar = fs::canonicalize(grammar).unwrap_or_else(|_| grammar.to_owned());
    let mut grammars = GRAMMARS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(other) = grammars.get(parser).filter(|&other| *other != grammar && other.exists()) {
        let (other, grammar) = (other.display(), grammar.display());
        let module = parser.file_stem().unwrap_or_default().display();
        return Err(Error::message(&format!(
            "{other} and {grammar} would both be the parser `{module}`\n\
             help: rename one, or give it another name with `Builder::module`"
        )));
    }
    grammars.insert(parser.to_owned(), grammar);
    Ok(())
}
