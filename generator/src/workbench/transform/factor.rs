//! Left factoring: `A -> α β | α γ` becomes `A -> α A'` and `A' -> β | γ`.

use std::collections::{BTreeMap, VecDeque};

use super::draft::{Alternatives, Draft};
use crate::grammar::Symbol;

/// Afterwards no two alternatives of a rule begin with the same symbol.
pub fn factor(draft: &mut Draft) {
    let mut pending: VecDeque<_> = draft.ids().collect();
    while let Some(rule) = pending.pop_front() {
        for mut group in by_first_symbol(std::mem::take(&mut draft[rule])) {
            if group.len() > 1 {
                let shared = |rhs: &Vec<Symbol>| {
                    rhs.iter().zip(&group[0]).take_while(|(a, b)| a == b).count()
                };
                let length = group.iter().map(shared).min().unwrap_or(0);
                let rest = draft
                    .add_primed(rule, group.iter_mut().map(|rhs| rhs.split_off(length)).collect());
                group[0].push(Symbol::Nonterminal(rest));
                pending.push_back(rest);
            }
            draft[rule].push(group.swap_remove(0));
        }
    }
}

/// The groups stand in the order of their first members.
fn by_first_symbol(alternatives: Alternatives) -> Vec<Alternatives> {
    let (mut groups, mut places) = (Vec::<Alternatives>::new(), BTreeMap::new());
    for rhs in alternatives {
        let place = *places.entry(rhs.first().copied()).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(rhs);
    }
    groups
}
