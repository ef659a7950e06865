//! Runs the runtime's own lexer and parser on a sentence.

use tablewright_runtime::__private::{self as runtime, Actions, Cause, Frame, Listener};
use tablewright_runtime::{ErrorKind, ParseError};

use super::vocabulary::Spelt;
use crate::diagnostic::Span;
use crate::grammar::{Grammar, LexRule, ProductionId, Specification, TerminalId};
use crate::lexer::Lexer;
use crate::pack::{InMemory, Packed, Purpose, Table, terminal_id};

/// A token with its place in a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    pub terminal: TerminalId,
    pub span: Span,
}

pub struct Parser<'a> {
    specification: &'a Specification,
    packed: Packed,
}

impl<'a> Parser<'a> {
    pub fn new(specification: &'a Specification, lexer: &Lexer, table: &Table) -> Self {
        let packed = Packed::new(specification, Some(lexer), table, Purpose::Inspection);
        Self { specification, packed }
    }

    /// The tokens of a correct input that have a text.
    pub fn parse(&self, input: &str, start: usize) -> Result<Vec<Word>, ParseError> {
        let goal = runtime::Goal { input, start: runtime::StartId(start) };
        let log = Log { grammar: &self.specification.grammar, words: Vec::new() };
        let mut words = runtime::parse_values(InMemory(&self.packed.view()), goal, log)?.words;
        words.sort_by_key(|word| word.span);
        Ok(words)
    }

    pub fn reads_as_meant(&self, sentence: &Spelt, original: &Grammar) -> bool {
        let words = self.parse(&sentence.text, sentence.start);
        words.is_ok_and(|words| self.are_as_meant(&words, sentence, original))
    }

    /// Tokens are compared by name, since an edit of the `original` can renumber them.
    pub fn are_as_meant(&self, words: &[Word], sentence: &Spelt, original: &Grammar) -> bool {
        let Specification { grammar, lexicon, .. } = self.specification;
        // An edit can also leave the line break to the layout, where it has no text.
        let newline = lexicon.as_ref().and_then(|it| it.layout.as_ref()?.newline.as_ref());
        let newline = newline.map(|newline| &grammar[newline.token].name);
        let read = words.iter().map(|word| (&grammar[word.terminal].name, word.span));
        let meant = sentence.words.iter().map(|word| (&original[word.terminal].name, word.span));
        let has_text = |&(name, _): &(&String, Span)| Some(name) != newline;
        read.filter(has_text).eq(meant.filter(has_text))
    }

    pub fn expects(&self, error: &ParseError, terminal: TerminalId) -> bool {
        let name = &self.specification.grammar[terminal].name;
        error.expected().iter().any(|expected| expected.name() == name)
    }

    /// The text that `offender` takes, if the lexer first strays from what is meant by that rule
    /// and at the sentence's focus.
    pub fn taken_by(&self, offender: &LexRule, sentence: &Spelt) -> Option<Span> {
        let Spelt { text, words, focus, .. } = sentence;
        let mut guide = Guide { sentence, offender: offender.terminal(), taken: 0 };
        let (tokens, error) = runtime::scan(InMemory(&self.packed.view()), text, &mut guide);
        let mut read = tokens.iter().filter(|it| it.start < it.end).map(|token| Word {
            terminal: TerminalId::new(token.terminal.0),
            span: Span::new(token.start, token.end),
        });
        words[..*focus].iter().all(|&meant| read.next() == Some(meant)).then_some(())?;
        let meant = words[*focus];
        match (read.next(), offender.terminal()) {
            (Some(word), Some(terminal)) => {
                let is_there = word.span.start == meant.span.start && word != meant;
                (is_there && word.terminal == terminal).then_some(word.span)
            }
            (None, Some(_)) => {
                let span = error.filter(|error| error.kind() == ErrorKind::Unclosed)?.span();
                let is_there = offender.closing.is_some() && span.start == meant.span.start;
                is_there.then_some(Span::new(span.start, span.end))
            }
            (next, None) => {
                let next = next.map(|it| it.span.start).or(error.map(|it| it.span().start));
                next.is_none_or(|next| next >= meant.span.end).then_some(meant.span)
            }
        }
    }
}

struct Log<'a> {
    grammar: &'a Grammar,
    words: Vec<Word>,
}

impl Actions for Log<'_> {
    type Terminal = ();

    fn reduce(
        &mut self,
        production: runtime::ProductionId,
        frames: &[Frame],
        _: Frame,
    ) -> Result<(), Cause> {
        for (symbol, frame) in self.grammar[ProductionId::new(production.0)].rhs.iter().zip(frames)
        {
            let span = Span::new(frame.span().start, frame.span().end);
            let terminal = symbol.terminal().filter(|_| span.start < span.end);
            self.words.extend(terminal.map(|terminal| Word { terminal, span }));
        }
        Ok(())
    }

    fn discard(&mut self, _: runtime::Symbol) {}
}

/// Lets the lexer have the token that is meant, and at the focus the offender too.
struct Guide<'a> {
    sentence: &'a Spelt,
    offender: Option<TerminalId>,
    taken: usize,
}

impl Guide<'_> {
    fn meant(&self) -> Option<runtime::TerminalId> {
        self.sentence.words.get(self.taken).map(|word| terminal_id(word.terminal))
    }
}

impl Listener for Guide<'_> {
    fn can_take(&self, terminal: runtime::TerminalId) -> bool {
        self.meant() == Some(terminal)
            || self.taken == self.sentence.focus && self.offender.map(terminal_id) == Some(terminal)
    }

    fn take(&mut self, terminal: runtime::TerminalId) {
        self.taken += usize::from(self.meant() == Some(terminal));
    }

    fn expected(&self) -> Vec<runtime::TerminalId> {
        self.meant().into_iter().collect()
    }
}
