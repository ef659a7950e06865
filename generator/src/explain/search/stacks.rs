//! What a search knows of the parser's stack: for each depth, the states that could be there.
//!
//! Sets, where Isradisaikul and Myers follow single states, keep the search from branching on the
//! hundreds of states from which one expression can start.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::automaton::Automaton;
use crate::grammar::{Item, NonterminalId, define_id};
use crate::lr::StateId;

define_id! {
    /// A set of states that is not empty.
    SetId
}

/// The sets for a stretch of the stack, from the top down. Every state has a transition to one
/// in the set above it.
pub type Window = Rc<[SetId]>;

/// Items, each with the states that hold it.
type Parents = Rc<[(Item, SetId)]>;

/// The sets, each stored once, and the answers already worked out about them.
#[derive(Default)]
pub struct Stacks {
    sets: Vec<Rc<[StateId]>>,
    ids: HashMap<Rc<[StateId]>, SetId>,
    below: HashMap<(SetId, Option<SetId>), Option<SetId>>,
    parents: HashMap<(SetId, NonterminalId), Parents>,
}

impl Stacks {
    pub fn states(&self, set: SetId) -> &[StateId] {
        &self.sets[set.index()]
    }

    pub fn set(&mut self, mut states: Vec<StateId>) -> Option<SetId> {
        if states.is_empty() {
            return None;
        }
        states.sort();
        states.dedup();
        Some(*self.ids.entry(states.into()).or_insert_with_key(|states| {
            self.sets.push(Rc::clone(states));
            SetId::new(self.sets.len() - 1)
        }))
    }

    /// The items that stand before `rule` in states of `set`, each with the states that hold it.
    pub fn parents(&mut self, automaton: &Automaton, set: SetId, rule: NonterminalId) -> Parents {
        if let Some(known) = self.parents.get(&(set, rule)) {
            return Rc::clone(known);
        }
        let mut holders: BTreeMap<Item, Vec<StateId>> = BTreeMap::new();
        for &state in self.states(set) {
            for item in automaton.waiting_for(state, rule) {
                holders.entry(item).or_default().push(state);
            }
        }
        let sets = holders.into_iter().filter_map(|(item, states)| Some((item, self.set(states)?)));
        let parents: Rc<[_]> = sets.collect();
        self.parents.insert((set, rule), Rc::clone(&parents));
        parents
    }

    /// `window` with only the states of `subset` at `depth`, and reaching down to `bottom` at
    /// least. `None` if no stack is left.
    pub fn narrow(
        &mut self,
        automaton: &Automaton,
        window: &[SetId],
        (depth, subset): (usize, SetId),
        bottom: usize,
    ) -> Option<Vec<SetId>> {
        let mut narrowed = window[..depth].to_vec();
        narrowed.push(subset);
        for depth in depth + 1..window.len().max(bottom + 1) {
            narrowed.push(self.below(
                automaton,
                narrowed[depth - 1],
                window.get(depth).copied(),
            )?);
        }
        Some(narrowed)
    }

    /// The states that can lie under one of `set`, and are among `within` if that is given.
    fn below(&mut self, automaton: &Automaton, set: SetId, within: Option<SetId>) -> Option<SetId> {
        if let Some(&known) = self.below.get(&(set, within)) {
            return known;
        }
        let before = self.states(set).iter().flat_map(|it| &automaton.predecessors[it.index()]);
        let is_within = |state: &&StateId| {
            within.is_none_or(|within| self.states(within).binary_search(state).is_ok())
        };
        let found = self.set(before.filter(is_within).copied().collect());
        self.below.insert((set, within), found);
        found
    }
}
