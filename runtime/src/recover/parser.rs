//! The careful driver's state, and the moves that every kind of recovery is made of.

use alloc::vec::Vec;

use super::tokens::{Lookahead, Tokens};
use super::OnError;
use crate::error::{ErrorKind, ParseError};
use crate::event::{Frame, Sink, Token};
use crate::id::Goal;
use crate::step::{initial_stack, Fed, Step, Trial};
use crate::table::{Method, Tables};

/// The steps that all searches of one parse may take, and what each good token adds.
const FIRST_FUEL: usize = 3_000_000;
const FUEL_PER_TOKEN: usize = 16;

/// The parse cannot go on. The reason is among the errors.
pub struct Halt;

/// A place where an LL parser could have shifted `error`, with the stack that would have resulted.
/// An LR parser needs none: the states of such places are still on its stack.
pub struct Checkpoint {
    pub frame_count: usize,
    pub kept: usize,
    pub pushed: Vec<u32>,
}

pub struct Parser<'a> {
    pub tables: &'a Tables<'a>,
    pub input: &'a str,
    pub tokens: Lookahead<'a>,
    pub sink: &'a mut dyn Sink,
    pub stack: Vec<u32>,
    pub frames: Vec<Frame>,
    pub checkpoints: Vec<Checkpoint>,
    pub errors: Vec<ParseError>,
    pub fuel: usize,
    /// What the last trial pushed, and its steps.
    pub pushed: Vec<u32>,
    pub steps: Vec<Step>,
    on_error: OnError,
}

impl<'a> Parser<'a> {
    pub fn new(
        tables: &'a Tables<'a>,
        Goal { input, start }: Goal<'a>,
        tokens: &'a mut dyn Tokens,
        sink: &'a mut dyn Sink,
        on_error: OnError,
    ) -> Self {
        Self {
            tables,
            input,
            tokens: Lookahead::new(tokens),
            sink,
            stack: initial_stack(tables, start.0),
            frames: Vec::new(),
            checkpoints: Vec::new(),
            errors: Vec::new(),
            fuel: FIRST_FUEL,
            pushed: Vec::new(),
            steps: Vec::new(),
            on_error,
        }
    }

    pub fn report(&mut self, error: ParseError) -> Result<(), Halt> {
        let limit = self.tables.settings.error_limit;
        if self.errors.len() >= limit && self.on_error == OnError::Recover {
            self.errors.push(ParseError::too_many(self.tokens.peek(0).span(), limit));
            return Err(Halt);
        }
        self.errors.push(error);
        match self.on_error {
            OnError::Stop => Err(Halt),
            OnError::Recover => Ok(()),
        }
    }

    /// Tries `terminal` on the lowest `height` entries of the stack, and gives how many it keeps.
    #[inline]
    pub fn try_terminal(&mut self, height: usize, terminal: usize) -> (Fed, usize) {
        let steps = &mut self.steps;
        steps.clear();
        let mut trial = Trial::new(&self.stack[..], height, &mut self.pushed);
        (trial.feed(self.tables, terminal, |step| steps.push(step)), trial.kept)
    }

    /// Whether the next error, if there is one, could get a repair that starts before it.
    pub fn may_repair_earlier(&self) -> bool {
        let Tables { settings, terminals, .. } = self.tables;
        self.on_error == OnError::Recover
            && settings.searches_repairs
            && terminals.error.is_none()
            && self.errors.len() < settings.error_limit
    }

    /// Shifts the next token of the input, unless it cannot stand here.
    pub fn take_token(&mut self) -> Result<Fed, Halt> {
        let token = self.tokens.peek(0);
        for terminal in self.tables.terminals.readings(token.terminal) {
            let (fed, kept) = self.try_terminal(self.stack.len(), terminal);
            if fed != Fed::Rejected {
                self.fuel = self.fuel.saturating_add(FUEL_PER_TOKEN);
                self.commit(kept, |parser| parser.shift(Token { terminal, ..token }))?;
                return Ok(fed);
            }
        }
        Ok(Fed::Rejected)
    }

    /// Shifts tokens that are known to be good.
    pub fn take_tokens(&mut self, count: usize) -> Result<(), Halt> {
        (0..count).try_for_each(|_| self.take_token().map(drop))
    }

    /// Carries out the last trial; `shift` supplies its token.
    #[inline]
    pub fn commit(
        &mut self,
        kept: usize,
        mut shift: impl FnMut(&mut Self) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let mut checkpoint = self.checkpoint();
        self.replace_stack(kept);
        for index in 0..self.steps.len() {
            if let Some((_, mut checkpoint)) = checkpoint.take_if(|(after, _)| *after == index) {
                checkpoint.frame_count = self.frames.len();
                self.checkpoints.extend(Some(checkpoint).filter(|new| new.kept <= kept));
            }
            match self.steps[index] {
                Step::Shift => shift(self)?,
                Step::Reduce(production) => self.reduce(production)?,
            }
        }
        Ok(())
    }

    /// Leaves the lowest `kept` entries of the stack, with those of the last trial on them.
    pub fn replace_stack(&mut self, kept: usize) {
        self.stack.truncate(kept);
        self.stack.extend_from_slice(&self.pushed);
        while self.checkpoints.pop_if(|checkpoint| checkpoint.kept > kept).is_some() {}
    }

    /// If `error` could stand in for the token of the last trial: after how many of its steps.
    #[inline]
    fn checkpoint(&self) -> Option<(usize, Checkpoint)> {
        let (Method::Ll(_), Some(error)) = (&self.tables.method, self.tables.terminals.error)
        else {
            return None;
        };
        let (mut pushed, mut shared, mut agrees) = (Vec::new(), 0, true);
        let mut trial = Trial::new(&self.stack[..], self.stack.len(), &mut pushed);
        let fed = trial.feed(self.tables, error, |step| {
            if step != Step::Shift {
                agrees &= self.steps.get(shared) == Some(&step);
                shared += 1;
            }
        });
        let kept = trial.kept;
        (fed == Fed::Shifted && agrees)
            .then_some((shared, Checkpoint { frame_count: 0, kept, pushed }))
    }

    fn shift(&mut self, token: Token) -> Result<(), Halt> {
        self.push_frame(Frame::new(0, token.start, token.end))?;
        self.sink.shift(token);
        self.tokens.advance();
        Ok(())
    }

    pub fn invent(&mut self, terminal: usize) -> Result<(), Halt> {
        let frame = self.empty_frame();
        self.push_frame(frame)?;
        self.sink.invent(terminal);
        Ok(())
    }

    /// Passes over the next token, which is not the end.
    pub fn skip(&mut self) -> Token {
        let token = self.tokens.peek(0);
        self.sink.skip(token);
        self.tokens.advance();
        token
    }

    pub fn reduce(&mut self, production: usize) -> Result<(), Halt> {
        let base = self.frames.len() - self.tables.productions.lengths.get(production);
        let whole = self.frames_from(base);
        if base == self.frames.len() {
            self.check_depth(whole)?;
        }
        let result = self.sink.reduce(production, &self.frames[base..], whole);
        self.truncate_frames(base);
        self.frames.push(whole);
        result.or_else(|cause| {
            self.report(ParseError::caused_by(ErrorKind::Action, whole.span(), cause))
        })
    }

    /// One frame for all from the one at `base` on.
    pub fn frames_from(&mut self, base: usize) -> Frame {
        match (self.frames.get(base), self.frames.last()) {
            (Some(first), Some(last)) => Frame { end: last.end, ..*first },
            _ => self.empty_frame(),
        }
    }

    pub fn truncate_frames(&mut self, count: usize) {
        self.frames.truncate(count);
        while self.checkpoints.pop_if(|checkpoint| checkpoint.frame_count > count).is_some() {}
    }

    fn empty_frame(&mut self) -> Frame {
        let end = self.frames.last().map_or(0, |last| last.end as usize);
        Frame::new(0, self.tokens.peek(0).start, end)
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
            return Err(Halt);
        }
        Ok(())
    }
}
