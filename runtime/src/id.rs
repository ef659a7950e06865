//! Typed numbers for the parts of a grammar and of its tables.

macro_rules! define_ids {
    ($($(#[$attribute:meta])* $name:ident)*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(pub usize);
    )*};
}

define_ids! {
    /// A kind of token. The number after the last stands for text that is no token.
    TerminalId
    /// The left side of productions.
    RuleId
    /// One right side of a rule.
    ProductionId
    /// A state of an LR parser, or a prediction of an LL parser: what their stacks hold.
    StateId
    /// A start rule, by its place among them.
    StartId
}

impl TerminalId {
    /// The end of the input.
    pub const END: Self = Self(0);
}

/// A terminal or a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Symbol {
    Terminal(TerminalId),
    Rule(RuleId),
}

/// What one call is to parse.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Goal<'a> {
    pub input: &'a str,
    pub start: StartId,
}
