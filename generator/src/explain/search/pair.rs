//! The best-first search for two derivations that agree, after Isradisaikul and Myers (2015).
//!
//! Each side starts as one item of the conflict. The symbols before the dots are on one stack that
//! both share; those after them are pending, and must be made equal from left to right. A side with
//! nothing pending ascends into a production that the stack allows. When both have become the same
//! rule over the same text, that text is ambiguous.

use std::cmp::{Ordering, Reverse};
use std::collections::{BinaryHeap, HashMap};

use super::Proof;
use super::automaton::Automaton;
use super::derivation::{Derivation, Growing};
use super::pending::{List, Lists, Source, weight};
use super::stacks::{Stacks, Window};
use crate::grammar::{Item, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::StateId;

// A move costs 1, so chains of unit rules are cheap beside anything that lengthens the example.
const COST_OF_SYMBOL: usize = 6;
const COST_OF_PENDING: usize = 8;
const COST_OF_OPENING_EQUALS: usize = 16;
/// For each time that the search has been at the same point with another stack. Without it, the
/// many ways to put operators before an expression crowd out all progress.
const COST_OF_REPEAT: usize = 12;
const FREE_REPEATS: usize = 6;

/// The steps that a move uses up if it is worth queueing; one that is not uses 1.
const STEPS_TO_QUEUE: usize = 6;
const STEPS_TO_COMPLETE: usize = 200;

/// Where a search starts.
pub struct Seed {
    /// Two items, or one to find a single reading.
    pub items: Vec<Item>,
    /// States that hold them.
    pub states: Vec<StateId>,
    /// The token that must come next.
    pub token: Option<TerminalId>,
}

/// A derivation for each item of a seed.
pub struct Agreement {
    pub seed: usize,
    pub proof: Proof,
    pub derivations: Vec<Derivation>,
    /// A state in which the derivation that reaches further left can begin.
    pub bottom: StateId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Side {
    /// The rule at the root of its derivation.
    top: NonterminalId,
    /// The place in the window where that rule begins.
    depth: usize,
    pending: List,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    sides: [Side; 2],
    window: Window,
    /// The conflict's token, until it has been matched.
    token: Option<TerminalId>,
    /// The sides are equal and move as one, in search of a context in which the token comes next.
    is_joined: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Start(usize),
    Ascend(usize, Item),
    Expand(usize, ProductionId),
    /// Derives nothing from the first pending symbol.
    Erase(usize),
    /// Takes the same symbol from both sides.
    Match,
}

struct Visit {
    configuration: Configuration,
    cost: usize,
    parent: Option<usize>,
    by: Move,
    has_waited: bool,
}

pub struct Search<'s> {
    automaton: &'s Automaton<'s>,
    stacks: &'s mut Stacks,
    seeds: &'s [Seed],
    lists: Lists,
    visits: Vec<Visit>,
    /// The lowest cost at which each has been queued.
    cheapest: HashMap<Configuration, usize>,
    /// How often each pair of rules and pending symbols has come up.
    repeats: HashMap<[(NonterminalId, List); 2], usize>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    most_steps: usize,
    /// Those used so far, to which the caller adds its own work on what is found.
    pub steps: usize,
    reports_prefixes: bool,
}

impl<'s> Search<'s> {
    pub fn new(
        automaton: &'s Automaton<'s>,
        stacks: &'s mut Stacks,
        seeds: &'s [Seed],
        most_steps: usize,
    ) -> Self {
        let (lists, visits, cheapest, repeats, queue) = Default::default();
        let reports_prefixes = true;
        let mut search = Self {
            automaton,
            stacks,
            seeds,
            lists,
            visits,
            cheapest,
            repeats,
            queue,
            most_steps,
            steps: 0,
            reports_prefixes,
        };
        for (index, seed) in seeds.iter().enumerate() {
            if let Some(configuration) = search.start(seed) {
                let cost = seed.items.iter().map(|&item| search.cost_of(item, 0)).max();
                search.enqueue(None, Move::Start(index), configuration, cost.unwrap_or(0));
            }
        }
        search
    }

    pub fn report_only_ambiguities(&mut self) {
        self.reports_prefixes = false;
    }

    /// The next derivations that agree up to the token, or altogether.
    pub fn next_agreement(&mut self) -> Option<Agreement> {
        while self.steps < self.most_steps {
            let index = self.next_visit()?;
            let Visit { configuration, parent, .. } = &self.visits[index];
            if configuration.is_joined && configuration.token.is_none() {
                return Some(self.agreement(index, Proof::Ambiguity));
            }
            let token_before = parent.and_then(|parent| self.visits[parent].configuration.token);
            let has_matched_token = token_before != configuration.token && parent.is_some();
            self.expand(index);
            if has_matched_token && self.reports_prefixes {
                return Some(self.agreement(index, Proof::SharedPrefix));
            }
        }
        None
    }

    fn next_visit(&mut self) -> Option<usize> {
        loop {
            let Reverse((estimate, index)) = self.queue.pop()?;
            let Visit { configuration, cost, has_waited, .. } = &mut self.visits[index];
            if *has_waited {
                return Some(index);
            }
            if *cost > self.cheapest[configuration] {
                continue;
            }
            let point = configuration.sides.map(|side| (side.top, side.pending));
            let repeats = self.repeats.entry(point).or_default();
            *has_waited = true;
            *repeats += 1;
            match repeats.saturating_sub(FREE_REPEATS) {
                0 => return Some(index),
                earlier => self.queue.push(Reverse((estimate + earlier * COST_OF_REPEAT, index))),
            }
        }
    }

    fn start(&mut self, seed: &Seed) -> Option<Configuration> {
        let grammar = self.automaton.grammar;
        let sides = [seed.items[0], *seed.items.last()?].map(|item| Side {
            top: grammar[item.production].lhs,
            depth: item.dot,
            pending: self.lists.prepend(self.automaton, item.rest(grammar), None),
        });
        let top = self.stacks.set(seed.states.clone())?;
        let bottom = sides[0].depth.max(sides[1].depth);
        let window = self.stacks.narrow(self.automaton, &[], (0, top), bottom)?.into();
        Some(Configuration { sides, window, token: seed.token, is_joined: seed.items.len() == 1 })
    }

    /// The cost of the symbols before the dot of `item`, but for the last `known`.
    fn cost_of(&self, item: Item, known: usize) -> usize {
        let before = &self.automaton.grammar[item.production].rhs[..item.dot.saturating_sub(known)];
        before.iter().map(|&symbol| COST_OF_SYMBOL * weight(self.automaton, symbol).max(1)).sum()
    }

    fn expand(&mut self, index: usize) {
        let from = self.visits[index].configuration.clone();
        let heads = from.sides.map(|side| self.lists.split(side.pending));
        match heads.map(|head| head.map(|(symbol, _)| symbol)) {
            [None, None] if from.is_joined => self.ascend(index, &from, 0),
            [None, None] => {
                let shallowest = from.sides[0].depth.min(from.sides[1].depth);
                for side in (0..2).filter(|&side| from.sides[side].depth == shallowest) {
                    self.ascend(index, &from, side);
                }
            }
            [None, Some(_)] | [Some(_), None] => {
                let finished = usize::from(heads[0].is_some());
                self.ascend(index, &from, finished);
                if self.lists.weight(from.sides[1 - finished].pending) == 0 {
                    self.erase(index, &from, 1 - finished);
                }
            }
            [Some(one), Some(other)] => self.reconcile(index, &from, [one, other]),
        }
    }

    fn reconcile(&mut self, index: usize, from: &Configuration, heads: [Symbol; 2]) {
        let can_match = heads[0] == heads[1]
            && from.token.is_none_or(|token| heads[0] == Symbol::Terminal(token));
        if can_match {
            let mut to = Configuration { token: None, ..from.clone() };
            for side in &mut to.sides {
                side.pending = self.lists.split(side.pending).and_then(|(_, rest)| rest);
            }
            let cost = COST_OF_SYMBOL * weight(self.automaton, heads[0]);
            // Matching the token shows a shared prefix even if it leads no further.
            let left = (&[][..], to.sides[0].pending, to.sides[0].top);
            if from.token.is_some() || self.can_agree(&to, 0, left) {
                self.enqueue(Some(index), Move::Match, to, cost);
            }
        }
        // Only the higher rule can begin with the other.
        let rank = |head: Symbol| head.nonterminal().map(|rule| self.automaton.ranks[rule.index()]);
        let opened = match rank(heads[0]).cmp(&rank(heads[1])) {
            Ordering::Less => 1..2,
            Ordering::Equal if heads[0] != heads[1] => 0..2,
            _ => 0..1,
        };
        for side in opened {
            self.open(index, from, side, if can_match { COST_OF_OPENING_EQUALS } else { 0 });
        }
        for side in 0..if from.is_joined { 1 } else { 2 } {
            self.erase(index, from, side);
        }
    }

    fn erase(&mut self, index: usize, from: &Configuration, side: usize) {
        if let Some((head, rest)) = self.lists.split(from.sides[side].pending)
            && self.automaton.sets.is_nullable(head)
            && self.can_agree(from, side, (&[], rest, from.sides[side].top))
        {
            let to = from.with(side, Side { pending: rest, ..from.sides[side] });
            self.enqueue(Some(index), Move::Erase(side), to, 0);
        }
    }

    /// Replaces the side's first pending symbol by each of its productions.
    fn open(&mut self, index: usize, from: &Configuration, side: usize, cost: usize) {
        let Some((Symbol::Nonterminal(rule), rest)) = self.lists.split(from.sides[side].pending)
        else {
            return;
        };
        let Automaton { grammar, usefulness, .. } = self.automaton;
        for &production in grammar.alternatives(rule) {
            let rhs = &grammar[production].rhs;
            if !rhs.is_empty()
                && usefulness.keeps_production(production)
                && self.can_agree(from, side, (rhs, rest, from.sides[side].top))
            {
                let pending = self.lists.prepend(self.automaton, rhs, rest);
                let to = from.with(side, Side { pending, ..from.sides[side] });
                self.enqueue(Some(index), Move::Expand(side, production), to, cost);
            }
        }
    }

    fn ascend(&mut self, index: usize, from: &Configuration, side: usize) {
        let (Side { top, depth, .. }, grammar) = (from.sides[side], self.automaton.grammar);
        for &(item, holders) in &*self.stacks.parents(self.automaton, from.window[depth], top) {
            let (rest, top) = (&item.rest(grammar)[1..], grammar[item.production].lhs);
            if !self.can_agree(from, side, (rest, None, top)) {
                continue;
            }
            let bottom = depth + item.dot;
            let narrowed =
                self.stacks.narrow(self.automaton, &from.window, (depth, holders), bottom);
            let Some(window) = narrowed else { continue };
            let pending = self.lists.prepend(self.automaton, rest, None);
            let mut to = from.with(side, Side { top, depth: bottom, pending });
            // No side will look at the stack above both of them again.
            let passed = to.sides[0].depth.min(to.sides[1].depth);
            to.sides.iter_mut().for_each(|side| side.depth -= passed);
            to.window = window[passed..].into();
            let cost = self.cost_of(item, from.window.len() - 1 - depth);
            self.enqueue(Some(index), Move::Ascend(side, item), to, cost);
        }
    }

    /// Whether the sides could still see the same next token if `side` had `left` to match.
    fn can_agree(
        &mut self,
        from: &Configuration,
        side: usize,
        left: (&[Symbol], List, NonterminalId),
    ) -> bool {
        self.steps += 1;
        let (sets, other) = (&self.automaton.sets, from.sides[1 - side]);
        self.lists.any_source(sets, left, &|source| match from.token {
            Some(token) => source.meets(Source::First(Symbol::Terminal(token)), sets),
            None => {
                let others = (&[][..], other.pending, other.top);
                self.lists.any_source(sets, others, &|theirs| source.meets(theirs, sets))
            }
        })
    }

    fn enqueue(&mut self, parent: Option<usize>, by: Move, mut to: Configuration, cost: usize) {
        self.steps += STEPS_TO_QUEUE + to.window.len() / 2;
        let [one, other] = to.sides;
        to.is_joined |= one == other && one.pending.is_none();
        let cost = parent.map_or(0, |parent| self.visits[parent].cost) + cost + 1;
        let cheapest = self.cheapest.entry(to.clone()).or_insert(usize::MAX);
        if cost >= *cheapest {
            return;
        }
        *cheapest = cost;
        let pending = self.lists.weight(one.pending).max(self.lists.weight(other.pending));
        let estimate = cost + COST_OF_PENDING * pending;
        self.queue.push(Reverse((estimate, self.visits.len())));
        self.visits.push(Visit { configuration: to, cost, parent, by, has_waited: false });
    }

    /// Plays the moves that led to a visit.
    fn agreement(&mut self, index: usize, proof: Proof) -> Agreement {
        let path: Vec<_> =
            std::iter::successors(Some(index), |&it| self.visits[it].parent).collect();
        self.steps += STEPS_TO_COMPLETE + STEPS_TO_QUEUE * path.len();
        let grammar = self.automaton.grammar;
        let (mut seed, mut sides) = (0, Vec::new());
        for visit in path.into_iter().rev().map(|index| &self.visits[index]) {
            if let Move::Start(index) = visit.by {
                seed = index;
                sides.extend(self.seeds[seed].items.iter().map(|&it| Growing::new(grammar, it)));
            }
            let is_joined = visit.parent.is_some_and(|it| self.visits[it].configuration.is_joined);
            let is_context = is_joined && sides.len() == 2;
            for (this, growing) in sides.iter_mut().enumerate() {
                let moves = |side| is_joined || side == this;
                match visit.by {
                    Move::Ascend(side, item) if moves(side) => growing.ascend(item, is_context),
                    Move::Expand(side, production) if moves(side) => growing.expand(production),
                    Move::Erase(side) if moves(side) => growing.erase(),
                    Move::Match => growing.keep(),
                    _ => {}
                }
            }
        }
        let window = &self.visits[index].configuration.window;
        let bottoms = self.stacks.states(window[window.len() - 1]).iter().copied();
        let bottom = bottoms.min_by_key(|&state| self.automaton.distance(state));
        let derivations = sides.into_iter().map(Growing::finish).collect();
        Agreement { seed, proof, derivations, bottom: bottom.expect("no set is empty") }
    }
}

impl Configuration {
    fn with(&self, index: usize, side: Side) -> Self {
        let mut changed = self.clone();
        changed.sides[index] = side;
        if self.is_joined {
            changed.sides[1 - index] = side;
        }
        changed
    }
}
