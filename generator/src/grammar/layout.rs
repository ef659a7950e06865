//! What line breaks and indentation mean in a language.

use super::TerminalId;

/// At least one of its three parts is there.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub newline: Option<Newline>,
    pub blocks: Option<Pair>,
    pub implied: Option<Implied>,
    /// Lines do not end inside these.
    pub brackets: Vec<Pair>,
}

/// The tokens that open and close something.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub opening: TerminalId,
    pub closing: TerminalId,
}

/// `%newline`: a token at the end of each line that holds one.
#[derive(Clone, Debug)]
pub struct Newline {
    pub token: TerminalId,
    /// Only after one of these, if there are any.
    pub after: Vec<TerminalId>,
}

/// `%implied`: a token that is supplied at a line break where the next one cannot continue.
#[derive(Clone, Debug)]
pub struct Implied {
    pub token: TerminalId,
    /// Its written forms, before which it is never forced.
    pub spellings: Vec<TerminalId>,
    /// Before these, and before the end, it needs no line break.
    pub closers: Vec<TerminalId>,
    /// A line break after or before one of these forces it.
    pub after: Vec<TerminalId>,
    pub before: Vec<TerminalId>,
    /// A line break after or before one of these is an error.
    pub never_after: Vec<TerminalId>,
    pub never_before: Vec<TerminalId>,
}
