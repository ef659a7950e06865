//! The variables that an action may use. Where a macro leaves doubt, it counts as a use.

use std::collections::HashSet;

use super::macros::is_standard;
use super::tokens::{Kind, Token, is_word_character};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Context {
    Code,
    StandardMacro,
    OtherMacro,
}

pub fn mentions(tokens: &[Token<'_>]) -> HashSet<String> {
    let text = |index: Option<usize>| index.and_then(|at| tokens.get(at)).map_or("", |t| t.text);
    let (mut context, mut outer) = (Context::Code, Vec::new());
    let mut found = HashSet::new();
    for (index, token) in tokens.iter().enumerate() {
        let [previous, earlier] = [1, 2].map(|back| text(index.checked_sub(back)));
        match (token.kind, token.text) {
            (_, "(" | "[" | "{") => {
                outer.push(context);
                context = context.max(match (earlier, previous) {
                    (name, "!") if is_standard(name) => Context::StandardMacro,
                    (name, "!") if name.starts_with(is_word_character) => Context::OtherMacro,
                    ("!", _) if text(index.checked_sub(3)) == "macro_rules" => Context::OtherMacro,
                    _ => Context::Code,
                });
            }
            (_, ")" | "]" | "}") => context = outer.pop().unwrap_or(Context::Code),
            (Kind::Quoted, literal) if context != Context::Code => found.extend(captures(literal)),
            (Kind::Word, word) => {
                let is_member = previous == "::" || (previous == "." && earlier != ".");
                let is_label = matches!(text(Some(index + 1)), ":" | "::");
                if context == Context::OtherMacro || !(is_member || is_label) {
                    found.insert(word.trim_start_matches("r#").to_owned());
                }
            }
            _ => {}
        }
    }
    found
}

/// The words of a string that stand in braces, or after a sign that templates use.
fn captures(literal: &str) -> impl Iterator<Item = String> {
    let (mut depth, mut has_sign) = (0usize, false);
    literal.split_inclusive(|each| !is_word_character(each)).filter_map(move |piece| {
        let word = piece.trim_end_matches(|each| !is_word_character(each));
        let is_captured = depth > 0 || has_sign;
        has_sign = piece.ends_with(['$', '#', '@', '%', ':']);
        depth =
            (depth + usize::from(piece.ends_with('{'))).saturating_sub(piece.ends_with('}').into());
        is_captured.then(|| word.to_owned())
    })
}
