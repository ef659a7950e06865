//! Where a command's text goes: to standard output, into a file, or up against one with `--check`.

use std::io::{self, Write};
use std::path::Path;

use serde_json::Value;

use super::arguments::Destination;
use super::failure::{Failure, Outcome};
use super::files::{is_dash, name};
use super::job::Job;
use crate::build::files::holds;
use crate::build::output;

/// Prints, writes or checks a command's text. In JSON, printed text is the `key` of `facts`.
pub fn deliver(
    job: &mut Job,
    destination: &Destination,
    (key, text): (&str, &str),
    mut facts: Value,
) -> Outcome {
    let Some(path) = destination.output.as_deref().filter(|path| !is_dash(path)) else {
        if destination.check {
            return Err(Failure::usage("`--check` needs a file after `-o`, not `-`"));
        }
        if !job.is_json() {
            return Ok(job.console.write_all(text.as_bytes())?);
        }
        facts[key] = text.into();
        return job.write_json(facts);
    };
    let is_up_to_date = if destination.check {
        if output::is_own_stream(path) {
            return Err(Failure::usage("`--check` needs a file, not the command's own output"));
        }
        holds(path, text).map_err(|error| Failure::of_file("read", path, &error))?
    } else {
        write(job, path, text).map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::of_file("write", path, &error),
        })?;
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

fn write(job: &Job, path: &Path, text: &str) -> io::Result<()> {
    let grammar = if is_dash(job.path) { Path::new("/dev/stdin") } else { job.path };
    // A pipe does not tell which file fed it, so that file is known by its text.
    let source = job.source.text();
    let has_fed_the_pipe = || !grammar.is_file() && holds(path, source).unwrap_or(false);
    if path.is_file() && text != source && has_fed_the_pipe() {
        return Err(io::Error::other(output::IS_THE_GRAMMAR));
    }
    output::write(path, text, grammar).map(drop)
}
