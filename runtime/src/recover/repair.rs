//! Recovery by inserting and deleting tokens: finds the best repair and applies it.

use alloc::vec::Vec;

use super::completion::complete;
use super::follower::Halt;
use super::forest::{Forest, Point};
use super::parser::Parser;
use super::rank::{self, Ranked, Reach};
use super::scout::{Obstacle, Scout};
use super::search::{self, Edit};
use super::trail::Trail;
use super::{earlier, WINDOW};
use crate::error::{Repair, TokenName};
use crate::id::TerminalId;
use crate::span::Span;

/// The steps that each stage of finding one repair may take; they bound its memory too.
const MOST_STEPS: usize = 600_000;
/// What is left to each search when the parse's fuel has run out: enough for one edit or two.
const LEAST_STEPS: usize = 10_000;

/// Repairs the error with the index `listed`. If it finds no way, nothing has changed.
pub fn resume(parser: &mut Parser<'_>, obstacle: &Obstacle, listed: usize) -> Result<bool, Halt> {
    if !parser.scout.tables.settings.searches_repairs {
        return Ok(false);
    }
    let Parser { scout, fuel, .. } = parser;
    let readings = if scout.trail.len() > obstacle.parting { &obstacle.readings[..] } else { &[] };
    let follow = |scout: &mut Scout<'_>, reading: usize| {
        if readings.len() > 1 {
            scout.rewind(obstacle.parting);
            scout.replay(&readings[reading]);
        }
    };
    let found = (0..readings.len().max(1)).filter_map(|reading| {
        follow(scout, reading);
        Some((reading, find(scout, readings.len(), fuel)?))
    });
    let best =
        found.min_by_key(|(_, best)| (core::cmp::Reverse(best.reach), best.candidate.cost()));
    follow(&mut parser.scout, best.as_ref().map_or(0, |best| best.0));
    let Some((_, Ranked { candidate, .. })) = best else { return Ok(false) };

    parser.scout.rewind(parser.scout.trail.len() - candidate.back);
    parser.catch_up()?;
    let earlier_offset = (candidate.back > 0).then(|| parser.scout.peek().token.start);
    let repair = apply(parser, &candidate.edits);
    parser.follower.errors[listed].set_repair(repair, earlier_offset);
    parser.catch_up().map(|()| true)
}

/// A cheapest repair at the error, unless one before it costs no more and gets further.
fn find(scout: &mut Scout<'_>, readings: usize, fuel: &mut usize) -> Option<Ranked> {
    let steps = (*fuel).clamp(LEAST_STEPS, MOST_STEPS) / readings.max(1);
    let forest = &mut Forest::new(scout.tables, scout.tokens, &scout.stack);
    let point = Point { stack: forest.root(), position: scout.position };
    let reach = if search::is_at_bad_text(forest, point) { 0 } else { WINDOW };
    let history = history(forest, point, &scout.trail, reach);
    let has_rivals = history.len() > 1 || readings > 1;

    let candidates = search::cheapest(forest, point, forest.work + steps);
    let mut best = rank::best(candidates, forest, has_rivals, forest.work + steps);
    let budget = forest.work + steps;
    for (cost, replaces) in [(1, false), (2, true)] {
        if best
            .as_ref()
            .is_some_and(|best| best.reach == Reach::Perfect || best.candidate.cost() < cost)
        {
            break;
        }
        let candidates = earlier::candidates(forest, &history, replaces, budget);
        let rival = rank::best(candidates, forest, true, budget);
        if rival.as_ref().map(|rival| rival.reach) > best.as_ref().map(|best| best.reach) {
            best = rival;
        }
    }
    if best.is_none() && forest.read(point).token.terminal == TerminalId::END {
        let completion = complete(forest, point, forest.work + steps);
        best = completion.map(|candidate| Ranked { candidate, reach: Reach::Perfect });
    }
    *fuel = fuel.saturating_sub(forest.work);
    best
}

/// `last`, and then the points before each of the latest `count` turns.
fn history(forest: &mut Forest<'_>, last: Point, trail: &Trail, count: usize) -> Vec<Point> {
    let mut points = [last].to_vec();
    for (turn, popped) in trail.backwards().take(count) {
        let kept = forest.prefix(points[points.len() - 1].stack, turn.kept);
        points.push(Point { stack: forest.extended(kept, popped), position: turn.before });
    }
    points
}

fn apply(parser: &mut Parser<'_>, edits: &[Edit]) -> Vec<Repair> {
    let scout = &mut parser.scout;
    let terminals = &scout.tables.terminals;
    let mut repair = Vec::new();
    let mut last_end = parser.follower.frames.last().map_or(0, |last| last.end as usize);
    for &edit in edits {
        match edit {
            Edit::Shift(terminal, way) => last_end = scout.take(terminal, way).end,
            Edit::Delete(terminal) => {
                let span = scout.skip(terminal).span();
                let name = match terminal == terminals.bad_text() {
                    true => TokenName::of_text(&scout.input[span]),
                    false => TokenName::of(terminals, terminal),
                };
                repair.push(Repair::Delete(name, span));
                last_end = span.end;
            }
            Edit::Insert(terminal, way) => {
                scout.invent(terminal, way);
                let place = Span::new(last_end, last_end);
                repair.push(Repair::Insert(TokenName::of(terminals, terminal), place));
            }
        }
    }
    repair
}
