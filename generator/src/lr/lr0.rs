//! The LR(0) automaton (Knuth, 1965), numbered as textbooks do: the start states, and then
//! breadth first, each state's successors in the order of its items.

use std::collections::HashMap;

use super::budget::{Budget, TooLarge};
use super::item::Items;
use super::{Item, Reduction, Rule, State, StateId};
use crate::analysis::TerminalSet;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};

/// The items of all closures, which measure the time taken; PostgreSQL's grammar has under a million.
const ITEM_LIMIT: usize = 25_000_000;

/// The states, with every reduction's lookaheads still empty.
pub fn automaton(
    grammar: &Grammar,
    items: &Items,
    mut budget: Budget,
) -> Result<Vec<State>, TooLarge> {
    let symbol_count = grammar.terminal_count() + grammar.nonterminal_count();
    let mut builder = Builder {
        items,
        terminal_count: grammar.terminal_count(),
        kernels: Kernels {
            found: Vec::new(),
            of_one_item: vec![None; items.all.len()],
            of_several: HashMap::new(),
        },
        advanced: vec![Vec::new(); symbol_count],
        targets: vec![StateId::new(0); symbol_count],
    };
    for &start in grammar.starts() {
        let item = Item { rule: Rule::Start(Symbol::Nonterminal(start)), dot: 0 };
        builder.kernels.found.push(vec![item]);
    }
    let (mut states, mut item_count) = (Vec::new(), 0);
    while let Some(kernel) = builder.kernels.found.get_mut(states.len()).map(std::mem::take) {
        let closure = items.closure(&kernel);
        item_count += closure.len();
        budget.check(item_count, ITEM_LIMIT, "items")?;
        let state = builder.expand(kernel, &closure);
        budget.add_state(&state)?;
        states.push(state);
    }
    Ok(states)
}

struct Kernels {
    found: Vec<Vec<Item>>,
    /// Most transitions of a large grammar lead to one item, and are spared the hashing.
    of_one_item: Vec<Option<StateId>>,
    of_several: HashMap<Vec<usize>, StateId>,
}

impl Kernels {
    fn state_of(&mut self, kernel: &[usize], items: &Items) -> StateId {
        if let [only] = kernel
            && let Some(state) = self.of_one_item.as_slice()[*only]
        {
            return state;
        }
        let fresh = StateId::new(self.found.len());
        let state = if let [only] = kernel {
            *self.of_one_item[*only].insert(fresh)
        } else {
            let mut key = kernel.to_vec();
            key.sort_unstable();
            *self.of_several.entry(key).or_insert(fresh)
        };
        if state == fresh {
            self.found.push(kernel.iter().map(|&item| items.all[item]).collect());
        }
        state
    }
}

struct Builder<'i> {
    items: &'i Items,
    terminal_count: usize,
    kernels: Kernels,
    /// By column (terminals, then nonterminals), the current state's items moved over that symbol.
    advanced: Vec<Vec<usize>>,
    /// By column, where the current state goes.
    targets: Vec<StateId>,
}

impl Builder<'_> {
    fn expand(&mut self, kernel: Vec<Item>, closure: &[usize]) -> State {
        let mut state = State {
            kernel,
            shifts: Vec::new(),
            gotos: Vec::new(),
            reductions: Vec::new(),
            accepts: false,
            read: TerminalSet::new(self.terminal_count),
        };
        let (next, advanced) = (self.items.next.as_slice(), self.advanced.as_mut_slice());
        let mut columns = Vec::new();
        for &item in closure {
            let column = match next[item] {
                Some(Symbol::Terminal(terminal)) => terminal.index(),
                Some(Symbol::Nonterminal(id)) => self.terminal_count + id.index(),
                None => {
                    complete(&mut state, self.items.all[item], self.terminal_count);
                    continue;
                }
            };
            if advanced[column].is_empty() {
                columns.push(column);
            }
            advanced[column].push(item + 1);
        }
        state.reductions.sort_by_key(|reduction| reduction.production);
        self.add_transitions(&mut state, &columns);
        if state.accepts {
            state.read.insert(TerminalId::END);
        }
        state
    }

    fn add_transitions(&mut self, state: &mut State, columns: &[usize]) {
        let (advanced, targets) = (self.advanced.as_mut_slice(), self.targets.as_mut_slice());
        for &column in columns {
            targets[column] = self.kernels.state_of(&advanced[column], self.items);
            advanced[column].clear();
            if column < self.terminal_count {
                state.read.insert(TerminalId::new(column));
            } else {
                let nonterminal = NonterminalId::new(column - self.terminal_count);
                state.gotos.push((nonterminal, targets[column]));
            }
        }
        state.gotos.sort_by_key(|goto| goto.0.index());
        state.shifts.reserve_exact(columns.len() - state.gotos.len());
        for terminal in state.read.iter() {
            state.shifts.push((terminal, targets[terminal.index()]));
        }
    }
}

fn complete(state: &mut State, item: Item, terminal_count: usize) {
    match item.production() {
        Some(production) => {
            let lookaheads = TerminalSet::new(terminal_count);
            state.reductions.push(Reduction { production, lookaheads });
        }
        None => state.accepts = true,
    }
}
