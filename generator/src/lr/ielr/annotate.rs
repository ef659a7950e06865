//! Phase 2: for each state, how its kernel lookaheads decide the contested cells that it leads to.

use std::collections::{HashMap, HashSet};

use super::Fidelity;
use crate::analysis::TerminalSet;
use crate::grammar::{Grammar, TerminalId};
use crate::lr::budget::{Budget, TooLarge};
use crate::lr::flow::{Flow, Source};
use crate::lr::numbering::Numbering;
use crate::lr::resolve::{Contest, Verdict};
use crate::lr::{Item, ItemLookaheads, Rule, StateId};

const ANNOTATION_LIMIT: usize = 2_000_000;
/// With more reductions in doubt, an annotation is kept without trying each subset of them.
const MOST_DOUBTS_TRIED: usize = 4;

/// When a reduction takes part in a contest.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Condition {
    Always,
    /// If a kernel item at one of these positions, which ascend, has the terminal as a lookahead.
    Through(Vec<usize>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Annotation {
    /// The number of a contest. Cells with equal contests share their annotations.
    contest: usize,
    /// One for each of the contest's reductions.
    conditions: Vec<Condition>,
}

impl Annotation {
    /// The kernel items whose lookaheads matter.
    pub fn kernel_items(&self) -> impl Iterator<Item = usize> {
        self.conditions.iter().flat_map(Condition::kernel_items).copied()
    }
}

impl Condition {
    fn kernel_items(&self) -> &[usize] {
        match self {
            Self::Always => &[],
            Self::Through(positions) => positions,
        }
    }

    /// That one of the items with these sources in `core` has the terminal as a lookahead.
    fn from_sources(
        flow: &Flow,
        core: StateId,
        terminal: TerminalId,
        sources: impl Iterator<Item = Source>,
    ) -> Self {
        let mut positions = Vec::new();
        for source in sources {
            match source {
                Source::Kernel(position) => positions.push(position),
                Source::Goto(position) => {
                    let goto = &flow.gotos(core)[position];
                    if goto.always.contains(terminal) {
                        return Self::Always;
                    }
                    positions.extend_from_slice(&goto.kernel_items);
                }
            }
        }
        positions.sort_unstable();
        positions.dedup();
        Self::Through(positions)
    }
}

pub struct Annotations<'g> {
    grammar: &'g Grammar,
    pub fidelity: Fidelity,
    contests: Numbering<Contest>,
    /// By core, those of its own contested cells.
    pub own: Vec<Vec<Annotation>>,
    /// By core, those whose outcome depends on its lookaheads.
    pub deciding: Vec<Vec<Annotation>>,
}

impl<'g> Annotations<'g> {
    pub fn at_their_cells(flow: &Flow<'g>, fidelity: Fidelity) -> Self {
        let (grammar, none) = (flow.grammar, vec![Vec::new(); flow.cores.len()]);
        let contests = Numbering::default();
        let mut found = Self { grammar, fidelity, contests, own: none.clone(), deciding: none };
        let mut certain = HashMap::new();
        for (core, contest) in Contest::all(grammar, flow.cores) {
            let conditions = contest.reductions.iter().map(|&id| {
                // This settles an expression's operators at once, which the paper does one by one.
                let certain = certain.entry((core, id)).or_insert_with(|| flow.certain(core, id));
                if certain.contains(contest.terminal) {
                    return Condition::Always;
                }
                let complete = Item { rule: Rule::Production(id), dot: grammar[id].rhs.len() };
                let sources = std::iter::once(flow.source(core, complete));
                Condition::from_sources(flow, core, contest.terminal, sources)
            });
            let conditions = conditions.collect();
            let annotation = Annotation { contest: found.contests.number(&contest), conditions };
            if found.depends_on_context(&annotation) {
                found.deciding[core.index()].push(annotation.clone());
            }
            found.own[core.index()].push(annotation);
        }
        found
    }

    pub fn is_empty(&self) -> bool {
        self.deciding.iter().all(Vec::is_empty)
    }

    /// Carries each annotation back through the predecessors until the context no longer matters.
    pub fn spread_backwards(
        &mut self,
        flow: &Flow,
        lookaheads: &ItemLookaheads,
        budget: &Budget,
    ) -> Result<(), TooLarge> {
        let cores = self.deciding.iter().enumerate();
        let mut pending: Vec<_> = cores
            .flat_map(|(core, list)| list.iter().map(move |a| (StateId::new(core), a.clone())))
            .collect();
        let mut known: HashSet<_> = pending.iter().cloned().collect();
        while let Some((core, annotation)) = pending.pop() {
            let kernel = &flow.cores[core.index()].kernel;
            for &before in flow.predecessors(core) {
                let earlier = self.step_back(flow, lookaheads, &annotation, kernel, before);
                if self.depends_on_context(&earlier) && known.insert((before, earlier.clone())) {
                    self.deciding[before.index()].push(earlier.clone());
                    pending.push((before, earlier));
                }
            }
            budget.check(known.len(), ANNOTATION_LIMIT, "annotations")?;
        }
        Ok(())
    }

    /// An annotation on a state with this kernel, in terms of the state before it.
    fn step_back(
        &self,
        flow: &Flow,
        lookaheads: &ItemLookaheads,
        annotation: &Annotation,
        kernel: &[Item],
        before: StateId,
    ) -> Annotation {
        let terminal = self.terminal(annotation);
        let mut conditions = Vec::with_capacity(annotation.conditions.len());
        for condition in &annotation.conditions {
            let Condition::Through(positions) = condition else {
                conditions.push(Condition::Always);
                continue;
            };
            let sources = positions.iter().map(|&at| flow.source_before(before, kernel[at]));
            let mut earlier = Condition::from_sources(flow, before, terminal, sources);
            if let Condition::Through(positions) = &mut earlier {
                positions.retain(|&at| lookaheads.of_kernel(before, at).contains(terminal));
            }
            conditions.push(earlier);
        }
        Annotation { contest: annotation.contest, conditions }
    }

    /// The opposite of the paper's "split-stable".
    fn depends_on_context(&self, annotation: &Annotation) -> bool {
        let is_in_doubt = |condition: &&Condition| !condition.kernel_items().is_empty();
        let doubts = annotation.conditions.iter().filter(is_in_doubt).count();
        if doubts == 0 || doubts > MOST_DOUBTS_TRIED {
            return doubts > 0;
        }
        let verdict_of = |mut subset: usize| {
            self.verdict_where(annotation, |_| {
                let is_chosen = subset & 1 != 0;
                subset >>= 1;
                is_chosen
            })
        };
        let least = verdict_of(0);
        (1..1 << doubts)
            .any(|subset| !self.fidelity.sees_no_difference(&least, &verdict_of(subset)))
    }

    pub fn terminal(&self, annotation: &Annotation) -> TerminalId {
        self.contests.all[annotation.contest].terminal
    }

    /// The verdict in a copy whose kernel has the union of these lookaheads.
    pub fn verdict(&self, annotation: &Annotation, kernels: &[&[TerminalSet]]) -> Verdict {
        let terminal = self.terminal(annotation);
        let holds = |at: usize| {
            kernels.iter().any(|sets| sets.get(at).is_some_and(|set| set.contains(terminal)))
        };
        self.verdict_where(annotation, |positions| positions.iter().any(|&at| holds(at)))
    }

    /// Asks `holds` about the kernel items of each reduction that is in doubt.
    fn verdict_where(
        &self,
        annotation: &Annotation,
        mut holds: impl FnMut(&[usize]) -> bool,
    ) -> Verdict {
        let contest = &self.contests.all[annotation.contest];
        let reductions = contest.reductions.iter().zip(&annotation.conditions);
        let taking_part = reductions.filter(|(_, condition)| match condition {
            Condition::Always => true,
            Condition::Through(positions) => !positions.is_empty() && holds(positions),
        });
        contest.verdict_among(self.grammar, taking_part.map(|(&production, _)| production))
    }
}
