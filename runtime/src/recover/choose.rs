//! Chooses the repair for an error: of those that get furthest, the one that fits the layout best
//! for the fewest edits.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::fit::{Fit, Verdict};
use super::forest::{Forest, Point};
use super::gather::furthest_repairs;
use super::history::History;
use super::lines::Lines;
use super::rank::{Ranked, Reach};
use super::scout::{Progress, Scout};
use super::search::{Candidate, Remedy};
use super::trail::Deed;
use crate::event::{Frame, Token};
use crate::id::StateId;
use crate::source::Position;

/// How many repairs of each remedy are compared by layout, and for how many tokens past the error.
const MOST_FINALISTS: usize = 5;
const FIT_TOKENS: usize = 80;
/// What the least misfit counts beside a repair's own weight.
const MISFIT_WEIGHT: usize = 4;

/// An error, with the scout right before it.
pub struct Task<'a> {
    /// Those before the scout's trail.
    pub frames: &'a [Frame],
    pub token: Token,
    /// What each stage may take.
    pub steps: usize,
    /// The result will be compared with those for other readings.
    pub has_rivals: bool,
}

/// What decides between repairs, the least first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Merit {
    reach: Reverse<Reach>,
    penalty: usize,
    remedy: Remedy,
    /// Its place among those that were found.
    order: usize,
}

/// A repair, with the stack and the position at which it starts.
struct Finalist {
    ranked: Ranked,
    order: usize,
    stack: Vec<StateId>,
    position: Position,
}

/// The best repair, and the steps that it took to find.
pub fn best(scout: &mut Scout<'_>, task: &Task<'_>) -> (Option<(Merit, Candidate)>, usize) {
    let fit = Fit::new(scout.tables, scout.input, task.frames);
    let (mut finalists, is_laid_out, work) = finalists(scout, task, fit.branch());
    let needs_fit = is_laid_out && (finalists.len() > 1 || task.has_rivals);
    let mut judge = Judge { fit, played: 0, error: task.token.start, end: None, work };
    finalists.sort_by_key(|finalist| Reverse(finalist.ranked.candidate.back));
    let verdict = |finalist: &Finalist| match needs_fit {
        true => judge.verdict(scout, finalist),
        false => Verdict::default(),
    };
    let verdicts: Vec<_> = finalists.iter().map(verdict).collect();
    // Being rid of a line that fits badly under every repair that keeps it is no merit.
    let gives_up: Vec<_> =
        finalists.iter().map(|it| it.ranked.candidate.remedy == Remedy::GiveUp).collect();
    let least_cost = |line: u32| {
        let keeping = verdicts.iter().zip(&gives_up).filter(|entry| !entry.1);
        keeping.map(|(verdict, _)| verdict.cost_of_line(line)).min().unwrap_or(0)
    };
    let judged = finalists.into_iter().zip(&verdicts).map(|(finalist, verdict)| {
        let Finalist { ranked: Ranked { candidate, reach }, order, .. } = finalist;
        let given_up = verdict.shortened.iter().filter(|_| candidate.remedy == Remedy::GiveUp);
        let gain = |&line: &u32| least_cost(line).saturating_sub(verdict.cost_of_line(line));
        let misfit = verdict.cost + given_up.map(gain).sum::<usize>();
        let penalty = misfit * MISFIT_WEIGHT + candidate.weight();
        (Merit { reach: Reverse(reach), penalty, remedy: candidate.remedy, order }, candidate)
    });
    (judged.min_by(|one, other| one.0.cmp(&other.0)), judge.work)
}

/// Also gives whether the text is laid out in lines, and the steps that were taken.
fn finalists(
    scout: &mut Scout<'_>,
    task: &Task<'_>,
    mut fit: Fit<'_>,
) -> (Vec<Finalist>, bool, usize) {
    scout.trail.turns(0).for_each(|(turn, steps)| fit.play(turn, steps));
    fit.meet(task.token);
    let forest = &mut Forest::new(scout.tables, scout.tokens, &scout.stack);
    let point = Point { stack: forest.root(), position: scout.position };
    let history = &mut History::new(&scout.trail, point);
    let (input, token, steps) = (scout.input, task.token, task.steps);
    let mut lines = Lines { input, forest, history, fit: &fit, token, steps };
    let is_laid_out = lines.are_usable();
    let repairs = furthest_repairs(&mut lines, is_laid_out, task.has_rivals);

    let mut finalists: Vec<Finalist> = Vec::new();
    for (order, ranked) in repairs.into_iter().enumerate() {
        let remedy = ranked.candidate.remedy;
        let alike = finalists.iter().filter(|it| it.ranked.candidate.remedy == remedy).count();
        if alike < if is_laid_out { MOST_FINALISTS } else { 1 } {
            let Point { stack, position } = history.point(forest, ranked.candidate.back);
            finalists.push(Finalist { ranked, order, stack: forest.states(stack), position });
        }
    }
    (finalists, is_laid_out, forest.work)
}

/// Tries repairs in the order of their places, each up to the same offset after the error.
struct Judge<'a> {
    /// It has followed this many turns of the trail.
    fit: Fit<'a>,
    played: usize,
    error: usize,
    end: Option<usize>,
    work: usize,
}

impl Judge<'_> {
    fn verdict(&mut self, scout: &mut Scout<'_>, finalist: &Finalist) -> Verdict {
        let candidate = &finalist.ranked.candidate;
        let first = scout.trail.len() - candidate.back;
        let before = scout.trail.turns(self.played).take(first - self.played);
        before.for_each(|(turn, steps)| self.fit.play(turn, steps));
        self.played = first;

        let (trivia, mut fit) = (scout.tokens.trivia_count(), self.fit.branch());
        let mut branch = scout.branch(finalist.stack.clone(), finalist.position);
        candidate.edits.iter().for_each(|&edit| _ = branch.edit(edit));
        let (mut goes_on, mut passed) = (true, 0);
        while goes_on {
            goes_on = matches!(branch.advance(), Progress::Moved);
            self.work += 4 * branch.trail.len();
            for (turn, steps) in branch.trail.turns(0) {
                passed += usize::from(turn.deed == Deed::Take && turn.token.start >= self.error);
                if passed == FIT_TOKENS {
                    self.end.get_or_insert(turn.token.start);
                }
                if self.end.is_some_and(|end| turn.token.start >= end) || passed > 4 * FIT_TOKENS {
                    goes_on = false;
                    break;
                }
                fit.play(turn, steps);
            }
            branch.trail.clear();
        }
        scout.tokens.truncate_trivia(trivia);
        fit.verdict()
    }
}
