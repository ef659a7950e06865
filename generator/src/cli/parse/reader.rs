//! Tokens and errors for whatever does not run the drivers: the workbench's methods, and traces.

use tablewright_runtime::__private::Token;
use tablewright_runtime::ParseError;

use crate::cli::failure::Outcome;
use crate::cli::job::Job;
use crate::grammar::{Specification, TerminalId};
use crate::pipeline::Scanner;
use crate::workbench::methods::{Earley, Rejection, Trace};
use crate::workbench::{Exhausted, Work};

pub struct Reader<'a> {
    specification: &'a Specification,
    scanner: Scanner,
    earley: Earley<'a>,
}

impl<'a> Reader<'a> {
    pub fn new(job: &mut Job, specification: &'a Specification, start: usize) -> Outcome<Self> {
        let scanner = job.stage(|_, diagnostics| Scanner::new(specification, diagnostics))?;
        let grammar = &specification.grammar;
        Ok(Self { specification, scanner, earley: Earley::new(grammar, grammar.starts()[start]) })
    }

    /// The tokens up to any text that is no token, with the error for that text.
    pub fn tokens(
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

    /// The error of a rejected input, given what [`Self::tokens`] made of it. Earley's method finds
    /// the place for all the others, which notice an error late or cannot say where it is.
    pub fn error(
        &self,
        text: &str,
        tokens: &[Token],
        lexical: Option<ParseError>,
        work: &mut Work,
    ) -> Result<ParseError, Exhausted> {
        // Nothing reads the end as a token, so this stops even after a whole sentence.
        let input = [&terminals(tokens)[..], &[TerminalId::END]].concat();
        let stop = self.earley.run(&input, work, &mut Trace::off())?.err();
        let Rejection { position, mut expected } =
            stop.unwrap_or(Rejection { position: tokens.len(), expected: Vec::new() });
        let unspellable = self.specification.grammar.error_terminal();
        expected.retain(|&id| Some(id) != unspellable);
        expected.sort_by_key(|&id| id == TerminalId::END);
        let end = Token { terminal: TerminalId::END.index(), start: text.len(), end: text.len() };
        let error = match (tokens.get(position), lexical) {
            (None, Some(lexical)) => lexical,
            (found, _) => self.scanner.unexpected(text, found.copied().unwrap_or(end)),
        };
        Ok(self.scanner.expecting(error, &expected))
    }
}

pub fn terminals(tokens: &[Token]) -> Vec<TerminalId> {
    tokens.iter().map(|token| TerminalId::new(token.terminal)).collect()
}
