//! Edits that make the parser read on where it could also end an alternative.

use std::collections::BTreeSet;

use super::spelling::{Level, Speller, merged};
use crate::diagnostic::Edit;
use crate::explain::Kind;
use crate::explain::cause::{Cause, Group};
use crate::grammar::{Associativity, Grammar, Notation, ProductionId};

/// The likeliest first.
pub fn candidates(
    speller: &Speller,
    grammar: &Grammar,
    notation: Notation,
    group: &Group,
) -> Vec<Vec<Edit>> {
    let is_markable = |id: &ProductionId| {
        !grammar[grammar[*id].lhs].is_helper && grammar[*id].lhs != grammar.starts()[0]
    };
    let [first, second] = [0, 1].map(|way| group.productions(way));
    let markable = |all: &BTreeSet<ProductionId>| all.iter().all(is_markable).then(|| all.clone());
    if notation == Notation::Yacc {
        let ending = markable(&second).filter(|_| group.kind == Kind::ShiftReduce);
        return ending.iter().map(|ending| prefer_shift(speller, grammar, group, ending)).collect();
    }
    let mut both = first.iter().chain(&second);
    let numbers: BTreeSet<_> = both.clone().map(|&id| grammar[id].origin.number).collect();
    let choices = match group.cause {
        Cause::SameStart | Cause::LooseStart => Vec::new(),
        Cause::SameText if numbers.len() > 1 && both.all(is_markable) => {
            Vec::from_iter(shorter(grammar, group))
        }
        _ if second.iter().all(|&id| grammar[id].rhs.is_empty()) => vec![first, second],
        _ => vec![second, first],
    };
    let marks = choices.iter().filter_map(markable).map(|it| speller.mark(&it, "%longest"));
    let mut candidates: Vec<_> = marks.collect();
    if group.cause == Cause::OpenEnd {
        candidates.sort_by_key(Vec::len);
    }
    candidates
}

/// Of alternatives that end together, those that are the tail of another, as `"not" e` is of
/// `e "is" "not" e`. Between two of one length, a mark would only hide one of them.
fn shorter(grammar: &Grammar, group: &Group) -> Option<BTreeSet<ProductionId>> {
    let tails = group.clashes.iter().map(|clash| {
        let mut pair = [0, 1].map(|way| clash.ways[way][0].production);
        pair.sort_by_key(|&id| grammar[id].rhs.len());
        (grammar[pair[0]].rhs.len() < grammar[pair[1]].rhs.len()).then_some(pair[0])
    });
    tails.collect()
}

/// Yacc's way to take the longer match: a level for `ending` below that of the tokens.
fn prefer_shift(
    speller: &Speller,
    grammar: &Grammar,
    group: &Group,
    ending: &BTreeSet<ProductionId>,
) -> Vec<Edit> {
    // Named after the rule, so that the patches of several reports can all be applied.
    let rule = grammar[group.clashes[0].ways[1][0].production].lhs;
    let name = speller.fresh_name(&format!("SHORT_{}", grammar[rule].name.to_uppercase()));
    let tokens = group.tokens().into_iter().filter(|&it| grammar[it].precedence.is_none());
    let level = |names| Level { associativity: Associativity::Unspecified, names };
    let levels =
        [vec![name.clone()], tokens.map(|it| grammar[it].name.clone()).collect()].map(level);
    let mut edits = speller.mark_precedence(ending, &name);
    edits.extend(
        levels.iter().filter(|it| !it.names.is_empty()).map(|it| speller.insert_level(it, 0)),
    );
    merged(edits)
}
