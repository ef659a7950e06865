//! The lexer's cold path: one match, with everything that the tables can ask for.
//!
//! Backing up to the longest match can take quadratic time, as in `/* /* /* …` where the comment
//! never closes. So after a long scan has failed, its states are remembered, and later scans stop
//! when they meet one (Reps, "Maximal-munch" tokenization in linear time, 1998).

use alloc::vec::Vec;

use super::bad_text::{self, Fault};
use super::closing;
use crate::event::{Aside, END};
use crate::span::Span;
use crate::table::{Accept, Effect, LexerTables, SpecialRule};

/// States are remembered once in this many bytes, which bounds both the memory and the rescans.
const CHECKPOINT_SPACING: usize = 32;

/// The lexer's state beyond its position.
#[derive(Default)]
pub struct Memory {
    /// The modes that were pushed, each with the token that pushed it.
    modes: Vec<(usize, Span)>,
    /// For each checkpoint from `first_checkpoint` on, the states from which nothing matches there.
    hopeless: Vec<Vec<usize>>,
    first_checkpoint: usize,
    wary_until: usize,
    pub fault: Option<Fault>,
    /// The named skips.
    pub trivia: Vec<Aside>,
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
        let (accept, end) = self.longest_match(tables, terminal_count, input, start);
        let read = match accept {
            Accept::Token(terminal) => Ok((Some(terminal), end)),
            Accept::Word(word) => {
                Ok((Some(tables.keywords.find(input.as_bytes(), start, end, word)), end))
            }
            Accept::Skip => Ok((None, end)),
            Accept::Special(index) => {
                self.finish(tables, &tables.special_rules[index], input, Span::new(start, end))
            }
            Accept::Nothing => {
                Err(self.leave_mode_at_line_end(input, start).unwrap_or_else(|| {
                    let initial = self.initial_state(tables, start);
                    bad_text::measure(tables, terminal_count, input, (initial, start))
                }))
            }
        };
        read.unwrap_or_else(|(fault, end)| {
            self.fault = Some(fault);
            (Some(terminal_count), end)
        })
    }

    /// A string that cannot span lines was left open, and the next line is not part of it.
    fn leave_mode_at_line_end(&mut self, input: &str, start: usize) -> Option<(Fault, usize)> {
        let line_end = ["\r\n", "\n"].iter().find(|end| input[start..].starts_with(**end))?;
        let (_, opening) = self.modes.pop_if(|(mode, _)| *mode != 0)?;
        Some((Fault::ModeLeftOpen(opening), start + line_end.len()))
    }

    fn initial_state(&self, tables: &LexerTables<'_>, start: usize) -> usize {
        let anchored = tables.anchored_start.filter(|_| start == 0);
        anchored.unwrap_or_else(|| tables.starts.get(self.mode()))
    }

    fn longest_match(
        &mut self,
        tables: &LexerTables<'_>,
        terminal_count: usize,
        input: &str,
        start: usize,
    ) -> (Accept, usize) {
        let (mut state, mut end) = (self.initial_state(tables, start), start);
        let mut longest = (Accept::Nothing, start);
        let mut checkpoints = Vec::new();
        if !self.is_wary_at(start) {
            self.hopeless.clear();
            self.first_checkpoint = start / CHECKPOINT_SPACING;
        }
        for character in input[start..].chars() {
            state = tables.rows.get(state + tables.column_of(character));
            if state == LexerTables::DEAD {
                break;
            }
            let block = end / CHECKPOINT_SPACING;
            end += character.len_utf8();
            let accept =
                Accept::decode(tables.rows.get(state + LexerTables::ACCEPT_COLUMN), terminal_count);
            if accept != Accept::Nothing {
                longest = (accept, end);
                checkpoints.clear();
            } else if end / CHECKPOINT_SPACING != block && longest.0 != Accept::Nothing {
                let checkpoint = end / CHECKPOINT_SPACING - self.first_checkpoint;
                if self.hopeless.get(checkpoint).is_some_and(|states| states.contains(&state)) {
                    break;
                }
                checkpoints.push((checkpoint, state));
            }
        }
        if let [_, .., (last, _)] = checkpoints[..] {
            self.wary_until = self.wary_until.max(end);
            self.hopeless.resize(self.hopeless.len().max(last + 1), Vec::new());
            for (checkpoint, state) in checkpoints {
                self.hopeless[checkpoint].push(state);
            }
        }
        longest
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
