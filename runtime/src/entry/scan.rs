//! The lexer alone.

use alloc::vec::Vec;

use crate::error::ParseError;
use crate::event::{Token, END};
use crate::external::{External, Lexeme, Terminal};
use crate::recover::{self, BuiltIn, Tokens};
use crate::table::{LexerTables, Terminals};

/// The input's tokens without the end, for tools that parse by other methods.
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
