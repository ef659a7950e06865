//! Left factoring. A marker is a step like any other, so alternatives are joined only as far as
//! they also reduce alike.
//!
//! EBNF hides prefixes: `x+ y | x z` begins with a helper on one side, and in `x ("," x)* ","?`
//! the choice that ends the helper needs what comes after it. Where that would be a conflict, the
//! helper's alternatives take its place before factoring. Helpers are regular and a rule stands
//! for a set of remaining sequences, so this is a subset construction, and ends.

use std::collections::HashMap;

use super::rules::{
    Draft, MOST_STEPS, RuleId, Rules, Sequence, Step, TooLarge, Traced, Worklist, first_of,
};
use crate::analysis::{Sets, TerminalSet, propagate};
use crate::grammar::{Grammar, NonterminalId};

/// Substitution stops when a rule has this many alternatives.
const MOST_ALTERNATIVES: usize = 2_000;

/// How many times larger substitution may make the rules before it is given up.
const MOST_GROWTH: usize = 50;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Choice {
    /// Among the alternatives of a rule.
    Rule(RuleId),
    /// Among what is left of alternatives after their common prefix.
    Rest(NonterminalId, Vec<Sequence>),
}

pub fn factor(grammar: &Grammar, rules: &Rules) -> Result<Rules, TooLarge> {
    let sets = Sets::as_written(&rules.without_markers(grammar));
    let extensions = extensions(grammar, rules, &sets);
    let run = |may_substitute, most_steps| {
        let pass =
            Factoring { grammar, rules, sets: &sets, extensions: &extensions, may_substitute };
        let starts = rules.starts.iter().map(|&start| Choice::Rule(start));
        Rules::generate(starts, most_steps, |choice, ids| pass.draft(choice, ids))
    };
    let size: usize = rules.drafts.iter().flat_map(|draft| &draft.alternatives).map(Vec::len).sum();
    run(true, MOST_STEPS.min(size * MOST_GROWTH)).or_else(|_| run(false, MOST_STEPS))
}

/// By helper, the tokens with which it can go on at a point where it could also end.
fn extensions(grammar: &Grammar, rules: &Rules, sets: &Sets) -> Vec<TerminalSet> {
    let mut extensions = vec![TerminalSet::new(grammar.terminal_count()); rules.drafts.len()];
    let mut ends_with = vec![Vec::new(); rules.drafts.len()];
    for rule in rules.ids().filter(|&rule| rules[rule].is_helper) {
        if rules[rule].alternatives.iter().any(Vec::is_empty) {
            extensions[rule.index()].union_with(sets.first(rule.as_nonterminal()));
        }
        for sequence in &rules[rule].alternatives {
            let last = sequence.iter().rev().filter(|it| !matches!(it.step, Step::Reduce(_)));
            for traced in last {
                let Step::Call(inner) = traced.step else { break };
                ends_with[rule.index()].push(inner.index());
                if !traced.items.is_empty() {
                    break;
                }
            }
        }
    }
    propagate(&ends_with, &mut extensions);
    extensions
}

struct Factoring<'a> {
    grammar: &'a Grammar,
    rules: &'a Rules,
    sets: &'a Sets,
    extensions: &'a [TerminalSet],
    may_substitute: bool,
}

impl Factoring<'_> {
    fn draft(&self, choice: Choice, ids: &mut Worklist<Choice>) -> Draft {
        let (owner, sequences) = match choice {
            Choice::Rule(rule) => (self.rules[rule].owner, self.rules[rule].alternatives.clone()),
            Choice::Rest(owner, sequences) => (owner, sequences),
        };
        let mut groups = by_first_step(sequences);
        while let Some((index, helper)) = self.hiding_helper(&groups) {
            groups[index] = self.substitute(helper, &groups[index]);
            groups = by_first_step(groups.into_iter().flatten().collect());
        }
        let alternatives = groups.iter().map(|group| self.join(owner, group, ids)).collect();
        Draft { owner, alternatives, is_helper: false }
    }

    fn leading_helper(&self, sequence: &[Traced]) -> Option<RuleId> {
        match sequence.first()?.step {
            Step::Call(rule) if self.may_substitute && self.rules[rule].is_helper => Some(rule),
            _ => None,
        }
    }

    /// Whether `sequence` begins with a helper that could take the next step's token for its own.
    fn overruns(&self, sequence: &[Traced]) -> bool {
        self.leading_helper(sequence).is_some_and(|helper| {
            self.extensions[helper.index()].intersects(&first_of(self.sets, &sequence[1..]).0)
        })
    }

    /// A group that begins with a helper which would cause a conflict, and that helper.
    fn hiding_helper(&self, groups: &[Vec<Sequence>]) -> Option<(usize, RuleId)> {
        let helpers = groups.iter().enumerate();
        let mut helpers = helpers
            .filter_map(|(index, it)| Some((index, self.leading_helper(&it[0])?)))
            .peekable();
        helpers.peek()?;
        if groups.iter().map(Vec::len).sum::<usize>() > MOST_ALTERNATIVES {
            return None;
        }
        let firsts: Vec<_> = groups.iter().map(|group| self.first_of_group(group)).collect();
        helpers.find(|&(index, _)| {
            let mut others = firsts.iter().enumerate().filter(|&(other, _)| other != index);
            others.any(|(_, first)| first.intersects(&firsts[index]))
                || groups[index].iter().any(|sequence| self.overruns(sequence))
        })
    }

    fn first_of_group(&self, group: &[Sequence]) -> TerminalSet {
        let mut first = TerminalSet::new(self.grammar.terminal_count());
        group.iter().for_each(|sequence| _ = first.union_with(&first_of(self.sets, sequence).0));
        first
    }

    fn substitute(&self, helper: RuleId, group: &[Sequence]) -> Vec<Sequence> {
        let fronts = self.rules[helper].alternatives.iter();
        fronts.flat_map(|front| group.iter().map(|it| [front, &it[1..]].concat())).collect()
    }

    /// One alternative for sequences that begin alike: their prefix, then a rule for the rest.
    fn join(
        &self,
        owner: NonterminalId,
        group: &[Sequence],
        ids: &mut Worklist<Choice>,
    ) -> Sequence {
        let step_at = |sequence: &Sequence, index| sequence.get(index).map(|it: &Traced| it.step);
        let mut joined = Vec::new();
        while let Some(step) = step_at(&group[0], joined.len()) {
            let index = joined.len();
            let parts =
                |it: &Sequence| step_at(it, index) != Some(step) || self.overruns(&it[index..]);
            if index > 0 && group.iter().any(parts) {
                break;
            }
            let mut items: Vec<_> = group.iter().flat_map(|it| &it[index].items).copied().collect();
            items.sort();
            items.dedup();
            let step = match step {
                Step::Call(rule) => Step::Call(ids.id(Choice::Rule(rule))),
                other => other,
            };
            joined.push(Traced { step, items });
        }
        if group.iter().any(|sequence| sequence.len() > joined.len()) {
            let mut rests: Vec<_> = group.iter().map(|it| it[joined.len()..].to_vec()).collect();
            rests.sort();
            rests.dedup();
            joined.push(Traced::made_up(ids.id(Choice::Rest(owner, rests))));
        }
        joined
    }
}

fn by_first_step(sequences: Vec<Sequence>) -> Vec<Vec<Sequence>> {
    let mut places = HashMap::new();
    let mut groups: Vec<Vec<Sequence>> = Vec::new();
    for sequence in sequences {
        let place = *places.entry(sequence.first().map(|it| it.step)).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(sequence);
    }
    groups
}
