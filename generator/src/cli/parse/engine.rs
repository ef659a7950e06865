//! The two kinds of parser behind `parse`: the runtime's drivers, and the workbench's methods.

use super::error::InputError;
use super::reader::{Reader, terminals};
use super::{Parsed, tree};
use crate::cli::arguments::{Parse, Show};
use crate::cli::failure::Outcome;
use crate::cli::job::Job;
use crate::grammar::{Grammar, Specification};
use crate::pipeline::{Interpreter, Table};
use crate::workbench::methods::{ForkingParse, Method, Parser, Trace, trace_ll, trace_lr};
use crate::workbench::{Derivation, Exhausted, Work};

pub trait Engine {
    fn parse(&self, name: &str, text: &str, shown: &[Show]) -> Parsed;
}

fn gave_up(name: &str, method: &str, Exhausted { limit }: Exhausted) -> InputError {
    let message =
        format!("`{method}` gave up at its work limit of {limit} steps; `--max-steps` raises it");
    InputError::limit(name, &message)
}

pub struct Tables<'a> {
    specification: &'a Specification,
    interpreter: Interpreter,
    table: Table,
    /// Only for tokens and traces.
    reader: Option<Reader<'a>>,
    start: usize,
    flags: &'a Parse,
}

impl<'a> Tables<'a> {
    pub fn new(
        job: &mut Job,
        specification: &'a Specification,
        start: usize,
        flags: &'a Parse,
    ) -> Outcome<Self> {
        let options = job.pipeline_options()?;
        let (interpreter, table) =
            job.compile(specification, options, |compiled, diagnostics| {
                Some((Interpreter::new(&compiled, diagnostics)?, compiled.table))
            })?;
        let needs_tokens =
            flags.show.iter().any(|shown| matches!(shown, Show::Tokens | Show::Trace));
        let reader = needs_tokens.then(|| Reader::new(job, specification, start)).transpose()?;
        Ok(Self { specification, interpreter, table, reader, start, flags })
    }

    fn add_tokens_and_trace(
        &self,
        reader: &Reader,
        text: &str,
        parsed: &mut Parsed,
    ) -> Result<(), Exhausted> {
        let work = &mut Work::new(self.flags.max_steps.unwrap_or(Method::Earley.step_limit()));
        let mut lexical = None;
        if parsed.errors.is_empty()
            && let Ok(tokens) = self.interpreter.tokens(text, self.start)
        {
            parsed.tokens = tokens;
        } else {
            (parsed.tokens, lexical) = reader.tokens(text, work)?;
            parsed.may_miss_tokens = reader.may_miss_tokens();
        }
        if !self.flags.show.contains(&Show::Trace) || lexical.is_some() {
            return Ok(());
        }
        let (grammar, input) = (&self.specification.grammar, &terminals(&parsed.tokens));
        let keywords = &reader.keywords(text, &parsed.tokens);
        parsed.trace = match &self.table {
            Table::Lr(table) if table.forks().is_empty() && keywords.is_empty() => {
                trace_lr(grammar, table, self.start, input, work)?
            }
            Table::Lr(table) => {
                let reductions = self.interpreter.reductions(text, self.start).ok();
                let winner = reductions.map(|reductions| Derivation { reductions }.moves(grammar));
                let winner = winner.as_deref();
                ForkingParse { grammar, table, input, keywords, winner }.trace(self.start, work)?
            }
            Table::Ll(table) => trace_ll(grammar, table, self.start, input, work)?,
        };
        Ok(())
    }
}

impl Engine for Tables<'_> {
    fn parse(&self, name: &str, text: &str, shown: &[Show]) -> Parsed {
        let (interpreter, start) = (&self.interpreter, self.start);
        let kinds = interpreter.kinds(&self.specification.grammar);
        let (tree, errors) = match self.flags.recover {
            true => {
                let (tree, errors) = interpreter.recover(text, start, &kinds);
                (Some(tree), errors)
            }
            false => match interpreter.parse(text, start, &kinds) {
                Ok(tree) => (Some(tree), Vec::new()),
                Err(error) => (None, vec![error]),
            },
        };
        let mut parsed =
            Parsed { errors: InputError::all(name, text, &errors), ..Parsed::default() };
        parsed
            .trees
            .extend(tree.filter(|_| shown.contains(&Show::Tree)).map(|tree| tree::of_tree(&tree)));
        if shown.iter().any(|shown| matches!(shown, Show::Left | Show::Right | Show::Derivation)) {
            let reductions = interpreter.reductions(text, start).ok();
            parsed.derivations.extend(reductions.map(|reductions| Derivation { reductions }));
        }
        if let Some(reader) = &self.reader
            && let Err(exhausted) = self.add_tokens_and_trace(reader, text, &mut parsed)
        {
            parsed.errors.push(gave_up(name, "--show", exhausted));
        }
        parsed
    }
}

pub struct Workbench<'a> {
    grammar: &'a Grammar,
    method: Method,
    parser: Box<dyn Parser + 'a>,
    reader: Reader<'a>,
    max_steps: Option<u64>,
}

impl<'a> Workbench<'a> {
    /// The grammar has one start rule.
    pub fn new(
        job: &mut Job,
        specification: &'a Specification,
        method: Method,
        max_steps: Option<u64>,
    ) -> Outcome<Self> {
        let (grammar, reader) = (&specification.grammar, Reader::new(job, specification, 0)?);
        let parser = method.prepare(grammar).map_err(|obstacle| {
            let refusal = obstacle.diagnostic(
                grammar,
                &format!("`{}` cannot parse with this grammar", method.name()),
            );
            job.reject(
                refusal
                    .help("`--algorithm earley` takes any grammar, and `transform` rewrites one"),
            )
        })?;
        Ok(Self { grammar, method, parser, reader, max_steps })
    }

    fn work(&self, method: Method) -> Work {
        Work::new(self.max_steps.unwrap_or(method.step_limit()))
    }

    /// The error, if the input is rejected.
    fn fill(
        &self,
        name: &str,
        text: &str,
        parsed: &mut Parsed,
    ) -> Result<Option<InputError>, Exhausted> {
        let lexical;
        (parsed.tokens, lexical) = self.reader.tokens(text, &mut self.work(Method::Earley))?;
        let input = terminals(&parsed.tokens);
        if lexical.is_none()
            && let Some(parses) =
                self.parser.answer(&input, &mut self.work(self.method), &mut parsed.trace)?
        {
            (parsed.count, parsed.derivations) = (parses.count, parses.trees);
            return Ok(None);
        }
        parsed.may_miss_tokens = self.reader.may_miss_tokens();
        let work = &mut self.work(Method::Earley);
        let error = self.reader.error(text, &parsed.tokens, lexical, work)?;
        Ok(InputError::all(name, text, &[error]).pop())
    }
}

impl Engine for Workbench<'_> {
    fn parse(&self, name: &str, text: &str, shown: &[Show]) -> Parsed {
        let trace = if shown.contains(&Show::Trace) { Trace::on() } else { Trace::off() };
        let mut parsed = Parsed { trace, ..Parsed::default() };
        match self.fill(name, text, &mut parsed) {
            Ok(error) => parsed.errors.extend(error),
            Err(exhausted) => parsed.errors.push(gave_up(name, self.method.name(), exhausted)),
        }
        if shown.contains(&Show::Tree) {
            let grammar = self.grammar;
            let lines = |derivation| tree::of_derivation(grammar, derivation, &parsed.tokens, text);
            parsed.trees = parsed.derivations.iter().map(lines).collect();
        }
        parsed
    }
}
