//! The fast LR driver.
//!
//! It trusts default reductions, so by the time it sees an error it may have reduced too much to
//! say what was expected. It only reports that the input is wrong; `recover` finds out how.

use alloc::vec::Vec;

use crate::event::{Frame, Frames, Sink, Stop};
use crate::lexer::{Cursor, Memory};
use crate::step::Trial;
use crate::table::{LexerTables, LrAction, LrTables, Tables};

#[inline(always)]
pub fn run<S: Sink>(
    (tables, lexer, lr): (&Tables<'_>, &LexerTables<'_>, &LrTables<'_>),
    input: &str,
    start: usize,
    memory: &mut Memory,
    sink: &mut S,
) -> Result<(), Stop> {
    let productions = &tables.productions;
    let decode = |cell| LrAction::decode(cell, productions.lengths.len());
    let depth_limit = tables.settings.depth_limit;
    let mut cursor = Cursor::new(lexer, input);
    let mut frames = Frames::new(depth_limit);
    let mut state = lr.starts.get(start);
    let mut scratch = Vec::new();
    loop {
        let mut token = cursor.next(lexer, tables.terminals.count, memory);
        if token.terminal >= tables.terminals.count {
            return Err(Stop::Rejected);
        }
        if tables.terminals.fallback(token.terminal).is_some() {
            let mut trial = Trial::new(frames.all(), frames.all().len(), &mut scratch);
            trial.push(state);
            token.terminal = trial.settle_keyword(tables, token.terminal);
        }
        loop {
            let frame = Frame::new(state, token.start, token.end);
            let (mut production, is_shifted) = match decode(lr.rows.action(state, token.terminal)) {
                LrAction::Shift(next) => {
                    frames.push(frame, depth_limit)?;
                    sink.shift(token);
                    state = next;
                    break;
                }
                LrAction::ShiftReduce(production) => {
                    frames.push(frame, depth_limit)?;
                    sink.shift(token);
                    (production, true)
                }
                LrAction::Reduce(production) => (production, false),
                LrAction::Accept => return Ok(()),
                LrAction::Error => return Err(Stop::Rejected),
            };
            state = loop {
                let right_side = (production, productions.lengths.get(production));
                let rule = productions.rules.get(production);
                let below = frames.reduce(sink, right_side, (state, token.start), depth_limit)?;
                match decode(lr.rows.goto(below, rule)) {
                    LrAction::Shift(next) => break next,
                    LrAction::ShiftReduce(next) => production = next,
                    _ => return Err(Stop::Rejected),
                }
            };
            if is_shifted {
                break;
            }
        }
    }
}
