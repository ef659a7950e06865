//! Makes whole inputs of the derivations that a search found, and tries them on the table.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::Reading;
use super::automaton::Automaton;
use super::derivation::{Derivation, MOST_NODES, Node};
use super::pair::Agreement;
use crate::analysis::Shortest;
use crate::explain::clash::augmented_item;
use crate::grammar::{Item, NonterminalId, Symbol, TerminalId};
use crate::lr::{Action, StateId};

/// How far the table follows a derivation, given a free choice in its unresolved conflicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// Not even to the conflict: a declaration turns the parser aside before it.
    Short,
    /// To the conflict; later, precedence rules it out.
    Prefix,
    Whole,
}

/// The work on one node of a whole derivation, in steps of search.
const STEPS_PER_NODE: usize = 3;

/// The readings, or `None` if they would be too large. The work is added to `steps`.
pub fn complete(
    automaton: &Automaton,
    found: &Agreement,
    steps: &mut usize,
) -> Option<Vec<Reading>> {
    let grammar = automaton.grammar;
    let mut stack = automaton.path_to(found.bottom);
    let bottom = stack.len() - 1;
    let longest = found.derivations.iter().max_by_key(|it| it.prefix().count())?;
    for symbol in longest.prefix() {
        stack.push(automaton.table[*stack.last()?].target(symbol)?);
    }
    let root_of = |derivation: &Derivation| match derivation.nodes[0] {
        Node::Rule(production) => Some(grammar[production].lhs),
        _ => None,
    };
    let whole = |derivation: &Derivation| {
        let mut derivation = derivation.clone();
        let mut height = stack.len() - 1 - derivation.prefix().count();
        let root = root_of(&derivation)?;
        for item in way_out(automaton, &stack, (height, root))? {
            derivation.wrap(grammar, item);
            // Both readings are shown from the same place on, and as the same rule if they can be.
            let rule = grammar[item.production].lhs;
            let is_theirs =
                rule != root && found.derivations.iter().any(|it| root_of(it) == Some(rule));
            if height > bottom || (height == bottom && item.dot == 0 && is_theirs) {
                derivation.core = 0;
            }
            height -= item.dot;
        }
        Some(derivation)
    };
    let derivations: Vec<_> = found.derivations.iter().map(whole).collect::<Option<_>>()?;
    let mut read_all = |shortest| -> Option<Vec<_>> {
        derivations.iter().map(|it| read(automaton, it, shortest, stack[0], steps)).collect()
    };
    let fit = |readings: &[Reading]| readings.iter().map(|reading| reading.fit).min();
    let readings = read_all(&automaton.shortest)?;
    if fit(&readings) == Some(Fit::Whole) {
        return Some(readings);
    }
    Some(read_all(automaton.undisputed()).filter(|it| fit(it) > fit(&readings)).unwrap_or(readings))
}

/// A rule, and the height of the stack at which it begins.
type Place = (usize, NonterminalId);

/// The items through which a rule becomes a whole input with the fewest further tokens.
pub fn way_out(automaton: &Automaton, stack: &[StateId], from: Place) -> Option<Vec<Item>> {
    let grammar = automaton.grammar;
    let goal = (0, grammar.starts()[0]);
    let mut reached: HashMap<Place, Option<(Place, Item)>> = HashMap::new();
    let mut queue = BinaryHeap::from([Reverse(((0usize, 0usize), from, None))]);
    while !reached.contains_key(&goal) {
        let Reverse(((length, count), place, by)) = queue.pop()?;
        if reached.contains_key(&place) {
            continue;
        }
        reached.insert(place, by);
        for item in automaton.waiting_for(stack[place.0], place.1) {
            let added = item.rest(grammar)[1..].iter().map(|&symbol| automaton.length(symbol));
            let cost = (added.fold(length, usize::saturating_add), count + 1);
            let parent = (place.0 - item.dot, grammar[item.production].lhs);
            queue.push(Reverse((cost, parent, Some((place, item)))));
        }
    }
    let steps = std::iter::successors(reached[&goal], |(place, _)| reached[place]);
    let mut items: Vec<_> = steps.map(|(_, item)| item).collect();
    items.reverse();
    Some(items)
}

fn read(
    automaton: &Automaton,
    derivation: &Derivation,
    shortest: &Shortest,
    start: StateId,
    steps: &mut usize,
) -> Option<Reading> {
    let grammar = automaton.grammar;
    let production =
        |rule, is_empty| if is_empty { &automaton.shortest } else { shortest }.production(rule);
    let full = derivation.expanded(grammar, production);
    *steps += full.as_ref().map_or(MOST_NODES, |full| STEPS_PER_NODE * full.nodes.len());
    let full = full?;
    let of_helper = |rule, is_empty| production(rule, is_empty).filter(|_| grammar[rule].is_helper);
    let tokens = full.nodes.iter().filter_map(|node| match node {
        Node::Leaf(symbol) => symbol.terminal(),
        _ => None,
    });
    let mut sentence: Vec<_> = tokens.collect();
    let fit = replay(automaton, &full, &sentence, start)?;
    sentence.pop();
    let whole = augmented_item(grammar, automaton.table[start].kernel[0]);
    Some(Reading {
        derivation: derivation.expanded(grammar, of_helper)?,
        start: whole.rest(grammar)[0].nonterminal()?,
        sentence,
        mark: full.prefix().count(),
        full,
        fit,
        start_state: start,
    })
}

/// Runs the table along a derivation whose leaves are `tokens`, the end of the input included.
fn replay(
    automaton: &Automaton,
    full: &Derivation,
    tokens: &[TerminalId],
    start: StateId,
) -> Option<Fit> {
    let Automaton { grammar, table, .. } = automaton;
    let (mut stack, mut position) = (vec![start], 0);
    // The productions that have begun: each with its node, and the stack's length then.
    let mut open = Vec::new();
    for (index, node) in full.nodes.iter().enumerate().take(full.nodes.len() - 1).skip(1) {
        if let Node::Rule(production) = *node {
            open.push((production, index, stack.len()));
        } else {
            let Some(Action::Shift(next)) = table.action(*stack.last()?, tokens[position]) else {
                return Some(if index >= full.mark { Fit::Prefix } else { Fit::Short });
            };
            stack.push(next);
            position += 1;
        }
        while let Some((production, node, base)) = open
            .pop_if(|(production, _, base)| *base + grammar[*production].rhs.len() == stack.len())
        {
            let (state, token) = (*stack.last()?, tokens[position]);
            if table.action(state, token) != Some(Action::Reduce(production))
                && !automaton.open_reductions(state, token).contains(&production)
            {
                let is_past = index >= full.mark || (index + 1 == full.mark && node <= full.focus);
                return Some(if is_past { Fit::Prefix } else { Fit::Short });
            }
            stack.truncate(base);
            stack
                .push(table[stack[base - 1]].target(Symbol::Nonterminal(grammar[production].lhs))?);
        }
    }
    Some(Fit::Whole)
}
