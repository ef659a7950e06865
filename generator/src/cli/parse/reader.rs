//! Tokens and errors for whatever does not run the drivers: the workbench's methods, and traces.

use std::cell::RefCell;
use std::collections::BTreeMap;

use tablewright_runtime::__private::{self as runtime, Listener, Token};
use tablewright_runtime::ParseError;

use crate::cli::failure::Outcome;
use crate::cli::job::Job;
use crate::grammar::{Algorithm, SoftKeyword, Specification, TerminalId};
use crate::pack::terminal_id;
use crate::pipeline::Scanner;
use crate::workbench::methods::{Earley, Prefix, Rejection, Trace};
use crate::workbench::{Exhausted, Move, Work};

pub struct Reader<'a> {
    specification: &'a Specification,
    scanner: Scanner,
    earley: Earley<'a>,
}

impl<'a> Reader<'a> {
    pub fn new(job: &mut Job, specification: &'a Specification, start: usize) -> Outcome<Self> {
        let scanner = job.stage(|_, diagnostics| Scanner::new(specification, diagnostics))?;
        let grammar = &specification.grammar;
        let rivals = forking_keywords(specification).map(|soft| (soft.keyword, soft.fallback));
        let earley = Earley::new(grammar, grammar.starts()[start]).with_rivals(rivals.collect());
        Ok(Self { specification, scanner, earley })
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
        let (mut tokens, error) = self.scanner.scan(text, &mut listener);
        listener.prefix.into_inner().state?;
        self.settle_keywords(&mut tokens, work)?;
        Ok((tokens, error))
    }

    /// Reads each forking soft keyword as the first tree does, if there is one.
    fn settle_keywords(&self, tokens: &mut [Token], work: &mut Work) -> Result<(), Exhausted> {
        let input = terminals(tokens);
        if input.iter().any(|&token| self.earley.rival(token).is_some())
            && let Ok(parses) = self.earley.run(&input, work, &mut Trace::off())?
        {
            let moves = parses.trees[0].moves(&self.specification.grammar).into_iter();
            let read =
                moves.filter_map(|it| if let Move::Shift(id) = it { Some(id) } else { None });
            tokens.iter_mut().zip(read).for_each(|(token, id)| token.terminal = terminal_id(id));
        }
        Ok(())
    }

    /// By position, the forking soft keyword whose text the token has, however it was read.
    pub fn keywords(&self, text: &str, tokens: &[Token]) -> BTreeMap<usize, SoftKeyword> {
        let forking: Vec<_> = forking_keywords(self.specification).collect();
        let keyword = |(position, token): (usize, &Token)| {
            let (id, text) = (TerminalId::new(token.terminal.0), &text[token.start..token.end]);
            let is_spelt =
                |keyword: TerminalId| self.specification.grammar[keyword].literal() == Some(text);
            let soft = forking
                .iter()
                .find(|it| it.keyword == id || it.fallback == id && is_spelt(it.keyword));
            Some((position, **soft?))
        };
        tokens.iter().enumerate().filter_map(keyword).collect()
    }

    /// Whether the readings of a parser that forks may cut a text into different tokens, where
    /// this has one list for all.
    pub fn may_miss_tokens(&self) -> bool {
        let Specification { lexicon, settings, .. } = self.specification;
        let asks_the_parser = lexicon.as_ref().is_some_and(|lexicon| {
            !lexicon.contextual.is_empty()
                || lexicon.soft_keywords.iter().any(|soft| soft.fork.is_none())
                || lexicon.layout.as_ref().is_some_and(|layout| layout.implied.is_some())
        });
        asks_the_parser
            && (settings.algorithm == Some(Algorithm::Glr)
                || self.specification.fork_marks().next().is_some())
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

fn forking_keywords(specification: &Specification) -> impl Iterator<Item = &SoftKeyword> {
    let soft = specification.lexicon.iter().flat_map(|lexicon| &lexicon.soft_keywords);
    soft.filter(|soft| soft.fork.is_some())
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
