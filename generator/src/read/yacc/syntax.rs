//! What a yacc file says, before its names are resolved.

use super::scanner::Text;
use crate::diagnostic::Span;
use crate::grammar::{Associativity, Expectation, Settings};

#[derive(Debug, Default)]
pub struct File<'s> {
    pub tokens: Vec<TokenDeclaration<'s>>,
    pub levels: Vec<Level<'s>>,
    /// Those of `%nterm`.
    pub nonterminals: Vec<Mention<'s>>,
    pub starts: Vec<Mention<'s>>,
    pub alternatives: Vec<Alternative<'s>>,
    /// The `%no-default-prec` that is in force.
    pub no_default_precedence: Option<Span>,
    /// By `%glr-parser` or by a skeleton.
    pub asks_for_glr: bool,
    pub settings: Settings,
}

/// What makes two mentions one symbol, aliases aside.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key<'s> {
    Name(&'s str),
    Character(String),
    Text(Text),
}

#[derive(Clone, Debug)]
pub struct Mention<'s> {
    pub key: Key<'s>,
    pub span: Span,
}

#[derive(Debug)]
pub struct TokenDeclaration<'s> {
    pub token: Mention<'s>,
    /// It has the number 0.
    pub is_end: bool,
    pub alias: Option<(Text, Span)>,
}

#[derive(Debug)]
pub struct Level<'s> {
    pub associativity: Associativity,
    pub tokens: Vec<Mention<'s>>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Alternative<'s> {
    pub lhs: Mention<'s>,
    pub elements: Vec<Element<'s>>,
    pub precedence_mark: Option<Mention<'s>>,
    /// The number after `%dprec`, and the place of both.
    pub preference: Option<(u32, Span)>,
    pub expected: Expected,
    /// Its elements, or `%empty`, or the place where they would stand.
    pub span: Span,
}

#[derive(Debug)]
pub enum Element<'s> {
    Symbol(Mention<'s>),
    MidRuleAction(Span, Expected),
}

/// The `%expect` and `%expect-rr` inside a rule.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expected {
    pub shift_reduce: Option<Expectation>,
    pub reduce_reduce: Option<Expectation>,
}
