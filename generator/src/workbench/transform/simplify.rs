//! The removal of useless, empty and unit productions (Hopcroft and Ullman, 1979, 4.4).

use std::collections::BTreeSet;

use super::draft::{Draft, Growth, distinct};
use crate::analysis::{Usefulness, nullable};
use crate::diagnostic::Diagnostic;
use crate::grammar::Symbol;

/// A right side with more nullable symbols is cut up first: each of them doubles it.
const MOST_NULLABLE: usize = 5;

pub fn remove_unproductive(draft: &mut Draft) {
    let usefulness = Usefulness::new(&draft.to_grammar());
    let is_productive = |s: &Symbol| s.nonterminal().is_none_or(|id| usefulness.is_productive(id));
    draft.ids().for_each(|rule| draft[rule].retain(|rhs| rhs.iter().all(is_productive)));
}

pub fn remove_useless(draft: &mut Draft) {
    remove_unproductive(draft);
    let usefulness = Usefulness::new(&draft.to_grammar());
    draft
        .ids()
        .filter(|&rule| !usefulness.keeps_nonterminal(rule))
        .for_each(|rule| draft[rule].clear());
}

/// Afterwards only a start rule can be empty, and then no right side holds it.
pub fn remove_empty(draft: &mut Draft) -> Result<(), Diagnostic> {
    cut_up_nullable_runs(draft);
    let nullable = nullable(&draft.to_grammar());
    let mut growth = Growth::default();
    for rule in draft.ids() {
        let mut rewritten = Vec::new();
        for rhs in &draft[rule] {
            let optional: Vec<_> = nullable_places(rhs, &nullable).collect();
            for left_out in 0..1usize << optional.len() {
                let is_kept = |at| {
                    optional
                        .iter()
                        .position(|&o| o == at)
                        .is_none_or(|bit| left_out >> bit & 1 == 0)
                };
                let kept = rhs.iter().enumerate().filter(|&(at, _)| is_kept(at));
                rewritten.push(growth.write(kept.map(|(_, &symbol)| symbol).collect())?);
            }
        }
        draft[rule] = distinct(rewritten.into_iter().filter(|rhs| !rhs.is_empty()));
    }
    remove_unproductive(draft);
    for position in
        (0..draft.starts.len()).filter(|&at| nullable[draft.starts[at].index()]).collect::<Vec<_>>()
    {
        restore_empty_start(draft, position);
    }
    Ok(())
}

fn nullable_places<'a>(
    rhs: &'a [Symbol],
    nullable: &'a [bool],
) -> impl Iterator<Item = usize> + 'a {
    (0..rhs.len()).filter(|&at| rhs[at].nonterminal().is_some_and(|id| nullable[id.index()]))
}

fn cut_up_nullable_runs(draft: &mut Draft) {
    let nullable = nullable(&draft.to_grammar());
    for rule in draft.ids() {
        for index in 0..draft[rule].len() {
            let mut rhs = std::mem::take(&mut draft[rule][index]);
            let mut places: Vec<_> = nullable_places(&rhs, &nullable).collect();
            while places.len() > MOST_NULLABLE {
                // The new rule takes the first place of those that it replaces.
                places.truncate(places.len() - MOST_NULLABLE + 1);
                let end = rhs.split_off(places[places.len() - 1]);
                rhs.push(Symbol::Nonterminal(draft.add_numbered(rule, vec![end])));
            }
            draft[rule][index] = rhs;
        }
    }
}

/// The start rule keeps its name. Where right sides use it, they get a new rule that is not empty.
fn restore_empty_start(draft: &mut Draft, position: usize) {
    let start = draft.starts[position];
    let symbol = Symbol::Nonterminal(start);
    if draft.ids().any(|rule| draft[rule].iter().any(|rhs| rhs.contains(&symbol))) {
        let outer = draft.add_primed(start, vec![vec![symbol], Vec::new()]);
        draft.swap_names(start, outer);
        draft.starts[position] = outer;
    } else {
        draft[start].push(Vec::new());
    }
}

/// Replaces each `A -> B` by the alternatives of `B`, where it stood.
pub fn remove_units(draft: &mut Draft) -> Result<(), Diagnostic> {
    let (before, mut growth) = (draft.clone(), Growth::default());
    for rule in draft.ids() {
        let (mut rewritten, mut seen) = (Vec::new(), BTreeSet::from([rule]));
        let mut pending: Vec<_> = before[rule].iter().rev().collect();
        while let Some(rhs) = pending.pop() {
            let rhs = growth.write(rhs.clone())?;
            match rhs[..] {
                [Symbol::Nonterminal(inner)] if seen.insert(inner) => {
                    pending.extend(before[inner].iter().rev())
                }
                [Symbol::Nonterminal(_)] => {}
                _ => rewritten.push(rhs),
            }
        }
        draft[rule] = distinct(rewritten);
    }
    Ok(())
}
