//! Spells out the characters that would act on a terminal or a page instead of showing on it.

use std::borrow::Cow;

/// Control characters, Unicode's line separators, and those that reorder the text around them.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `text` with Rust's escape for each control character but the line break.
pub fn visible(text: &str) -> Cow<'_, str> {
    let needs_escape = |character| character != '\n' && is_control(character);
    if !text.contains(needs_escape) {
        return text.into();
    }
    let spell = |character: char| match needs_escape(character) {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.chars().map(spell).collect()
}
