//! The two kinds of parser behind `parse`: the runtime's drivers, and the workbench's methods.

use tablewright_runtime::__private::Token;
use tablewright_runtime::ParseError;

use super::input::InputError;
use super::{Parsed, tree};
use crate::cli::arguments::{Parse, Show};
use crate::cli::failure::Outcome;
use crate::cli::job::Job;
use crate::diagnostic::Source;
use crate::grammar::{Specification, TerminalId};
use crate::pipeline::{Interpreter, Scanner, Table};
use crate::workbench::methods::{Earley, Method, Parser, Rejection, Trace, trace_ll, trace_lr};
use crate::workbench::{Derivation, Exhausted, Work};

pub trait Engine {
    fn parse(&self, name: &str, text: &str, shown: &[Show]) -> Parsed;
}

/// Reads tokens for whatever does not run the drivers, and finds the errors in them.
struct Reader<'a> {
    specification: &'a Specification,
    scanner: Scanner,
    earley: Earley<'a>,
}

impl<'a> Reader<'a> {
    fn new(job: &mut Job, specification: &'a Specification, start: usize) -> Outcome<Self> {
        let scanner = job.stage(|_, diagnostics| Scanner::new(specification, diagnostics))?;
        let grammar = &specification.grammar;
        Ok(Self { specification, scanner, earley: Earley::new(grammar, grammar.starts()[start]) })
    }

    /// The tokens up to any text that is no token, with the error for that text.
    fn tokens(
        &self,
        text: &str,
        work: &mut Work,
    ) -> Result<(Vec<Token>, Option<ParseError>), Exhausted> {
        let (mut tokens, error) = match self.scanner.scan(text) {
            Ok(tokens) => (tokens, None),
            Err(error) => {
                (self.scanner.scan(&text[..error.span().start]).unwrap_or_default(), Some(error))
            }
        };
        let soft_keywords =
            self.specification.lexicon.as_ref().map(|lexicon| &lexicon.soft_keywords);
        if let Some(soft_keywords) = soft_keywords.filter(|soft| !soft.is_empty()) {
            let mut settled = terminals(&tokens);
            self.earley.settle_soft_keywords(&mut settled, soft_keywords, work)?;
            tokens.iter_mut().zip(settled).for_each(|(token, id)| token.terminal = id.index());
        }
        Ok((tokens, error))
    }

    /// Where a rejected input goes wrong. Earley's method finds that for all the others, which
    /// notice an error late or cannot say where it is.
    fn rejection(&self, tokens: &[Token], work: &mut Work) -> Result<Rejection, Exhausted> {
        // Nothing reads the end as a token, so this stops even after a whole sentence.
        let input = [&terminals(tokens)[..], &[TerminalId::END]].concat();
        let stop = self.earley.run(&input, work, &mut Trace::off())?.err();
        let Rejection { position, mut expected } =
            stop.unwrap_or(Rejection { position: tokens.len(), expected: Vec::new() });
        let error = self.specification.grammar.error_terminal();
        expected.retain(|&id| Some(id) != error);
        expected.sort_by_key(|&id| id == TerminalId::END);
        Ok(Rejection { position, expected })
    }
}

fn terminals(tokens: &[Token]) -> Vec<TerminalId> {
    tokens.iter().map(|token| TerminalId::new(token.terminal)).collect()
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
        let lexical;
        (parsed.tokens, lexical) = reader.tokens(text, work)?;
        if self.flags.show.contains(&Show::Trace) && lexical.is_none() {
            let (grammar, input) = (&self.specification.grammar, &terminals(&parsed.tokens));
            parsed.trace = match &self.table {
                Table::Lr(table) => trace_lr(grammar, table, self.start, input, work)?,
                Table::Ll(table) => trace_ll(grammar, table, self.start, input, work)?,
            };
        }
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
        let mut parsed = Parsed::default();
        parsed.errors.extend(errors.iter().map(|error| InputError::new(name, text, error)));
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
        Ok(Self { method, parser, reader, max_steps })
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
        let grammar = &self.reader.specification.grammar;
        let Rejection { position, expected } =
            self.reader.rejection(&parsed.tokens, &mut self.work(Method::Earley))?;
        Ok(Some(match (parsed.tokens.get(position), lexical) {
            (None, Some(error)) => {
                InputError::new(name, text, &error).expecting(grammar, &expected)
            }
            (found, _) => {
                let end = text.len();
                let end = Token { terminal: TerminalId::END.index(), start: end, end };
                InputError::unexpected(
                    &Source::new(name, text),
                    grammar,
                    *found.unwrap_or(&end),
                    &expected,
                )
            }
        }))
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
            let grammar = &self.reader.specification.grammar;
            let lines = |derivation| tree::of_derivation(grammar, derivation, &parsed.tokens, text);
            parsed.trees = parsed.derivations.iter().map(lines).collect();
        }
        parsed
    }
}
