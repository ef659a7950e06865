//! The `parse` command.

mod engine;
mod error;
mod input;
mod output;
pub mod reader;
mod tree;

use tablewright_runtime::__private::Token;

use super::arguments::{Parse, Show, Technique};
use super::failure::{Failure, Outcome};
use super::job::Job;
use super::rules::choose_start;
use crate::grammar::Specification;
use crate::workbench::Derivation;
use crate::workbench::methods::{Method, Trace, TreeCount};
use engine::{Engine, Tables, Workbench};
use error::InputError;
use input::Input;
use output::Printer;
use tree::TreeLine;

/// What became of one input. Only what is to be shown is filled in.
#[derive(Default)]
struct Parsed {
    errors: Vec<InputError>,
    tokens: Vec<Token>,
    /// The input is rejected, and a reading of the real parser may have other tokens.
    may_miss_tokens: bool,
    /// From a method that counts the trees, of an accepted input.
    count: Option<TreeCount>,
    derivations: Vec<Derivation>,
    /// One for each derivation, or the tree that recovery left.
    trees: Vec<Vec<TreeLine>>,
    trace: Trace,
}

pub fn run(job: &mut Job, flags: &Parse) -> Outcome {
    let inputs = input::list(flags, job.path)?;
    let is_single = inputs.len() == 1;
    let shown = if flags.show.is_empty() && is_single && !job.is_json() {
        &[Show::Tree][..]
    } else {
        &flags.show
    };
    let method = match job.options.algorithm {
        Some(Technique::Workbench(method)) => Some(method),
        _ => None,
    };
    if let (Some(method), true) = (method, flags.recover) {
        return Err(Failure::usage(format!(
            "`--recover` needs a table method, not `{}`",
            method.name()
        )));
    }
    let printer =
        Printer { shown, is_single, counts_trees: method.is_some_and(|it| it.counts_trees()) };
    let outcome = prepare_and_parse(job, flags, method, &inputs, &printer);
    if job.is_json() && matches!(outcome, Err(Failure::Grammar)) {
        inputs.iter().try_for_each(|input| job.write_json(printer.unparsed_json(&input.name())))?;
        return Err(Failure::Rejected);
    }
    outcome
}

fn prepare_and_parse(
    job: &mut Job,
    flags: &Parse,
    method: Option<Method>,
    inputs: &[Input],
    printer: &Printer,
) -> Outcome {
    let mut specification = if method.is_some() { job.read_to_inspect()? } else { job.read()? };
    let start = choose_start(&mut specification, flags.start.as_deref())?;
    let Some(method) = method else {
        let engine = Tables::new(job, &specification, start, flags)?;
        return parse_all(job, &specification, &engine, inputs, printer);
    };
    specification.grammar = specification.grammar.with_start(specification.grammar.starts()[start]);
    let engine = Workbench::new(job, &specification, method, flags.max_steps)?;
    parse_all(job, &specification, &engine, inputs, printer)
}

/// An input that cannot be read does not stop the others.
fn parse_all(
    job: &mut Job,
    specification: &Specification,
    engine: &dyn Engine,
    inputs: &[Input],
    printer: &Printer,
) -> Outcome {
    let (mut is_rejected, mut trouble) = (false, None);
    for input in inputs {
        let bytes = match input.read() {
            Ok(bytes) => bytes,
            Err(failure) => {
                if let Some(Failure::Trouble(earlier)) = trouble.replace(failure) {
                    job.console.error(earlier);
                }
                continue;
            }
        };
        let name = input.name();
        let (text, parsed) = match std::str::from_utf8(&bytes) {
            Ok(text) => (text, engine.parse(&name, text, printer.shown)),
            Err(error) => {
                let errors = vec![InputError::not_utf_8(&name, &bytes, error.valid_up_to())];
                ("", Parsed { errors, ..Parsed::default() })
            }
        };
        is_rejected |= !parsed.errors.is_empty();
        match printer.print(job, specification, (&name, text), &parsed) {
            Err(Failure::ClosedPipe) if is_rejected => break,
            printed => printed?,
        }
    }
    trouble.or(is_rejected.then_some(Failure::Rejected)).map_or(Ok(()), Err)
}
