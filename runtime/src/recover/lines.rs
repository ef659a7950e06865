//! Repairs that leave whole lines alone: they finish the line that is being typed, give it up, or
//! close a block where its indentation ends.

use alloc::vec::Vec;

use super::completion::Closing;
use super::fit::{is_visible, margin, Fit, LONGEST_LINE};
use super::forest::Forest;
use super::history::History;
use super::search::{Candidate, Edit, Remedy};
use crate::event::Token;
use crate::margin::line_start;

/// How many of the lines before an error may be unfinished, and how many earlier ones that fit badly.
const NEAR_LINES: usize = 4;
const MOST_SUSPECTS: usize = 12;
/// How many ways to finish one line are offered, and how many levels they may close.
const MOST_ENDINGS: usize = 3;
const MOST_LEVELS: usize = 12;
/// The steps for closing one level: at first, and once the next line can follow.
const FIRST_STEPS: usize = 6_000;
const LATER_STEPS: usize = 600;
/// The most tokens that are given up with a construct.
const MOST_GIVEN_UP: usize = 2_000;

pub struct Lines<'s, 'a> {
    pub input: &'a str,
    pub forest: &'s mut Forest<'a>,
    pub history: &'s mut History<'a>,
    pub fit: &'s Fit<'a>,
    /// The token of the error.
    pub token: Token,
    /// What each stage may take.
    pub steps: usize,
}

impl Lines<'_, '_> {
    /// The work at which a stage that starts now must end.
    pub fn next_budget(&self) -> usize {
        self.forest.work + self.steps
    }

    /// The offset at which the line of `offset` ends, if it is of a sane length.
    fn line_end(&self, offset: usize) -> Option<usize> {
        let rest = &self.input.as_bytes()[offset..];
        let length = rest.iter().take(LONGEST_LINE).position(|byte| matches!(byte, b'\n' | b'\r'));
        length.or((rest.len() < LONGEST_LINE).then_some(rest.len())).map(|length| offset + length)
    }

    /// Whether the text around the error is laid out in lines at all.
    pub fn are_usable(&self) -> bool {
        let before =
            &self.input.as_bytes()[self.token.start.saturating_sub(LONGEST_LINE)..self.token.start];
        let has_earlier = line_start(before).is_some();
        self.line_end(self.token.start).is_some_and(|end| {
            has_earlier
                || self.token.start < LONGEST_LINE
                    && self.input[end..].bytes().any(|it| !it.is_ascii_whitespace())
        })
    }

    /// The ways to finish or give up the lines that may be at fault, the latest first.
    pub fn candidates(&mut self) -> Vec<Candidate> {
        let (lines, mut found) = (&self.fit.lines, Vec::new());
        let near = lines.len().saturating_sub(NEAR_LINES)..lines.len();
        let suspects = self.fit.suspects();
        let far = suspects.iter().copied().filter(|line| !near.contains(line)).take(MOST_SUSPECTS);
        let budget = self.next_budget();
        self.give_up_rest(&mut found);
        for index in near.clone().rev().chain(far) {
            if self.forest.work > budget {
                break;
            }
            let back = self.history.back_of(lines[index].boundary);
            let point = self.history.point(self.forest, back);
            let is_likely = index + 2 >= lines.len() || suspects.contains(&index);
            let remedy = if near.contains(&index) { Remedy::Finish } else { Remedy::Close };
            let start = Candidate { remedy, back, edits: Vec::new(), point };
            self.finish(start, if is_likely { FIRST_STEPS } else { LATER_STEPS }, &mut found);
            found.extend(index.checked_sub(1).and_then(|line| self.give_up(line, false)));
        }
        found
    }

    /// Giving up the latest lines together with what is indented under them.
    pub fn constructs(&mut self) -> Vec<Candidate> {
        let count = self.fit.lines.len();
        (count.saturating_sub(NEAR_LINES)..count)
            .rev()
            .filter_map(|line| self.give_up(line, true))
            .collect()
    }

    /// Passes over the rest of the error's line, or over all of it.
    fn give_up_rest(&mut self, found: &mut Vec<Candidate>) {
        let Some(end) =
            self.line_end(self.token.start).filter(|_| is_visible(self.input, self.token))
        else {
            return;
        };
        if let Some(rest) = self.deleting(0, end) {
            self.finish(rest.clone(), FIRST_STEPS, found);
            found.push(rest);
        }
        let last = self
            .fit
            .lines
            .len()
            .checked_sub(1)
            .filter(|&last| self.history.back_of(self.fit.lines[last].first) > 0);
        found.extend(last.and_then(|last| self.give_up(last, false)));
    }

    fn give_up(&mut self, line: usize, is_with_body: bool) -> Option<Candidate> {
        let back = self.history.back_of(self.fit.lines[line].first);
        let point = self.history.point(self.forest, back);
        let start = self.forest.read(point).token.start;
        let end = self.line_end(start)?;
        let indent = margin(self.input, start).0;
        let end = if is_with_body { self.body_end(indent, end)? } else { end };
        self.deleting(back, end)
    }

    /// The end of the lines after `end` that are deeper than `indent`, and of a closer under them.
    fn body_end(&mut self, indent: u32, mut end: usize) -> Option<usize> {
        let first = end;
        while let Some(blanks) = self.input[end..].find(|next: char| !next.is_whitespace()) {
            let (start, line_end) = (end + blanks, self.line_end(end + blanks)?);
            let own = margin(self.input, start).0;
            let line = self.input[start..line_end].trim_end();
            let is_closer = own == indent
                && end > first
                && (line.len() <= 4 || line.starts_with([')', ']', '}']));
            if own <= indent && !is_closer || line_end - first > MOST_GIVEN_UP * 16 {
                break;
            }
            end = line_end;
        }
        self.forest.work += (end - first) / 16;
        (end > first).then_some(end)
    }

    /// Deletes the tokens from `back` turns before the error up to the offset `end`.
    fn deleting(&mut self, back: usize, end: usize) -> Option<Candidate> {
        let (mut point, mut edits) = (self.history.point(self.forest, back), Vec::new());
        while edits.len() <= MOST_GIVEN_UP {
            let read = self.forest.read(point);
            let last = &self.input.as_bytes()[read.token.start.min(end)..end];
            if last.iter().all(u8::is_ascii_whitespace) {
                return (!edits.is_empty()).then_some(Candidate {
                    remedy: Remedy::GiveUp,
                    back,
                    edits,
                    point,
                });
            }
            point = self.forest.skip(point, read)?;
            edits.push(Edit::Delete(read.token.terminal));
        }
        None
    }

    /// Closes level after level, and offers each stage at which the next line stands further out.
    fn finish(&mut self, mut candidate: Candidate, first_steps: usize, found: &mut Vec<Candidate>) {
        let mut closing = Closing::new(self.input, self.forest, &candidate);
        let (mut steps, first) = (first_steps, found.len());
        for _ in 0..MOST_LEVELS {
            let budget = self.forest.work + steps.min(self.steps);
            let Some(is_ending) = closing.close_one(self.forest, &mut candidate, budget) else {
                break;
            };
            let Some(&Edit::Insert(last, _)) = candidate.edits.last() else { break };
            let description = self.forest.tables.terminals.descriptions.get(last.0);
            // A block that is closed only for another to be opened has not ended.
            if is_ending && found.len() > first && ["`(`", "`[`", "`{`"].contains(&description) {
                break;
            }
            if is_ending {
                closing.trim(self.forest, &mut candidate);
                found.push(candidate.clone());
                steps = LATER_STEPS;
            }
            if found.len() == first + MOST_ENDINGS {
                break;
            }
        }
    }
}
