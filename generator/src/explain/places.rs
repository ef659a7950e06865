//! Where in the source the two ways of an example go, and the labels that say so.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::cause::{Cause, Group};
use super::layers::last_operands;
use super::search::{Example, Node};
use super::verdict::Finding;
use super::words::{self, WIDTH};
use crate::diagnostic::{Label, Source, Span};
use crate::grammar::{Grammar, Item, ProductionId, Symbol};

const MOST_LABELS: usize = 12;
/// Of many rules that match the same text, a note names the rest.
const MOST_TWINS: usize = 4;

/// What the parser does next if it goes one way.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Read,
    /// Under LL(1): it begins a rule.
    Begin,
    End,
    TakeAsEmpty,
    /// It adds the text so far to a repetition.
    EndRound,
    RunAction,
}

/// One side of a conflict.
#[derive(Clone, Copy)]
pub struct Way {
    pub item: Item,
    pub step: Step,
    /// The symbol that is read or begun, or the alternative that ends. For an item of a helper, the
    /// repetition that the example uses.
    pub span: Span,
}

pub fn ways(grammar: &Grammar, example: &Example) -> [Way; 2] {
    let mut ways = [0, 1].map(|index| {
        let derivation = example.readings[index].as_ref().map(|reading| &reading.derivation);
        let item = derivation.map_or(example.clash.ways[index][0], |it| it.item);
        let ancestry = derivation.map_or(Vec::new(), |it| it.ancestry(grammar, it.focus));
        let written =
            [item].into_iter().chain(ancestry).find(|it| is_written(grammar, it.production));
        Way { item, step: step(grammar, item), span: span(grammar, written.unwrap_or(item)) }
    });
    // Two forms of one alternative differ in the parts that they use.
    if ways[0].span == ways[1].span && ways.iter().all(|way| way.step == Step::End) {
        let [ones, others] = ways.map(|way| &grammar[way.item.production].origin.symbols);
        if let Some((&one, &other)) = ones.iter().zip(others).find(|(one, other)| one != other) {
            (ways[0].span, ways[1].span) = (one, other);
        }
    }
    ways
}

pub fn is_written(grammar: &Grammar, production: ProductionId) -> bool {
    !grammar[grammar[production].lhs].is_helper
}

fn step(grammar: &Grammar, item: Item) -> Step {
    match item.rest(grammar).first() {
        Some(Symbol::Terminal(_)) => Step::Read,
        Some(Symbol::Nonterminal(_)) => Step::Begin,
        None if words::is_action(grammar, grammar[item.production].lhs) => Step::RunAction,
        None if item.dot == 0 => Step::TakeAsEmpty,
        None if is_written(grammar, item.production) => Step::End,
        None => Step::EndRound,
    }
}

/// The symbol after the dot, or else the whole alternative.
fn span(grammar: &Grammar, item: Item) -> Span {
    let origin = &grammar[item.production].origin;
    origin.symbols.get(item.dot).copied().unwrap_or(origin.span)
}

/// Joins the groups whose examples say the same of the same two places, as those of `x* x*` do.
/// The alternatives of a rule that can all end at one place count as one.
pub fn merge_alike<'c>(
    grammar: &Grammar,
    found: impl Iterator<Item = (Group<'c>, Finding<'c>)>,
) -> Vec<(Group<'c>, Finding<'c>)> {
    let (mut merged, mut indices) = (Vec::<(Group, Finding)>::new(), HashMap::new());
    for (group, finding) in found {
        let [first, second] = ways(grammar, &finding.example);
        let mut spans = [first.span, second.span];
        if (first.step, second.step) == (Step::Read, Step::End) {
            spans[1] = grammar[grammar[second.item.production].lhs].span;
        }
        spans.sort();
        let index = *indices.entry((group.kind, finding.verdict, spans)).or_insert(merged.len());
        match merged.get_mut(index) {
            Some((earlier, _)) => earlier.absorb(group),
            None => merged.push((group, finding)),
        }
    }
    merged.sort_by_cached_key(|(group, _)| Reverse(group.count()));
    merged
}

pub fn labels(source: &Source, grammar: &Grammar, group: &Group, example: &Example) -> Vec<Label> {
    let (token, before) =
        (words::token(grammar, example.clash.token), words::before(grammar, example.clash.token));
    // Far to the right there is room only for a few words.
    let label = |span: Span, long: String, short: &str| {
        let fits = source.line_and_column(span.end).1 + words::width(&long) <= WIDTH + 9;
        Label { span, message: if fits { long } else { short.to_owned() } }
    };
    let for_way = |Way { item, step, span }| match step {
        Step::Read => label(span, format!("{token} can be read here"), "can be read"),
        Step::Begin => label(span, format!("this can begin {before}"), "can begin"),
        Step::End if span == grammar[item.production].origin.span => {
            label(span, format!("this can end {before}"), "can end")
        }
        Step::End | Step::EndRound => {
            label(span, "the text can belong to this".into(), "can match")
        }
        Step::TakeAsEmpty => label(span, format!("this can be empty {before}"), "can be empty"),
        Step::RunAction => label(span, format!("this can run {before}"), "can run"),
    };
    let [first, second] = ways(grammar, example);
    if !group.blamed.is_empty() {
        let mut labels = blame(source, grammar, group);
        for way in [first, second] {
            if !labels.iter().any(|label| overlap(label.span, way.span)) {
                labels.push(for_way(way));
            }
        }
        return labels;
    }
    let mut labels = match (first.step, second.step) {
        _ if first.span != second.span => vec![for_way(second), for_way(first)],
        (Step::Read, Step::End | Step::EndRound | Step::TakeAsEmpty) => {
            vec![label(
                first.span,
                format!("this can end {before}, or read it"),
                "can end or go on",
            )]
        }
        _ => vec![label(first.span, "this can match in two ways".into(), "two ways")],
    };
    let reader = later_reader(grammar, example).filter(|_| group.cause != Cause::SameText);
    if let Some(span) = reader.filter(|&span| labels.iter().all(|label| label.span != span)) {
        labels.push(label(span, format!("{token} is then read here"), "then read"));
    }
    underline_others(grammar, group, &mut labels);
    labels
}

/// Where the token is read if the second way ends something before it.
fn later_reader(grammar: &Grammar, example: &Example) -> Option<Span> {
    let derivation = &example.readings[1].as_ref()?.derivation;
    let is_token = |&index: &usize| matches!(derivation.nodes[index], Node::Leaf(_));
    let index = (derivation.mark..derivation.nodes.len()).find(is_token)?;
    let mut ancestry = derivation.ancestry(grammar, index).into_iter();
    let reader = ancestry.find(|item| is_written(grammar, item.production))?;
    let is_end = grammar[reader.production].lhs == grammar.starts()[0];
    (derivation.item.is_complete(grammar) && !is_end).then(|| span(grammar, reader))
}

fn blame(source: &Source, grammar: &Grammar, group: &Group) -> Vec<Label> {
    let mut labels: Vec<Label> = Vec::new();
    for production in group.blamed.iter().map(|&id| &grammar[id]) {
        let (verb, operand) = match group.cause {
            Cause::LooseStart => ("begins", production.rhs[0].nonterminal()),
            _ => ("ends", last_operands(grammar, production).pop()),
        };
        let name = operand.map(|it| words::rule(source, grammar, it));
        let message = format!("{verb} with `{}`, which is looser", name.unwrap_or_default());
        let span = production.origin.span;
        if labels.len() < MOST_LABELS && labels.iter().all(|label| label.span != span) {
            labels.push(Label { span, message });
        }
    }
    // A rule of one alternative, such as `lambda`, is on the level of those that name it.
    for production in group.blamed.iter().map(|&id| &grammar[id]) {
        let mut siblings = grammar.alternatives(production.lhs).iter();
        if siblings.all(|&id| grammar[id].origin.number == production.origin.number) {
            let rhs = [Symbol::Nonterminal(production.lhs)];
            let users = grammar
                .productions()
                .filter(|&id| grammar[id].rhs == rhs && is_written(grammar, id));
            for span in users.map(|id| grammar[id].origin.span) {
                if labels.len() < MOST_LABELS && labels.iter().all(|label| label.span != span) {
                    labels.push(Label { span, message: "it stands here".to_owned() });
                }
            }
        }
    }
    labels
}

fn overlap(one: Span, other: Span) -> bool {
    one.start < other.end && other.start < one.end
}

/// The alternatives of the group that its example does not show: if they are many, one of each rule.
fn underline_others(grammar: &Grammar, group: &Group, labels: &mut Vec<Label>) {
    let are_rivals =
        matches!(group.cause, Cause::Operators(_) | Cause::SameText | Cause::SameStart);
    let items = group.clashes.iter().flat_map(|clash| {
        clash.ways[1].iter().chain(clash.continued.iter().filter(|_| are_rivals))
    });
    let (mut spans, mut rules) = (HashSet::new(), HashSet::new());
    let written = items.map(|item| item.production).filter(|&id| is_written(grammar, id));
    let mut others: Vec<_> = written.filter(|&id| spans.insert(grammar[id].origin.span)).collect();
    if others.len() > MOST_LABELS && !matches!(group.cause, Cause::Operators(_)) {
        others.retain(|&id| rules.insert(grammar[id].lhs));
    }
    let most = if group.has_many_twins(grammar) { MOST_TWINS } else { MOST_LABELS };
    for span in others.into_iter().map(|id| grammar[id].origin.span) {
        if labels.len() < most && !labels.iter().any(|label| overlap(label.span, span)) {
            labels.push(Label { span, message: String::new() });
        }
    }
}
