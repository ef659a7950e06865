//! Terminals, nonterminals and productions.

use super::{NonterminalId, Precedence, Symbol, TerminalId};
use crate::diagnostic::Span;

/// A name as the user wrote it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// What a terminal stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TerminalKind {
    End,
    /// The `error` symbol, which only recovery supplies.
    Error,
    /// A token with fixed text, given here without quotes or escapes.
    Literal(String),
    /// A token without text, which only the layout supplies.
    Supplied,
    /// A token whose text varies or is unknown.
    Named,
}

#[derive(Clone, Debug)]
pub struct Terminal {
    /// As spelt in the grammar, quotes included.
    pub name: String,
    pub kind: TerminalKind,
    /// Its name in messages (`a number`), or a yacc token's alias, without quotes.
    pub description: Option<String>,
    pub precedence: Option<Precedence>,
    /// Its declaration, or else its first use.
    pub span: Span,
}

impl Terminal {
    pub fn new(name: impl Into<String>, kind: TerminalKind, span: Span) -> Self {
        Self { name: name.into(), kind, description: None, precedence: None, span }
    }

    /// Whether input can hold it: all but the end and `error`.
    pub fn is_spellable(&self) -> bool {
        !matches!(self.kind, TerminalKind::End | TerminalKind::Error)
    }

    pub fn literal(&self) -> Option<&str> {
        match &self.kind {
            TerminalKind::Literal(text) => Some(text),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Nonterminal {
    /// As spelt in the grammar; for a helper, the EBNF that it stands for (`stmt+`).
    pub name: String,
    /// The name of the node that it leaves in a tree. Helpers and hidden rules leave none.
    pub node: Option<String>,
    /// Made for EBNF. Its productions are left out of left and right parses.
    pub is_helper: bool,
    /// The name where the rule is defined; for a helper, its first use.
    pub span: Span,
}

impl Nonterminal {
    /// An ordinary rule, which leaves a node of its own name.
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        let name = name.into();
        Self { node: Some(name.clone()), name, is_helper: false, span }
    }
}

#[derive(Clone, Debug)]
pub struct Production {
    pub lhs: NonterminalId,
    pub rhs: Vec<Symbol>,
    /// That of `%prec`, or else that of the last terminal.
    pub precedence: Option<Precedence>,
    /// Marked `%longest`.
    pub is_longest: bool,
    /// The place of the `%fork` that lets its conflicts fork; for a helper, of one that uses it.
    pub fork: Option<Span>,
    /// Its `%dprec`: of two readings, the higher wins before the earlier does.
    pub preference: u32,
    /// The node that it leaves in a tree instead of its rule's.
    pub label: Option<Name>,
    /// The bindings, by which typed views find children: positions in `rhs` with their names.
    pub fields: Vec<(usize, Name)>,
    pub origin: Origin,
}

impl Production {
    pub fn new(lhs: NonterminalId, rhs: Vec<Symbol>, origin: Origin) -> Self {
        Self {
            lhs,
            rhs,
            precedence: None,
            is_longest: false,
            fork: None,
            preference: 0,
            label: None,
            fields: Vec::new(),
            origin,
        }
    }

    /// The terminal whose precedence it has, unless `%prec` says otherwise.
    pub fn last_terminal(&self) -> Option<TerminalId> {
        self.rhs.iter().rev().find_map(|symbol| symbol.terminal())
    }
}

/// Where a production comes from.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The number of the written alternative, from 1. All that one alternative expands to share
    /// it; helpers' productions are numbered after the written ones.
    pub number: usize,
    /// The alternative's symbols, without marks, label or action. A mark can go at its end.
    pub span: Span,
    /// The place of each symbol of the right side; empty in a grammar that has no source.
    pub symbols: Vec<Span>,
    /// The name after `%prec`.
    pub precedence_mark: Option<Name>,
}
