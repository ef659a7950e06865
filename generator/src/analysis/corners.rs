//! Which rules can begin with which. A loop among them is left recursion, or, if nothing need
//! follow any of its steps, a cycle.

use std::collections::{HashMap, VecDeque};

use super::{Components, nullable};
use crate::grammar::{Grammar, Item, NonterminalId, ProductionId, Symbol};

/// An item with only empty symbols before its dot, and the rule after the dot.
type Step = (Item, NonterminalId);

pub struct Corners {
    /// By rule, in written order.
    steps: Vec<Vec<Step>>,
    components: Components,
}

impl Corners {
    /// From each rule to those that it can begin with, through `productions` alone.
    pub fn left(grammar: &Grammar, productions: impl IntoIterator<Item = ProductionId>) -> Self {
        Self::new(grammar, productions, false)
    }

    /// From each rule to those that can be all of it, through `productions` alone.
    pub fn whole(grammar: &Grammar, productions: impl IntoIterator<Item = ProductionId>) -> Self {
        Self::new(grammar, productions, true)
    }

    fn new(
        grammar: &Grammar,
        productions: impl IntoIterator<Item = ProductionId>,
        must_be_whole: bool,
    ) -> Self {
        let nullable = nullable(grammar);
        let is_solid =
            |symbol: &Symbol| symbol.nonterminal().is_none_or(|id| !nullable[id.index()]);
        let mut steps = vec![Vec::new(); grammar.nonterminal_count()];
        for production in productions {
            let rhs = &grammar[production].rhs;
            let start = if must_be_whole { rhs.iter().rposition(is_solid).unwrap_or(0) } else { 0 };
            let end = rhs.iter().position(is_solid).map_or(rhs.len(), |first| first + 1);
            let step = |dot: usize| Some((Item { production, dot }, rhs[dot].nonterminal()?));
            steps[grammar[production].lhs.index()].extend((start..end).filter_map(step));
        }
        let targets = |steps: &Vec<Step>| steps.iter().map(|step| step.1.index()).collect();
        let components = Components::new(&steps.iter().map(targets).collect::<Vec<_>>());
        Self { steps, components }
    }

    /// The rules that share a loop with `rule`, and the rule itself, in written order.
    pub fn around(&self, rule: NonterminalId) -> impl Iterator<Item = NonterminalId> {
        self.components.around(rule.index()).iter().map(|&member| NonterminalId::new(member))
    }

    pub fn joins(&self, one: NonterminalId, other: NonterminalId) -> bool {
        self.components.joins(one.index(), other.index())
    }

    /// One loop for each set of rules that reach each other, in written order. Each item stands
    /// before the rule of the next, and the last before that of the first.
    pub fn loops(&self, grammar: &Grammar) -> impl Iterator<Item = Vec<Item>> {
        self.loops_from(grammar, |_| true)
    }

    /// As [`Self::loops`], but each begins with an item that has empty symbols before its dot.
    pub fn hidden_loops(&self, grammar: &Grammar) -> impl Iterator<Item = Vec<Item>> {
        self.loops_from(grammar, |item| item.dot > 0)
    }

    fn loops_from(
        &self,
        grammar: &Grammar,
        can_begin: fn(Item) -> bool,
    ) -> impl Iterator<Item = Vec<Item>> {
        self.components.loops().filter_map(move |members| {
            let mut steps = members.iter().flat_map(|&rule| self.inner_steps(rule));
            Some(self.shortest_loop(grammar, steps.find(|step| can_begin(step.0))?))
        })
    }

    /// The steps of a rule that lie on some loop.
    fn inner_steps(&self, rule: usize) -> impl Iterator<Item = Step> {
        let steps = self.steps[rule].iter().copied();
        steps.filter(move |step| self.components.joins(rule, step.1.index()))
    }

    fn shortest_loop(&self, grammar: &Grammar, (first, target): Step) -> Vec<Item> {
        let rule_of = |item: Item| grammar[item.production].lhs;
        let mut reached_by = HashMap::from([(target, first)]);
        let mut queue = VecDeque::from([target]);
        while let Some(rule) = queue.pop_front().filter(|&rule| rule != rule_of(first)) {
            for (item, next) in self.inner_steps(rule.index()) {
                reached_by.entry(next).or_insert_with(|| {
                    queue.push_back(next);
                    item
                });
            }
        }
        let before = |&item: &Item| (item != first).then(|| reached_by[&rule_of(item)]);
        let last = reached_by[&rule_of(first)];
        let mut items: Vec<_> = std::iter::successors(Some(last), before).collect();
        items.reverse();
        items
    }
}
