//! Reading grammars and inputs, from files or from standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::failure::{Failure, Outcome};

/// Whether the path stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the file.
pub fn name(path: &Path) -> String {
    if is_dash(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// Reads at most one byte more than `most`, so that an endless stream can be refused.
pub fn read(path: &Path, most: usize) -> Outcome<Vec<u8>> {
    let (mut bytes, limit) = (Vec::new(), (most as u64).saturating_add(1));
    let result = match is_dash(path) {
        true => io::stdin().take(limit).read_to_end(&mut bytes),
        false => File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes)),
    };
    result.map(|_| bytes).map_err(|error| Failure::of_file("read", path, &error))
}
