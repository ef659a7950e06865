//! Actions.

use super::check::check;
use super::tokens::{Kind, Token, tokens, with_plain_blanks};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Code, Name};
use crate::read::limits::ACTION_DEPTH;

/// An action as written, with what the emitter must know of its insides.
#[derive(Debug)]
pub struct Block {
    pub code: Code,
    pub quoted_breaks: Vec<usize>,
    pub is_fallible: bool,
    pub uses_span: bool,
    /// The names in `span!(name)`.
    pub spanned: Vec<Name>,
}

/// The offset after the `}` that matches the `{` at `start`.
pub fn block_end(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let error = || {
        let brace = Span::new(start, start + 1);
        Diagnostic::error("this action is never closed").label(brace, "no `}` matches this")
    };
    let mut depth = 0usize;
    let mut suspect = None;
    for token in tokens(text, start) {
        match token.text {
            "{" => depth += 1,
            "}" if depth == 1 => return Ok(token.span.end),
            "}" => depth -= 1,
            _ if token.kind == Kind::Unclosed || token.text.contains('\n') => {
                suspect.get_or_insert(Span::new(token.span.start, token.span.start + 1));
            }
            _ => {}
        }
    }
    Err(match suspect {
        Some(span) => error().label(span, "what starts here does not end on its line"),
        None => error(),
    })
}

impl Block {
    pub fn new(text: &str, span: Span) -> Self {
        let mut block = Self {
            code: Code { text: with_plain_blanks(&text[span.range()]), span },
            quoted_breaks: Vec::new(),
            is_fallible: false,
            uses_span: false,
            spanned: Vec::new(),
        };
        let tokens: Vec<_> = tokens(&text[..span.end], span.start).collect();
        for (index, token) in tokens.iter().enumerate() {
            let after = &tokens[index + 1..];
            match token.text {
                "?" => block.is_fallible = true,
                "return" => block.is_fallible |= starts_with_err(after),
                "span" if tokens[index - 1].text != "::" => block.note_span(after),
                _ => {
                    let breaks = token.text.match_indices('\n');
                    let start = token.span.start - span.start;
                    block.quoted_breaks.extend(breaks.map(|(offset, _)| start + offset));
                }
            }
        }
        block
    }

    pub fn check(&self) -> Result<(), Diagnostic> {
        check::<syn::Block>(&self.code, "action", ACTION_DEPTH)
    }

    fn note_span(&mut self, after: &[Token<'_>]) {
        let [Token { text: "!", .. }, Token { text: "(" | "[" | "{", .. }, inside, ..] = after
        else {
            return;
        };
        if matches!(inside.text, ")" | "]" | "}") {
            self.uses_span = true;
        } else {
            let text = inside.text.trim_start_matches("r#").to_owned();
            self.spanned.push(Name { text, span: inside.span });
        }
    }
}

/// Whether the tokens start with `Err`, or with a path that ends in it.
fn starts_with_err(tokens: &[Token<'_>]) -> bool {
    let is_in_path = |token: &&Token<'_>| {
        token.text == "::" || (token.kind == Kind::Word && token.text != "return")
    };
    tokens.iter().take_while(is_in_path).any(|token| token.text == "Err")
}
