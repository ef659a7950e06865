//! An LR automaton seen backwards, with the facts about its grammar that guide a search.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use crate::analysis::{Sets, Shortest, Usefulness, components};
use crate::diagnostic::Span;
use crate::explain::clash::augmented_item;
use crate::grammar::{
    Grammar, Item, NonterminalId, ProductionId, Symbol, Terminal, TerminalId, TerminalKind,
};
use crate::lr::{self, Action, StateId};

/// The length of a terminal that no input can hold, such as `error`.
pub const UNWRITABLE: usize = 1 << 20;

/// Added to paths from the later start rules, since commands take the first unless told otherwise.
const LATER_START: usize = 64;

/// What a production that a declaration can overrule adds to the length of a sentence.
const DISPUTED: usize = 16;

pub struct Automaton<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a lr::Table,
    pub usefulness: Usefulness,
    pub sets: Sets,
    pub shortest: Shortest,
    /// By nonterminal; no lower than that of any rule that it can begin with.
    pub ranks: Vec<usize>,
    /// By state, those from which a transition that resolution has kept leads to it.
    pub predecessors: Vec<Vec<StateId>>,
    /// By state, the length of the shortest input that reaches it, and the last step there.
    approaches: Vec<(usize, Option<(StateId, Symbol)>)>,
    holders: OnceCell<Holders>,
    undisputed: OnceCell<Shortest>,
}

/// The states that hold each item, ascending.
#[derive(Default)]
struct Holders {
    of_kernel_item: HashMap<Item, Vec<StateId>>,
    of_prediction: HashMap<NonterminalId, Vec<StateId>>,
}

impl<'a> Automaton<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a lr::Table) -> Self {
        let usefulness = Usefulness::new(grammar);
        let sets = Sets::of_useful(grammar, &usefulness);
        let mut automaton = Self {
            grammar,
            table,
            ranks: ranks(grammar, &sets),
            usefulness,
            sets,
            shortest: Shortest::weighted(grammar, |terminal| terminal_length(grammar, terminal)),
            predecessors: vec![Vec::new(); table.state_count()],
            approaches: vec![(usize::MAX, None); table.state_count()],
            holders: OnceCell::new(),
            undisputed: OnceCell::new(),
        };
        automaton.explore();
        automaton
    }

    /// Dijkstra's algorithm from the start states.
    fn explore(&mut self) {
        let (table, mut queue) = (self.table, BinaryHeap::new());
        for position in 0..self.grammar.alternatives(self.grammar.starts()[0]).len() {
            let distance = position.min(1) * LATER_START;
            self.approaches[table.start(position).index()].0 = distance;
            queue.push(Reverse((distance, table.start(position))));
        }
        while let Some(Reverse((distance, state))) = queue.pop() {
            if distance > self.approaches[state.index()].0 {
                continue;
            }
            let lost = table.contested_cells(state).filter(|it| !matches!(it.1, Action::Shift(_)));
            let lost: Vec<_> = lost.map(|(terminal, _)| Symbol::Terminal(terminal)).collect();
            for (symbol, target) in table[state].transitions() {
                if !table.is_reachable(target) || lost.contains(&symbol) {
                    continue;
                }
                self.predecessors[target.index()].push(state);
                let distance = distance.saturating_add(self.length(symbol)).min(usize::MAX - 1);
                if distance < self.approaches[target.index()].0 {
                    self.approaches[target.index()] = (distance, Some((state, symbol)));
                    queue.push(Reverse((distance, target)));
                }
            }
        }
    }

    /// The length of the symbol's shortest sentence.
    pub fn length(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal_length(self.grammar, terminal),
            Symbol::Nonterminal(id) => self.shortest.length(id).unwrap_or(usize::MAX),
        }
    }

    /// Shortest sentences that avoid the productions which a declaration ever keeps from ending.
    pub fn undisputed(&self) -> &Shortest {
        self.undisputed.get_or_init(|| {
            let mut builder = self.grammar.to_builder();
            let penalty = Terminal::new("", TerminalKind::Named, Span::default());
            let penalty = Symbol::Terminal(builder.add_terminal(penalty));
            for state in self.table.states() {
                for (token, winner) in self.table.contested_cells(state) {
                    for action in self.table.competing_actions(state, token) {
                        if let Action::Reduce(loser) = action
                            && action != winner
                            && !self.open_reductions(state, token).contains(&loser)
                            && !builder.productions[loser.index()].rhs.contains(&penalty)
                        {
                            builder.productions[loser.index()].rhs.push(penalty);
                        }
                    }
                }
            }
            let marked = builder.finish();
            Shortest::weighted(&marked, |terminal| match Symbol::Terminal(terminal) == penalty {
                true => DISPUTED,
                false => terminal_length(&marked, terminal),
            })
        })
    }

    /// The reductions of a cell that holds an unresolved conflict, or that forks.
    pub fn open_reductions(&self, state: StateId, token: TerminalId) -> &[ProductionId] {
        self.table.open_cell(state, token).map_or(&[], |cell| &cell.reductions)
    }

    pub fn distance(&self, state: StateId) -> usize {
        self.approaches[state.index()].0
    }

    /// The states of a shortest path from a start state to `state`, both included.
    pub fn path_to(&self, state: StateId) -> Vec<StateId> {
        let before = |state: &StateId| self.approaches[state.index()].1.map(|(before, _)| before);
        let mut path: Vec<_> = std::iter::successors(Some(state), before).collect();
        path.reverse();
        path
    }

    /// The items of `state` that stand before `rule`.
    pub fn waiting_for(&self, state: StateId, rule: NonterminalId) -> impl Iterator<Item = Item> {
        let after = self.table.goto(state, rule).into_iter();
        after.flat_map(|after| &self.table[after].kernel).map(|&item| {
            let item = augmented_item(self.grammar, item);
            Item { dot: item.dot - 1, ..item }
        })
    }

    /// The states that hold all of `items`, ascending.
    pub fn states_with(&self, items: &[Item]) -> Vec<StateId> {
        let holders = self.holders.get_or_init(|| self.find_holders());
        let holding = |item: &Item| {
            let states = match item.dot {
                0 => holders.of_prediction.get(&self.grammar[item.production].lhs),
                _ => holders.of_kernel_item.get(item),
            };
            states.map_or(&[][..], Vec::as_slice)
        };
        let mut states = holding(&items[0]).to_vec();
        for others in items[1..].iter().map(holding) {
            states.retain(|state| others.binary_search(state).is_ok());
        }
        states
    }

    fn find_holders(&self) -> Holders {
        let mut holders = Holders::default();
        for state in self.table.states() {
            for &item in &self.table[state].kernel {
                let item = augmented_item(self.grammar, item);
                holders.of_kernel_item.entry(item).or_default().push(state);
            }
            for &(rule, _) in &self.table[state].gotos {
                holders.of_prediction.entry(rule).or_default().push(state);
            }
        }
        holders
    }
}

fn terminal_length(grammar: &Grammar, terminal: TerminalId) -> usize {
    match grammar[terminal].kind {
        TerminalKind::Error | TerminalKind::End => UNWRITABLE,
        TerminalKind::Literal(_) | TerminalKind::Named | TerminalKind::Supplied => 1,
    }
}

fn ranks(grammar: &Grammar, sets: &Sets) -> Vec<usize> {
    let mut begins_with = vec![Vec::new(); grammar.nonterminal_count()];
    for production in grammar.productions().map(|id| &grammar[id]) {
        let empty = production.rhs.iter().take_while(|&&symbol| sets.is_nullable(symbol)).count();
        let corners = production.rhs.iter().take(empty + 1).filter_map(|it| it.nonterminal());
        begins_with[production.lhs.index()].extend(corners.map(NonterminalId::index));
    }
    let mut ranks = vec![0; begins_with.len()];
    for (rank, component) in components(&begins_with).into_iter().enumerate() {
        component.into_iter().for_each(|member| ranks[member] = rank);
    }
    ranks
}
