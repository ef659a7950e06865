//! Runs a table on tokens, taking every choice that its conflicts and forks leave.
//!
//! The stacks are shared, as in Tomita's method, so empty rules and ambiguity cost no more than a
//! polynomial.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::grammar::{Grammar, TerminalId};
use crate::lr::{self, Action, StateId};

/// An input that takes more says nothing.
const MOST_STEPS: usize = 20_000;

pub struct Recogniser<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a lr::Table,
    /// The conflicts that take only their first choice.
    pub settled: HashSet<(StateId, TerminalId)>,
    /// By token of the grammar that inputs are written in, its own; an edit can renumber them.
    tokens: Vec<Option<TerminalId>>,
}

/// The top of some stacks.
struct Node {
    state: StateId,
    below: Vec<usize>,
}

impl<'a> Recogniser<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a lr::Table, original: &Grammar) -> Self {
        let own: HashMap<_, _> = grammar.terminals().map(|id| (&grammar[id].name, id)).collect();
        let tokens = original.terminals().map(|id| own.get(&original[id].name).copied()).collect();
        Self { grammar, table, settled: HashSet::new(), tokens }
    }

    pub fn own(&self, token: TerminalId) -> Option<TerminalId> {
        self.tokens[token.index()]
    }

    /// What a cell allows.
    pub fn actions(&self, state: StateId, token: TerminalId) -> Vec<Action> {
        match (self.table.action(state, token), self.table.open_cell(state, token)) {
            (None | Some(Action::Error), _) => Vec::new(),
            (_, Some(cell)) if !self.settled.contains(&(state, token)) => self.table.choices(cell),
            (Some(only), _) => vec![only],
        }
    }

    /// `None` if that takes too long to tell. The work is added to `steps`.
    pub fn accepts(&self, start: StateId, input: &[TerminalId], steps: &mut usize) -> Option<bool> {
        let (mut nodes, mut first) = (vec![Node { state: start, below: Vec::new() }], 0);
        let most = *steps + MOST_STEPS;
        for &token in input.iter().chain(&[TerminalId::END]) {
            let Some(token) = self.own(token) else { break };
            // A new way down from a node that has had its turn gives all another.
            let (mut shifts, mut next, mut is_stale) = (Vec::new(), first, false);
            while next < nodes.len() {
                for action in self.actions(nodes[next].state, token) {
                    match action {
                        Action::Accept => return Some(true),
                        Action::Error => {}
                        Action::Shift(state) => shifts.push((next, state)),
                        Action::Reduce(id) => {
                            let production = &self.grammar[id];
                            for base in bases(&nodes, next, production.rhs.len(), steps) {
                                let state = self.table.goto(nodes[base].state, production.lhs)?;
                                is_stale |= link(&mut nodes, first, state, base)
                                    .is_some_and(|node| node <= next);
                            }
                        }
                    }
                }
                (next, *steps) = (next + 1, *steps + 1);
                if *steps > most {
                    return None;
                }
                if next == nodes.len() && std::mem::take(&mut is_stale) {
                    (shifts, next) = (Vec::new(), first);
                }
            }
            first = nodes.len();
            shifts.into_iter().for_each(|(base, state)| _ = link(&mut nodes, first, state, base));
        }
        Some(false)
    }

    /// The tokens of each written rule in the tree that the first choices give, if they accept.
    pub fn groups(&self, start: StateId, input: &[TerminalId]) -> Option<Vec<Range<usize>>> {
        // Each state with the number of tokens up to it.
        let (mut stack, mut groups) = (vec![(start, 0)], Vec::new());
        for _ in 0..MOST_STEPS {
            let &(state, position) = stack.last()?;
            let token = self.own(input.get(position).copied().unwrap_or(TerminalId::END))?;
            match self.table.action(state, token)? {
                Action::Accept => return Some(groups),
                Action::Error => break,
                Action::Shift(next) => stack.push((next, position + 1)),
                Action::Reduce(id) => {
                    let production = &self.grammar[id];
                    stack.truncate(stack.len() - production.rhs.len());
                    let &(base, begin) = stack.last()?;
                    groups.extend(
                        (!self.grammar[production.lhs].is_helper).then_some(begin..position),
                    );
                    stack.push((self.table.goto(base, production.lhs)?, position));
                }
            }
        }
        None
    }
}

/// The nodes that lie `depth` under `top`.
fn bases(nodes: &[Node], top: usize, depth: usize, steps: &mut usize) -> Vec<usize> {
    let mut level = vec![top];
    for _ in 0..depth {
        level = level.iter().flat_map(|&node| &nodes[node].below).copied().collect();
        *steps += level.len();
        level.sort_unstable();
        level.dedup();
    }
    level
}

/// Puts `state` on `base`, among the nodes from `first` on. Gives its node, if the link is new.
fn link(nodes: &mut Vec<Node>, first: usize, state: StateId, base: usize) -> Option<usize> {
    let found = (first..nodes.len()).find(|&node| nodes[node].state == state);
    let node = found.unwrap_or_else(|| {
        nodes.push(Node { state, below: Vec::new() });
        nodes.len() - 1
    });
    let below = &mut nodes[node].below;
    (!below.contains(&base)).then(|| {
        below.push(base);
        node
    })
}
