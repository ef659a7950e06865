//! The LR driver.

use super::frames::{Frames, Next};
use super::{Aids, Stop};
use crate::event::{Frame, Sink, Token};
use crate::id::{StartId, StateId, TerminalId};
use crate::language::{Forks, Verdict};
use crate::source::{Position, Read, Stream, Tokens};
use crate::step::{Stack, Stacks};
use crate::table::{Grammar, LrAction, LrTables};

/// The states of the stack: that before each frame, and then the current one.
#[derive(Clone, Copy)]
struct States<'a> {
    frames: &'a [Frame],
    top: StateId,
}

impl States<'_> {
    #[inline(always)]
    fn height(self) -> usize {
        self.frames.len() + 1
    }
}

impl Stacks for States<'_> {
    #[inline(always)]
    fn top(&self, stack: usize) -> StateId {
        self.frames.get(stack - 1).map_or(self.top, |frame| StateId(frame.state as usize))
    }
}

#[inline(always)]
pub fn run<G: Grammar, S: Sink>(
    aids: &Aids<G, impl Forks>,
    lr: &LrTables<'_>,
    start: StartId,
    tokens: &mut impl Stream,
    sink: &mut S,
) -> Result<(), Stop> {
    let tables = aids.grammar.tables();
    let mut frames = Frames::new(tables);
    let mut state = lr.start(start);
    'tokens: loop {
        let states = States { frames: frames.all(), top: state };
        let can_take = move |terminal: TerminalId| {
            terminal != tables.terminals.bad_text()
                && match lr.action(states.top, terminal) {
                    LrAction::Shift(_) | LrAction::ShiftReduce(_) => true,
                    LrAction::Error => false,
                    _ => aids.can_take(states, states.height(), terminal),
                }
        };
        let token = tokens.next(can_take);
        if token.terminal >= tables.terminals.bad_text() {
            return Err(Stop::Rejected);
        }
        let has_rival = tables.terminals.rival(token.terminal).is_some_and(can_take);
        loop {
            let frame = Frame::new(state, token.start, token.end);
            let (mut production, is_shifted) = match lr.action(state, token.terminal) {
                _ if has_rival => break,
                LrAction::Shift(next) => {
                    frames.push(tables, frame)?;
                    sink.shift(token);
                    state = next;
                    continue 'tokens;
                }
                LrAction::ShiftReduce(production) => {
                    frames.push(tables, frame)?;
                    sink.shift(token);
                    (production, true)
                }
                LrAction::Reduce(production) => (production, false),
                LrAction::Fork(_) => break,
                LrAction::Accept => return Ok(()),
                LrAction::Error => return Err(Stop::Rejected),
            };
            state = loop {
                let next = Next { state, start: token.start };
                let below = frames.reduce(tables, sink, production, next)?;
                match lr.goto(below, tables.productions.rule(production)) {
                    LrAction::Shift(next) => break next,
                    LrAction::ShiftReduce(next) => production = next,
                    _ => return Err(Stop::Rejected),
                }
            };
            if is_shifted {
                continue 'tokens;
            }
        }
        let fork = Fork { frames, state, token };
        match tokens.lend(|tokens, position| fork.follow(aids, tokens, position, sink))? {
            Some(decided) => (frames, state) = decided,
            None => return Ok(()),
        }
    }
}

/// The driver where it has more than one thing to do with a token.
struct Fork {
    frames: Frames,
    state: StateId,
    token: Token,
}

impl Fork {
    /// Makes the moves of the reading that is left; `None` if that ends the input.
    #[inline(never)]
    fn follow<G: Grammar>(
        self,
        aids: &Aids<G, impl Forks>,
        tokens: &mut dyn Tokens,
        position: &mut Position,
        sink: &mut impl Sink,
    ) -> Result<Option<(Frames, StateId)>, Stop> {
        let Self { mut frames, mut state, token } = self;
        let (tables, forks) = (aids.grammar.tables(), &mut *aids.forks.borrow_mut());
        let states = States { frames: frames.all(), top: state };
        let stack = Stack { states: &states, height: states.height() };
        let end = match forks.follow(stack, Read { token, after: *position }, tokens) {
            Verdict::Decided(end) => Some(end),
            Verdict::Accepted => None,
            Verdict::Stuck => return Err(Stop::Rejected),
            Verdict::Limit(error) => return Err(Stop::Undecided(error)),
        };
        let (passed_trivia, moves) =
            (forks.passed_trivia(), forks.moves(stack, 0).unwrap_or_default());
        if passed_trivia {
            let shifts = moves.iter().filter(|each| each.production.is_none());
            let terminals = shifts.map(|shift| shift.token.terminal);
            for terminal in terminals.chain(end.is_none().then_some(TerminalId::END)).skip(1) {
                *position = tokens.read_again(*position, terminal).after;
            }
        }
        for each in moves {
            let token = each.token;
            if let Some(production) = each.production {
                frames.reduce(tables, sink, production, Next { state, start: token.start })?;
            } else {
                frames.push(tables, Frame::new(state, token.start, token.end))?;
                sink.shift(token);
            }
            state = each.state.unwrap_or(state);
        }
        *position = end.unwrap_or(*position);
        Ok(end.map(|_| (frames, state)))
    }
}
