//! Chooses the alternatives on which `%fork` lets a group of conflicts fork.
//!
//! A mark changes no state, so its effect is read off the table at hand: a cell forks if one of its
//! choices is marked.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::explain::cause::Group;
use crate::explain::clash::Clash;
use crate::explain::owners::Owners;
use crate::grammar::{Grammar, ProductionId};

/// What a mark on one written alternative would do.
#[derive(Default)]
struct Reach {
    /// Places in the group's clashes.
    covered: BTreeSet<usize>,
    ends: usize,
    /// The clashes of other groups that would fork too, and so never be reported.
    foreign: usize,
}

/// Few marks that cover `group`, and as little else of `all` as they can.
pub fn marks(
    grammar: &Grammar,
    owners: &Owners,
    all: &[Clash],
    group: &Group,
) -> BTreeSet<ProductionId> {
    // One production stands for all the forms of its alternative.
    let mut by_number = BTreeMap::new();
    let mut alternatives = |clash: &Clash, way: usize| -> Vec<ProductionId> {
        let items = clash.ways[way].iter().chain(clash.continued.iter().filter(|_| way == 0));
        let written = items.flat_map(|item| owners.of(item.production));
        written.map(|id| *by_number.entry(grammar[id].origin.number).or_insert(id)).collect()
    };
    let mut reaches: BTreeMap<ProductionId, Reach> = BTreeMap::new();
    for (index, clash) in group.clashes.iter().enumerate() {
        for way in 0..2 {
            for id in alternatives(clash, way) {
                let reach = reaches.entry(id).or_default();
                reach.covered.insert(index);
                reach.ends += way;
            }
        }
    }
    let own: BTreeSet<_> = group.clashes.iter().map(|&it| std::ptr::from_ref(it)).collect();
    for clash in all.iter().filter(|&it| !own.contains(&std::ptr::from_ref(it))) {
        for id in [0, 1].into_iter().flat_map(|way| alternatives(clash, way)) {
            reaches.entry(id).and_modify(|reach| reach.foreign += 1);
        }
    }
    let mut marks = BTreeSet::new();
    loop {
        reaches.retain(|_, reach| !reach.covered.is_empty());
        let merit = |(id, reach): &(&ProductionId, &Reach)| {
            (
                reach.foreign == 0,
                reach.covered.len(),
                Reverse(reach.foreign),
                reach.ends,
                Reverse(**id),
            )
        };
        let Some((&id, best)) = reaches.iter().max_by_key(merit) else { return marks };
        let covered = best.covered.clone();
        marks.insert(id);
        reaches.values_mut().for_each(|reach| reach.covered.retain(|it| !covered.contains(it)));
    }
}
