//! FIRST and FOLLOW for any number of tokens, and the test for LL(k) (Aho and Ullman, 1972, 5.1).

use std::collections::{BTreeMap, BTreeSet};

use super::obstacle::useful_productions;
use super::{Exhausted, Obstacle, Work};
use crate::analysis::{Sets, TerminalSet, components};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// A set of strings of at most k terminals.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Strings {
    has_empty: bool,
    /// By all of a string but its last terminal, the last terminals.
    endings: BTreeMap<Vec<TerminalId>, TerminalSet>,
}

impl Strings {
    fn of_one(has_empty: bool, terminals: &TerminalSet) -> Self {
        let mut strings = Self { has_empty, ..Self::default() };
        if !terminals.is_empty() {
            strings.add(&[], terminals);
        }
        strings
    }

    pub fn has_empty(&self) -> bool {
        self.has_empty
    }

    /// The members, with the empty one last.
    pub fn iter(&self) -> impl Iterator<Item = Vec<TerminalId>> + '_ {
        let longer = self.endings.iter().flat_map(|(start, endings)| {
            endings.iter().map(move |last| [start, &[last][..]].concat())
        });
        longer.chain(self.has_empty.then(Vec::new))
    }

    fn len(&self) -> usize {
        self.endings.values().map(TerminalSet::len).sum::<usize>() + usize::from(self.has_empty)
    }

    /// Tells whether the set grew.
    fn add(&mut self, start: &[TerminalId], endings: &TerminalSet) -> bool {
        match self.endings.get_mut(start) {
            Some(known) => known.union_with(endings),
            None => self.endings.insert(start.to_vec(), endings.clone()).is_none(),
        }
    }

    fn union_with(&mut self, other: &Self) -> bool {
        let grew = other.has_empty && !std::mem::replace(&mut self.has_empty, true);
        other.endings.iter().fold(grew, |grew, (start, endings)| self.add(start, endings) | grew)
    }

    fn shared_with(&self, other: &Self) -> Option<Vec<TerminalId>> {
        self.endings.iter().find_map(|(start, endings)| {
            let theirs = other.endings.get(start).filter(|theirs| theirs.intersects(endings))?;
            Some([start, &[endings.iter().find(|&last| theirs.contains(last))?][..]].concat())
        })
    }
}

/// FIRST and FOLLOW by nonterminal. A string of FOLLOW is shorter than k only if it ends with `$`.
pub struct SetsOfK {
    pub first: Vec<Strings>,
    pub follow: Vec<Strings>,
}

impl SetsOfK {
    pub const STEP_LIMIT: u64 = 10_000_000;

    /// The sets of the grammar as written. Each member costs a step, as it will be listed.
    pub fn new(grammar: &Grammar, k: usize, work: &mut Work) -> Result<Self, Exhausted> {
        if k == 1 {
            let sets = Sets::as_written(grammar);
            let first =
                |id| Strings::of_one(sets.is_nullable(Symbol::Nonterminal(id)), sets.first(id));
            let follow = |id| Strings::of_one(false, sets.follow(id));
            let rules = grammar.nonterminals();
            return Ok(Self {
                first: rules.clone().map(first).collect(),
                follow: rules.map(follow).collect(),
            });
        }
        let mut solver = Solver::new(grammar, grammar.productions().collect(), k, work)?;
        let follow = solver.follow()?;
        solver.first.iter().chain(&follow).try_for_each(|set| solver.work.spend(set.len()))?;
        Ok(Self { first: solver.first, follow })
    }
}

/// Why the grammar is not LL(k), if it is not.
pub fn ll_conflict(
    grammar: &Grammar,
    k: usize,
    work: &mut Work,
) -> Result<Option<Obstacle>, Exhausted> {
    let mut solver = Solver::new(grammar, useful_productions(grammar), k, work)?;
    let follow = solver.follow()?;
    // A rule that FOLLOW decides is decided in each of its contexts, of which there may be very many.
    let mut is_doubtful = vec![false; follow.len()];
    for rule in grammar.nonterminals() {
        match solver.conflict(rule, &follow[rule.index()])? {
            Some(conflict) if k == 1 => return Ok(Some(conflict)),
            conflict => is_doubtful[rule.index()] = conflict.is_some(),
        }
    }
    if !is_doubtful.contains(&true) {
        return Ok(None);
    }
    let end = solver.single(TerminalId::END);
    let mut pending: Vec<_> = grammar.starts().iter().map(|&start| (start, end.clone())).collect();
    let mut seen: BTreeSet<_> = pending.iter().cloned().collect();
    while let Some((rule, context)) = pending.pop() {
        if is_doubtful[rule.index()]
            && let Some(conflict) = solver.conflict(rule, &context)?
        {
            return Ok(Some(conflict));
        }
        let inner = solver.inner_contexts(rule, &context)?;
        pending.extend(inner.into_iter().filter(|each| seen.insert(each.clone())));
    }
    Ok(None)
}

struct Solver<'a> {
    grammar: &'a Grammar,
    k: usize,
    work: &'a mut Work,
    /// By rule, the productions that count.
    alternatives: Vec<Vec<ProductionId>>,
    /// Each group of mutually recursive rules comes after those that it uses.
    groups: Vec<Vec<usize>>,
    first: Vec<Strings>,
}

impl<'a> Solver<'a> {
    fn new(
        grammar: &'a Grammar,
        productions: Vec<ProductionId>,
        k: usize,
        work: &'a mut Work,
    ) -> Result<Self, Exhausted> {
        let count = grammar.nonterminal_count();
        let (mut alternatives, mut uses) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for id in productions {
            let lhs = grammar[id].lhs.index();
            alternatives[lhs].push(id);
            uses[lhs].extend(grammar[id].rhs.iter().filter_map(|s| Some(s.nonterminal()?.index())));
        }
        let (groups, first) = (components(&uses), vec![Strings::default(); count]);
        let mut solver = Self { grammar, k, work, alternatives, groups, first };
        let empty = Strings { has_empty: true, ..Strings::default() };
        for group in solver.groups.clone() {
            let mut grew = true;
            while std::mem::take(&mut grew) {
                for &rule in &group {
                    for id in solver.alternatives[rule].clone() {
                        let first = solver.first_of(&grammar[id].rhs, &empty)?;
                        grew |= solver.first[rule].union_with(&first);
                    }
                }
            }
        }
        Ok(solver)
    }

    fn follow(&mut self) -> Result<Vec<Strings>, Exhausted> {
        let mut follow = vec![Strings::default(); self.first.len()];
        for start in self.grammar.starts() {
            follow[start.index()] = self.single(TerminalId::END);
        }
        let mut is_stale = vec![true; follow.len()];
        for group in self.groups.clone().iter().rev() {
            while group.iter().any(|&rule| is_stale[rule]) {
                for &rule in group {
                    if !std::mem::take(&mut is_stale[rule]) {
                        continue;
                    }
                    for (inner, context) in
                        self.inner_contexts(NonterminalId::new(rule), &follow[rule])?
                    {
                        is_stale[inner.index()] |= follow[inner.index()].union_with(&context);
                    }
                }
            }
        }
        Ok(follow)
    }

    /// What can follow each nonterminal in the productions of `rule`, when `context` follows that.
    fn inner_contexts(
        &mut self,
        rule: NonterminalId,
        context: &Strings,
    ) -> Result<Vec<(NonterminalId, Strings)>, Exhausted> {
        let mut found = Vec::new();
        for id in self.alternatives[rule.index()].clone() {
            let rhs = &self.grammar[id].rhs;
            for (place, symbol) in rhs.iter().enumerate() {
                if let Some(inner) = symbol.nonterminal() {
                    found.push((inner, self.first_of(&rhs[place + 1..], context)?));
                }
            }
        }
        Ok(found)
    }

    /// Two alternatives of `rule` that share a lookahead when `context` follows.
    fn conflict(
        &mut self,
        rule: NonterminalId,
        context: &Strings,
    ) -> Result<Option<Obstacle>, Exhausted> {
        let grammar = self.grammar;
        let (mut taken, mut earlier) = (Strings::default(), Vec::<(ProductionId, Strings)>::new());
        for id in self.alternatives[rule.index()].clone() {
            let lookaheads = self.first_of(&grammar[id].rhs, context)?;
            if lookaheads.shared_with(&taken).is_some() {
                return Ok(earlier.iter().find_map(|(rival, theirs)| {
                    let shared = spell_string(grammar, &lookaheads.shared_with(theirs)?);
                    let what = format!("`{shared}` predicts two productions");
                    Some(Obstacle::listing(grammar, &what, vec![*rival, id]))
                }));
            }
            taken.union_with(&lookaheads);
            earlier.push((id, lookaheads));
        }
        Ok(None)
    }

    fn single(&self, terminal: TerminalId) -> Strings {
        Strings::of_one(false, &singleton(self.grammar, terminal))
    }

    /// The first k terminals of `symbols` and then of a string of `after`.
    fn first_of(&mut self, symbols: &[Symbol], after: &Strings) -> Result<Strings, Exhausted> {
        let mut result = Strings { has_empty: true, ..Strings::default() };
        for &symbol in symbols {
            let next = match symbol {
                Symbol::Terminal(terminal) => &self.single(terminal),
                Symbol::Nonterminal(rule) => &self.first[rule.index()],
            };
            result = concatenate(self.grammar, result, next, self.k, self.work)?;
        }
        concatenate(self.grammar, result, after, self.k, self.work)
    }
}

fn singleton(grammar: &Grammar, terminal: TerminalId) -> TerminalSet {
    let mut set = TerminalSet::new(grammar.terminal_count());
    set.insert(terminal);
    set
}

/// The first k terminals of each string of `left` followed by one of `right`.
fn concatenate(
    grammar: &Grammar,
    left: Strings,
    right: &Strings,
    k: usize,
    work: &mut Work,
) -> Result<Strings, Exhausted> {
    work.spend(1 + left.endings.len())?;
    if !right.has_empty && right.endings.is_empty() {
        return Ok(Strings::default());
    }
    let (complete, short) = left.endings.into_iter().partition(|(start, _)| start.len() + 1 == k);
    let mut result = Strings { has_empty: false, endings: complete };
    let short = Strings { has_empty: left.has_empty, endings: short };
    if right.has_empty {
        result.union_with(&short);
    }
    // By the number of terminals that are still wanted, `right` cut to that length.
    let mut cuts = BTreeMap::new();
    for mut string in short.iter() {
        let (length, room) = (string.len(), k - string.len());
        if !cuts.contains_key(&room) {
            work.spend(right.endings.len())?;
        }
        let cut = cuts.entry(room).or_insert_with(|| truncate(grammar, right, room));
        work.spend(cut.endings.len() * (1 + k / 4))?;
        for (start, endings) in &cut.endings {
            string.splice(length.., start.iter().copied());
            result.add(&string, endings);
        }
    }
    Ok(result)
}

/// The strings that are not empty, cut to a length of at least 1.
fn truncate(grammar: &Grammar, strings: &Strings, length: usize) -> Strings {
    let mut cut = Strings::default();
    for (start, endings) in &strings.endings {
        match start.get(length - 1) {
            Some(&last) => cut.add(&start[..length - 1], &singleton(grammar, last)),
            None => cut.add(start, endings),
        };
    }
    cut
}

/// The terminals' names with spaces between them, or `ε` for none.
pub fn spell_string(grammar: &Grammar, string: &[TerminalId]) -> String {
    grammar.spell(&string.iter().map(|&terminal| Symbol::Terminal(terminal)).collect::<Vec<_>>())
}
