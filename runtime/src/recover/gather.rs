//! Looks for repairs of an error, in stages, and keeps those that get furthest. Each stage is
//! dearer than the one before it, and runs only if it could do better.

use alloc::vec::Vec;

use super::completion::complete;
use super::lines::Lines;
use super::rank::{self, Race, Ranked, Reach};
use super::search::{self, Candidate, Remedy};
use super::{cuts, earlier};
use crate::id::TerminalId;

/// How many tokens before an error a repair of one token can reach.
const MOST_BACK: usize = 64;
/// The steps of the first search for cheapest repairs: enough for two edits.
const FEW_STEPS: usize = 5_000;
const MOST_CANDIDATES: usize = 256;
/// A repair has failed if the next error comes within this many lines.
const FEWEST_LINES: usize = 2;

/// The best repairs so far.
struct Leaders {
    all: Vec<Ranked>,
    /// The least reach that is as good as theirs.
    least: Reach,
    /// What all races have in common.
    race: Race,
}

impl Leaders {
    fn challenge(&mut self, lines: &mut Lines<'_, '_>, mut candidates: Vec<Candidate>) {
        let (terminals, budget) = (&lines.forest.tables.terminals, lines.next_budget());
        candidates.sort_by_key(|candidate| candidate.harm(terminals));
        candidates.truncate(MOST_CANDIDATES);
        let race = Race { budget, ..self.race };
        let (ranked, least) = rank::run(candidates, lines.forest, race);
        let least = self.least.max(least);
        self.all.extend(ranked);
        self.all.retain(|it| it.reach >= least);
        self.least = least;
    }

    fn reach(&self) -> Option<Reach> {
        self.all.iter().map(|it| it.reach).max()
    }

    /// Whether one leads to no further error, and keeps the lines.
    fn are_settled(&self) -> bool {
        self.reach() == Some(Reach::Perfect)
            && self.all.iter().any(|it| it.candidate.remedy != Remedy::GiveUp)
    }
}

/// `has_rivals` tells whether the result will be compared with those for other readings.
pub fn furthest_repairs(
    lines: &mut Lines<'_, '_>,
    is_laid_out: bool,
    has_rivals: bool,
) -> Vec<Ranked> {
    let (input, point) = (lines.input, lines.history.point(lines.forest, 0));
    let error = point.position.place.offset;
    let has_rivals = has_rivals || is_laid_out || lines.history.len() > 0;
    let race = Race { error, has_rivals, has_slack: is_laid_out, budget: 0 };
    let mut leaders = Leaders { all: Vec::new(), least: Reach::Offset(0), race };

    let mut first = search::cheapest(lines.forest, point, FEW_STEPS.min(lines.steps));
    let cost = first.first().map(Candidate::cost);
    if is_laid_out {
        first.extend(lines.candidates());
    }
    leaders.challenge(lines, first);
    let has_swallowed = search::is_at_bad_text(lines.forest, point) && cost != Some(2);
    if !leaders.are_settled() || has_swallowed {
        let cuts = cuts::candidates(input, lines.forest, lines.history);
        leaders.challenge(lines, cuts);
    }
    let budget = lines.next_budget();
    for replaces in [false, true] {
        if !leaders.are_settled() && (!replaces || cost != Some(1)) {
            let points = lines.history.points(lines.forest, MOST_BACK.min(lines.history.len()));
            let candidates = earlier::candidates(lines.forest, points, replaces, budget);
            leaders.challenge(lines, candidates);
        }
    }
    if cost.is_none() && leaders.reach() != Some(Reach::Perfect) {
        let budget = lines.next_budget();
        let candidates = search::cheapest(lines.forest, point, budget);
        leaders.challenge(lines, candidates);
    }
    if is_laid_out && leaders.reach().is_none_or(|reach| is_short(lines, reach)) {
        let constructs = lines.constructs();
        leaders.challenge(lines, constructs);
    }

    let (furthest, mut best) = (leaders.reach(), leaders.all);
    // Any other would meet the same error again.
    best.retain(|it| {
        it.reach > Reach::Offset(error)
            || it.candidate.back == 0 && it.candidate.remedy == Remedy::Tokens
    });
    best.iter_mut().for_each(|it| it.reach = furthest.unwrap_or(it.reach));
    if best.is_empty() && lines.token.terminal == TerminalId::END {
        let budget = lines.next_budget();
        let completion = complete(input, lines.forest, point, budget);
        best.extend(completion.map(|candidate| Ranked { candidate, reach: Reach::Perfect }));
    }
    best
}

/// Whether the next error would follow on the heels of this one.
fn is_short(lines: &Lines<'_, '_>, reach: Reach) -> bool {
    let Reach::Offset(offset) = reach else { return false };
    let Some(end) = lines.forest.tokens.byte_offset(offset) else { return false };
    let between = lines.input.as_bytes().get(lines.token.start..end).unwrap_or_default();
    between.iter().filter(|&&byte| byte == b'\n').nth(FEWEST_LINES - 1).is_none()
}
