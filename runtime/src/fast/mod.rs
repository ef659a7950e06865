//! The fast drivers, which are instantiated for each grammar with its lexer and sink inlined.
//!
//! They trust default reductions, so by the time they see an error they may have reduced too much
//! to say what was expected. They only report that the input is wrong; `recover` finds out how.

mod frames;
mod ll;
mod lr;

use crate::error::Cause;
use crate::event::{Sink, Token};
use crate::lexer::{Cursor, Memory};
use crate::span::Span;
use crate::table::{Grammar, Method, Tables};

/// Why a fast driver stopped. It carries no details, so that the hot loop gathers none.
pub enum Stop {
    Rejected,
    TooDeep(Span),
    Action(Cause, Span),
}

/// Where a fast driver gets its tokens.
pub trait Lexer {
    fn next(&mut self, tables: &Tables<'_>) -> Token;
}

impl Lexer for (Cursor<'_>, &mut Memory) {
    #[inline(always)]
    fn next(&mut self, tables: &Tables<'_>) -> Token {
        self.0.next(tables.own_lexer(), tables.terminals.count, self.1)
    }
}

/// The lexer and the sink are passed by value so that they can live in registers.
#[inline(never)]
pub fn run<G: Grammar, L: Lexer, S: Sink>(
    grammar: G,
    start: usize,
    lexer: L,
    sink: S,
) -> Result<S, Stop> {
    let (tables, mut lexer, mut sink) = (grammar.tables(), lexer, sink);
    match &tables.method {
        Method::Lr(lr) => lr::run(tables, lr, start, &mut lexer, &mut sink)?,
        Method::Ll(ll) => ll::run(tables, ll, start, &mut lexer, &mut sink)?,
    }
    Ok(sink)
}
