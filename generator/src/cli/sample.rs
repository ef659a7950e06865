//! The `sample` command.

use std::io::Write;

use serde_json::json;

use super::arguments::{Sample, Technique};
use super::failure::Outcome;
use super::job::Job;
use super::parse::reader::{Reader, terminals};
use super::rules::choose_start;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Specification, TerminalId};
use crate::pipeline::{self, Interpreter};
use crate::workbench::methods::Method;
use crate::workbench::{Sampler, Work};

pub const KEYS: &[&str] = &["sentences"];

pub fn run(job: &mut Job, flags: &Sample) -> Outcome {
    let mut specification = job.read_to_inspect()?;
    let position = choose_start(&mut specification, flags.start.as_deref())?;
    let start = specification.grammar.starts()[position];
    let reader = Reader::new(job, &specification, position)?;
    let interpreter = interpreter(job, &specification)?;
    let accepts = |text: &str, sentence: &[TerminalId]| match &interpreter {
        Some(interpreter) => interpreter.reductions(text, position).is_ok(),
        None => reader
            .tokens(text, &mut Work::new(Method::Earley.step_limit()))
            .is_ok_and(|(tokens, error)| error.is_none() && terminals(&tokens) == sentence),
    };
    let fits_a_line = |text: &str, sentence: &[TerminalId]| {
        !text.contains(['\n', '\r']) && accepts(text, sentence)
    };
    let mut sampler =
        Sampler::new(&specification, start, flags.seed).map_err(|error| job.reject(error))?;
    let mut sentences = Vec::new();
    let has_layout = specification.lexicon.as_ref().is_some_and(|it| it.layout.is_some());
    for index in 0..flags.count {
        let on_one_line =
            if has_layout { None } else { sampler.sample(flags.max_tokens, fits_a_line) };
        let sentence = on_one_line.or_else(|| sampler.sample(flags.max_tokens, accepts)).ok_or_else(|| {
            let error = Diagnostic::error("no sentence was found whose text the parser accepts");
            job.reject(error.note("tokens may run together for want of a `%skip`, or declarations may forbid them"))
        })?;
        if job.is_json() {
            sentences.push(sentence);
        } else {
            let separator = if has_layout && index > 0 { "\n" } else { "" };
            writeln!(job.console, "{separator}{sentence}")?;
        }
    }
    if job.is_json() { job.write_json(json!({ "sentences": sentences })) } else { Ok(()) }
}

/// The parser that `parse` would run. A grammar that has none is still worth sampling, so its
/// conflicts go unreported.
fn interpreter(job: &mut Job, specification: &Specification) -> Outcome<Option<Interpreter>> {
    if let Some(Technique::Workbench(_)) = job.options.algorithm {
        return Ok(None);
    }
    let (options, unheard) = (job.pipeline_options()?, &mut Diagnostics::default());
    let progress = &mut |progress| job.console.progress(progress);
    let compiled = pipeline::compile(&job.source, specification, options, progress, unheard);
    Ok(compiled.and_then(|compiled| Interpreter::new(&compiled, unheard)))
}
