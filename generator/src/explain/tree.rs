//! The part of a derivation that a report shows, in the user's own words.

use super::search::{Derivation, Node};
use super::words::{self, MARK};
use crate::diagnostic::Source;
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
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// A node for each rule and each whole repetition.
    Rules,
    /// Also where in the source each part of an alternative stands.
    Parts,
    /// Also each round of a repetition, and where each alternative stands.
    Everything,
}

impl Tree {
    /// The core of `derivation`, unless it is too large to show.
    pub(super) fn new(
        source: &Source,
        grammar: &Grammar,
        derivation: &Derivation,
        detail: Detail,
    ) -> Option<Self> {
        let rule_at = |index: usize| match derivation.nodes[index] {
            Node::Rule(production) => Some(grammar[production].lhs),
            _ => None,
        };
        // Node 0 adds only the end of the input.
        let mut core = derivation.core.max(1);
        let mut ancestry = derivation.ancestry(grammar, core);
        // A repetition means little without the rule that holds it.
        while rule_at(core).is_some_and(|rule| grammar[rule].is_helper) {
            ancestry.remove(0);
            let is_parent = |&index: &usize| derivation.ancestry(grammar, index) == ancestry;
            core = (0..core).rev().take(MOST_NODES).find(is_parent)?;
        }
        let mut builder =
            Builder { source, grammar, derivation, detail, next: core, end: core + MOST_NODES };
        builder.subtree(None)?.pop()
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
        let holder = parent.map(|item| grammar[item.production].lhs);
        let place = parent.and_then(|it| grammar[it.production].origin.symbols.get(it.dot));
        let is_in_helper = holder.is_some_and(|holder| grammar[holder].is_helper);
        let placed_from = if is_in_helper { Detail::Everything } else { Detail::Parts };
        let place_shown = place.copied().filter(|_| self.detail >= placed_from);
        let (name, place, children) = match self.derivation.nodes[index] {
            Node::Leaf(symbol) => {
                let leaf = vec![Tree::leaf(&self.name(symbol))];
                if place_shown.is_none() {
                    return Some(leaf);
                }
                (self.name(symbol), place_shown, leaf)
            }
            Node::Empty(rule) => {
                (self.name(Symbol::Nonterminal(rule)), None, vec![Tree::leaf("ε")])
            }
            Node::Rule(production) => {
                let (children, rule) = (self.children(production, index)?, grammar[production].lhs);
                let is_round = is_in_helper && holder == Some(rule);
                match place.filter(|_| grammar[rule].is_helper) {
                    _ if is_round && self.detail < Detail::Everything => return Some(children),
                    _ if is_round => ("earlier rounds".to_owned(), None, children),
                    Some(&written) => {
                        (words::quote(self.source.slice(written)), place_shown, children)
                    }
                    None => {
                        let own = grammar[production].origin.span;
                        let place =
                            if self.detail == Detail::Everything { Some(own) } else { place_shown };
                        (self.name(Symbol::Nonterminal(rule)), place, children)
                    }
                }
            }
        };
        let label = match place {
            Some(place) => format!("{name} at {}", words::position(self.source, place)),
            None => name,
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
}
