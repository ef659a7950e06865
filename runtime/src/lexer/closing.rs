//! Finds the end of a delimited token: a block comment, nested or not, or a fenced string.

use alloc::borrow::Cow;
use alloc::string::String;

use crate::span::Span;
use crate::table::{LexerTables, SpecialRule};

/// The offset after the token that starts with `opening`, or else the closing that is missing.
pub fn find_end(
    tables: &LexerTables<'_>,
    rule: &SpecialRule,
    input: &str,
    opening: Span,
) -> Result<usize, String> {
    let Some(closing) = rule.closing else { return Ok(opening.end) };
    let mut closing = Cow::Borrowed(tables.texts.get(closing));
    if let Some((before, after, rest)) = rule.fence {
        let fence = &input[opening.start + before..opening.end - after];
        closing = Cow::Owned([&closing, fence, tables.texts.get(rest)].concat());
    }
    let body = &input[opening.end..];
    let length = if rule.nests {
        nested_length(body.as_bytes(), input[opening].as_bytes(), closing.as_bytes())
    } else {
        find(body, &closing).map(|at| at + closing.len())
    };
    length.map(|length| opening.end + length).ok_or_else(|| closing.into_owned())
}

fn find(text: &str, needle: &str) -> Option<usize> {
    // The general search is linear for any needle, but slow to set up for a short one.
    let Some(first) = needle.chars().next().filter(|_| needle.len() <= 8) else {
        return text.find(needle);
    };
    text.match_indices(first).map(|(at, _)| at).find(|&at| text[at..].starts_with(needle))
}

fn nested_length(body: &[u8], opening: &[u8], closing: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1usize, 0);
    while depth > 0 {
        at += body[at..].iter().position(|&byte| byte == opening[0] || byte == closing[0])?;
        if body[at..].starts_with(closing) {
            depth -= 1;
            at += closing.len();
        } else if body[at..].starts_with(opening) {
            depth += 1;
            at += opening.len();
        } else {
            at += 1;
        }
    }
    Some(at)
}
