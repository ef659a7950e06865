//! Reading grammars and earlier results, for the builder and the command line alike.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::read::FILE_SIZE;

/// Reads no more than it takes to know that a file is too long, so an endless one is refused too.
pub fn read_grammar(path: &Path) -> io::Result<Vec<u8>> {
    read_past(path, FILE_SIZE.most)
}

/// Whether the file at `path` holds `text`, whatever a checkout did to its line ends.
pub fn holds(path: &Path, text: &str) -> io::Result<bool> {
    match read_past(path, 2 * text.len()) {
        Ok(bytes) => {
            Ok(String::from_utf8(bytes).is_ok_and(|old| old.replace("\r\n", "\n") == text))
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        Err(error) => Err(error),
    }
}

/// Reads up to one byte more than `most`.
fn read_past(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(most as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
