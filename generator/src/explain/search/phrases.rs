//! A reading as the stretches of input that its rules match: to show it, and to weigh it.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use super::{Node, Reading};
use crate::grammar::{Grammar, NonterminalId, ProductionId};

/// One use of a production.
#[derive(PartialEq, Eq)]
struct Phrase {
    production: ProductionId,
    /// Its place in the derivation.
    node: usize,
    start: usize,
    /// The number of tokens up to the end of each of its symbols.
    ends: Vec<usize>,
}

impl Phrase {
    fn tokens(&self) -> Range<usize> {
        self.start..self.ends.last().copied().unwrap_or(self.start)
    }
}

/// The part of an input in which a conflict shows.
pub struct Excerpt {
    pub rule: NonterminalId,
    pub tokens: Range<usize>,
}

impl Reading {
    /// In pre-order.
    fn phrases(&self, grammar: &Grammar) -> Vec<Phrase> {
        let (mut phrases, mut open, mut position) = (Vec::<Phrase>::new(), Vec::new(), 0);
        for (node, &kind) in self.full.nodes.iter().enumerate() {
            if let Node::Rule(production) = kind {
                open.push(phrases.len());
                phrases.push(Phrase { production, node, start: position, ends: Vec::new() });
            } else {
                position += 1;
                open.last().into_iter().for_each(|&parent| phrases[parent].ends.push(position));
            }
            let is_whole = |it: &Phrase| it.ends.len() == grammar[it.production].rhs.len();
            while open.pop_if(|last| is_whole(&phrases[*last])).is_some() {
                open.last().into_iter().for_each(|&parent| phrases[parent].ends.push(position));
            }
        }
        phrases
    }

    /// The smallest written rule around the core of the derivation.
    pub fn excerpt(&self, grammar: &Grammar) -> Excerpt {
        let phrases = self.phrases(grammar);
        // The first phrase adds only the end of the input.
        let core = phrases.iter().rposition(|it| it.node <= self.full.core).unwrap_or(0).max(1);
        let end = phrases[core].tokens().end;
        let holds =
            |it: &&Phrase| !grammar[grammar[it.production].lhs].is_helper && it.tokens().end >= end;
        let holder = phrases[1..=core].iter().rfind(holds).unwrap_or(&phrases[1]);
        Excerpt { rule: grammar[holder.production].lhs, tokens: holder.tokens() }
    }

    /// The tokens of each written rule.
    pub fn groups(&self, grammar: &Grammar) -> Vec<Range<usize>> {
        let phrases = self.phrases(grammar).into_iter();
        let written = phrases.filter(|it| !grammar[grammar[it.production].lhs].is_helper);
        written.map(|it| it.tokens()).collect()
    }

    /// The tokens `within`, with brackets around each of `groups` that has several.
    pub fn bracketed(
        &self,
        grammar: &Grammar,
        groups: Vec<Range<usize>>,
        within: Range<usize>,
    ) -> String {
        let groups: BTreeSet<_> = (groups.into_iter())
            .filter(|it| within.start <= it.start && it.end <= within.end)
            .filter(|it| it.len() > 1 && *it != within)
            .map(|it| (it.start, it.end))
            .collect();
        let word = |index: usize| {
            let opened = "⟨".repeat(groups.iter().filter(|group| group.0 == index).count());
            let closed = "⟩".repeat(groups.iter().filter(|group| group.1 == index + 1).count());
            format!("{opened}{}{closed}", grammar[self.sentence[index]].name)
        };
        within.clone().map(word).collect::<Vec<_>>().join(" ")
    }

    /// Whether a parser that forks prefers this to another reading of the same input.
    pub fn beats(&self, other: &Self, grammar: &Grammar) -> bool {
        let [ours, theirs] = [self, other].map(|reading| reading.phrases(grammar));
        let mut pairs = ours.iter().zip(&theirs);
        let Some((ours, theirs)) = pairs.find(|(one, other)| one != other) else { return false };
        let rank = |phrase: &Phrase| {
            let production = &grammar[phrase.production];
            (Reverse(production.preference), production.origin.number)
        };
        let mut lengths = ours.ends.iter().zip(&theirs.ends).map(|(one, other)| other.cmp(one));
        let length = lengths.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal);
        rank(ours)
            .cmp(&rank(theirs))
            .then(length)
            .then(ours.production.cmp(&theirs.production))
            .is_lt()
    }
}
