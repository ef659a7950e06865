//! Knuth's construction as textbooks give it, one lookahead to an item, as the oracle.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::{Sets, Usefulness};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::lr::{Item, Rule, StateId, Table};

pub type ItemSet = BTreeSet<(Item, TerminalId)>;

/// Each canonical state with each state of `table` that the same symbols lead to.
pub fn canonical_states(grammar: &Grammar, table: &Table) -> BTreeSet<(ItemSet, StateId)> {
    let usefulness = Usefulness::new(grammar);
    let sets = Sets::of_useful(grammar, &usefulness);
    let close = |kernel| closure(grammar, &usefulness, &sets, kernel);
    let mut pending = Vec::new();
    for (position, &start) in grammar.starts().iter().enumerate() {
        let item = Item { rule: Rule::Start(Symbol::Nonterminal(start)), dot: 0 };
        pending.push((close(vec![(item, TerminalId::END)]), table.start(position)));
    }
    let mut found = BTreeSet::new();
    while let Some((items, state)) = pending.pop() {
        if !found.insert((items.clone(), state)) {
            continue;
        }
        let mut kernels = BTreeMap::<_, Vec<_>>::new();
        for (item, lookahead) in items {
            if let Some(symbol) = item.next(grammar) {
                let advanced = Item { dot: item.dot + 1, ..item };
                kernels.entry(symbol).or_default().push((advanced, lookahead));
            }
        }
        assert!(kernels.keys().copied().eq(table[state].transitions().map(|(symbol, _)| symbol)));
        for (symbol, kernel) in kernels {
            pending.push((close(kernel), table[state].target(symbol).unwrap()));
        }
    }
    found
}

fn closure(
    grammar: &Grammar,
    usefulness: &Usefulness,
    sets: &Sets,
    mut pending: Vec<(Item, TerminalId)>,
) -> ItemSet {
    let mut items = ItemSet::new();
    while let Some((item, lookahead)) = pending.pop() {
        let is_new = items.insert((item, lookahead));
        let (true, Some(Symbol::Nonterminal(next))) = (is_new, item.next(grammar)) else {
            continue;
        };
        let rest = [&item.rhs(grammar)[item.dot + 1..], &[Symbol::Terminal(lookahead)]].concat();
        let (first, _) = sets.first_of(&rest);
        for &id in grammar.alternatives(next).iter().filter(|&&id| usefulness.keeps_production(id))
        {
            let predicted = Item { rule: Rule::Production(id), dot: 0 };
            pending.extend(first.iter().map(|terminal| (predicted, terminal)));
        }
    }
    items
}
