//! Says of each fork whether two of its readings can last to the end, and which is then kept.

use std::collections::BTreeMap;

use super::built::Built;
use super::cause::{self, Group};
use super::clash::{self, Clash};
use super::owners::Owners;
use super::report::Report;
use super::search::{Finder, Proof};
use super::verdict::{Finding, Verdict};
use super::{Conflict, places};
use crate::diagnostic::{Source, Span};
use crate::grammar::{
    Algorithm, Grammar, Nonterminal, Origin, Production, SoftKeyword, Specification, Symbol,
};
use crate::lr;

/// The steps of search that all forks share, and the most and fewest for one. Once all are used
/// twice over, a fork gets none.
const ALL_STEPS: usize = 1_000_000;
const MOST_STEPS: usize = 100_000;
const FEWEST_STEPS: usize = 2_000;

/// One `%fork`, or one cause of conflicts that fork without a mark.
pub struct Fork {
    pub place: Span,
    /// `None` if nothing forks there.
    pub conflict: Option<Conflict>,
    /// For an ambiguity, what the parser does.
    pub winner: Option<String>,
    /// The part of its example that matters.
    pub excerpt: Option<String>,
    /// How the parser groups the example, if the readings differ in that.
    pub grouping: Option<String>,
}

/// In the order of the source.
pub fn forks(source: &Source, specification: &Specification, table: &lr::Table) -> Vec<Fork> {
    let grammar = &specification.grammar;
    let mut forks = of_cells(source, grammar, table);
    let soft_keywords = specification.lexicon.iter().flat_map(|it| &it.soft_keywords);
    let soft_keywords: Vec<_> = soft_keywords.filter(|soft| soft.fork.is_some()).collect();
    if !soft_keywords.is_empty() {
        forks.extend(of_soft_keywords(source, grammar, &soft_keywords));
    }
    forks.sort_by_key(|fork| fork.place);
    forks
}

fn of_cells(source: &Source, written: &Grammar, table: &lr::Table) -> Vec<Fork> {
    let (grammar, owners) = (clash::augment(written), Owners::new(written));
    let clashes = clash::of_lr(&grammar, table, table.forks());
    let marks = written.productions().filter_map(|id| written[id].fork);
    let mut marked: BTreeMap<_, _> = marks.map(|mark| (mark, Vec::new())).collect();
    let mut unmarked = Vec::new();
    let cells: BTreeMap<_, _> =
        table.forks().iter().map(|it| ((it.state, it.terminal), it)).collect();
    for clash in &clashes {
        // A cell knows only one of the marks on alternatives that share a repetition.
        let choices = clash.ways.iter().flatten().flat_map(|item| owners.of(item.production));
        let mut marks: Vec<_> = choices.filter_map(|id| written[id].fork).collect();
        marks.extend(clash.states.iter().flat_map(|&state| &cells[&(state, clash.token)].marks));
        marks.sort();
        marks.dedup();
        unmarked.extend(marks.is_empty().then(|| clash.clone()));
        marks.into_iter().for_each(|mark| marked.entry(mark).or_default().push(clash.clone()));
    }
    investigate(source, &grammar, table, &marked, &unmarked)
}

/// A soft keyword forks in the lexer. The search sees it as one more alternative of a rule that
/// stands wherever its fallback does.
fn of_soft_keywords(source: &Source, grammar: &Grammar, keywords: &[&SoftKeyword]) -> Vec<Fork> {
    let (mut builder, mut rules) = (grammar.to_builder(), BTreeMap::new());
    for soft in keywords {
        let fallback = &grammar[soft.fallback];
        let is_new = !rules.contains_key(&soft.fallback);
        let rule = Nonterminal::new(&fallback.name, fallback.span);
        let rule = *rules.entry(soft.fallback).or_insert_with(|| builder.add_nonterminal(rule));
        for token in is_new.then_some(soft.fallback).into_iter().chain([soft.keyword]) {
            let (number, span) = (builder.productions.len() + 1, grammar[token].span);
            let origin = Origin { number, span, symbols: vec![span], ..Origin::default() };
            builder.add_production(Production::new(rule, vec![Symbol::Terminal(token)], origin));
        }
    }
    for symbol in
        builder.productions[..grammar.production_count()].iter_mut().flat_map(|it| &mut it.rhs)
    {
        if let Some(&rule) = symbol.terminal().and_then(|token| rules.get(&token)) {
            *symbol = Symbol::Nonterminal(rule);
        }
    }
    let widened = builder.finish();
    let Ok(table) = lr::build(&widened, Algorithm::Glr, &mut |_| {}) else { return Vec::new() };
    let augmented = clash::augment(&widened);
    let clashes = clash::of_lr(&augmented, &table, table.forks());
    let mut marked: BTreeMap<Span, Vec<Clash>> = BTreeMap::new();
    for soft in keywords {
        let is_as_name = |id| {
            let Production { lhs, rhs, .. } = &augmented[id];
            *lhs == rules[&soft.fallback] && *rhs == [Symbol::Terminal(soft.keyword)]
        };
        let is_its = |clash: &&Clash| clash.ways.iter().any(|way| is_as_name(way[0].production));
        let own = marked.entry(soft.fork.unwrap_or_default()).or_default();
        own.extend(clashes.iter().filter(is_its).cloned());
    }
    investigate(source, &augmented, &table, &marked, &[])
}

fn investigate(
    source: &Source,
    grammar: &Grammar,
    table: &lr::Table,
    marked: &BTreeMap<Span, Vec<Clash>>,
    unmarked: &[Clash],
) -> Vec<Fork> {
    let (mut forks, mut groups) = (Vec::new(), Vec::new());
    for (&place, clashes) in marked {
        let whole = cause::group(grammar, clashes).into_iter().reduce(|mut whole: Group, part| {
            whole.absorb(part);
            whole
        });
        match whole {
            Some(group) => groups.push((Some(place), group)),
            None => forks.push(Fork {
                place,
                conflict: None,
                winner: None,
                excerpt: None,
                grouping: None,
            }),
        }
    }
    groups.extend(cause::group(grammar, unmarked).into_iter().map(|group| (None, group)));
    if groups.is_empty() {
        return forks;
    }
    let mut finder = Finder::new(grammar, table);
    for (index, (mark, group)) in groups.iter().enumerate() {
        let share = ALL_STEPS.saturating_sub(finder.steps()) / (groups.len() - index);
        let mut finding = Finding::unexplained(group);
        if finder.steps() < 2 * ALL_STEPS {
            let steps = share.clamp(FEWEST_STEPS, MOST_STEPS);
            finding.example = finder.example(&group.clashes, Proof::Ambiguity, steps);
        }
        let winner = finding.example.winner(grammar);
        finding.verdict = if winner.is_some() { Verdict::Ambiguous } else { Verdict::Open };
        let report = Report::new(source, grammar, Built::Lr(table), group, &finding);
        forks.push(Fork {
            place: mark.unwrap_or_else(|| places::ways(grammar, &finding.example)[1].span),
            winner: winner.map(|way| report.description(way)),
            excerpt: finding.any_reading().map(|reading| report.input(reading)),
            grouping: winner.and_then(|way| finding.example.grouping(grammar, way)),
            conflict: Some(report.into_conflict()),
        });
    }
    forks
}
