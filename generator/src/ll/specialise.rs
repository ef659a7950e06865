//! Copies rules for the contexts in which precedence treats them differently.
//!
//! In `e = e "+" e | e "*" e`, whether the last `e` takes a further operator depends on the
//! production that would end after it. A copy of `e` for each level of such productions lets the
//! table decide, as the argument of precedence climbing does (Richards and Whitby-Strevens, 1979).
//! A copy is also made for each set of watched tokens that can follow, as in a full LL(1) table.

use super::rules::{Draft, MOST_STEPS, RuleId, Rules, Step, TooLarge, Traced, Worklist, first_of};
use crate::analysis::{Sets, TerminalSet};
use crate::grammar::Grammar;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Use {
    rule: RuleId,
    /// The levels of the productions that can end straight after the rule, if it is open.
    levels: Vec<u32>,
    /// The watched tokens that can follow.
    follow: TerminalSet,
}

pub fn specialise(
    grammar: &Grammar,
    rules: &Rules,
    watched: &TerminalSet,
) -> Result<Rules, TooLarge> {
    let is_open = rules.least_set(|sequence, is_open| match sequence.last() {
        Some(last) => matches!(last.step, Step::Call(rule) if is_open[rule.index()]),
        None => true,
    });
    let sets = (!watched.is_empty()).then(|| Sets::as_written(&rules.without_markers(grammar)));
    let pass = Specialising { grammar, rules, watched, sets, is_open };
    let follow = TerminalSet::new(grammar.terminal_count());
    let start = |&rule| Use { rule, levels: Vec::new(), follow: follow.clone() };
    Rules::generate(rules.starts.iter().map(start), MOST_STEPS, |key, ids| pass.draft(&key, ids))
}

struct Specialising<'a> {
    grammar: &'a Grammar,
    rules: &'a Rules,
    watched: &'a TerminalSet,
    /// `None` if no token is watched.
    sets: Option<Sets>,
    /// By rule, whether its last choice can be to end without a marker, leaving that to its caller.
    is_open: Vec<bool>,
}

impl Specialising<'_> {
    fn draft(&self, caller: &Use, ids: &mut Worklist<Use>) -> Draft {
        let mut draft = self.rules[caller.rule].clone();
        for (copy, sequence) in
            draft.alternatives.iter_mut().zip(&self.rules[caller.rule].alternatives)
        {
            for (index, traced) in copy.iter_mut().enumerate() {
                let Step::Call(rule) = traced.step else { continue };
                let rest = &sequence[index + 1..];
                let levels = match rest.first() {
                    _ if !self.is_open[rule.index()] => Vec::new(),
                    Some(next) => self.levels_ending_at(next.step),
                    None => caller.levels.clone(),
                };
                let follow = self.follow(rest, caller);
                traced.step = Step::Call(ids.id(Use { rule, levels, follow }));
            }
        }
        draft
    }

    fn follow(&self, rest: &[Traced], caller: &Use) -> TerminalSet {
        let Some(sets) = &self.sets else { return caller.follow.clone() };
        let (mut follow, is_nullable) = first_of(sets, rest);
        follow.intersect_with(self.watched);
        if is_nullable {
            follow.union_with(&caller.follow);
        }
        follow
    }

    /// The levels of the markers that `step` can begin with.
    fn levels_ending_at(&self, step: Step) -> Vec<u32> {
        let (mut levels, mut seen, mut pending) = (Vec::new(), Vec::new(), vec![step]);
        while let Some(step) = pending.pop() {
            match step {
                Step::Reduce(id) => levels.extend(self.grammar[id].precedence.map(|it| it.level)),
                Step::Call(rule) if !seen.contains(&rule) => {
                    seen.push(rule);
                    let firsts = self.rules[rule].alternatives.iter().filter_map(|it| it.first());
                    pending.extend(firsts.map(|first| first.step));
                }
                _ => {}
            }
        }
        levels.sort();
        levels.dedup();
        levels
    }
}
