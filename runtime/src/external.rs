//! Tokens from the user's own lexer.

use alloc::format;
use alloc::vec::{self, Vec};
use core::iter::Fuse;
use core::ops::Range;

use crate::error::Cause;
use crate::event::{Token, END};
use crate::fast::Lexer;
use crate::lexer::Fault;
use crate::recover::Tokens;
use crate::table::Tables;
use crate::values::Pending;

/// An item of the iterator that feeds a parser with `%extern` tokens: a token and its range of
/// bytes, as `(T, Range<usize>)`, or as `(Result<T, E>, Range<usize>)` if the lexer can fail.
///
/// `T` is the parser's generated `Terminal`, and `E` converts to `Box<dyn Error + Send + Sync>`.
/// This trait is not for implementing.
pub trait Lexeme<T> {
    #[doc(hidden)]
    fn into_parts(self) -> (Result<T, Cause>, Range<usize>);
}

impl<T> Lexeme<T> for (T, Range<usize>) {
    fn into_parts(self) -> (Result<T, Cause>, Range<usize>) {
        (Ok(self.0), self.1)
    }
}

impl<T, E: Into<Cause>> Lexeme<T> for (Result<T, E>, Range<usize>) {
    fn into_parts(self) -> (Result<T, Cause>, Range<usize>) {
        (self.0.map_err(Into::into), self.1)
    }
}

/// A token of the user's lexer.
pub trait Terminal {
    /// Its terminal's number.
    fn index(&self) -> usize;
}

pub struct External<'a, T, I> {
    /// Fused, because a yacc rule can read the end more than once.
    lexemes: Fuse<I>,
    input: &'a str,
    terminal_count: usize,
    /// Where values wait for the parser; a tree needs none.
    pending: Option<&'a Pending<T>>,
    last_end: usize,
}

impl<'a, T, I: Iterator> External<'a, T, I> {
    pub fn new(
        terminal_count: usize,
        input: &'a str,
        lexemes: I,
        pending: Option<&'a Pending<T>>,
    ) -> Self {
        Self { lexemes: lexemes.fuse(), input, terminal_count, pending, last_end: 0 }
    }
}

impl<T: Terminal, I: Iterator> Tokens for External<'_, T, I>
where
    I::Item: Lexeme<T>,
{
    #[inline]
    fn next(&mut self) -> (Token, Option<Fault>) {
        let Some((mut lexed, mut range)) = self.lexemes.next().map(Lexeme::into_parts) else {
            let end = self.input.len();
            return (Token { terminal: END, start: end, end }, None);
        };
        if range.start < self.last_end || self.input.get(range.clone()).is_none() {
            let rule = "is not in the input, after the previous token and between characters";
            lexed = lexed.and(Err(format!("the lexer's span {:?} {}", range, rule).into()));
            range = self.last_end..self.last_end;
        }
        self.last_end = range.end;
        let token = |terminal| Token { terminal, start: range.start, end: range.end };
        match lexed {
            Ok(terminal) => {
                let token = token(terminal.index());
                if let Some(pending) = self.pending {
                    pending.borrow_mut().push_back(terminal);
                }
                (token, None)
            }
            Err(cause) => (token(self.terminal_count), Some(Fault::External(cause))),
        }
    }
}

/// Feeds a fast driver, and keeps enough to tell the careful one the same again: an iterator
/// cannot be read twice.
pub struct Recorder<S> {
    source: S,
    terminals: Vec<u16>,
    last: (Token, Option<Fault>),
}

impl<S> Recorder<S> {
    pub fn new(source: S) -> Self {
        Self {
            source,
            terminals: Vec::new(),
            last: (Token { terminal: END, start: 0, end: 0 }, None),
        }
    }

    /// The same terminals again. Only the last, which was rejected, has its place.
    pub fn replay(mut self) -> impl Tokens {
        self.terminals.pop();
        Replay { terminals: self.terminals.into_iter(), last: self.last }
    }
}

impl<S: Tokens> Lexer for &mut Recorder<S> {
    #[inline(always)]
    fn next(&mut self, _: &Tables<'_>) -> Token {
        self.last = self.source.next();
        self.terminals.push(self.last.0.terminal as u16);
        self.last.0
    }
}

struct Replay {
    terminals: vec::IntoIter<u16>,
    last: (Token, Option<Fault>),
}

impl Tokens for Replay {
    fn next(&mut self) -> (Token, Option<Fault>) {
        match self.terminals.next() {
            Some(terminal) => (Token { terminal: terminal.into(), start: 0, end: 0 }, None),
            None => (self.last.0, self.last.1.take()),
        }
    }
}
