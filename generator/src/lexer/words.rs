//! Reads tokens written as words, for grammars whose lexer is the user's.

use std::collections::HashMap;
use std::ops::Range;

use crate::grammar::{Grammar, TerminalId};

/// The spellings of each terminal: its name, its alias, and a literal's text in either kind of
/// quotes or in none.
pub struct Words {
    terminals: HashMap<String, TerminalId>,
    longest: usize,
}

/// A word of the input, and its terminal if it spells one.
pub struct Word {
    pub terminal: Option<TerminalId>,
    pub range: Range<usize>,
}

impl Words {
    pub fn new(grammar: &Grammar) -> Self {
        let is_spellable = |&id: &TerminalId| grammar[id].is_spellable();
        let spellable = grammar.terminals().filter(is_spellable);
        let mut terminals: HashMap<_, _> =
            spellable.clone().map(|id| (grammar[id].name.clone(), id)).collect();
        for id in spellable {
            let terminal = &grammar[id];
            let name = &terminal.name;
            let inside_quotes =
                name.strip_prefix(['"', '\'']).and_then(|rest| rest.strip_suffix(['"', '\'']));
            for text in [inside_quotes, terminal.literal(), terminal.description.as_deref()]
                .into_iter()
                .flatten()
            {
                for quote in ["", "'", "\""] {
                    terminals.entry(format!("{quote}{text}{quote}")).or_insert(id);
                }
            }
        }
        let longest = terminals.keys().map(String::len).max().unwrap_or(0);
        Self { terminals, longest }
    }

    pub fn read<'a>(&'a self, input: &'a str) -> impl Iterator<Item = Word> + 'a {
        let mut end = 0;
        std::iter::from_fn(move || {
            let start = input.len() - input[end..].trim_start().len();
            let rest = Some(&input[start..]).filter(|rest| !rest.is_empty())?;
            let bare = rest.find(char::is_whitespace).unwrap_or(rest.len());
            let length = self.quoted_length(rest).filter(|&quoted| quoted > bare).unwrap_or(bare);
            end = start + length;
            Some(Word { terminal: self.terminals.get(&rest[..length]).copied(), range: start..end })
        })
    }

    /// The length of a known spelling in quotes, which may hold spaces, at the start of `text`.
    fn quoted_length(&self, text: &str) -> Option<usize> {
        let quote = text.bytes().next().filter(|first| matches!(first, b'"' | b'\''))?;
        let length = text.bytes().take(self.longest).skip(1).position(|byte| byte == quote)? + 2;
        self.terminals.contains_key(&text[..length]).then_some(length)
    }
}
