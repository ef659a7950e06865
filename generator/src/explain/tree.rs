//! The part of a derivation that a report shows, in the user's own words.

use super::search::{Derivation, Node};
use super::words::{self, MARK};
use crate::diagnostic::{Source, Span};
use crate::grammar::{Grammar, Item, ProductionId, Symbol};

/// Nobody could read a larger tree, and building one recurses.
const MOST_NODES: usize = 400;

/// A leaf is a token, a rule that stands for any of its sentences, `ε`, or the mark `•` at the
/// place where the parser must choose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    pub label: String,
    pub children: Vec<Tree>,
}

/// How much a tree says of the way in which alternatives match their text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// A node for each rule and each whole repetition.
    Rules,
    /// Also each round of a repetition, and where in the source each token is matched.
    Places,
}

impl Tree {
    /// The core of `derivation`, unless it is too large to show.
    pub(super) fn new(
        source: &Source,
        grammar: &Grammar,
        derivation: &Derivation,
        detail: Detail,
    ) -> Option<Self> {
        let mut core = derivation.core;
        let mut ancestry = derivation.ancestry(grammar, core).into_iter();
        let mut parent = ancestry.next();
        // A repetition means little without the rule that holds it.
        while matches!(derivation.nodes[core], Node::Rule(id) if grammar[grammar[id].lhs].is_helper)
        {
            let is_parent = |index: &usize| {
                matches!(derivation.nodes[*index], Node::Rule(_))
                    && derivation.ancestry(grammar, *index).len() == ancestry.len()
            };
            core = (0..core).rev().take(MOST_NODES).find(is_parent)?;
            parent = ancestry.next();
        }
        let mut builder =
            Builder { source, grammar, derivation, detail, next: core, end: core + MOST_NODES };
        builder.subtree(parent)?.pop()
    }

    fn leaf(label: &str) -> Self {
        Self { label: label.to_owned(), children: Vec::new() }
    }

    pub fn is_mark(&self) -> bool {
        self.children.is_empty() && self.label == MARK
    }
}

struct Builder<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    derivation: &'a Derivation,
    detail: Detail,
    /// The index of the next node, and that at which to give up.
    next: usize,
    end: usize,
}

impl Builder<'_> {
    /// What stands for the next node, which is the child of `parent` at its dot.
    fn subtree(&mut self, parent: Option<Item>) -> Option<Vec<Tree>> {
        let (grammar, index) = (self.grammar, self.next);
        self.next = Some(index + 1).filter(|&next| next <= self.end)?;
        let place =
            parent.and_then(|it| grammar[it.production].origin.symbols.get(it.dot)).copied();
        let (label, children) = match self.derivation.nodes[index] {
            Node::Leaf(symbol) => {
                let leaf = vec![Tree::leaf(&self.name(symbol))];
                match place.filter(|_| self.detail == Detail::Places) {
                    Some(place) => (self.placed(&self.name(symbol), place), leaf),
                    None => return Some(leaf),
                }
            }
            Node::Empty(rule) => (self.name(Symbol::Nonterminal(rule)), vec![Tree::leaf("ε")]),
            Node::Rule(production) => {
                let children = self.children(production, index)?;
                let lhs = grammar[production].lhs;
                let is_round = parent.is_some_and(|it| grammar[it.production].lhs == lhs);
                match place.filter(|_| grammar[lhs].is_helper) {
                    Some(_) if is_round && self.detail == Detail::Rules => return Some(children),
                    Some(_) if is_round => ("earlier rounds".to_owned(), children),
                    Some(place) => {
                        (self.placed(&words::quote(self.source.slice(place)), place), children)
                    }
                    None => {
                        let place = place.filter(|_| grammar.alternatives(lhs).len() == 1);
                        let place = place.unwrap_or(grammar[production].origin.span);
                        (self.placed(&self.name(Symbol::Nonterminal(lhs)), place), children)
                    }
                }
            }
        };
        Some(vec![Tree { label, children }])
    }

    fn children(&mut self, production: ProductionId, index: usize) -> Option<Vec<Tree>> {
        let length = self.grammar[production].rhs.len();
        let mut children = if length == 0 { vec![Tree::leaf("ε")] } else { Vec::new() };
        for dot in 0..=length {
            if index == self.derivation.focus && dot == self.derivation.item.dot {
                children.push(Tree::leaf(MARK));
            }
            if dot < length {
                children.extend(self.subtree(Some(Item { production, dot }))?);
            }
        }
        Some(children)
    }

    fn name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(token) => self.grammar[token].name.clone(),
            Symbol::Nonterminal(rule) => words::rule(self.source, self.grammar, rule),
        }
    }

    fn placed(&self, name: &str, place: Span) -> String {
        if self.detail == Detail::Rules {
            return name.to_owned();
        }
        let before = Span::new(self.source.lines_around(place).start, place.start);
        let column = self.source.slice(before).chars().count() + 1;
        format!("{name} at {}:{column}", self.source.line(place.start))
    }
}
