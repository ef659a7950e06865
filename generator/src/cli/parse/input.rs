//! The inputs of `parse`, which are never normalised.

use std::ffi::OsStr;
use std::path::Path;

use crate::cli::arguments::Parse;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::files;

/// The drivers keep offsets in 32 bits, and refuse a longer input themselves.
const LONGEST_INPUT: usize = u32::MAX as usize;

pub enum Input<'a> {
    File(&'a Path),
    /// With its number, if there are several.
    Text(&'a OsStr, Option<usize>),
}

/// The files, and then the texts.
pub fn list<'a>(flags: &'a Parse, grammar: &Path) -> Outcome<Vec<Input<'a>>> {
    let mut inputs: Vec<_> = flags.files.iter().map(|path| Input::File(path)).collect();
    for (index, text) in flags.text.iter().enumerate() {
        inputs.push(Input::Text(text, (flags.text.len() > 1).then_some(index + 1)));
    }
    inputs.extend(inputs.is_empty().then(|| Input::File(Path::new("-"))));
    let is_stdin = |input: &&Input| matches!(input, Input::File(path) if files::is_dash(path));
    if inputs.iter().filter(is_stdin).count() + usize::from(files::is_dash(grammar)) > 1 {
        return Err(Failure::usage("standard input can be read only once; use a file or `--text`"));
    }
    Ok(inputs)
}

impl Input<'_> {
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => files::name(path),
            Self::Text(_, None) => "<text>".to_owned(),
            Self::Text(_, Some(number)) => format!("<text {number}>"),
        }
    }

    pub fn read(&self) -> Outcome<Vec<u8>> {
        match self {
            Self::File(path) => files::read(path, LONGEST_INPUT),
            Self::Text(text, _) => Ok(text.as_encoded_bytes().to_vec()),
        }
    }
}
