//! Tokens and errors for whatever does not run the drivers: the workbench's methods, and traces.

use std::cell::RefCell;

use tablewright_runtime::__private::{self as runtime, Listener, Token};
use tablewright_runtime::ParseError;

use crate::cli::failure::Outcome;
use crate::cli::job::Job;
use crate::grammar::{Specification, TerminalId};
use crate::pack::terminal_id;
use crate::pipeline::Scanner;
use crate::workbench::methods::{Earley, Prefix, Rejection, Trace};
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
        let mut listener = Oracle {
            prefix: RefCell::new(self.earley.prefix(work)),
            specification: self.specification,
        };
        let scanned = self.scanner.scan(text, &mut listener);
        listener.prefix.into_inner().state.map(|_| scanned)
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
        let Rejection { position, expected } =
            stop.unwrap_or(Rejection { position: tokens.len(), expected: Vec::new() });
        let end = Token::empty(terminal_id(TerminalId::END), text.len());
        Ok(match (tokens.get(position), lexical) {
            (None, Some(lexical)) => lexical,
            (found, _) => self.scanner.unexpected(
                text,
                found.copied().unwrap_or(end),
                &listed(self.specification, &expected),
            ),
        })
    }
}

/// As the drivers list them: without `error`, and with the end last.
fn listed(specification: &Specification, expected: &[TerminalId]) -> Vec<TerminalId> {
    let spellable = expected.iter().copied().filter(|&id| specification.grammar[id].is_spellable());
    spellable.chain(expected.contains(&TerminalId::END).then_some(TerminalId::END)).collect()
}

/// Answers the lexer's questions by Earley's method.
struct Oracle<'a> {
    prefix: RefCell<Prefix<'a>>,
    specification: &'a Specification,
}

impl Listener for Oracle<'_> {
    fn can_take(&self, terminal: runtime::TerminalId) -> bool {
        self.prefix
            .borrow_mut()
            .next()
            .is_none_or(|next| next.contains(&TerminalId::new(terminal.0)))
    }

    fn take(&mut self, terminal: runtime::TerminalId) {
        self.prefix.get_mut().push(TerminalId::new(terminal.0));
    }

    fn expected(&self) -> Vec<runtime::TerminalId> {
        let expected =
            listed(self.specification, self.prefix.borrow_mut().next().unwrap_or_default());
        expected.into_iter().map(terminal_id).collect()
    }
}

pub fn terminals(tokens: &[Token]) -> Vec<TerminalId> {
    tokens.iter().map(|token| TerminalId::new(token.terminal.0)).collect()
}
