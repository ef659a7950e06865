//! The removal of left recursion, by Paull's algorithm (Aho, Lam, Sethi and Ullman, 2006, 4.3.3).
//!
//! It substitutes only among rules that are left-recursive together, so the rest stays as written.

use super::draft::{Draft, Growth, distinct};
use super::simplify;
use crate::analysis::components;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::workbench::Obstacle;
use crate::workbench::obstacle::{cycle, left_recursion};

/// The algorithm is only sure to work without empty productions and cycles, but it usually does,
/// and removing those changes much. So they go only if a first attempt fails.
pub fn remove(draft: &mut Draft, order: &[NonterminalId]) -> Result<(), Diagnostic> {
    let mut attempt = draft.clone();
    substitute(&mut attempt, order)?;
    if !has(&attempt, left_recursion) {
        *draft = attempt;
        return Ok(());
    }
    simplify::remove_empty(draft)?;
    if has(draft, cycle) {
        simplify::remove_units(draft)?;
    }
    substitute(draft, order)
}

fn has(draft: &Draft, find: fn(&Grammar, &[ProductionId]) -> Option<Obstacle>) -> bool {
    let grammar = draft.to_grammar();
    find(&grammar, &grammar.productions().collect::<Vec<_>>()).is_some()
}

fn substitute(draft: &mut Draft, order: &[NonterminalId]) -> Result<(), Diagnostic> {
    let corner = |rhs: &Vec<Symbol>| Some(rhs.first()?.nonterminal()?.index());
    let corners: Vec<_> =
        draft.ids().map(|rule| draft[rule].iter().filter_map(corner).collect()).collect();
    let mut growth = Growth::default();
    for component in components(&corners) {
        let mut members: Vec<_> = component.into_iter().map(NonterminalId::new).collect();
        members.sort_by_key(|&rule| {
            (order.iter().position(|&r| r == rule).unwrap_or(usize::MAX), rule)
        });
        for (place, &rule) in members.iter().enumerate() {
            for &earlier in &members[..place] {
                expand_corner(draft, rule, earlier, &mut growth)?;
            }
            remove_direct(draft, rule);
        }
    }
    Ok(())
}

/// Replaces `corner` by its alternatives wherever an alternative of `rule` begins with it.
fn expand_corner(
    draft: &mut Draft,
    rule: NonterminalId,
    corner: NonterminalId,
    growth: &mut Growth,
) -> Result<(), Diagnostic> {
    let mut rewritten = Vec::new();
    for rhs in std::mem::take(&mut draft[rule]) {
        let Some(rest) = rhs.strip_prefix(&[Symbol::Nonterminal(corner)]) else {
            rewritten.push(rhs);
            continue;
        };
        for start in &draft[corner] {
            rewritten.push(growth.write([start, rest].concat())?);
        }
    }
    draft[rule] = rewritten;
    Ok(())
}

/// Turns `A -> A α | β` into `A -> β A'` and `A' -> α A' | ε`.
fn remove_direct(draft: &mut Draft, rule: NonterminalId) {
    let itself = [Symbol::Nonterminal(rule)];
    let alternatives =
        distinct(std::mem::take(&mut draft[rule])).into_iter().filter(|rhs| *rhs != itself);
    let (recursive, others): (Vec<_>, Vec<_>) =
        alternatives.partition(|rhs| rhs.starts_with(&itself));
    if recursive.is_empty() {
        draft[rule] = others;
        return;
    }
    let rest = draft.add_primed(rule, Vec::new());
    let then_rest = |symbols: &[Symbol]| [symbols, &[Symbol::Nonterminal(rest)]].concat();
    draft[rule] = others.iter().map(|rhs| then_rest(rhs)).collect();
    draft[rest] = recursive.iter().map(|rhs| then_rest(&rhs[1..])).chain([Vec::new()]).collect();
}
