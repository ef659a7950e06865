//! How lookaheads pass through an LR(0) state, from its kernel to the items that it predicts.
//! IELR(1) and canonical LR(1) both make copies of these states, called cores, and follow this.

use std::cell::OnceCell;

use super::item::Items;
use super::lookahead::{ends_after_next, read_sets};
use super::{Item, State, StateId};
use crate::analysis::{Sets, TerminalSet, propagate};
use crate::grammar::{Grammar, ProductionId, Symbol};

/// Where an item of a state has its lookaheads from.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// It is the kernel item at this position.
    Kernel(usize),
    /// It is predicted for the goto at this position.
    Goto(usize),
}

/// What follows one goto.
#[derive(Clone, Debug)]
pub struct GotoFlow {
    /// The terminals that follow in every copy of the state.
    pub always: TerminalSet,
    /// The positions of the kernel items whose lookaheads follow too, ascending.
    pub kernel_items: Vec<usize>,
}

impl GotoFlow {
    pub fn follow<'s>(&self, of_kernel: impl Fn(usize) -> &'s TerminalSet) -> TerminalSet {
        let mut follow = self.always.clone();
        for &position in &self.kernel_items {
            follow.union_with(of_kernel(position));
        }
        follow
    }
}

pub struct Flow<'a> {
    pub grammar: &'a Grammar,
    pub cores: &'a [State],
    items: &'a Items,
    read: Vec<TerminalSet>,
    ends_after_next: Vec<bool>,
    gotos: Vec<OnceCell<Vec<GotoFlow>>>,
    predecessors: OnceCell<Vec<Vec<StateId>>>,
}

impl<'a> Flow<'a> {
    pub fn new(grammar: &'a Grammar, sets: &Sets, items: &'a Items, cores: &'a [State]) -> Self {
        let (read, ends_after_next) = (read_sets(sets, cores), ends_after_next(sets, items));
        let gotos = vec![OnceCell::new(); cores.len()];
        Self { grammar, cores, items, read, ends_after_next, gotos, predecessors: OnceCell::new() }
    }

    /// The source of an item of the core's closure.
    pub fn source(&self, core: StateId, item: Item) -> Source {
        let state = &self.cores[core.index()];
        let source = match item.production() {
            Some(id) if item.dot == 0 => {
                state.goto_position(self.grammar[id].lhs).map(Source::Goto)
            }
            _ => state.kernel_position(item).map(Source::Kernel),
        };
        source.expect("an item of the state")
    }

    /// The source in `core` of a kernel item of one of its successors.
    pub fn source_before(&self, core: StateId, item: Item) -> Source {
        self.source(core, Item { dot: item.dot - 1, ..item })
    }

    /// In the order of the core's gotos.
    pub fn gotos(&self, core: StateId) -> &[GotoFlow] {
        self.gotos[core.index()].get_or_init(|| self.trace(core))
    }

    pub fn predecessors(&self, core: StateId) -> &[StateId] {
        let find_all = || {
            let mut predecessors = vec![Vec::new(); self.cores.len()];
            for (index, core) in self.cores.iter().enumerate() {
                for (_, target) in core.transitions() {
                    predecessors[target.index()].push(StateId::new(index));
                }
            }
            predecessors
        };
        &self.predecessors.get_or_init(find_all)[core.index()]
    }

    /// Lookaheads that a reduction has in every copy of its core: those that always follow each
    /// goto that it may take.
    pub fn certain(&self, core: StateId, production: ProductionId) -> TerminalSet {
        let production = &self.grammar[production];
        let mut origins = vec![core];
        for _ in &production.rhs {
            origins = origins.iter().flat_map(|&at| self.predecessors(at)).copied().collect();
        }
        let mut sets = origins.into_iter().map(|origin| {
            let position = self.cores[origin.index()].goto_position(production.lhs);
            &self.gotos(origin)[position.expect("a goto on the left side")].always
        });
        let mut certain = sets.next().expect("a way to the core").clone();
        sets.for_each(|set| certain.intersect_with(set));
        certain
    }

    fn trace(&self, core: StateId) -> Vec<GotoFlow> {
        let state = &self.cores[core.index()];
        let mut includes = vec![Vec::new(); state.gotos.len()];
        let mut included_by = includes.clone();
        let mut fed = Vec::new();
        let ends = self.ends_after_next.as_slice();
        for item in self.items.closure(&state.kernel) {
            let Some(Symbol::Nonterminal(next)) = self.items.next[item] else { continue };
            if !ends[item] {
                continue;
            }
            let goto = state.goto_position(next).expect("an item's goto");
            match self.source(core, self.items.all[item]) {
                Source::Kernel(position) => fed.push((position, goto)),
                Source::Goto(outer) => {
                    includes[goto].push(outer);
                    included_by[outer].push(goto);
                }
            }
        }
        let mut always: Vec<_> =
            state.gotos.iter().map(|g| self.read[g.1.index()].clone()).collect();
        propagate(&includes, &mut always);
        let flow = |always| GotoFlow { always, kernel_items: Vec::new() };
        let mut flows: Vec<_> = always.into_iter().map(flow).collect();
        for (position, goto) in fed {
            let mut pending = vec![goto];
            while let Some(goto) = pending.pop() {
                if flows[goto].kernel_items.last() != Some(&position) {
                    flows[goto].kernel_items.push(position);
                    pending.extend(&included_by[goto]);
                }
            }
        }
        flows
    }

    /// Numbers copies as the LR(0) automaton is numbered, and drops those that nothing leads to.
    pub fn renumber(&self, copies: Vec<(StateId, State)>) -> Copies {
        let mut new_ids = vec![None; copies.len()];
        let mut order: Vec<_> = (0..self.grammar.starts().len()).collect();
        order.iter().for_each(|&start| new_ids[start] = Some(StateId::new(start)));
        let mut done = 0;
        while let Some((_, state)) = order.get(done).map(|&old| &copies[old]) {
            if state.transitions().any(|(_, target)| new_ids[target.index()].is_none()) {
                let closure = self.items.closure(&state.kernel);
                for target in closure.iter().filter_map(|&i| state.target(self.items.next[i]?)) {
                    new_ids[target.index()].get_or_insert_with(|| {
                        order.push(target.index());
                        StateId::new(order.len() - 1)
                    });
                }
            }
            done += 1;
        }
        let mut copies: Vec<_> = copies.into_iter().map(Some).collect();
        let (cores, mut states): (_, Vec<_>) =
            order.iter().filter_map(|&old| copies[old].take()).unzip();
        for state in &mut states {
            state.retarget(|old| new_ids[old.index()].expect("a reached state"));
        }
        Copies { cores, states }
    }
}

/// An automaton made of copies of cores. Its reductions still have their cores' lookaheads.
pub struct Copies {
    /// By state, its core.
    pub cores: Vec<StateId>,
    pub states: Vec<State>,
}
