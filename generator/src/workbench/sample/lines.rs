//! The line breaks and the indentation that stand for the layout's tokens.

use super::random::Random;
use crate::grammar::{Layout, TerminalId};

/// What stands between two tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    Free,
    /// A space would probably be misread.
    Tight,
    /// A new line, inside so many blocks.
    Break {
        depth: usize,
    },
}

pub struct Lines<'a> {
    layout: Option<&'a Layout>,
    depth: usize,
    brackets: usize,
    /// The last token of the line so far.
    last: Option<TerminalId>,
}

impl<'a> Lines<'a> {
    pub fn new(layout: Option<&'a Layout>) -> Self {
        Self { layout, depth: 0, brackets: 0, last: None }
    }

    /// Hears of each token in turn, and gives the break that is to stand for it, if any.
    pub fn break_for(
        &mut self,
        token: TerminalId,
        has_text: bool,
        random: &mut Random,
    ) -> Option<Gap> {
        let Layout { newline, blocks, implied, brackets } = self.layout?;
        let is_break = if let Some(blocks) =
            blocks.filter(|it| [it.opening, it.closing].contains(&token))
        {
            self.depth =
                if token == blocks.opening { self.depth + 1 } else { self.depth.saturating_sub(1) };
            true
        } else if let Some(newline) = newline.as_ref().filter(|it| it.token == token) {
            let ends_line = |last| newline.after.is_empty() || newline.after.contains(&last);
            !has_text
                || self.brackets == 0 && self.last.is_some_and(ends_line) && random.below(4) > 0
        } else {
            !has_text && implied.as_ref().is_some_and(|it| it.token == token)
        };
        let opened = self.brackets + usize::from(brackets.iter().any(|it| it.opening == token));
        self.brackets = opened.saturating_sub(brackets.iter().any(|it| it.closing == token).into());
        self.last = (!is_break).then_some(token);
        is_break.then_some(Gap::Break { depth: self.depth })
    }
}
