//! The conflicts of either kind of table in one form: two ways to go on, and a token.
//!
//! They refer to the augmented grammar, in which accepting is just reading the end of the input.

use std::collections::HashMap;

use super::Kind;
use crate::analysis::Sets;
use crate::diagnostic::Span;
use crate::grammar::{Grammar, Item, Nonterminal, Origin, Production, Symbol, TerminalId};
use crate::ll;
use crate::lr::{self, StateId};

#[derive(Clone, Debug)]
pub struct Clash {
    pub kind: Kind,
    pub token: TerminalId,
    /// The way that the table takes, then the other: each as the items that go that way.
    pub ways: [Vec<Item>; 2],
    /// The items, begun before the conflict if there are such, that the first way continues.
    pub continued: Vec<Item>,
    /// The states in which it arises; none under LL(1).
    pub states: Vec<StateId>,
}

/// What stays the same of a clash in another table, or when declarations and marks are added.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    ways: [Vec<Item>; 2],
    continued: Vec<Item>,
    /// A new declaration can renumber the terminals.
    token: String,
}

impl Clash {
    pub fn signature(&self, grammar: &Grammar) -> Signature {
        let (ways, continued) = (self.ways.clone(), self.continued.clone());
        Signature { ways, continued, token: grammar[self.token].name.clone() }
    }

    /// How many conflicts it stands for, as `%expect` counts.
    pub fn count(&self) -> usize {
        self.states.len().max(1)
    }
}

/// `grammar` with a last rule, its only start, that derives each start rule and then the end.
pub fn augment(grammar: &Grammar) -> Grammar {
    let mut builder = grammar.to_builder();
    let root = builder.add_nonterminal(Nonterminal::new("input", Span::default()));
    builder.starts = vec![root];
    for &start in grammar.starts() {
        let rhs = vec![Symbol::Nonterminal(start), Symbol::Terminal(TerminalId::END)];
        let span = grammar[start].span;
        let origin = Origin { span, symbols: vec![span; 2], ..Origin::default() };
        builder.add_production(Production::new(root, rhs, origin));
    }
    builder.finish()
}

pub fn augmented_item(augmented: &Grammar, item: lr::Item) -> Item {
    let production = item.production().unwrap_or_else(|| {
        let mut wholes = augmented.alternatives(augmented.starts()[0]).iter();
        let whole = wholes.find(|&&id| augmented[id].rhs[0] == item.rhs(augmented)[0]);
        *whole.expect("each start rule has a production in the augmented grammar")
    });
    Item { production, dot: item.dot }
}

/// `cells` are conflicts or forks of `table`.
pub fn of_lr(augmented: &Grammar, table: &lr::Table, cells: &[lr::Conflict]) -> Vec<Clash> {
    let sets = Sets::as_written(augmented);
    let mut merged: HashMap<_, Vec<StateId>> = HashMap::new();
    let mut kernels = HashMap::new();
    for &lr::Conflict { state, terminal, shifts, ref reductions, .. } in cells {
        let kernel: &Vec<_> = kernels.entry(state).or_insert_with(|| {
            let items = table[state].kernel.iter().map(|&item| augmented_item(augmented, item));
            items.map(|item| (item, sets.first_of(item.rest(augmented)).0)).collect()
        });
        let leading_on = kernel.iter().filter(|(_, first)| first.contains(terminal));
        let continued = leading_on.map(|&(item, _)| item).collect();
        let ending = |index: usize| vec![Item::end_of(reductions[index], augmented)];
        let mut add = |kind, ways, continued| {
            merged.entry((kind, ways, terminal, continued)).or_default().push(state);
        };
        if shifts {
            let reading = reading_items(augmented, table, state, terminal);
            add(Kind::ShiftReduce, [reading, ending(0)], continued);
        }
        for other in 1..reductions.len() {
            add(Kind::ReduceReduce, [ending(0), ending(other)], ending(0));
        }
    }
    let mut merged = Vec::from_iter(merged);
    merged.sort_by(|one, other| one.0.cmp(&other.0));
    let clash =
        |((kind, ways, token, continued), states)| Clash { kind, token, ways, continued, states };
    merged.into_iter().map(clash).collect()
}

pub fn reading_items(
    augmented: &Grammar,
    table: &lr::Table,
    state: StateId,
    token: TerminalId,
) -> Vec<Item> {
    let item = |&item: &lr::Item| augmented_item(augmented, item);
    let next = Symbol::Terminal(token);
    let mut items: Vec<_> = match table[state].target(next) {
        Some(target) => {
            table[target].kernel.iter().map(item).map(|it| Item { dot: it.dot - 1, ..it }).collect()
        }
        None => {
            let kernel = table[state].kernel.iter().map(item);
            kernel.filter(|item| item.rest(augmented) == [next]).collect()
        }
    };
    items.sort();
    items
}

pub fn of_ll(table: &ll::Table) -> Vec<Clash> {
    let clash = |conflict: &ll::Conflict| Clash {
        kind: match conflict.kind {
            ll::ConflictKind::FirstFirst => Kind::FirstFirst,
            ll::ConflictKind::FirstFollow => Kind::FirstFollow,
        },
        token: conflict.token,
        ways: [conflict.taken.clone(), conflict.rejected.clone()],
        continued: conflict.taken.clone(),
        states: Vec::new(),
    };
    table.conflicts.iter().map(clash).collect()
}
