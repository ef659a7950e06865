//! Where the careful driver gets its tokens, with as much lookahead as recovery asks for.

use alloc::collections::VecDeque;

use crate::event::{Token, END};
use crate::lexer::{Cursor, Fault, Memory};
use crate::span::Span;
use crate::table::LexerTables;

/// A lexer: the built-in one or the user's.
pub trait Tokens {
    /// The next token, and the reason if it is none.
    fn next(&mut self) -> (Token, Option<Fault>);

    /// The token that entered a lexer mode which is still open.
    fn open_mode(&self) -> Option<Span> {
        None
    }
}

pub struct BuiltIn<'a> {
    tables: &'a LexerTables<'a>,
    terminal_count: usize,
    cursor: Cursor<'a>,
    pub memory: Memory,
}

impl<'a> BuiltIn<'a> {
    pub fn new(tables: &'a LexerTables<'a>, terminal_count: usize, input: &'a str) -> Self {
        Self {
            tables,
            terminal_count,
            cursor: Cursor::new(tables, input),
            memory: Memory::default(),
        }
    }
}

impl Tokens for BuiltIn<'_> {
    fn next(&mut self) -> (Token, Option<Fault>) {
        let token = self.cursor.next(self.tables, self.terminal_count, &mut self.memory);
        (token, self.memory.fault.take())
    }

    fn open_mode(&self) -> Option<Span> {
        self.memory.open_mode()
    }
}

/// The tokens that have been read and not yet used.
pub struct Lookahead<'a> {
    pub source: &'a mut dyn Tokens,
    queue: VecDeque<Token>,
    /// One for each piece of bad text in the queue that has not been reported.
    faults: VecDeque<Fault>,
}

impl<'a> Lookahead<'a> {
    pub fn new(source: &'a mut dyn Tokens) -> Self {
        Self { source, queue: VecDeque::new(), faults: VecDeque::new() }
    }

    /// The token that is `offset` places ahead; the end stands in every place after the last.
    #[inline]
    pub fn peek(&mut self, offset: usize) -> Token {
        while offset >= self.queue.len() {
            if let Some(&end) = self.queue.back().filter(|last| last.terminal == END) {
                return end;
            }
            let (token, fault) = self.source.next();
            self.queue.push_back(token);
            if let Some(fault) = fault {
                self.faults.push_back(fault);
            }
        }
        self.queue[offset]
    }

    /// Drops the token at offset 0, which has been peeked and is not the end.
    pub fn advance(&mut self) {
        self.queue.pop_front();
    }

    /// The reason for the first piece of bad text that has not been asked about.
    pub fn take_fault(&mut self) -> Option<Fault> {
        self.faults.pop_front()
    }
}
