//! The careful driver, which explains errors and recovers from them, under every algorithm.
//!
//! It tries each token before it acts on it, so an error finds the stack as the last good token
//! left it. From there it takes the first way on that works: an `error` production, a cheapest
//! repair, or panic mode. All work is counted in steps, so results are the same on any machine.

mod completion;
mod describe;
mod earlier;
mod error_symbol;
mod forest;
mod panic;
mod parser;
mod rank;
mod repair;
mod scout;
mod search;
mod tokens;

use alloc::vec::Vec;

pub use self::describe::{lexical_error, syntax_error};
use self::parser::{Halt, Parser};
pub use self::tokens::{BuiltIn, Tokens};
use crate::error::ParseError;
use crate::event::{Sink, LONGEST_INPUT};
use crate::id::Goal;
use crate::table::Tables;

/// What a parse does after an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnError {
    /// It ends with that error.
    Stop,
    /// It lists the error and goes on.
    Recover,
}

pub struct Outcome {
    pub errors: Vec<ParseError>,
    /// Where the driver gave up, if the sink does not hold a whole start rule.
    pub stopped_at: Option<usize>,
}

pub fn check_length(input: &str) -> Result<(), ParseError> {
    if input.len() > LONGEST_INPUT {
        return Err(ParseError::too_long(input.len(), LONGEST_INPUT));
    }
    Ok(())
}

pub fn run(
    tables: &Tables<'_>,
    Goal { input, start }: Goal<'_>,
    tokens: &mut dyn Tokens,
    sink: &mut dyn Sink,
    on_error: OnError,
) -> Outcome {
    if let Err(error) = check_length(input) {
        return Outcome { errors: core::iter::once(error).collect(), stopped_at: Some(0) };
    }
    let mut parser = Parser::new(tables, Goal { input, start }, tokens, sink, on_error);
    let stopped_at = drive(&mut parser).err().map(|Halt| parser.tokens.peek(0).start);
    let mut errors = parser.errors;
    ParseError::locate_all(&mut errors, input);
    Outcome { errors, stopped_at }
}

fn drive(parser: &mut Parser<'_>) -> Result<(), Halt> {
    while let Some(obstacle) = scout::advance(parser)? {
        let error = describe::rejection(parser, &obstacle);
        parser.report(error)?;
        if !error_symbol::resume(parser)? && !repair::resume(parser, obstacle.offset)? {
            parser.take_tokens(obstacle.offset)?;
            panic::resume(parser)?;
        }
    }
    Ok(())
}
