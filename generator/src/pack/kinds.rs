//! Numbers the kinds and the fields of a tree, as the runtime's `Shapes` lays them out.

use std::collections::HashMap;

use tablewright_runtime::__private::Shapes;

use crate::grammar::{Grammar, Outcome, ProductionId, Specification, TerminalId, define_id};

define_id! {
    /// A kind of node or leaf.
    KindId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Skipped text without a name.
    Trivia,
    Token(TerminalId),
    Error,
    NamedTrivia(String),
    /// A rule or a label.
    Node(String),
}

impl Kind {
    /// As shown in a printed tree.
    pub fn name<'a>(&'a self, grammar: &'a Grammar) -> &'a str {
        match self {
            Self::Trivia => "trivia",
            Self::Token(terminal) => &grammar[*terminal].name,
            Self::Error => "error",
            Self::NamedTrivia(name) | Self::Node(name) => name,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Kinds {
    /// By [`KindId`]. [`Kind::Error`] stands twice if the grammar uses the `error` symbol.
    all: Vec<Kind>,
    ids: HashMap<Kind, KindId>,
    by_production: Vec<Option<KindId>>,
    fields: HashMap<String, usize>,
}

impl Kinds {
    /// The binding that marks the separators of a list.
    pub const SEPARATOR: &str = "_";
    /// The most kinds, and the most names of bindings, that a tree can number.
    pub const MOST: usize = Shapes::NO_VIEW as usize - 1;

    pub fn new(specification: &Specification) -> Self {
        let grammar = &specification.grammar;
        let mut kinds = Self::default();
        kinds.add(Kind::Trivia);
        let error = grammar.error_terminal();
        for terminal in grammar.terminals().skip(1) {
            kinds.add(if Some(terminal) == error { Kind::Error } else { Kind::Token(terminal) });
        }
        kinds.add(Kind::Error);
        for rule in specification.lexicon.iter().flat_map(|lexicon| &lexicon.rules) {
            if let Outcome::Skip(Some(name)) = &rule.outcome {
                kinds.intern(Kind::NamedTrivia(name.clone()));
            }
        }
        for id in grammar.productions() {
            let production = &grammar[id];
            let label = production.label.as_ref().map(|label| &label.text);
            let node = label.or(grammar[production.lhs].node.as_ref());
            let kind = node.map(|name| kinds.intern(Kind::Node(name.clone())));
            kinds.by_production.push(kind);
            for (_, name) in &production.fields {
                let next = kinds.fields.len() + 1;
                kinds.fields.entry(name.text.clone()).or_insert(next);
            }
        }
        kinds
    }

    fn add(&mut self, kind: Kind) -> KindId {
        let id = KindId::new(self.all.len());
        self.ids.insert(kind.clone(), id);
        self.all.push(kind);
        id
    }

    fn intern(&mut self, kind: Kind) -> KindId {
        self.ids.get(&kind).copied().unwrap_or_else(|| self.add(kind))
    }

    pub fn all(&self) -> &[Kind] {
        &self.all
    }

    /// The number of one of [`Kinds::all`].
    pub fn id(&self, kind: &Kind) -> KindId {
        self.ids[kind]
    }

    /// The kind of the node that a production leaves.
    pub fn of_production(&self, production: ProductionId) -> Option<KindId> {
        self.by_production[production.index()]
    }

    /// The number of a binding that some production has.
    pub fn field(&self, name: &str) -> usize {
        if name == Self::SEPARATOR { Shapes::NO_VIEW.into() } else { self.fields[name] }
    }

    /// Whether any binding names a child. Separators are marked only so that those pass them by.
    pub fn has_fields(&self) -> bool {
        self.fields.keys().any(|name| name != Self::SEPARATOR)
    }

    pub fn fit_a_tree(&self) -> bool {
        self.all.len().max(self.fields.len()) <= Self::MOST
    }
}
