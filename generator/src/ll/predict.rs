//! Fills the predict table, and drops the alternatives and rules that it never chooses.

use std::collections::{BTreeMap, BTreeSet};

use super::contest::{Contests, Findings};
use super::rules::{RuleId, Rules, Step, Worklist};
use super::{Rule, Table};
use crate::analysis::{Sets, Shortest, TerminalSet};
use crate::grammar::{Grammar, TerminalId};

/// No input holds `error`, so a completion should do without it if it can.
const ERROR_LENGTH: usize = 1 << 16;

/// The table, and the tokens that a declaration kept some rule from reading.
pub fn fill(grammar: &Grammar, rules: &Rules) -> (Table, TerminalSet) {
    let plain = rules.without_markers(grammar);
    let sets = Sets::as_written(&plain);
    let error = grammar.error_terminal();
    let shortest =
        Shortest::weighted(&plain, |id| if Some(id) == error { ERROR_LENGTH } else { 1 });
    let contests = Contests::new(grammar, rules, &sets);
    let mut findings = Findings::new(grammar);

    let mut ids = Worklist::default();
    let starts = rules.starts.iter().map(|&start| ids.id(start)).collect();
    let mut kept = Vec::new();
    while let Some(rule) = ids.key(kept.len()) {
        let predictions = row(rule, &contests, &mut findings);
        let productions = plain.alternatives(rule.as_nonterminal());
        let best = shortest.production(rule.as_nonterminal());
        let best = productions.iter().position(|&production| Some(production) == best);
        kept.push(keep_chosen(rules, rule, predictions, best, &mut ids));
    }
    let table = Table {
        rules: kept,
        starts,
        conflicts: findings.conflicts.into_iter().collect(),
        decided_by_precedence: findings.decided_by_precedence.into_iter().collect(),
    };
    (table, findings.refused)
}

fn row(rule: RuleId, contests: &Contests, findings: &mut Findings) -> Vec<(TerminalId, usize)> {
    let mut claims: BTreeMap<TerminalId, Vec<usize>> = BTreeMap::new();
    for (index, lookahead) in contests.lookaheads(rule).iter().enumerate() {
        lookahead.iter().for_each(|token| claims.entry(token).or_default().push(index));
    }
    let choose = |(token, claimants): (TerminalId, Vec<usize>)| match claimants[..] {
        [only] => Some((token, only)),
        _ => Some((token, contests.settle(rule, token, &claimants, findings)?)),
    };
    claims.into_iter().filter_map(choose).collect()
}

fn keep_chosen(
    rules: &Rules,
    rule: RuleId,
    mut predictions: Vec<(TerminalId, usize)>,
    shortest: Option<usize>,
    ids: &mut Worklist<RuleId>,
) -> Rule {
    let chosen: BTreeSet<_> = predictions.iter().map(|&(_, index)| index).chain(shortest).collect();
    let chosen: Vec<_> = chosen.into_iter().collect();
    let renumber = |index| chosen.partition_point(|&earlier| earlier < index);
    predictions.iter_mut().for_each(|(_, index)| *index = renumber(*index));
    let mut steps_of = |index: usize| {
        let steps = rules[rule].alternatives[index].iter().map(|traced| match traced.step {
            Step::Call(callee) => Step::Call(ids.id(callee)),
            other => other,
        });
        steps.collect()
    };
    let alternatives = chosen.iter().map(|&index| steps_of(index)).collect();
    Rule {
        owner: rules[rule].owner,
        alternatives,
        predictions,
        shortest: shortest.map_or(0, renumber),
    }
}
