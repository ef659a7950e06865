//! Sorts conflicts into groups that one change to the grammar would remove together.

use std::collections::{BTreeSet, HashMap};

use super::clash::Clash;
use super::{Kind, words};
use crate::analysis::components;
use crate::grammar::{Grammar, Item, NonterminalId, ProductionId, Symbol, TerminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// The rule can both end and begin with itself, and nothing says which binds tighter.
    Operators(NonterminalId),
    /// An alternative can stop before an optional last part, as before a dangling `else`.
    OptionalEnd,
    /// A repetition can stop or go on.
    Repetition,
    /// A rule can end where another goes on.
    EndOrContinue,
    /// An action in the middle of a yacc rule would have to run before the rule is known.
    Action,
    /// Two alternatives end after the same text.
    SameText,
    /// Two alternatives go on with the same token.
    SameStart,
}

pub struct Group<'c> {
    pub kind: Kind,
    pub cause: Cause,
    /// At least one.
    pub clashes: Vec<&'c Clash>,
}

impl Group<'_> {
    pub fn count(&self) -> usize {
        self.clashes.iter().map(|clash| clash.count()).sum()
    }

    pub fn tokens(&self) -> Vec<TerminalId> {
        let tokens: BTreeSet<_> = self.clashes.iter().map(|clash| clash.token).collect();
        tokens.into_iter().collect()
    }

    /// The productions of the first or second way.
    pub fn productions(&self, way: usize) -> BTreeSet<ProductionId> {
        self.clashes.iter().flat_map(|clash| &clash.ways[way]).map(|it| it.production).collect()
    }
}

/// The groups, in the order of their places in the source.
pub fn group<'c>(grammar: &Grammar, clashes: &'c [Clash]) -> Vec<Group<'c>> {
    let recursion = [<[Symbol]>::first, <[Symbol]>::last].map(|edge| Recursion::new(grammar, edge));
    let (mut groups, mut by_culprits, mut by_cell) = (Vec::new(), HashMap::new(), HashMap::new());
    for clash in clashes {
        let (kind, cause) = (clash.kind, cause(grammar, clash, &recursion));
        // Three or more alternatives that compete in one cell are one problem too.
        let cell = (kind, cause, &clash.ways[0], clash.token, &clash.states);
        let is_symmetric = matches!(cause, Cause::SameText | Cause::SameStart);
        let rivals = by_cell.get(&cell).copied().filter(|_| is_symmetric);
        let key = (kind, cause, culprits(grammar, clash, cause));
        let place = *by_culprits.entry(key).or_insert(rivals.unwrap_or(groups.len()));
        by_cell.insert(cell, place);
        if place == groups.len() {
            groups.push(Group { kind, cause, clashes: Vec::new() });
        }
        groups[place].clashes.push(clash);
    }
    groups.sort_by_key(|group| grammar[group.clashes[0].ways[1][0].production].origin.span);
    groups
}

fn cause(grammar: &Grammar, clash: &Clash, [left, right]: &[Recursion; 2]) -> Cause {
    let [first, second] = [0, 1].map(|way| clash.ways[way][0]);
    if [first, second].iter().any(|item| words::is_action(grammar, grammar[item.production].lhs)) {
        return Cause::Action;
    }
    match (first.is_complete(grammar), second.is_complete(grammar)) {
        (true, true) => return Cause::SameText,
        (_, false) => return Cause::SameStart,
        (false, true) => {}
    }
    let ending = &grammar[second.production];
    let continued = || clash.continued.iter().map(|item| (item.dot, &grammar[item.production]));
    let is_repetition = |id: NonterminalId| grammar[id].is_helper;
    if let Some(&Symbol::Nonterminal(operand)) = ending.rhs.last()
        && !is_repetition(operand)
        && right.joins(operand, ending.lhs)
        && continued().any(|(dot, it)| dot == 1 && left.joins(operand, it.lhs))
    {
        Cause::Operators(operand)
    } else if continued().any(|(_, it)| is_repetition(it.lhs)) {
        Cause::Repetition
    } else if ending.rhs.is_empty()
        || continued().any(|(dot, it)| it.lhs == ending.lhs && it.rhs[..dot] == ending.rhs)
    {
        Cause::OptionalEnd
    } else {
        Cause::EndOrContinue
    }
}

/// The written alternatives that set a group apart from others of its cause.
fn culprits(grammar: &Grammar, clash: &Clash, cause: Cause) -> [BTreeSet<usize>; 2] {
    // All the productions of a helper come from one piece of text.
    let written = |item: &Item| match grammar[item.production].lhs {
        helper if grammar[helper].is_helper => {
            grammar[grammar.alternatives(helper)[0]].origin.number
        }
        _ => grammar[item.production].origin.number,
    };
    let [continued, rejected] = [&clash.continued, &clash.ways[1]].map(|items| items.iter());
    match cause {
        Cause::Operators(_) => Default::default(),
        Cause::SameText | Cause::SameStart => {
            [continued.map(written).collect(), rejected.map(written).collect()]
        }
        Cause::OptionalEnd | Cause::Repetition | Cause::EndOrContinue | Cause::Action => {
            let rules = continued.map(|item| grammar[item.production].lhs.index());
            [rules.collect(), rejected.map(written).collect()]
        }
    }
}

/// Which rules reach each other through the symbols at one edge of their productions.
struct Recursion {
    component_of: Vec<usize>,
}

impl Recursion {
    fn new(grammar: &Grammar, edge: fn(&[Symbol]) -> Option<&Symbol>) -> Self {
        let mut edges = vec![Vec::new(); grammar.nonterminal_count()];
        for production in grammar.productions().map(|id| &grammar[id]) {
            let rule = edge(&production.rhs).and_then(|symbol| symbol.nonterminal());
            edges[production.lhs.index()].extend(rule.map(NonterminalId::index));
        }
        let mut component_of = vec![0; edges.len()];
        for (index, members) in components(&edges).into_iter().enumerate() {
            members.into_iter().for_each(|member| component_of[member] = index);
        }
        Self { component_of }
    }

    fn joins(&self, one: NonterminalId, other: NonterminalId) -> bool {
        self.component_of[one.index()] == self.component_of[other.index()]
    }
}
