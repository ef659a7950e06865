//! What the lexer is to match, before any automaton is built.

use super::{TerminalId, define_id};
use crate::diagnostic::Span;

define_id! {
    /// A set of lexer rules that are active together.
    ModeId
}

impl ModeId {
    /// The mode in which lexing starts.
    pub const MAIN: Self = Self::new(0);
}

#[derive(Clone, Debug)]
pub struct Lexicon {
    pub mode_count: usize,
    /// In order of declaration, which breaks ties between patterns.
    pub rules: Vec<LexRule>,
    pub soft_keywords: Vec<SoftKeyword>,
}

#[derive(Clone, Debug)]
pub struct LexRule {
    pub mode: ModeId,
    pub matcher: Matcher,
    /// With a closing, `matcher` matches only the opening.
    pub closing: Option<Closing>,
    pub outcome: Outcome,
    pub mode_change: Option<ModeChange>,
    /// The literal or the pattern, with its quotes or slashes.
    pub span: Span,
}

impl LexRule {
    /// Whether the match is all there is to it: no closing to find, and no change of mode.
    pub fn is_plain(&self) -> bool {
        self.closing.is_none() && self.mode_change.is_none()
    }

    /// A rule of the main mode with no closing and no change of mode.
    pub fn new(matcher: Matcher, outcome: Outcome, span: Span) -> Self {
        Self { mode: ModeId::MAIN, matcher, closing: None, outcome, mode_change: None, span }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Matcher {
    Literal {
        text: String,
        ignores_case: bool,
    },
    /// The text between the slashes, untouched and not yet checked.
    Pattern(String),
}

/// The text that ends a delimited token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Closing {
    /// All of it, or the part before `\1`.
    pub text: String,
    /// The part after `\1`, where the closing repeats the opening's group.
    pub after_fence: Option<String>,
    pub is_nested: bool,
    pub span: Span,
}

/// What becomes of matched text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    Token(TerminalId),
    /// Skipped; with a name, it has a kind of its own in trees.
    Skip(Option<String>),
    /// An error with this message.
    Reject(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Push(ModeId),
    Pop,
}

/// A keyword that is read as `fallback` wherever it cannot stand itself.
#[derive(Clone, Copy, Debug)]
pub struct SoftKeyword {
    pub keyword: TerminalId,
    pub fallback: TerminalId,
}
