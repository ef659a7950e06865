//! Finds the left recursion of a grammar, and the two kinds that no LL or LR parser can have:
//! recursion behind an empty prefix, and cycles.

use std::collections::{HashMap, VecDeque};

use super::Obstacle;
use crate::analysis::{Usefulness, components, nullable};
use crate::grammar::{Grammar, Item, NonterminalId, Symbol};

/// Sets of rules that can each begin with all the others.
pub struct Components {
    members: Vec<Vec<usize>>,
    of: Vec<usize>,
}

impl Components {
    /// The rules that are left-recursive together with `rule`, itself included, in written order.
    pub fn around(&self, rule: NonterminalId) -> impl Iterator<Item = NonterminalId> {
        self.members[self.of[rule.index()]].iter().map(|&member| NonterminalId::new(member))
    }

    pub fn joins(&self, one: NonterminalId, other: NonterminalId) -> bool {
        self.of[one.index()] == self.of[other.index()]
    }
}

pub fn left_recursive_components(
    grammar: &Grammar,
    usefulness: &Usefulness,
) -> Result<Components, Vec<Obstacle>> {
    let nullable = nullable(grammar);
    let is_empty = |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| nullable[id.index()]);
    let (mut corners, mut units) = (Graph::new(grammar), Graph::new(grammar));
    for production in grammar.productions().filter(|&id| usefulness.keeps_production(id)) {
        let rhs = &grammar[production].rhs;
        let last_solid = rhs.iter().rposition(|symbol| !is_empty(symbol)).unwrap_or(0);
        for (dot, symbol) in rhs.iter().enumerate() {
            if let Symbol::Nonterminal(target) = *symbol {
                let edge = (Item { production, dot }, target);
                corners.edges[grammar[production].lhs.index()].push(edge);
                if dot >= last_solid {
                    units.edges[grammar[production].lhs.index()].push(edge);
                }
            }
            if !is_empty(symbol) {
                break;
            }
        }
    }
    let cycles = units.loops(&units.components(), |_| true);
    if !cycles.is_empty() {
        return Err(cycles.into_iter().map(Obstacle::Cycle).collect());
    }
    let components = corners.components();
    let hidden = corners.loops(&components, |item| item.dot > 0);
    if !hidden.is_empty() {
        return Err(hidden.into_iter().map(Obstacle::HiddenLeftRecursion).collect());
    }
    Ok(components)
}

struct Graph<'a> {
    grammar: &'a Grammar,
    /// By rule, items of its own and the rule that each stands before.
    edges: Vec<Vec<(Item, NonterminalId)>>,
}

impl<'a> Graph<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, edges: vec![Vec::new(); grammar.nonterminal_count()] }
    }

    fn components(&self) -> Components {
        let targets = |edges: &Vec<(Item, NonterminalId)>| {
            edges.iter().map(|(_, target)| target.index()).collect()
        };
        let mut members = components(&self.edges.iter().map(targets).collect::<Vec<_>>());
        let mut of = vec![0; self.edges.len()];
        for (index, component) in members.iter_mut().enumerate() {
            component.sort_unstable();
            component.iter().for_each(|&member| of[member] = index);
        }
        Components { members, of }
    }

    /// For each component that has one, a loop that begins with a `wanted` item.
    fn loops(&self, components: &Components, wanted: impl Fn(Item) -> bool) -> Vec<Vec<Item>> {
        let in_component = |members: &Vec<usize>| {
            let mut edges = members.iter().flat_map(|&member| &self.edges[member]);
            let inside = NonterminalId::new(members[0]);
            edges.find(|&&(item, target)| wanted(item) && components.joins(inside, target)).copied()
        };
        let mut firsts: Vec<_> = components.members.iter().filter_map(in_component).collect();
        firsts.sort_unstable();
        firsts.into_iter().map(|(item, target)| self.shortest_loop(item, target)).collect()
    }

    fn shortest_loop(&self, first: Item, target: NonterminalId) -> Vec<Item> {
        let home = self.grammar[first.production].lhs;
        let mut reached_by = HashMap::from([(target, first)]);
        let mut queue = VecDeque::from([target]);
        while let Some(rule) = queue.pop_front().filter(|&rule| rule != home) {
            for &(item, next) in &self.edges[rule.index()] {
                reached_by.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    item
                });
            }
        }
        let before =
            |&item: &Item| (item != first).then(|| reached_by[&self.grammar[item.production].lhs]);
        let mut items: Vec<_> = std::iter::successors(Some(reached_by[&home]), before).collect();
        items.reverse();
        items
    }
}
