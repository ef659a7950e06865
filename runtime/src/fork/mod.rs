//! Follows every reading from a fork until one is left.
//!
//! Undecided readings only recognise; the driver then makes the moves of the one that is left, and
//! goes on as a plain LR parser. This is the hybrid of McPeak and Necula's Elkhound (2004), with
//! Bison's deferred actions. The readings share their stacks in a `graph`, and `choice` decides
//! between those that meet again.
//!
//! Readings may take different tokens from the same text, so each has its own position, and the
//! one that is furthest behind goes first.

mod choice;
mod graph;

use alloc::format;
use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use self::graph::{Graph, NodeId};
use crate::error::ParseError;
use crate::event::Token;
use crate::id::TerminalId;
use crate::language::{Forks, Move, Verdict};
use crate::source::{Position, Read, Tokens};
use crate::step::Stack;
use crate::table::{Grammar, Tables};

/// The most tokens in one undecided stretch.
const MOST_TOKENS: usize = 500_000;
/// How often shared stacks are taken apart to find their tokens, at one position.
const MOST_SPLITS: usize = 64;

/// The readings of one undecided stretch. It is used again for the next.
pub struct Readings<G> {
    grammar: G,
    graph: Graph,
    /// The tops of the stacks that have yet to read their next token.
    frontier: Vec<(Position, NodeId)>,
    /// Those that were furthest behind, with their tokens.
    offers: Vec<(Read, NodeId)>,
    /// Those that are left at the end: the winner, or the ones that are stuck.
    tops: Vec<NodeId>,
    moves: Vec<Move>,
    passed_trivia: bool,
}

impl<G: Grammar> Readings<G> {
    /// It allocates nothing until there is a fork.
    pub fn new(grammar: G) -> Self {
        let (graph, frontier, offers, tops, moves) = Default::default();
        Self { grammar, graph, frontier, offers, tops, moves, passed_trivia: false }
    }

    /// Finds the next token for each of the `tops`.
    fn read(&mut self, stack: Stack<'_>, position: Position, tokens: &mut dyn Tokens) {
        let (grammar, trivia) = (self.grammar, tokens.trivia_count());
        let (mut done, mut splits, mut common) = (0, 0, None);
        while let Some(&top) = self.tops.get(done) {
            let (is_asked, is_divided) = (Cell::new(false), Cell::new(false));
            let graph = RefCell::new(&mut self.graph);
            let read = common.unwrap_or_else(|| {
                tokens.read(position, &|terminal| {
                    let answer = graph.borrow_mut().try_terminal(grammar, stack, top, terminal);
                    is_asked.set(true);
                    is_divided.set(is_divided.get() || answer.may_differ);
                    answer.is_taken
                })
            });
            self.passed_trivia |= tokens.trivia_count() > trivia;
            tokens.truncate_trivia(trivia);
            if is_divided.get() && splits < MOST_SPLITS {
                splits += 1;
                self.tops.remove(done);
                self.graph.split(top, &mut self.tops);
                continue;
            }
            common = Some(read).filter(|_| !is_asked.get());
            self.offers.push((read, top));
            done += 1;
        }
    }

    /// Gives each of the `offers` its token, those with the same one together.
    fn take(&mut self, stack: Stack<'_>) {
        let Tables { terminals, layout, .. } = self.grammar.tables();
        while let Some(&(Read { token, after }, _)) = self.offers.first() {
            let first = token.terminal;
            let is_same = |read: &Read| (read.token, read.after) == (token, after);
            for terminal in core::iter::once(first).chain(terminals.rival(first)) {
                let tops =
                    self.offers.iter().filter(|offer| is_same(&offer.0)).map(|offer| offer.1);
                let (token, mut after) = (Token { terminal, ..token }, after);
                if let Some(layout) = layout.as_ref().filter(|_| terminal != first) {
                    after.lines.last = layout.role(terminal);
                }
                self.graph.take(
                    self.grammar,
                    stack,
                    tops,
                    Read { token, after },
                    &mut self.frontier,
                );
            }
            self.offers.retain(|offer| !is_same(&offer.0));
        }
    }

    fn exceeded(&self, tables: &Tables<'_>, first: Token, count: usize) -> Option<ParseError> {
        let limit = tables.settings.depth_limit;
        if self.frontier.iter().any(|&(_, top)| self.graph.depth(top) > limit) {
            return Some(ParseError::too_deep(self.graph.last_token().span(), limit));
        }
        let problem = if count > MOST_TOKENS {
            format!("stays undecided for too long: the limit is {} tokens", MOST_TOKENS)
        } else {
            self.graph.exceeded()?
        };
        Some(ParseError::undecided(first.span(), &problem))
    }
}

impl<G: Grammar> Forks for Readings<G> {
    fn can_take(&mut self, stack: Stack<'_>, terminal: TerminalId) -> bool {
        let top = self.graph.restart(stack, Position::default());
        self.graph.try_terminal(self.grammar, stack, top, terminal).is_taken
    }

    fn follow(&mut self, stack: Stack<'_>, first: Read, tokens: &mut dyn Tokens) -> Verdict {
        let (grammar, top) = (self.grammar, self.graph.restart(stack, first.after));
        self.frontier.clear();
        self.tops.clear();
        self.tops.push(top);
        self.offers.push((first, top));
        self.passed_trivia = false;
        for count in 1.. {
            self.take(stack);
            if let Some(error) = self.exceeded(grammar.tables(), first.token, count) {
                return Verdict::Limit(error);
            }
            let Some(position) = self.frontier.iter().map(|entry| entry.0).min() else { break };
            self.tops.clear();
            let tops = &mut self.tops;
            self.frontier.retain(|&(at, top)| {
                tops.extend((at == position).then_some(top));
                at != position
            });
            if let ([top], [], []) = (&self.tops[..], &self.frontier[..], &self.graph.accepting[..])
            {
                if self.graph.is_linear(*top) {
                    return Verdict::Decided(position);
                }
            }
            self.read(stack, position, tokens);
        }
        let Some(winner) = self.graph.best_accepting(grammar) else { return Verdict::Stuck };
        self.tops.clear();
        self.tops.push(winner);
        Verdict::Accepted
    }

    fn passed_trivia(&self) -> bool {
        self.passed_trivia
    }

    fn moves(&mut self, stack: Stack<'_>, reading: usize) -> Option<&[Move]> {
        let count = self.tops.len();
        let top = self.graph.single_out(self.tops[reading % count], reading / count)?;
        let top = self.graph.finish_fused(self.grammar, stack, top);
        self.graph.write_moves(self.grammar, top, &mut self.moves);
        Some(&self.moves)
    }

    fn expects(&mut self, stack: Stack<'_>, terminal: TerminalId) -> bool {
        let Self { graph, tops, grammar, .. } = self;
        tops.iter().any(|&top| graph.try_terminal(*grammar, stack, top, terminal).is_taken)
    }
}
