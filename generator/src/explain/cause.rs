//! Sorts conflicts into groups that one change to the grammar would remove together.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use super::clash::Clash;
use super::layers::Layers;
use super::{Kind, words};
use crate::analysis::components;
use crate::diagnostic::Span;
use crate::grammar::{Grammar, Item, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::StateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cause {
    /// The rule can both end and begin with itself, and nothing says which binds tighter.
    Operators(NonterminalId),
    /// An alternative ends with an operand that is looser than the layer in which it stands.
    OpenEnd,
    /// It begins with such an operand.
    LooseStart,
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

#[derive(Clone)]
pub struct Group<'c> {
    pub kind: Kind,
    pub cause: Cause,
    /// At least one.
    pub clashes: Vec<&'c Clash>,
    /// The productions at fault, where they need not be among the choices.
    pub blamed: BTreeSet<ProductionId>,
}

impl Group<'_> {
    pub fn absorb(&mut self, other: Self) {
        self.clashes.extend(other.clashes);
        self.blamed.extend(other.blamed);
    }

    pub fn count(&self) -> usize {
        self.clashes.iter().map(|clash| clash.count()).sum()
    }

    pub fn tokens(&self) -> Vec<TerminalId> {
        let tokens: BTreeSet<_> = self.clashes.iter().map(|clash| clash.token).collect();
        tokens.into_iter().collect()
    }

    pub fn cells(&self) -> impl Iterator<Item = (StateId, TerminalId)> {
        self.clashes.iter().flat_map(|clash| clash.states.iter().map(|&it| (it, clash.token)))
    }

    /// Whether more than two rules match the same text.
    pub fn has_many_twins(&self, grammar: &Grammar) -> bool {
        self.cause == Cause::SameText && self.rules(grammar).len() > 2
    }

    /// The written rules among its choices.
    pub fn rules(&self, grammar: &Grammar) -> BTreeSet<NonterminalId> {
        let choices = self.clashes.iter().flat_map(|clash| clash.ways.iter().flatten());
        choices.map(|it| grammar[it.production].lhs).filter(|&it| !grammar[it].is_helper).collect()
    }

    /// The productions of the first or second way.
    pub fn productions(&self, way: usize) -> BTreeSet<ProductionId> {
        self.clashes.iter().flat_map(|clash| &clash.ways[way]).map(|it| it.production).collect()
    }
}

/// What the clashes of one mistake have in common. Those that share any are one group.
#[derive(PartialEq, Eq, Hash)]
enum Tie<'c> {
    Blamed(usize),
    /// By its definition, which all instances of a rule share.
    Operand(Span),
    /// A written alternative that can end.
    Ending(Kind, usize),
    Rivals(Kind, Cause, [BTreeSet<usize>; 2]),
    /// Three or more alternatives that compete in one cell are one problem too.
    Cell(Kind, &'c [Item], TerminalId, &'c [StateId]),
    /// A rule that repeats an alternative of another, as lists of modifiers and kinds of name do.
    Twin(NonterminalId),
}

/// The groups that explain most come first; equal ones in the order of the source.
pub fn group<'c>(grammar: &Grammar, clashes: &'c [Clash]) -> Vec<Group<'c>> {
    let singles = singles(grammar, clashes);
    let twins: BTreeSet<_> = clashes.iter().filter_map(|it| twins(grammar, it)).flatten().collect();
    let (mut firsts, mut edges) = (HashMap::new(), vec![Vec::new(); clashes.len()]);
    for (index, single) in singles.iter().enumerate() {
        for tie in ties(grammar, single, &twins) {
            let first = *firsts.entry(tie).or_insert(index);
            edges[first].push(index);
            edges[index].push(first);
        }
    }
    let mut groups = Vec::new();
    for mut members in components(&edges) {
        members.sort();
        let mut group = singles[members[0]].clone();
        members[1..].iter().for_each(|&member| group.absorb(singles[member].clone()));
        groups.push(group);
    }
    let place = |group: &Group| grammar[group.clashes[0].ways[1][0].production].origin.span;
    groups.sort_by_cached_key(|group| (Reverse(group.count()), place(group)));
    groups
}

/// A group for each clash.
fn singles<'c>(grammar: &Grammar, clashes: &'c [Clash]) -> Vec<Group<'c>> {
    let (mut layers, left) = (Layers::new(grammar, clashes), Recursion::new(grammar));
    let mut single = |clash: &'c Clash| {
        let (cause, blamed) = match (layers.loose_starts(clash), layers.open_ends(clash)) {
            (loose, _) if !loose.is_empty() => (Cause::LooseStart, loose),
            (_, open) if !open.is_empty() => (Cause::OpenEnd, open),
            _ => (cause(grammar, clash, &layers, &left), Vec::new()),
        };
        Group { kind: clash.kind, cause, clashes: vec![clash], blamed: BTreeSet::from_iter(blamed) }
    };
    let mut singles: Vec<_> = clashes.iter().map(&mut single).collect();
    // The open alternative itself meets the operators of its operand's own layer.
    let open = singles.iter().filter(|single| single.cause == Cause::OpenEnd);
    let open: BTreeSet<_> = open.flat_map(|single| single.blamed.iter().copied()).collect();
    for single in singles.iter_mut().filter(|it| matches!(it.cause, Cause::Operators(_))) {
        let ending = single.clashes[0].ways[1][0].production;
        if open.contains(&ending) {
            (single.cause, single.blamed) = (Cause::OpenEnd, BTreeSet::from([ending]));
        }
    }
    singles
}

/// The two rules, if the clash is between the same alternative in each.
fn twins(grammar: &Grammar, clash: &Clash) -> Option<[NonterminalId; 2]> {
    let [one, other] = [0, 1].map(|way| &grammar[clash.ways[way][0].production]);
    let are_twins = one.lhs != other.lhs && one.rhs == other.rhs && !one.rhs.is_empty();
    (are_twins && clash.ways[0][0].is_complete(grammar)).then_some([one.lhs, other.lhs])
}

fn ties<'c>(
    grammar: &Grammar,
    single: &Group<'c>,
    twins: &BTreeSet<NonterminalId>,
) -> Vec<Tie<'c>> {
    let (Group { kind, cause, .. }, clash) = (single, single.clashes[0]);
    // All the productions of a helper come from one piece of text.
    let written = |item: &Item| match grammar[item.production].lhs {
        helper if grammar[helper].is_helper => {
            grammar[grammar.alternatives(helper)[0]].origin.number
        }
        _ => grammar[item.production].origin.number,
    };
    let rules = [0, 1].map(|way| grammar[clash.ways[way][0].production].lhs);
    let rejected = || clash.ways[1].iter().map(written).collect();
    match *cause {
        Cause::OpenEnd | Cause::LooseStart => {
            single.blamed.iter().map(|&id| Tie::Blamed(grammar[id].origin.number)).collect()
        }
        Cause::Operators(operand) => vec![Tie::Operand(grammar[operand].span)],
        Cause::SameText | Cause::SameStart => {
            let mut ties = vec![
                Tie::Rivals(
                    *kind,
                    *cause,
                    [clash.continued.iter().map(written).collect(), rejected()],
                ),
                Tie::Cell(*kind, &clash.ways[0], clash.token, &clash.states),
            ];
            if rules[0] != rules[1] && rules.iter().all(|rule| twins.contains(rule)) {
                ties.extend(rules.map(Tie::Twin));
            }
            ties
        }
        _ if *cause == Cause::Action || grammar[rules[1]].is_helper => {
            let continued = clash.continued.iter().map(|it| grammar[it.production].lhs.index());
            vec![Tie::Rivals(*kind, *cause, [continued.collect(), rejected()])]
        }
        _ => vec![Tie::Ending(*kind, written(&clash.ways[1][0]))],
    }
}

fn cause(grammar: &Grammar, clash: &Clash, layers: &Layers, left: &Recursion) -> Cause {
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
        && layers.nests(ending)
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

/// Which rules reach each other through the first symbols of their productions.
struct Recursion {
    component_of: Vec<usize>,
}

impl Recursion {
    fn new(grammar: &Grammar) -> Self {
        let mut edges = vec![Vec::new(); grammar.nonterminal_count()];
        for production in grammar.productions().map(|id| &grammar[id]) {
            let rule = production.rhs.first().and_then(|symbol| symbol.nonterminal());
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
