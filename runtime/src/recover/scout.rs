//! Finds the next error some tokens before the parser gets there.
//!
//! Actions cannot be undone. So that a repair can still change the tokens just before an error,
//! a copy of the stack runs ahead, and the parser follows only at a distance.

use alloc::vec::Vec;

use super::parser::{Halt, Parser};
use crate::step::{Fed, Trial};

/// How many tokens before an error a repair can reach.
const WINDOW: usize = 64;

/// A token that cannot stand where it is.
pub struct Obstacle {
    /// How many good tokens the parser has still to take before it.
    pub offset: usize,
    /// The stack after those.
    pub stack: Vec<u32>,
}

/// Parses towards the next obstacle; `None` once the input is accepted.
pub fn advance(parser: &mut Parser<'_>) -> Result<Option<Obstacle>, Halt> {
    if parser.may_repair_earlier() {
        let mut obstacle = Obstacle { offset: 0, stack: parser.stack.clone() };
        loop {
            match step(parser, &mut obstacle) {
                Fed::Shifted if obstacle.offset == WINDOW => parser.take_tokens(1)?,
                Fed::Shifted => obstacle.offset += 1,
                Fed::Rejected => return Ok(Some(obstacle)),
                Fed::Accepted => break,
            }
        }
    }
    loop {
        match parser.take_token()? {
            Fed::Shifted => {}
            Fed::Accepted => return Ok(None),
            Fed::Rejected => return Ok(Some(Obstacle { offset: 0, stack: parser.stack.clone() })),
        }
    }
}

fn step(parser: &mut Parser<'_>, Obstacle { offset, stack }: &mut Obstacle) -> Fed {
    for terminal in parser.tables.terminals.readings(parser.tokens.peek(*offset).terminal) {
        let mut trial = Trial::new(&stack[..], stack.len(), &mut parser.pushed);
        let (fed, kept) = (trial.feed(parser.tables, terminal, |_| {}), trial.kept);
        if fed != Fed::Rejected {
            stack.truncate(kept);
            stack.extend_from_slice(&parser.pushed);
            return fed;
        }
    }
    Fed::Rejected
}
