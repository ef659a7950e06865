//! The layout directives to the runtime's arrays.

use tablewright_runtime::__private::{Blocks, LayoutTables, Role};

use super::{Array, terminal_id};
use crate::grammar::{Grammar, Layout, Lexicon, Outcome, TerminalId};

#[derive(Clone, Debug)]
pub struct PackedLayout {
    layout: Layout,
    roles: Array,
    has_joins: bool,
}

impl PackedLayout {
    pub fn new(grammar: &Grammar, lexicon: &Lexicon) -> Option<Self> {
        let layout = lexicon.layout.clone()?;
        let bad_text = grammar.terminal_count();
        let mut roles = vec![0; bad_text + 1];
        let mut give = |role: Role, terminals: &[TerminalId]| {
            terminals.iter().for_each(|id| roles[id.index()] |= usize::from(role.0));
        };
        // Text that is no token is most often a string that its line cuts short.
        give(Role::ENDS_LINE, &[TerminalId::new(bad_text)]);
        match &layout.newline {
            Some(newline) if !newline.after.is_empty() => give(Role::ENDS_LINE, &newline.after),
            // A line that ends with the token in writing needs no second one.
            newline => {
                let is_other = |&id: &TerminalId| newline.as_ref().is_none_or(|it| it.token != id);
                give(
                    Role::ENDS_LINE,
                    &grammar.terminals().skip(1).filter(is_other).collect::<Vec<_>>(),
                );
            }
        }
        for pair in &layout.brackets {
            give(Role::OPENS, &[pair.opening]);
            give(Role::CLOSES, &[pair.closing]);
        }
        give(Role::ALLOWS_IMPLIED, &[TerminalId::END]);
        if let Some(implied) = &layout.implied {
            give(Role::SPELLS_IMPLIED, &[implied.token]);
            give(Role::SPELLS_IMPLIED, &implied.spellings);
            give(Role::ALLOWS_IMPLIED, &implied.closers);
            give(Role::FORCES_AFTER, &implied.after);
            give(Role::FORCES_BEFORE, &implied.before);
            give(Role::UNBROKEN_AFTER, &implied.never_after);
            give(Role::UNBROKEN_BEFORE, &implied.never_before);
        }
        let has_joins = lexicon.rules.iter().any(|rule| rule.outcome == Outcome::Join);
        Some(Self { layout, roles: Array::from_iter(roles), has_joins })
    }

    pub fn view(&self) -> LayoutTables<'_> {
        let Layout { newline, blocks, implied, brackets } = &self.layout;
        LayoutTables {
            roles: self.roles.view(),
            newline: newline.as_ref().map(|newline| terminal_id(newline.token)),
            blocks: blocks.map(|it| Blocks {
                indent: terminal_id(it.opening),
                dedent: terminal_id(it.closing),
            }),
            implied: implied.as_ref().map(|implied| terminal_id(implied.token)),
            has_brackets: !brackets.is_empty(),
            has_joins: self.has_joins,
        }
    }
}
