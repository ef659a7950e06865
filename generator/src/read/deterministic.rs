//! Faults that leave no deterministic parser for a grammar, whatever the method.

use std::collections::{HashMap, HashSet};

use crate::analysis::{Components, Corners, Usefulness};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::grammar::{Grammar, Item, NonterminalId, Production, Specification, Symbol};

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
    let components = Components::new(&grammar.nonterminals().map(needs).collect::<Vec<_>>());
    let rules = components.loops().flatten().map(|&rule| NonterminalId::new(rule));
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
    let wholes = Corners::whole(grammar, grammar.productions());
    wholes.loops(grammar).map(|cycle| describe_cycle(grammar, &cycle)).collect()
}

fn describe_cycle(grammar: &Grammar, cycle: &[Item]) -> Diagnostic {
    let rule = &grammar[grammar[cycle[0].production].lhs];
    let note = "so one input has infinitely many trees";
    if rule.is_helper && cycle.len() == 1 {
        return Diagnostic::error("this repeats something that can be empty")
            .label(rule.span, "it could match nothing any number of times")
            .note(note)
            .help("make the repeated part match at least one token");
    }
    let mut error = Diagnostic::error(format!("the rule `{}` derives itself", rule.name));
    for item in cycle.iter().take(MOST_STEPS_SHOWN) {
        let Production { lhs, rhs, origin, .. } = &grammar[item.production];
        let (from, to) = (&grammar[*lhs].name, grammar.name(rhs[item.dot]));
        let rest = if rhs.len() > 1 { ", as the rest can be empty" } else { "" };
        error = error.label(origin.span, format!("`{from}` can be just `{to}`{rest}"));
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
