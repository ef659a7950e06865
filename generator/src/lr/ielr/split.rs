//! Phase 3: the automaton again, with as many copies of each core as its annotations call for.

use std::collections::VecDeque;

use super::Fidelity;
use super::annotate::Annotations;
use crate::analysis::TerminalSet;
use crate::grammar::{Symbol, TerminalId};
use crate::lr::budget::{Budget, TooLarge};
use crate::lr::flow::{Copies, Flow, Source};
use crate::lr::resolve::Winner;
use crate::lr::{State, StateId};

/// Each test of a copy against a context costs a verdict for each annotation.
const COMPARISON_LIMIT: usize = 20_000_000;

pub fn split(flow: &Flow, annotations: &Annotations, budget: Budget) -> Result<Copies, TooLarge> {
    let core_ids = (0..flow.cores.len()).map(StateId::new);
    let mut splitter = Splitter {
        flow,
        annotations,
        filters: core_ids.map(|core| filter(flow, annotations, core)).collect(),
        copies: Vec::new(),
        live: vec![Vec::new(); flow.cores.len()],
        cut_off: vec![None; flow.cores.len()],
        pending: VecDeque::new(),
        comparisons: 0,
        budget,
    };
    for start in (0..flow.grammar.starts().len()).map(StateId::new) {
        let nothing = TerminalSet::new(flow.grammar.terminal_count());
        let lookaheads = vec![nothing; splitter.filters[start.index()].len()];
        splitter.live_copy(start, lookaheads, None)?;
    }
    while let Some(copy) = splitter.pending.pop_front() {
        splitter.expand(copy)?;
    }
    let finish = |copy: Isocore| (copy.core, copy.state.expect("an expanded copy"));
    Ok(flow.renumber(splitter.copies.into_iter().map(finish).collect()))
}

/// By kernel item, the lookaheads that some annotation asks about; no sets if none asks.
fn filter(flow: &Flow, annotations: &Annotations, core: StateId) -> Vec<TerminalSet> {
    let deciding = &annotations.deciding[core.index()];
    let length = if deciding.is_empty() { 0 } else { flow.cores[core.index()].kernel.len() };
    let mut sets = vec![TerminalSet::new(flow.grammar.terminal_count()); length];
    for annotation in deciding {
        annotation.kernel_items().for_each(|at| sets[at].insert(annotations.terminal(annotation)));
    }
    sets
}

/// One copy of a core.
struct Isocore {
    core: StateId,
    /// Those that pass the core's filter.
    lookaheads: Vec<TerminalSet>,
    /// Only a shift that resolution removes leads here.
    is_cut_off: bool,
    is_pending: bool,
    /// With transitions to copies, once it has been expanded.
    state: Option<State>,
}

struct Splitter<'a, 'p> {
    flow: &'a Flow<'a>,
    annotations: &'a Annotations<'a>,
    filters: Vec<Vec<TerminalSet>>,
    copies: Vec<Isocore>,
    /// By core, its copies.
    live: Vec<Vec<StateId>>,
    /// By core, the one copy for all contexts that no parse reaches, so that their lookaheads
    /// cause no conflict in those that one does.
    cut_off: Vec<Option<StateId>>,
    pending: VecDeque<StateId>,
    comparisons: usize,
    budget: Budget<'p>,
}

impl Splitter<'_, '_> {
    /// Sends the copy's lookaheads along each transition; again whenever they have grown.
    fn expand(&mut self, id: StateId) -> Result<(), TooLarge> {
        let copy = &mut self.copies[id.index()];
        copy.is_pending = false;
        let (core, is_cut_off) = (&self.flow.cores[copy.core.index()], copy.is_cut_off);
        let earlier = copy.state.take();
        let mut earlier_targets = earlier.iter().flat_map(State::transitions).map(|t| t.1);
        let lost = self.lost_shifts(id);
        let mut targets = Vec::new();
        for (symbol, target) in core.transitions() {
            let earlier_target = earlier_targets.next();
            let is_lost = matches!(symbol, Symbol::Terminal(terminal) if lost.contains(terminal));
            targets.push(if is_cut_off || is_lost {
                self.cut_off_copy(target)?
            } else {
                self.live_copy(target, self.carried(id, target), earlier_target)?
            });
        }
        let (mut state, mut targets) = (core.clone(), targets.into_iter());
        state.retarget(|_| targets.next().expect("a target for each transition"));
        self.copies[id.index()].state = Some(state);
        Ok(())
    }

    /// The terminals whose shifts resolution removes from the copy, where that is to matter.
    fn lost_shifts(&self, id: StateId) -> TerminalSet {
        let (copy, annotations) = (&self.copies[id.index()], self.annotations);
        let mut lost = TerminalSet::new(self.flow.grammar.terminal_count());
        if annotations.fidelity != Fidelity::Actions {
            for own in &annotations.own[copy.core.index()] {
                if annotations.verdict(own, &[&copy.lookaheads]).winner() != Some(Winner::Shift) {
                    lost.insert(annotations.terminal(own));
                }
            }
            if self.flow.cores[copy.core.index()].accepts {
                lost.insert(TerminalId::END);
            }
        }
        lost
    }

    /// The lookaheads that a copy passes to the kernel of a successor's core.
    fn carried(&self, from: StateId, target: StateId) -> Vec<TerminalSet> {
        let (copy, filters) = (&self.copies[from.index()], &self.filters[target.index()]);
        if filters.is_empty() {
            return Vec::new();
        }
        let nothing = TerminalSet::new(self.flow.grammar.terminal_count());
        let of_kernel = |position: usize| copy.lookaheads.get(position).unwrap_or(&nothing);
        let carry = |(&item, filter): (_, &TerminalSet)| {
            let mut set = match self.flow.source_before(copy.core, item) {
                Source::Kernel(position) => of_kernel(position).clone(),
                Source::Goto(position) => self.flow.gotos(copy.core)[position].follow(of_kernel),
            };
            set.intersect_with(filter);
            set
        };
        self.flow.cores[target.index()].kernel.iter().zip(filters).map(carry).collect()
    }

    /// Merges the lookaheads into a copy that agrees with them, or else into a new one.
    fn live_copy(
        &mut self,
        core: StateId,
        lookaheads: Vec<TerminalSet>,
        preferred: Option<StateId>,
    ) -> Result<StateId, TooLarge> {
        if let ([], [only]) = (&lookaheads[..], &self.live[core.index()][..]) {
            return Ok(*only);
        }
        let mut comparisons = self.comparisons;
        let agreeing = preferred.iter().chain(&self.live[core.index()]).copied().find(|&id| {
            comparisons += 1;
            self.agrees(&self.copies[id.index()], &lookaheads)
        });
        self.comparisons = comparisons;
        self.budget.check(comparisons, COMPARISON_LIMIT, "comparisons of states")?;
        let Some(id) = agreeing else {
            let id = self.add(core, lookaheads, false)?;
            self.live[core.index()].push(id);
            return Ok(id);
        };
        let copy = &mut self.copies[id.index()];
        for (set, added) in copy.lookaheads.iter_mut().zip(&lookaheads) {
            if set.union_with(added) && !std::mem::replace(&mut copy.is_pending, true) {
                self.pending.push_back(id);
            }
        }
        Ok(id)
    }

    fn agrees(&self, copy: &Isocore, lookaheads: &[TerminalSet]) -> bool {
        let (annotations, present) = (self.annotations, &copy.lookaheads[..]);
        present == lookaheads
            || annotations.deciding[copy.core.index()].iter().all(|annotation| {
                let terminal = annotations.terminal(annotation);
                let is_same =
                    |at: usize| present[at].contains(terminal) == lookaheads[at].contains(terminal);
                annotation.kernel_items().all(is_same) || {
                    let parts = [present, lookaheads];
                    let merged = annotations.verdict(annotation, &parts);
                    let parts = parts.map(|part| annotations.verdict(annotation, &[part]));
                    annotations.fidelity.allows(&merged, &parts)
                }
            })
    }

    fn cut_off_copy(&mut self, core: StateId) -> Result<StateId, TooLarge> {
        if let Some(id) = self.cut_off[core.index()] {
            return Ok(id);
        }
        let id = self.add(core, Vec::new(), true)?;
        Ok(*self.cut_off[core.index()].insert(id))
    }

    fn add(
        &mut self,
        core: StateId,
        lookaheads: Vec<TerminalSet>,
        is_cut_off: bool,
    ) -> Result<StateId, TooLarge> {
        self.budget.add_state(&self.flow.cores[core.index()])?;
        let id = StateId::new(self.copies.len());
        self.copies.push(Isocore { core, lookaheads, is_cut_off, is_pending: true, state: None });
        self.pending.push_back(id);
        Ok(id)
    }
}
