//! Types.

use super::check::check;
use super::tokens::{Kind, Token, tokens, with_plain_blanks};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Code, Name, Type};
use crate::read::limits::TYPE_DEPTH;

/// The place of the type or `use` path that follows `offset`; empty if there is none.
pub fn type_extent(text: &str, offset: usize) -> Span {
    let mut extent: Option<Span> = None;
    let (mut brackets, mut angles) = (0usize, 0usize);
    let mut previous = "::";
    for token in tokens(text, offset) {
        let is_outermost = brackets == 0 && angles == 0;
        let starts_line = extent.is_some_and(|s| text[s.end..token.span.start].contains('\n'));
        match (token.kind, token.text) {
            (Kind::Unclosed, _) | (_, "%") => break,
            (Kind::Quoted, _) if brackets == 0 && previous != "extern" => break,
            (Kind::Word, _)
                if is_outermost && starts_line && !matches!(previous, "::" | "+" | "->") =>
            {
                break;
            }
            (_, ";" | "|" | "/" | ")" | "]" | "}") if brackets == 0 => break,
            (_, "=" | "=>") if is_outermost => break,
            (_, "{") if is_outermost && !matches!(previous, "::" | "!") => break,
            (_, "(" | "[" | "{") => brackets += 1,
            (_, ")" | "]" | "}") => brackets -= 1,
            (_, "<") if brackets == 0 => angles += 1,
            (_, ">") if brackets == 0 => angles = angles.saturating_sub(1),
            _ => {}
        }
        extent = Some(extent.map_or(token.span, |span| span.to(token.span)));
        previous = token.text;
    }
    extent.unwrap_or(Span::point(offset))
}

/// Finds the unclosed bracket that made a type swallow the `=` after it.
pub fn check_angles(text: &str, span: Span) -> Result<(), Diagnostic> {
    let mut open = Vec::new();
    let mut has_equals = false;
    for token in tokens(&text[..span.end], span.start) {
        match token.text {
            "<" | "(" | "[" => open.push(token),
            ">" | ")" | "]" => _ = open.pop(),
            "=" => has_equals = true,
            _ => {}
        }
    }
    match open.first() {
        Some(token) if has_equals => Err(Diagnostic::error("this type is not valid Rust")
            .label(token.span, format!("this `{}` is never closed", token.text))),
        _ => Ok(()),
    }
}

/// A type as the user wrote it, checked with syn.
#[derive(Debug)]
pub struct WrittenType(Code);

impl WrittenType {
    pub fn new(text: &str, span: Span) -> Result<Self, Diagnostic> {
        let code = Code { text: with_plain_blanks(&text[span.range()]), span };
        check::<syn::Type>(&code, "type", TYPE_DEPTH)?;
        Ok(Self(code))
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// Its identifiers and lifetimes, but for those after `::`.
    pub fn names(&self) -> Vec<Name> {
        let mut previous = "";
        let is_name = |token: &Token<'_>| {
            std::mem::replace(&mut previous, if token.text == "::" { "::" } else { "" }) != "::"
                && matches!(token.kind, Kind::Word | Kind::Lifetime)
        };
        let start = self.0.span.start;
        let name = |Token { text, span, .. }: Token<'_>| Name {
            text: text.to_owned(),
            span: Span::new(start + span.start, start + span.end),
        };
        tokens(&self.0.text, 0).filter(is_name).map(name).collect()
    }

    /// The type of a `%param`, whose elided lifetimes stay elided.
    pub fn as_parameter(&self) -> Type {
        Type::Written(join(tokens(&self.0.text, 0).map(|token| token.text.to_owned())))
    }

    /// The type of a value: elided lifetimes become `'input`, and `arguments` replace parameters.
    pub fn as_value(&self, arguments: &[(&str, Type)]) -> Type {
        let argument = |text: &str| arguments.iter().find(|(name, _)| *name == text).map(|a| &a.1);
        if let Some(ty) = argument(&self.0.text) {
            return ty.clone();
        }
        let tokens: Vec<_> = tokens(&self.0.text, 0).map(|token| token.text).collect();
        // The signature of a function has rules of its own for elision.
        let has_signature = tokens.iter().any(|t| matches!(*t, "fn" | "Fn" | "FnMut" | "FnOnce"));
        let mut pieces = Vec::new();
        for (index, &text) in tokens.iter().enumerate() {
            let next = tokens.get(index + 1).copied().unwrap_or_default();
            let starts_path = index == 0 || tokens[index - 1] != "::";
            match argument(text).filter(|_| starts_path && next != "=") {
                Some(ty) if next == "::" => pieces.push(format!("<{ty}>")),
                Some(ty) => pieces.push(ty.to_string()),
                None if text == "'_" && !has_signature => pieces.push("'input".to_owned()),
                None => pieces.push(text.to_owned()),
            }
            if text == "&" && !next.starts_with('\'') && !has_signature {
                pieces.push("'input".to_owned());
            }
        }
        match join(pieces) {
            text if text == "()" => Type::Unit,
            text if text == "&'input str" => Type::Text,
            text => Type::Written(text),
        }
    }
}

/// Writes the tokens of a type on one line, spaced as rustfmt would.
fn join(pieces: impl IntoIterator<Item = String>) -> String {
    let is_word = |character: char| character.is_alphanumeric() || "_'\"".contains(character);
    let is_spaced = |piece: &str| matches!(piece, "->" | "=" | "+");
    let (mut text, mut previous) = (String::new(), String::new());
    for piece in pieces {
        let is_prefix = previous.starts_with('\'') || matches!(&*previous, "mut" | "const" | "dyn");
        if piece == ">" && previous == "," {
            text.pop();
        } else if !matches!(&*piece, "," | ">" | ")")
            && (is_prefix
                || is_spaced(&piece)
                || is_spaced(&previous)
                || matches!(&*previous, "," | ";")
                || (previous.ends_with(|c| is_word(c) || c == '>') && piece.starts_with(is_word)))
        {
            text.push(' ');
        }
        text += &piece;
        previous = piece;
    }
    text
}
