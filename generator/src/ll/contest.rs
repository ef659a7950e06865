//! Settles a cell that several alternatives claim, as an LR table would.
//!
//! Up to such a choice both ways have shifted and reduced the same, so each comes down to what it
//! does first: read the token, or end a production. Precedence and `%longest` choose between these.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::rules::{RuleId, Rules, Step, Traced, first_of};
use super::{Conflict, ConflictKind};
use crate::analysis::{Sets, TerminalSet, propagate};
use crate::grammar::{Grammar, Item, Precedence, ProductionId, Resolution, TerminalId};

pub struct Findings {
    pub conflicts: BTreeSet<Conflict>,
    pub decided_by_precedence: BTreeSet<(ProductionId, TerminalId)>,
    /// The tokens on which a declaration overruled the default.
    pub refused: TerminalSet,
}

impl Findings {
    pub fn new(grammar: &Grammar) -> Self {
        let refused = TerminalSet::new(grammar.terminal_count());
        Self { conflicts: BTreeSet::new(), decided_by_precedence: BTreeSet::new(), refused }
    }
}

/// A step of the user's that an alternative can come to first.
#[derive(Clone, Copy)]
struct Front<'a> {
    traced: &'a Traced,
    /// The production that ends before the token is read, if one does.
    ends: Option<ProductionId>,
}

struct Claim<'a> {
    alternative: usize,
    fronts: Vec<Front<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Winner {
    Holder,
    Challenger,
    Neither,
}

/// A rule, and what is left of one of its alternatives.
type Place<'a> = (RuleId, &'a [Traced]);

pub struct Contests<'a> {
    grammar: &'a Grammar,
    rules: &'a Rules,
    sets: &'a Sets,
    /// By rule and alternative.
    lookaheads: Vec<Vec<TerminalSet>>,
    /// By rule, the tokens that it can read before any marker.
    reads: Vec<TerminalSet>,
    /// By rule, its callers and the steps after each call.
    calls: Vec<Vec<Place<'a>>>,
    /// By rule, its `calls` that go on differently, each with the tokens that can come next.
    returns: Vec<OnceCell<Vec<(Place<'a>, TerminalSet)>>>,
}

impl<'a> Contests<'a> {
    pub fn new(grammar: &'a Grammar, rules: &'a Rules, sets: &'a Sets) -> Self {
        let count = rules.drafts.len();
        let mut reads = vec![TerminalSet::new(grammar.terminal_count()); count];
        let (mut begins_with, mut calls) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let mut lookaheads = vec![Vec::new(); count];
        for rule in rules.ids() {
            for sequence in &rules[rule].alternatives {
                lookaheads[rule.index()].push(lookahead(sets, rule, sequence));
                match sequence.first().map(|first| first.step) {
                    Some(Step::Match(token)) => reads[rule.index()].insert(token),
                    Some(Step::Call(callee)) => begins_with[rule.index()].push(callee.index()),
                    _ => {}
                }
                for (index, traced) in sequence.iter().enumerate() {
                    if let Step::Call(callee) = traced.step {
                        calls[callee.index()].push((rule, &sequence[index + 1..]));
                    }
                }
            }
        }
        propagate(&begins_with, &mut reads);
        Self {
            grammar,
            rules,
            sets,
            lookaheads,
            reads,
            calls,
            returns: vec![OnceCell::new(); count],
        }
    }

    pub fn lookaheads(&self, rule: RuleId) -> &[TerminalSet] {
        &self.lookaheads[rule.index()]
    }

    /// The alternative that gets the cell, or `None` if `%nonassoc` makes it an error.
    pub fn settle(
        &self,
        rule: RuleId,
        token: TerminalId,
        claimants: &[usize],
        findings: &mut Findings,
    ) -> Option<usize> {
        let claim = |&alternative: &usize| {
            let fronts = self.fronts(rule, &self.rules[rule].alternatives[alternative], token);
            Claim { alternative, fronts }
        };
        let mut claims: Vec<_> = claimants.iter().map(claim).collect();
        // The default order: reading before ending, then the earlier production.
        claims.sort_by_cached_key(|claim| {
            let reads_here = self.begins_with(rule, claim.alternative, token);
            let ends = claim.fronts.iter().map(|front| front.ends).min();
            (ends, !reads_here, claim.fronts.iter().map(|front| &front.traced.items).min().cloned())
        });
        let mut holder = &claims[0];
        for challenger in &claims[1..] {
            let winner = self.duel(rule, token, [holder, challenger], findings);
            if winner != Winner::Holder {
                findings.refused.insert(token);
            }
            match winner {
                Winner::Holder => {}
                Winner::Challenger => holder = challenger,
                Winner::Neither => return None,
            }
        }
        Some(holder.alternative)
    }

    fn begins_with(&self, rule: RuleId, alternative: usize, token: TerminalId) -> bool {
        first_of(self.sets, &self.rules[rule].alternatives[alternative]).0.contains(token)
    }

    /// The holder stays unless the declarations agree against it for every pair of fronts.
    fn duel(
        &self,
        rule: RuleId,
        token: TerminalId,
        [holder, challenger]: [&Claim; 2],
        findings: &mut Findings,
    ) -> Winner {
        let mut verdicts = Vec::new();
        for &held in &holder.fronts {
            for &front in &challenger.fronts {
                verdicts.push((held, front, self.declared_winner(held, front, token, findings)));
            }
        }
        if let Some(&(_, _, Some(winner))) = verdicts.first()
            && verdicts.iter().all(|&(_, _, other)| other == Some(winner))
        {
            return winner;
        }
        let [one, other] =
            [holder, challenger].map(|it| self.begins_with(rule, it.alternative, token));
        let kind = if one == other { ConflictKind::FirstFirst } else { ConflictKind::FirstFollow };
        verdicts.retain(|&(_, _, winner)| winner != Some(Winner::Holder));
        let taken: BTreeSet<Item> =
            verdicts.iter().flat_map(|(held, _, _)| &held.traced.items).copied().collect();
        for (_, front, _) in verdicts {
            let (taken, rejected) = (taken.iter().copied().collect(), front.traced.items.clone());
            findings.conflicts.insert(Conflict { kind, taken, rejected, token });
        }
        Winner::Holder
    }

    fn declared_winner(
        &self,
        held: Front,
        front: Front,
        token: TerminalId,
        findings: &mut Findings,
    ) -> Option<Winner> {
        let grammar = self.grammar;
        let (reader, production, [reading, ending]) = match (held.ends, front.ends) {
            (None, None) => return None,
            (Some(one), Some(other)) => return self.longer_match(one, other),
            (None, Some(ends)) => (held, ends, [Winner::Holder, Winner::Challenger]),
            (Some(ends), None) => (front, ends, [Winner::Challenger, Winner::Holder]),
        };
        let resolution =
            Precedence::resolve(grammar[production].precedence, grammar[token].precedence);
        if resolution.is_some() {
            findings.decided_by_precedence.insert((production, token));
        }
        match resolution {
            Some(Resolution::Shift) => Some(reading),
            Some(Resolution::Reduce) => Some(ending),
            Some(Resolution::Error) => Some(Winner::Neither),
            None => (grammar[production].is_longest || self.only_longest_read(reader, token))
                .then_some(reading),
        }
    }

    fn longer_match(&self, held: ProductionId, other: ProductionId) -> Option<Winner> {
        let is_one_alternative =
            self.grammar[held].origin.number == self.grammar[other].origin.number;
        match (self.grammar[held].is_longest, self.grammar[other].is_longest) {
            (false, true) => Some(Winner::Holder),
            (true, false) => Some(Winner::Challenger),
            (true, true) if is_one_alternative && held < other => Some(Winner::Holder),
            (true, true) if is_one_alternative && held > other => Some(Winner::Challenger),
            _ => None,
        }
    }

    /// Whether every production in which `front` reads the token is marked `%longest`.
    fn only_longest_read(&self, front: Front, token: TerminalId) -> bool {
        let (mut pending, mut seen) = (vec![front.traced], HashSet::new());
        while let Some(traced) = pending.pop() {
            if let Step::Call(rule) = traced.step {
                let firsts = self.rules[rule].alternatives.iter().filter_map(|it| it.first());
                if seen.insert(rule) {
                    pending.extend(firsts.filter(|first| self.reads(first.step, token)));
                }
            } else if traced.items.iter().any(|item| !self.grammar[item.production].is_longest) {
                return false;
            }
        }
        true
    }

    fn reads(&self, step: Step, token: TerminalId) -> bool {
        match step {
            Step::Match(terminal) => terminal == token,
            Step::Call(rule) => self.reads[rule.index()].contains(token),
            Step::Reduce(_) => false,
        }
    }

    /// The alternatives of `rule` that claim `token`.
    fn claiming(&self, rule: RuleId, token: TerminalId) -> impl Iterator<Item = &'a [Traced]> {
        let all = self.rules[rule].alternatives.iter().zip(self.lookaheads(rule));
        all.filter(move |(_, lookahead)| lookahead.contains(token)).map(|(steps, _)| &steps[..])
    }

    /// Looks into the rules that a pass made up, and out to the callers of a rule that just ends.
    fn fronts(&self, rule: RuleId, steps: &'a [Traced], token: TerminalId) -> Vec<Front<'a>> {
        let (mut fronts, mut pending) = (Vec::new(), vec![(rule, steps)]);
        let (mut entered, mut left) = (HashSet::new(), HashSet::new());
        while let Some((rule, steps)) = pending.pop() {
            match steps.first() {
                None if left.insert(rule) => {
                    let leading_on = self.returns(rule).iter().filter(|it| it.1.contains(token));
                    pending.extend(leading_on.map(|&(place, _)| place));
                }
                None => {}
                Some(Traced { step: Step::Call(callee), items }) if items.is_empty() => {
                    for inner in self.claiming(*callee, token) {
                        if inner.is_empty() {
                            pending.push((rule, &steps[1..]));
                        } else if entered.insert(inner.as_ptr()) {
                            pending.push((*callee, inner));
                        }
                    }
                }
                Some(traced) => fronts.push(Front { traced, ends: self.ends(traced.step, token) }),
            }
        }
        fronts.sort_by_key(|front| (&front.traced.items, front.ends));
        fronts.dedup_by_key(|front| (&front.traced.items, front.ends));
        fronts
    }

    /// Each copy of a rule for a precedence level repeats the calls of all the others.
    fn returns(&self, rule: RuleId) -> &[(Place<'a>, TerminalSet)] {
        self.returns[rule.index()].get_or_init(|| {
            let mut distinct: BTreeMap<_, (Place, TerminalSet)> = BTreeMap::new();
            for &(caller, rest) in &self.calls[rule.index()] {
                // A step of the user's is a front whatever comes after it, and in whichever rule.
                let key = match rest.first() {
                    Some(first) if !first.items.is_empty() => (None, &rest[..1]),
                    _ => (Some(caller), rest),
                };
                let tokens = lookahead(self.sets, caller, rest);
                let entry = distinct.entry(key).and_modify(|it| _ = it.1.union_with(&tokens));
                entry.or_insert(((caller, rest), tokens));
            }
            distinct.into_values().collect()
        })
    }

    fn ends(&self, mut step: Step, token: TerminalId) -> Option<ProductionId> {
        loop {
            step = match step {
                Step::Reduce(production) => return Some(production),
                Step::Call(rule) if !self.reads(step, token) => {
                    self.claiming(rule, token).find_map(|steps| steps.first())?.step
                }
                _ => return None,
            };
        }
    }
}

/// The tokens that can come first from `steps` on, which end an alternative of `rule`.
fn lookahead(sets: &Sets, rule: RuleId, steps: &[Traced]) -> TerminalSet {
    let (mut tokens, is_nullable) = first_of(sets, steps);
    if is_nullable {
        tokens.union_with(sets.follow(rule.as_nonterminal()));
    }
    tokens
}
