//! The LR driver.

use alloc::vec::Vec;

use super::frames::Frames;
use super::{Lexer, Stop};
use crate::event::{Frame, Sink};
use crate::step::Trial;
use crate::table::{LrAction, LrTables, Tables};

#[inline(always)]
pub fn run<L: Lexer, S: Sink>(
    tables: &Tables<'_>,
    lr: &LrTables<'_>,
    start: usize,
    lexer: &mut L,
    sink: &mut S,
) -> Result<(), Stop> {
    let productions = &tables.productions;
    let decode = |cell| LrAction::decode(cell, productions.lengths.len());
    let depth_limit = tables.settings.depth_limit;
    let mut frames = Frames::new(depth_limit);
    let mut state = lr.starts.get(start);
    let mut scratch = Vec::new();
    loop {
        let mut token = lexer.next(tables);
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
