//! One order of all productions, by which the runtime decides between two readings.
//!
//! A bypassed unit production is never seen there: `A = B | C` shows only as a production of `B`
//! against one of `C`. So the order must list, for each rule, its alternatives with those that its
//! bypassed ones lead to in their places. A unit production that no order allows is not bypassed.

use std::cmp::Reverse;

use crate::analysis::components;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// By production, in the runtime's encoding. It takes from `silent` what cannot be bypassed.
pub fn ranks(grammar: &Grammar, silent: &mut [bool]) -> Vec<usize> {
    let child = |id: ProductionId, silent: &[bool]| match grammar[id].rhs[..] {
        [Symbol::Nonterminal(child)] if silent[id.index()] => Some(child),
        _ => None,
    };
    let children = |rule| {
        grammar
            .alternatives(rule)
            .iter()
            .filter_map(|&id| child(id, silent))
            .map(NonterminalId::index)
            .collect()
    };
    let units = components(&grammar.nonterminals().map(children).collect::<Vec<_>>());
    // A written alternative goes by its first production, and has those that must come after it.
    let mut leaders: Vec<_> = grammar.productions().collect();
    let mut later = vec![Vec::new(); grammar.production_count()];
    // By rule, the first and the last of its list.
    let mut ends: Vec<Option<(ProductionId, ProductionId)>> =
        vec![None; grammar.nonterminal_count()];
    for &rule in units.iter().flatten() {
        let mut alternatives = grammar.alternatives(NonterminalId::new(rule)).to_vec();
        alternatives.sort_by_key(|&id| Reverse(grammar[id].preference));
        for group in
            alternatives.chunk_by(|&a, &b| grammar[a].origin.number == grammar[b].origin.number)
        {
            let (leader, last) = (group[0], ends[rule].map(|ends| ends.1));
            let inner =
                child(leader, silent).filter(|_| group.len() == 1).and_then(|it| ends[it.index()]);
            let inner =
                inner.filter(|inner| last.is_none_or(|last| !leads_to(&later, inner.0, last)));
            for &id in group {
                (leaders[id.index()], silent[id.index()]) = (leader, inner.is_some());
            }
            last.into_iter().for_each(|last| later[last.index()].push(leader.index()));
            later[leader.index()].extend(inner.map(|inner| inner.0.index()));
            ends[rule] = Some((
                ends[rule].map_or(leader, |ends| ends.0),
                inner.map_or(leader, |inner| inner.1),
            ));
        }
    }
    let mut places = vec![0; grammar.production_count()];
    for (place, &id) in components(&later).iter().flatten().rev().enumerate() {
        places[id] = place;
    }
    let rank = |id: ProductionId| {
        2 * places[leaders[id.index()].index()] + usize::from(silent[id.index()])
    };
    grammar.productions().map(rank).collect()
}

fn leads_to(later: &[Vec<usize>], from: ProductionId, to: ProductionId) -> bool {
    let (mut pending, mut is_seen) = (vec![from.index()], vec![false; later.len()]);
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_seen[id], true) {
            pending.extend(&later[id]);
        }
    }
    is_seen[to.index()]
}
