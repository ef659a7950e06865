//! Recovery by inserting and deleting tokens: applies the best repair.

use alloc::vec::Vec;

use super::choose::{self, Task};
use super::follower::Halt;
use super::parser::Parser;
use super::scout::{Obstacle, Scout};
use super::search::{Candidate, Edit, Remedy};
use crate::error::{Repair, TokenName};
use crate::span::Span;

/// The steps that each stage of finding one repair may take; they bound its memory too.
const MOST_STEPS: usize = 600_000;
/// What is left to each search when the parse's fuel has run out: enough for one edit or two.
const LEAST_STEPS: usize = 10_000;

/// Repairs the error with the index `listed`. If it finds no way, nothing has changed.
pub fn resume(parser: &mut Parser<'_>, obstacle: &Obstacle, listed: usize) -> Result<bool, Halt> {
    let Parser { scout, follower, fuel, repaired } = parser;
    // After a repair inside a fork, another reading can meet the same error.
    let has_failed = repaired.replace(obstacle.token) == Some(obstacle.token);
    if has_failed || !scout.tables.settings.searches_repairs {
        return Ok(false);
    }
    let readings = if scout.trail.len() > obstacle.parting { &obstacle.readings[..] } else { &[] };
    let follow = |scout: &mut Scout<'_>, reading: usize| {
        if readings.len() > 1 {
            scout.rewind(obstacle.parting);
            scout.replay(&readings[reading]);
        }
    };
    let count = readings.len().max(1);
    let steps = (*fuel).clamp(LEAST_STEPS, MOST_STEPS) / count;
    let task =
        Task { frames: &follower.frames, token: obstacle.token, steps, has_rivals: count > 1 };
    let found = (0..count).filter_map(|reading| {
        follow(scout, reading);
        let (best, work) = choose::best(scout, &task);
        *fuel = fuel.saturating_sub(work);
        Some((reading, best?))
    });
    let best = found.min_by(|one, other| one.1 .0.cmp(&other.1 .0));
    follow(&mut parser.scout, best.as_ref().map_or(0, |best| best.0));
    let Some((_, (_, candidate))) = best else { return Ok(false) };

    parser.scout.rewind(parser.scout.trail.len() - candidate.back);
    parser.catch_up()?;
    let repair = apply(parser, &candidate);
    parser.follower.errors[listed].set_repair(repair, parser.scout.input);
    parser.follower.repairing = listed;
    parser.catch_up().map(|()| true)
}

fn apply(parser: &mut Parser<'_>, candidate: &Candidate) -> Vec<Repair> {
    let scout = &mut parser.scout;
    let terminals = &scout.tables.terminals;
    let mut repair = Vec::new();
    let mut last_end = parser.follower.frames.last().map_or(0, |last| last.end as usize);
    for &edit in &candidate.edits {
        let token = scout.edit(edit);
        // What is missing between two lines and finishes nothing starts the second.
        let is_opening =
            candidate.remedy == Remedy::Tokens && candidate.back > 0 && repair.is_empty();
        if is_opening && scout.input.get(last_end..token.start).is_some_and(|it| it.contains('\n'))
        {
            last_end = token.start;
        }
        let name = match token.terminal == terminals.bad_text() {
            true => TokenName::of_text(&scout.input[token.span()]),
            false => TokenName::of(terminals, token.terminal),
        };
        match edit {
            Edit::Insert(..) => repair.push(Repair::Insert(name, Span::new(last_end, last_end))),
            Edit::Delete(_) | Edit::Cut(..) => repair.push(Repair::Delete(name, token.span())),
            Edit::Shift(..) => {}
        }
        last_end = if let Edit::Insert(..) = edit { last_end } else { token.end };
    }
    repair
}
