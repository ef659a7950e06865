//! What the layout directives declare.

use super::Ints;
use crate::id::TerminalId;

#[derive(Clone, Copy, Debug)]
pub struct LayoutTables<'t> {
    /// By terminal, and then for text that is no token: its [`Role`]s.
    pub roles: Ints<'t>,
    pub newline: Option<TerminalId>,
    pub blocks: Option<Blocks>,
    pub implied: Option<TerminalId>,
    pub has_brackets: bool,
    pub has_joins: bool,
}

impl LayoutTables<'_> {
    #[inline(always)]
    pub fn role(&self, terminal: TerminalId) -> Role {
        Role(self.roles.get(terminal.0) as u16)
    }

    pub fn is_indent(&self, terminal: TerminalId) -> bool {
        self.blocks.is_some_and(|blocks| blocks.indent == terminal)
    }

    pub fn is_dedent(&self, terminal: TerminalId) -> bool {
        self.blocks.is_some_and(|blocks| blocks.dedent == terminal)
    }
}

/// The tokens around an indented block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blocks {
    pub indent: TerminalId,
    pub dedent: TerminalId,
}

/// What a token means to the layout, as a set of bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Role(pub u16);

impl Role {
    /// A line can end with it.
    pub const ENDS_LINE: Self = Self(1);
    pub const OPENS: Self = Self(2);
    pub const CLOSES: Self = Self(4);
    /// A line break after it, or before it, forces the implied token.
    pub const FORCES_AFTER: Self = Self(8);
    pub const FORCES_BEFORE: Self = Self(16);
    /// The implied token can stand before it without a line break.
    pub const ALLOWS_IMPLIED: Self = Self(32);
    /// It is the written form of the implied token.
    pub const SPELLS_IMPLIED: Self = Self(64);
    /// No line break can stand after it, or before it.
    pub const UNBROKEN_AFTER: Self = Self(256);
    pub const UNBROKEN_BEFORE: Self = Self(512);
    /// Stands for the last token where the line has none yet.
    pub const BLANK: Self = Self(128);

    #[inline(always)]
    pub fn has(self, role: Self) -> bool {
        self.0 & role.0 != 0
    }
}
