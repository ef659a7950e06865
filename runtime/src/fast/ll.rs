//! The LL(1) driver.

use alloc::vec::Vec;

use super::frames::Frames;
use super::{Lexer, Stop};
use crate::event::{Frame, Sink, END};
use crate::step::Trial;
use crate::table::{LlSymbol, LlTables, Tables};

#[inline(always)]
pub fn run<L: Lexer, S: Sink>(
    tables: &Tables<'_>,
    ll: &LlTables<'_>,
    start: usize,
    lexer: &mut L,
    sink: &mut S,
) -> Result<(), Stop> {
    let lengths = &tables.productions.lengths;
    let depth_limit = tables.settings.depth_limit;
    let mut frames = Frames::new(depth_limit);
    let mut predictions = Predictions::new(ll.starts.get(start));
    let mut scratch = Vec::new();
    loop {
        let mut token = lexer.next(tables);
        if token.terminal >= tables.terminals.count {
            return Err(Stop::Rejected);
        }
        if tables.terminals.fallback(token.terminal).is_some() {
            let trial = Trial::new(&predictions.slots[..], predictions.height, &mut scratch);
            token.terminal = trial.settle_keyword(tables, token.terminal);
        }
        loop {
            match LlSymbol::decode(predictions.pop(), tables.terminals.count, lengths.len()) {
                LlSymbol::Rule(row) => match ll.predict.get(row + token.terminal) {
                    LlTables::EMPTY => {}
                    LlTables::ERROR => return Err(Stop::Rejected),
                    cell => {
                        let (length, consumes) = ll.read_header(cell);
                        predictions.extend(&ll.expansions[cell + 1..], length);
                        if consumes {
                            break;
                        }
                    }
                },
                LlSymbol::Reduce(production) => {
                    let right_side = (production, lengths.get(production));
                    frames.reduce(sink, right_side, (0, token.start), depth_limit)?;
                }
                LlSymbol::Terminal(terminal) if terminal != token.terminal => {
                    return Err(Stop::Rejected)
                }
                LlSymbol::Terminal(END) => return Ok(()),
                LlSymbol::Terminal(_) => break,
            }
        }
        frames.push(Frame::new(0, token.start, token.end), depth_limit)?;
        sink.shift(token);
    }
}

/// The symbols that are still to come, the next one on top and the end of the input at the bottom.
struct Predictions {
    slots: Vec<u32>,
    height: usize,
}

impl Predictions {
    #[inline(always)]
    fn new(start: usize) -> Self {
        let mut slots = Self::grown(Vec::new());
        slots[..2].copy_from_slice(&[END as u32, start as u32]);
        Self { slots, height: 2 }
    }

    #[cold]
    fn grown(mut slots: Vec<u32>) -> Vec<u32> {
        slots.resize((slots.len() * 2).max(64), 0);
        slots
    }

    #[inline(always)]
    fn pop(&mut self) -> usize {
        self.height -= 1;
        self.slots[self.height] as usize
    }

    /// Pushes the first `length` symbols. Whole chunks are copied, since a loop over the symbols
    /// would end with a mispredicted branch.
    #[inline(always)]
    fn extend(&mut self, symbols: &[u32], length: usize) {
        let mut copied = 0;
        loop {
            let at = self.height + copied;
            let Some(slots) = self.slots.get_mut(at..at + LlTables::CHUNK) else {
                self.slots = Self::grown(core::mem::take(&mut self.slots));
                continue;
            };
            slots.copy_from_slice(&symbols[copied..copied + LlTables::CHUNK]);
            copied += LlTables::CHUNK;
            if copied >= length {
                break;
            }
        }
        self.height += length;
    }
}
