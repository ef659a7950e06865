//! Faults that leave no deterministic parser for a grammar, whatever the method.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use crate::analysis::{Usefulness, components, nullable};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::grammar::{Grammar, NonterminalId, Production, ProductionId, Specification, Symbol};

/// A long cycle is shown by its first steps.
const MOST_STEPS_SHOWN: usize = 6;

/// Reports cycles, duplicate alternatives and rules that derive nothing.
pub fn check_deterministic(
    specification: &Specification,
    severity: Severity,
    diagnostics: &mut Diagnostics,
) {
    let grammar = &specification.grammar;
    let faults = [unproductive_rules(grammar), cycles(grammar), duplicates(grammar)].concat();
    // One written fault may show in each instance of a parameterised rule.
    let mut places = HashSet::new();
    let faults = faults.into_iter().filter(|fault| {
        places.insert(fault.labels.iter().map(|label| label.span).collect::<Vec<_>>())
    });
    diagnostics.extend(faults.map(|fault| Diagnostic { severity, ..fault }));
}

/// The components of a graph in which a node can reach itself.
fn loops(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut loops = components(edges);
    loops.retain(|members| members.len() > 1 || edges[members[0]].contains(&members[0]));
    loops.iter_mut().for_each(|members| members.sort_unstable());
    loops.sort_unstable();
    loops
}

/// The rules whose recursion has no way out. Those that only use them are not at fault.
fn unproductive_rules(grammar: &Grammar) -> Vec<Diagnostic> {
    let usefulness = Usefulness::new(grammar);
    let barren = |symbol: &Symbol| symbol.nonterminal().filter(|&id| !usefulness.is_productive(id));
    let needs = |rule: NonterminalId| {
        let symbols = grammar.alternatives(rule).iter().flat_map(|&id| &grammar[id].rhs);
        let needed = symbols.filter_map(barren).map(NonterminalId::index);
        match grammar.alternatives(rule) {
            [] => vec![rule.index()],
            _ => needed.collect(),
        }
    };
    let edges: Vec<_> = grammar.nonterminals().map(needs).collect();
    let rules = loops(&edges).into_iter().flatten().map(NonterminalId::new);
    let describe = |rule: NonterminalId| {
        let message = format!("the rule `{}` derives no sentence", grammar[rule].name);
        let mut error = Diagnostic::error(message).at(grammar[rule].span);
        for &id in grammar.alternatives(rule).iter().take(MOST_STEPS_SHOWN) {
            let Production { rhs, origin, .. } = &grammar[id];
            let Some(at) = rhs.iter().position(|symbol| barren(symbol).is_some()) else { continue };
            let span = origin.symbols.get(at).copied().unwrap_or(origin.span);
            if error.labels.iter().all(|label| label.span != span) {
                error = error.label(span, "this never ends");
            }
        }
        error.help("add an alternative that ends the recursion")
    };
    rules.filter(|&rule| !grammar[rule].is_helper).map(describe).collect()
}

/// Rules that derive themselves and nothing beside.
fn cycles(grammar: &Grammar) -> Vec<Diagnostic> {
    let nullable = nullable(grammar);
    let can_vanish = |symbol: &&Symbol| symbol.nonterminal().is_some_and(|id| nullable[id.index()]);
    let mut steps: Vec<Vec<(usize, ProductionId)>> = vec![Vec::new(); grammar.nonterminal_count()];
    for id in grammar.productions() {
        let Production { lhs, rhs, .. } = &grammar[id];
        let solid: Vec<_> =
            rhs.iter().copied().filter(|symbol| !can_vanish(&symbol)).take(2).collect();
        let alone = match solid.len() {
            0 => rhs,
            1 => &solid,
            _ => continue,
        };
        let targets = alone.iter().filter_map(|symbol| symbol.nonterminal());
        steps[lhs.index()].extend(targets.map(|target| (target.index(), id)));
    }
    let targets = |steps: &Vec<(usize, _)>| steps.iter().map(|step| step.0).collect();
    let edges: Vec<_> = steps.iter().map(targets).collect();
    loops(&edges)
        .iter()
        .map(|members| describe_cycle(grammar, &one_cycle(members, &steps)))
        .collect()
}

/// The productions along one cycle among `members`, which are sorted and reach each other.
fn one_cycle(members: &[usize], steps: &[Vec<(usize, ProductionId)>]) -> Vec<ProductionId> {
    let (mut path, mut reached_at) = (Vec::new(), HashMap::new());
    let mut rule = members[0];
    while let Entry::Vacant(entry) = reached_at.entry(rule) {
        entry.insert(path.len());
        let step = steps[rule].iter().find(|step| members.binary_search(&step.0).is_ok());
        let &(next, production) = step.expect("each member of a cycle leads to another");
        path.push(production);
        rule = next;
    }
    path.split_off(reached_at[&rule])
}

fn describe_cycle(grammar: &Grammar, cycle: &[ProductionId]) -> Diagnostic {
    let rule = &grammar[grammar[cycle[0]].lhs];
    let note = "so one input has infinitely many trees";
    if rule.is_helper && cycle.len() == 1 {
        return Diagnostic::error("this repeats something that can be empty")
            .label(rule.span, "it could match nothing any number of times")
            .note(note)
            .help("make the repeated part match at least one token");
    }
    let mut error = Diagnostic::error(format!("the rule `{}` derives itself", rule.name));
    for (index, &id) in cycle.iter().enumerate().take(MOST_STEPS_SHOWN) {
        let (from, to) = (grammar[id].lhs, grammar[cycle[(index + 1) % cycle.len()]].lhs);
        let rest = if grammar[id].rhs.len() > 1 { ", as the rest can be empty" } else { "" };
        let label = format!("`{}` can be just `{}`{rest}", grammar[from].name, grammar[to].name);
        error = error.label(grammar[id].origin.span, label);
    }
    error.note(format!("this cycle reads no token, {note}"))
}

/// Equal expansions of one alternative, as of `a? a?`, are left to show as a conflict.
fn duplicates(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut firsts = HashMap::new();
    let mut found = Vec::new();
    for production in grammar.productions().map(|id| &grammar[id]) {
        let first = *firsts.entry((production.lhs, &production.rhs)).or_insert(production);
        let rule = &grammar[production.lhs];
        if first.origin.number != production.origin.number && !rule.is_helper {
            let label = match production.rhs.as_slice() {
                [] => "this matches the empty input".to_owned(),
                symbols => format!("this matches `{}`", grammar.spell(symbols)),
            };
            let message = format!("the rule `{}` has the same alternative twice", rule.name);
            let error = Diagnostic::error(message).label(production.origin.span, label);
            found.push(error.label(first.origin.span, "and so does this"));
        }
    }
    found
}
