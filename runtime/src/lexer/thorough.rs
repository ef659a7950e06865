//! The lexer's cold path: one match, with everything that the tables can ask for.
//!
//! Backing up to the longest match can take quadratic time, as in `/* /* /* …` where the comment
//! never closes. So after a long scan has failed, its states are remembered, and later scans stop
//! when they meet one (Reps, "Maximal-munch" tokenization in linear time, 1998).

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use super::closing;
use crate::error::Cause;
use crate::event::{Aside, END};
use crate::span::Span;
use crate::table::{Accept, Effect, LexerTables, SpecialRule};

/// States are remembered once in this many bytes, which bounds both the memory and the rescans.
const CHECKPOINT_SPACING: usize = 32;

/// Why some text is no token.
#[derive(Debug)]
pub enum Fault {
    Unmatched,
    /// It starts this terminal but does not complete it.
    Unfinished(usize),
    Unclosed {
        opening: Span,
        closing: String,
    },
    Rejected(String),
    /// The user's lexer failed.
    External(Cause),
}

/// The lexer's state beyond its position.
#[derive(Default)]
pub struct Memory {
    /// The modes that were pushed, each with the token that pushed it.
    modes: Vec<(usize, Span)>,
    /// Offsets with states from which nothing matches.
    hopeless: BTreeSet<(usize, usize)>,
    wary_until: usize,
    pub fault: Option<Fault>,
    /// The named skips.
    pub trivia: Vec<Aside>,
}

/// The outcome of running the DFA from one offset.
struct Scan {
    accept: Accept,
    accept_end: usize,
    last_state: usize,
    end: usize,
}

impl Memory {
    #[inline(always)]
    pub fn mode(&self) -> usize {
        self.modes.last().map_or(0, |&(mode, _)| mode)
    }

    /// Whether a token at `offset` could repeat a failed scan.
    #[inline(always)]
    pub fn is_wary_at(&self, offset: usize) -> bool {
        offset < self.wary_until
    }

    /// The token that entered the innermost mode other than the main one.
    pub fn open_mode(&self) -> Option<Span> {
        self.modes.iter().rev().find(|(mode, _)| *mode != 0).map(|&(_, opening)| opening)
    }

    /// Reads one match at `start`, and gives its terminal unless it is skipped, and its end.
    #[cold]
    pub fn read(
        &mut self,
        tables: &LexerTables<'_>,
        terminal_count: usize,
        input: &str,
        start: usize,
    ) -> (Option<usize>, usize) {
        if start == input.len() {
            return (Some(END), start);
        }
        let scan = self.scan(tables, terminal_count, input, start);
        let end = scan.accept_end;
        let read = match scan.accept {
            Accept::Token(terminal) => Ok((Some(terminal), end)),
            Accept::Word(word) => {
                Ok((Some(tables.keywords.find(input.as_bytes(), start, end, word)), end))
            }
            Accept::Skip => Ok((None, end)),
            Accept::Special(index) => {
                self.finish(tables, &tables.special_rules[index], input, Span::new(start, end))
            }
            Accept::Nothing => Err(self.unmatched(tables, input, start, &scan)),
        };
        read.unwrap_or_else(|(fault, end)| {
            self.fault = Some(fault);
            (Some(terminal_count), end)
        })
    }

    fn scan(
        &mut self,
        tables: &LexerTables<'_>,
        terminal_count: usize,
        input: &str,
        start: usize,
    ) -> Scan {
        let anchored = tables.anchored_start.filter(|_| start == 0);
        let last_state = anchored.unwrap_or_else(|| tables.starts.get(self.mode()));
        let mut scan = Scan { accept: Accept::Nothing, accept_end: start, last_state, end: start };
        let mut checkpoints = Vec::new();
        for character in input[start..].chars() {
            let next = tables.rows.get(scan.last_state + tables.column_of(character));
            if next == LexerTables::DEAD {
                break;
            }
            let block = scan.end / CHECKPOINT_SPACING;
            scan.last_state = next;
            scan.end += character.len_utf8();
            let cell = tables.rows.get(next + LexerTables::ACCEPT_COLUMN);
            let accept = Accept::decode(cell, terminal_count);
            if accept != Accept::Nothing {
                (scan.accept, scan.accept_end) = (accept, scan.end);
                checkpoints.clear();
            } else if scan.end / CHECKPOINT_SPACING != block && scan.accept != Accept::Nothing {
                if self.hopeless.contains(&(scan.end, next)) {
                    break;
                }
                checkpoints.push((scan.end, next));
            }
        }
        if !self.is_wary_at(start) {
            self.hopeless.clear();
        }
        if checkpoints.len() > 1 {
            self.wary_until = self.wary_until.max(scan.end);
            self.hopeless.extend(checkpoints);
        }
        scan
    }

    /// Bad text takes in all that was scanned, or else all the characters that start no token.
    fn unmatched(
        &self,
        tables: &LexerTables<'_>,
        input: &str,
        start: usize,
        scan: &Scan,
    ) -> (Fault, usize) {
        if scan.end > start {
            return match tables.rows.get(scan.last_state + LexerTables::GOAL_COLUMN) {
                0 => (Fault::Unmatched, scan.end),
                goal => (Fault::Unfinished(goal), scan.end),
            };
        }
        let state = tables.starts.get(self.mode());
        let starts_token =
            |next| tables.rows.get(state + tables.column_of(next)) != LexerTables::DEAD;
        (Fault::Unmatched, input[start..].find(starts_token).map_or(input.len(), |at| start + at))
    }

    /// Carries out a special rule whose opening, or whole text, is `matched`.
    fn finish(
        &mut self,
        tables: &LexerTables<'_>,
        rule: &SpecialRule,
        input: &str,
        matched: Span,
    ) -> Result<(Option<usize>, usize), (Fault, usize)> {
        let end = closing::find_end(tables, rule, input, matched)
            .map_err(|closing| (Fault::Unclosed { opening: matched, closing }, input.len()))?;
        if rule.pops {
            self.modes.pop();
        }
        if let Some(mode) = rule.pushes {
            self.modes.push((mode, Span::new(matched.start, end)));
        }
        match rule.effect {
            Effect::Token(terminal) => Ok((Some(terminal), end)),
            Effect::Skip => Ok((None, end)),
            Effect::Trivia(kind) => {
                self.trivia.push(Aside::trivia(kind, matched.start, end));
                Ok((None, end))
            }
            Effect::Reject(message) => {
                Err((Fault::Rejected(tables.texts.get(message).into()), end))
            }
        }
    }
}
