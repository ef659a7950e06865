//! The encoding of a parser as arrays. The generator writes it and the drivers read it.
//!
//! A generated parser holds its [`Tables`] in a constant, so the compiler folds every size and
//! every choice in them into the drivers: a grammar pays nothing for a feature that it lacks.

#![allow(missing_docs)]

mod ints;
mod lexer;
mod ll;
mod lr;
mod sparse;

pub use self::ints::{Ints, Strings};
pub use self::lexer::{Accept, Effect, Keyword, Keywords, LexerTables, SpecialRule};
pub use self::ll::{LlSymbol, LlTables};
pub use self::lr::{LrAction, LrRows, LrTables};
pub use self::sparse::SparseRows;

#[derive(Clone, Copy, Debug)]
pub struct Tables<'t> {
    /// `None` when tokens come from the user's lexer.
    pub lexer: Option<LexerTables<'t>>,
    pub method: Method<'t>,
    pub terminals: Terminals<'t>,
    pub productions: Productions<'t>,
    pub shapes: Shapes<'t>,
    pub settings: Settings,
}

impl<'t> Tables<'t> {
    #[inline(always)]
    pub fn own_lexer(&self) -> &LexerTables<'t> {
        self.lexer.as_ref().expect("the grammar has its own lexer")
    }
}

/// Hands over tables. For a generated parser they are a constant, which the drivers then fold.
pub trait Grammar: Copy {
    fn tables(&self) -> &Tables<'_>;
}

impl Grammar for &Tables<'_> {
    #[inline(always)]
    fn tables(&self) -> &Tables<'_> {
        self
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Method<'t> {
    Lr(LrTables<'t>),
    Ll(LlTables<'t>),
}

#[derive(Clone, Copy, Debug)]
pub struct Terminals<'t> {
    /// Also the number that stands for text that is no token.
    pub count: usize,
    /// As spelt in the grammar.
    pub names: Strings<'t>,
    /// As shown in messages.
    pub descriptions: Strings<'t>,
    /// 1 for each terminal whose text is fixed.
    pub is_literal: Ints<'t>,
    /// For each soft keyword the terminal that it falls back to, else 0. Empty without any.
    pub fallbacks: Ints<'t>,
    pub error: Option<usize>,
}

impl Terminals<'_> {
    #[inline(always)]
    pub fn fallback(&self, terminal: usize) -> Option<usize> {
        if terminal >= self.fallbacks.len() {
            return None;
        }
        Some(self.fallbacks.get(terminal)).filter(|&fallback| fallback != 0)
    }

    /// What a token can be read as: itself, and then a soft keyword's fallback.
    #[inline(always)]
    pub fn readings(&self, terminal: usize) -> impl Iterator<Item = usize> {
        core::iter::once(terminal).chain(self.fallback(terminal))
    }

    /// Those that text can spell: all but the end and `error`.
    pub fn spellable(&self) -> impl Iterator<Item = usize> {
        let error = self.error;
        (1..self.count).filter(move |&terminal| Some(terminal) != error)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Productions<'t> {
    pub lengths: Ints<'t>,
    /// Each one's left side.
    pub rules: Ints<'t>,
    /// In a typed grammar, the [`Productions::position_bit`]s of the tokens whose value each one uses.
    pub used_tokens: Ints<'t>,
    /// In a typed grammar, by rule: 1 + the `error` production that can stand in for a failed value, or 0.
    pub stand_ins: Ints<'t>,
}

impl Productions<'_> {
    /// Late positions share the last bit.
    pub fn position_bit(position: usize) -> usize {
        1 << position.min(31)
    }
}

/// What each production leaves in a tree. Empty in a typed grammar.
///
/// Kinds are numbered as terminals are, with unnamed skipped text in the place of the end and
/// errors in the place after the last terminal; named skips and nodes follow.
#[derive(Clone, Copy, Debug)]
pub struct Shapes<'t> {
    /// By production, its node's kind or 0.
    pub kinds: Ints<'t>,
    /// Production `p` has the entries of `fields` from `field_starts[p]` to `field_starts[p + 1]`.
    pub field_starts: Ints<'t>,
    /// Pairs of a position and a field, which counts from 1.
    pub fields: Ints<'t>,
}

impl Shapes<'_> {
    /// The field of children that no view shows: separators, and what panic mode gave up.
    pub const NO_VIEW: u16 = (1 << 15) - 1;
}

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub depth_limit: usize,
    pub error_limit: usize,
    pub searches_repairs: bool,
}
