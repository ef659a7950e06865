//! Tells the sink what the careful driver has settled on, and keeps the frames and the errors.

use alloc::vec::Vec;

use super::describe::opening_of;
use super::trail::{Deed, Turn};
use crate::error::{ErrorKind, ParseError};
use crate::event::{Frame, Sink, Token};
use crate::id::{ProductionId, StateId, TerminalId};
use crate::span::Span;
use crate::step::Step;
use crate::table::{Role, Tables};

/// The parse cannot go on from this offset. The reason is among the errors.
pub struct Halt(pub usize);

/// A frame whose token opens one of the layout's brackets or blocks.
#[derive(Clone, Copy)]
pub struct Opener {
    pub frame: usize,
    pub terminal: TerminalId,
}

#[derive(Clone, Copy)]
struct Invented {
    frame: usize,
    terminal: TerminalId,
    error: usize,
}

pub struct Follower<'a> {
    tables: &'a Tables<'a>,
    input: &'a str,
    pub sink: &'a mut dyn Sink,
    pub frames: Vec<Frame>,
    pub openers: Vec<Opener>,
    pub errors: Vec<ParseError>,
    /// The token that comes next, as far as that is known.
    pub next: Span,
    /// The lowest that the frames have been since this was last set.
    pub low_water: usize,
    /// The index of the error whose repair is being made.
    pub repairing: usize,
    /// The invented tokens that are still frames.
    invented: Vec<Invented>,
}

impl<'a> Follower<'a> {
    pub fn new(tables: &'a Tables<'a>, input: &'a str, sink: &'a mut dyn Sink) -> Self {
        let (frames, openers, errors, next, invented) = Default::default();
        Self {
            tables,
            input,
            sink,
            frames,
            openers,
            errors,
            next,
            low_water: 0,
            repairing: 0,
            invented,
        }
    }

    pub fn is_full(&self) -> bool {
        self.errors.len() >= self.tables.settings.error_limit
    }

    pub fn report(&mut self, error: ParseError) -> Result<(), Halt> {
        if self.is_full() {
            self.errors.push(ParseError::too_many(self.next, self.tables.settings.error_limit));
            return Err(Halt(self.next.start));
        }
        self.errors.push(error);
        Ok(())
    }

    #[inline]
    pub fn play(&mut self, turn: Turn, steps: impl Iterator<Item = Step>) -> Result<(), Halt> {
        let token = turn.token;
        self.next = token.span();
        if turn.deed == Deed::Skip {
            self.sink.skip(token);
            self.next.start = token.end;
        }
        for step in steps {
            match step {
                Step::Reduce(production) => self.reduce(production)?,
                Step::Shift if turn.deed == Deed::Invent => {
                    self.invented.push(Invented {
                        frame: self.frames.len(),
                        terminal: token.terminal,
                        error: self.repairing,
                    });
                    self.invent(token.terminal)?
                }
                Step::Shift => self.shift(token)?,
            }
        }
        Ok(())
    }

    fn shift(&mut self, token: Token) -> Result<(), Halt> {
        self.push_token(token.terminal, Frame::new(StateId::default(), token.start, token.end))?;
        self.sink.shift(token);
        self.next.start = token.end;
        Ok(())
    }

    pub fn invent(&mut self, terminal: TerminalId) -> Result<(), Halt> {
        self.push_token(terminal, self.frames_from(self.frames.len()))?;
        self.sink.invent(terminal);
        Ok(())
    }

    fn push_token(&mut self, terminal: TerminalId, frame: Frame) -> Result<(), Halt> {
        if let Some(layout) = &self.tables.layout {
            if layout.is_indent(terminal) || layout.role(terminal).has(Role::OPENS) {
                self.openers.push(Opener { frame: self.frames.len(), terminal });
            } else if layout.is_dedent(terminal) || layout.role(terminal).has(Role::CLOSES) {
                self.openers.pop();
            }
        }
        self.push_frame(frame)
    }

    pub fn reduce(&mut self, production: ProductionId) -> Result<(), Halt> {
        let base = self.frames.len() - self.tables.productions.length(production);
        let whole = self.frames_from(base);
        if base == self.frames.len() {
            self.check_depth(whole)?;
        }
        self.note_unclosed(base);
        let result = self.sink.reduce(production, &self.frames[base..], whole);
        self.truncate_frames(base);
        self.frames.push(whole);
        for opener in self.openers.iter_mut().rev().take_while(|opener| opener.frame > base) {
            opener.frame = base;
        }
        result.or_else(|cause| {
            self.report(ParseError::caused_by(ErrorKind::Action, whole.span(), cause))
        })
    }

    /// Tells the errors which openings their invented closers belong to, in the production whose
    /// frames start at `base`.
    fn note_unclosed(&mut self, base: usize) {
        let first = self.invented.partition_point(|invented| invented.frame < base);
        for invented in &self.invented[first..] {
            let before = &self.frames[base..invented.frame];
            let is_last = invented.frame + 1 == self.frames.len();
            let description = self.tables.terminals.descriptions.get(invented.terminal.0);
            if let Some(opening) = opening_of(description, self.input, before, is_last) {
                self.errors[invented.error].add_unclosed(opening);
            }
        }
    }

    /// One frame for all from the one at `base` on.
    pub fn frames_from(&self, base: usize) -> Frame {
        let end = self.frames.last().map_or(0, |last| last.end);
        let empty = || Frame::new(StateId::default(), self.next.start, 0);
        Frame { end, ..self.frames.get(base).copied().unwrap_or_else(empty) }
    }

    pub fn truncate_frames(&mut self, count: usize) {
        self.frames.truncate(count);
        while self.invented.pop_if(|invented| invented.frame >= count).is_some() {}
        self.low_water = self.low_water.min(count);
    }

    pub fn push_frame(&mut self, frame: Frame) -> Result<(), Halt> {
        self.check_depth(frame)?;
        self.frames.push(frame);
        Ok(())
    }

    fn check_depth(&mut self, frame: Frame) -> Result<(), Halt> {
        let limit = self.tables.settings.depth_limit;
        if self.frames.len() >= limit {
            self.errors.push(ParseError::too_deep(frame.span(), limit));
            return Err(Halt(self.next.start));
        }
        Ok(())
    }
}
