//! Canonical LR(1) (Knuth, 1965): a copy of each LR(0) state for each set of kernel lookaheads.

use super::StateId;
use super::budget::{Budget, TooLarge};
use super::flow::{Copies, Flow, Source};
use super::numbering::Numbering;
use crate::analysis::TerminalSet;
use crate::grammar::define_id;

define_id! {
    /// One of the different lookahead sets, which are far fewer than the items.
    SetId
}

/// A core, with the lookaheads of its kernel items.
type Key = (StateId, Vec<SetId>);

pub fn automaton(flow: &Flow, mut budget: Budget) -> Result<Copies, TooLarge> {
    let mut sets = Numbering::default();
    let mut keys: Numbering<Key> = Numbering::default();
    // A start item's lookahead is the end in every state, so it need not tell states apart.
    let nothing = SetId::new(sets.number(&TerminalSet::new(flow.grammar.terminal_count())));
    for start in 0..flow.grammar.starts().len() {
        keys.number(&(StateId::new(start), vec![nothing]));
    }
    let mut sources = vec![None; flow.cores.len()];
    let mut copies = Vec::new();
    while let Some((core, kernel)) = keys.all.get(copies.len()).cloned() {
        let mut follows = Vec::new();
        for goto in flow.gotos(core) {
            let follow = goto.follow(|position| &sets.all[kernel[position].index()]);
            follows.push(SetId::new(sets.number(&follow)));
        }
        let sources = sources[core.index()].get_or_insert_with(|| successor_sources(flow, core));
        let mut lookaheads = sources.iter().map(|&source| match source {
            Source::Kernel(position) => kernel[position],
            Source::Goto(position) => follows[position],
        });
        let mut state = flow.cores[core.index()].clone();
        let mut key = (core, Vec::new());
        state.retarget(|target| {
            key.0 = target;
            key.1.clear();
            key.1.extend(lookaheads.by_ref().take(flow.cores[target.index()].kernel.len()));
            StateId::new(keys.number(&key))
        });
        budget.add_state(&state)?;
        copies.push((core, state));
    }
    Ok(flow.renumber(copies))
}

/// The sources of the kernel items of each successor in turn.
fn successor_sources(flow: &Flow, core: StateId) -> Vec<Source> {
    let successors = flow.cores[core.index()].transitions();
    let items = successors.flat_map(|(_, target)| &flow.cores[target.index()].kernel);
    items.map(|&item| flow.source_before(core, item)).collect()
}
