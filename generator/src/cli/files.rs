//! Reading grammars and inputs, and writing results.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use serde_json::Value;

use super::arguments::Destination;
use super::failure::{Failure, Outcome};
use super::job::Job;
use crate::build::files::{holds, write_output};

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

/// Prints, writes or checks a command's text. In JSON, printed text is the `key` of `facts`.
pub fn deliver(
    job: &mut Job,
    destination: &Destination,
    (key, text): (&str, &str),
    mut facts: Value,
) -> Outcome {
    let Some(path) = destination.output.as_deref().filter(|path| !is_dash(path)) else {
        if !job.is_json() {
            return Ok(job.console.write_all(text.as_bytes())?);
        }
        facts[key] = text.into();
        return job.write_json(facts);
    };
    let is_up_to_date = if destination.check {
        holds(path, text).map_err(|error| Failure::of_file("read", path, &error))?
    } else {
        write_output(path, text, job.path)
            .map_err(|error| Failure::of_file("write", path, &error))?;
        true
    };
    if job.is_json() {
        (facts["output"], facts["up_to_date"]) = (name(path).into(), is_up_to_date.into());
        job.write_json(facts)?;
    }
    if is_up_to_date {
        return Ok(());
    }
    let state = if path.exists() { "is not up to date" } else { "does not exist" };
    job.console.error(format!("`{}` {state}; run this without `--check` to write it", name(path)));
    Err(Failure::Rejected)
}
