//! Works out which children a node can have under each binding, and how many.
//!
//! Helpers and hidden rules leave no node, so their children count for whatever uses them. They
//! may be recursive, so the answer is a fixed point.

use std::collections::{BTreeMap, BTreeSet};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::pack::{KindId, Kinds};

/// The most kinds, added up over all rules and all rounds.
const MOST_WORK: usize = 500_000;

/// The children under one binding.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Children {
    pub kinds: BTreeSet<KindId>,
    pub is_required: bool,
    pub may_repeat: bool,
}

/// Children by their binding, `None` for those without one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Content<'g>(pub BTreeMap<Option<&'g str>, Children>);

impl<'g> Content<'g> {
    fn one(kind: KindId) -> Self {
        let children =
            Children { kinds: BTreeSet::from_iter([kind]), is_required: true, may_repeat: false };
        Self(BTreeMap::from_iter([(None, children)]))
    }

    /// Adds `next` after it; `binding` names those of its children that have no name yet.
    fn append(&mut self, next: &Self, binding: Option<&'g str>) {
        for (name, more) in &next.0 {
            let children = self.0.entry(name.or(binding)).or_default();
            children.may_repeat |= more.may_repeat || !children.kinds.is_empty();
            children.is_required |= more.is_required;
            children.kinds.extend(more.kinds.iter().copied());
        }
    }

    /// What is either this or `other`.
    pub fn or(mut self, other: Self) -> Self {
        for (name, children) in self.0.iter_mut() {
            children.is_required &= other.0.get(name).is_some_and(|other| other.is_required);
        }
        for (name, more) in other.0 {
            let children = self.0.entry(name).or_default();
            children.may_repeat |= more.may_repeat;
            children.kinds.extend(more.kinds);
        }
        self
    }

    /// The kinds that it can be, if it is always exactly one child without a binding.
    pub fn single(&self) -> Option<&BTreeSet<KindId>> {
        let only = self
            .0
            .get(&None)
            .filter(|only| self.0.len() == 1 && only.is_required && !only.may_repeat);
        only.map(|only| &only.kinds)
    }
}

pub struct Contents<'g> {
    grammar: &'g Grammar,
    kinds: &'g Kinds,
    /// By nonterminal, what it leaves in its parent; `None` if it derives nothing.
    rules: Vec<Option<Content<'g>>>,
}

impl<'g> Contents<'g> {
    pub fn new(grammar: &'g Grammar, kinds: &'g Kinds) -> Result<Self, Diagnostic> {
        let mut users = vec![BTreeSet::new(); grammar.nonterminal_count()];
        for id in grammar.productions().filter(|&id| kinds.of_production(id).is_none()) {
            for used in grammar[id].rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
                users[used.index()].insert(grammar[id].lhs);
            }
        }
        let mut contents = Self { grammar, kinds, rules: vec![None; grammar.nonterminal_count()] };
        let mut pending: BTreeSet<_> = grammar.nonterminals().collect();
        let mut work = 0;
        while let Some(rule) = pending.pop_last() {
            let left = |&id| {
                kinds.of_production(id).map(Content::one).or_else(|| contents.of_production(id))
            };
            let content = grammar.alternatives(rule).iter().filter_map(left).reduce(Content::or);
            work += content
                .iter()
                .flat_map(|content| &content.0)
                .map(|(_, children)| children.kinds.len())
                .sum::<usize>();
            if work > MOST_WORK {
                let error = Diagnostic::error("the typed views of this grammar would be too large");
                return Err(error
                    .label(grammar[rule].span, "this can be too many kinds of node")
                    .help("hide fewer rules"));
            }
            if content != contents.rules[rule.index()] {
                contents.rules[rule.index()] = content;
                pending.extend(users[rule.index()].iter().copied());
            }
        }
        Ok(contents)
    }

    pub fn of_rule(&self, rule: NonterminalId) -> Option<&Content<'g>> {
        self.rules[rule.index()].as_ref()
    }

    /// What the right side leaves.
    pub fn of_production(&self, id: ProductionId) -> Option<Content<'g>> {
        let production = &self.grammar[id];
        let mut content = Content::default();
        for (position, &symbol) in production.rhs.iter().enumerate() {
            let field = production.fields.iter().find(|(at, _)| *at == position);
            let binding = field.map(|(_, name)| name.text.as_str());
            match symbol {
                Symbol::Nonterminal(rule) => content.append(self.of_rule(rule)?, binding),
                Symbol::Terminal(terminal) => {
                    let kind = &self.kinds.all()[terminal.index()];
                    content.append(&Content::one(self.kinds.id(kind)), binding);
                }
            }
        }
        Some(content)
    }
}
