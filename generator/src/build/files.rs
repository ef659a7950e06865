//! Reading grammars and writing parsers, for the builder and the command line alike.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use crate::read::FILE_SIZE;

/// Reads no more than it takes to know that a file is too long, so an endless one is refused too.
pub fn read_grammar(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(FILE_SIZE.most as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Whether the file at `path` holds `text`, whatever a checkout did to its line ends.
pub fn holds(path: &Path, text: &str) -> io::Result<bool> {
    match fs::read(path) {
        Ok(bytes) => {
            Ok(String::from_utf8(bytes).is_ok_and(|old| old.replace("\r\n", "\n") == text))
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        Err(error) => Err(error),
    }
}

/// Replaces the file at `path` in one step, so that no failure leaves half of it. A file that
/// would not change is not touched, and nor is `grammar`.
pub fn write_output(path: &Path, text: &str, grammar: &Path) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe cannot be replaced, and a folder gives the right error this way.
        return fs::write(path, text);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if fs::canonicalize(grammar).is_ok_and(|grammar| grammar == target) {
        return Err(io::Error::other("it is the grammar itself"));
    }
    if holds(&target, text).unwrap_or(false) {
        return Ok(());
    }
    let mut draft = target.clone().into_os_string();
    draft.push(format!(".{}.tmp", std::process::id()));
    let keep_permissions =
        |()| existing.map_or(Ok(()), |old| fs::set_permissions(&draft, old.permissions()));
    let written = fs::write(&draft, text)
        .and_then(keep_permissions)
        .and_then(|()| fs::rename(&draft, &target));
    written.inspect_err(|_| _ = fs::remove_file(&draft))
}
