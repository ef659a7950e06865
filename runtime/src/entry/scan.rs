//! The lexer and the error messages alone, for tools that parse by other methods.

use alloc::vec::Vec;

use crate::error::{ParseError, TokenName};
use crate::event::{Token, END};
use crate::external::{External, Lexeme, Terminal};
use crate::recover::{self, BuiltIn, Tokens};
use crate::table::{LexerTables, Terminals};

/// The input's tokens without the end.
pub fn scan(
    lexer: &LexerTables<'_>,
    terminals: &Terminals<'_>,
    input: &str,
) -> Result<Vec<Token>, ParseError> {
    collect(&mut BuiltIn::new(lexer, terminals.count, input), terminals, input)
}

/// As [`scan`], for the user's tokens.
pub fn scan_external<T: Terminal>(
    lexemes: impl Iterator<Item = impl Lexeme<T>>,
    terminals: &Terminals<'_>,
    input: &str,
) -> Result<Vec<Token>, ParseError> {
    collect(&mut External::new(terminals.count, input, lexemes, None), terminals, input)
}

/// The error for a token that cannot stand where it does.
pub fn unexpected(terminals: &Terminals<'_>, input: &str, token: Token) -> ParseError {
    recover::syntax_error(terminals, input, token, Vec::new()).located(input)
}

/// Adds what could have stood there to an error of [`scan`] or [`unexpected`].
pub fn expecting(terminals: &Terminals<'_>, error: ParseError, expected: &[usize]) -> ParseError {
    let names = expected.iter().map(|&terminal| TokenName::of(terminals, terminal));
    match error.found().cloned() {
        Some(found) => error.with_tokens(found, names.collect()),
        None => error,
    }
}

fn collect(
    source: &mut dyn Tokens,
    terminals: &Terminals<'_>,
    input: &str,
) -> Result<Vec<Token>, ParseError> {
    let mut tokens = Vec::new();
    loop {
        match source.next() {
            (token, Some(fault)) => {
                let error = recover::lexical_error(terminals, input, token, fault, Vec::new());
                return Err(error.located(input));
            }
            (token, None) if token.terminal == END => return Ok(tokens),
            (token, None) => tokens.push(token),
        }
    }
}
