//! The encoding of the lexer's DFA.
//!
//! The DFA reads classes of code points. A state is the offset of its row in `rows`, and states
//! are ordered so that a comparison tells their sort: first those that no transition leaves, then
//! those that loop on themselves, then the rest. Offsets below the first row are markers.

use super::{Ints, Strings};

#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'t> {
    /// For each mode and byte, the state after that first byte, or a marker.
    pub first: Ints<'t>,
    /// For each byte, its column in a row; all bytes beyond ASCII share [`LexerTables::WIDE_COLUMN`].
    pub columns: &'t [u8; 256],
    /// The ascending first code points of ranges beyond ASCII, and each range's column.
    pub wide_starts: Ints<'t>,
    pub wide_columns: Ints<'t>,
    pub rows: Ints<'t>,
    pub first_looping: usize,
    pub first_plain: usize,
    /// For each set of bytes that a state loops on, 1 for the bytes that end the loop.
    pub loops: &'t [[u8; 256]],
    /// By mode, its start state.
    pub starts: Ints<'t>,
    /// The start state at offset 0, where a pattern is tied to it.
    pub anchored_start: Option<usize>,
    pub keywords: Keywords<'t>,
    pub special_rules: &'t [SpecialRule],
    /// Closing texts and messages.
    pub texts: Strings<'t>,
}

impl LexerTables<'_> {
    /// No transition.
    pub const DEAD: usize = 0;
    /// The transition depends on the whole code point.
    pub const WIDE: usize = 1;
    /// In `first`: white space that can be passed over a byte at a time.
    pub const SPACE: usize = 2;
    pub const FIRST_ROW: usize = 3;

    /// The column that holds an encoded [`Accept`].
    pub const ACCEPT_COLUMN: usize = 0;
    /// The column that holds a looping state's index in `loops`.
    pub const LOOP_COLUMN: usize = 1;
    /// The column that holds the one terminal that a state can still become, or 0.
    pub const GOAL_COLUMN: usize = 2;
    /// The column that holds [`LexerTables::WIDE`] or [`LexerTables::DEAD`].
    pub const WIDE_COLUMN: usize = 3;
    pub const FIRST_CLASS_COLUMN: usize = 4;

    pub fn column_of(&self, character: char) -> usize {
        if character.is_ascii() {
            return self.columns[character as usize] as usize;
        }
        let (mut low, mut high) = (0, self.wide_starts.len());
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.wide_starts.get(middle) <= character as usize {
                low = middle;
            } else {
                high = middle;
            }
        }
        self.wide_columns.get(low)
    }
}

/// What a token that ends in a state is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Accept {
    Token(usize),
    /// This terminal, unless the text is one of the [`Keywords`].
    Word(usize),
    Skip,
    Nothing,
    /// An index into [`LexerTables::special_rules`].
    Special(usize),
}

impl Accept {
    pub fn encode(self, terminal_count: usize) -> usize {
        match self {
            Self::Token(terminal) => terminal,
            Self::Word(terminal) => terminal_count + terminal,
            Self::Skip => 2 * terminal_count,
            Self::Nothing => 2 * terminal_count + 1,
            Self::Special(index) => 2 * terminal_count + 2 + index,
        }
    }

    #[inline(always)]
    pub fn decode(cell: usize, terminal_count: usize) -> Self {
        if cell < terminal_count {
            Self::Token(cell)
        } else if cell < 2 * terminal_count {
            Self::Word(cell - terminal_count)
        } else if cell == 2 * terminal_count {
            Self::Skip
        } else if cell == 2 * terminal_count + 1 {
            Self::Nothing
        } else {
            Self::Special(cell - 2 * terminal_count - 2)
        }
    }
}

/// A rule that needs more than the DFA. Texts are indices into [`LexerTables::texts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpecialRule {
    pub effect: Effect,
    pub pushes: Option<usize>,
    pub pops: bool,
    /// The text that closes the token; with a fence, the part before it.
    pub closing: Option<usize>,
    /// How many bytes of the opening stand before and after the fence, and the text after it.
    pub fence: Option<(usize, usize, usize)>,
    pub nests: bool,
}

impl SpecialRule {
    /// The kind of a named skip that does nothing else. White space is often one.
    #[inline(always)]
    pub fn plain_trivia(&self) -> Option<usize> {
        match *self {
            Self {
                effect: Effect::Trivia(kind), pushes: None, pops: false, closing: None, ..
            } => Some(kind),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Token(usize),
    Skip,
    /// Skipped, but kept in a tree with this kind.
    Trivia(usize),
    /// An error with this text.
    Reject(usize),
}

/// Literals that a pattern matches too, found by a perfect hash instead of by states of the DFA.
#[derive(Clone, Copy, Debug)]
pub struct Keywords<'t> {
    pub multiplier: u64,
    pub shift: u32,
    /// By hash, an index into `entries`.
    pub slots: Ints<'t>,
    pub entries: &'t [Keyword],
    /// The entries' whole texts; needed only if one is longer than its prefix.
    pub texts: Option<Strings<'t>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keyword {
    /// The first eight bytes in little-endian order, padded with zeros.
    pub prefix: u64,
    pub length: u32,
    pub terminal: u32,
}

impl Keywords<'_> {
    #[inline(always)]
    pub fn hash(prefix: u64, length: usize, multiplier: u64, shift: u32) -> usize {
        (prefix.wrapping_add(length as u64).wrapping_mul(multiplier) >> shift) as usize
    }

    pub fn prefix_of(text: &[u8]) -> u64 {
        text.iter().take(8).rev().fold(0, |prefix, &byte| prefix << 8 | u64::from(byte))
    }

    /// The keyword that `bytes[start..end]` spells, or else `otherwise`.
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize, otherwise: usize) -> usize {
        if self.entries.is_empty() {
            return otherwise;
        }
        let length = end - start;
        let prefix = match bytes.get(start..start + 8).and_then(|eight| eight.first_chunk()) {
            Some(eight) => u64::from_le_bytes(*eight) & u64::MAX >> (64 - 8 * length.min(8)),
            None => Self::prefix_of(&bytes[start..end]),
        };
        let index = self.slots.get(Self::hash(prefix, length, self.multiplier, self.shift));
        let entry = &self.entries[index];
        let is_same = (entry.prefix ^ prefix) | (u64::from(entry.length) ^ length as u64) == 0;
        if let Some(texts) = &self.texts {
            if (length > 8) & is_same && texts.get(index).as_bytes() != &bytes[start..end] {
                return otherwise;
            }
        }
        core::hint::select_unpredictable(is_same, entry.terminal as usize, otherwise)
    }
}
