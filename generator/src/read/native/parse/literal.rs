//! The text of quoted literals, with Rust's escapes.

use super::scanner::{Kind, Token};
use super::{Parsed, Parser};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Closing;
use crate::read::native::syntax::Literal;

impl<'a> Parser<'a> {
    /// A literal that stands for a token.
    pub(super) fn literal(&mut self) -> Parsed<Literal> {
        let (token, inside) = self.quoted("a literal")?;
        let ignores_case = token.kind == Kind::Literal && token.text.ends_with('i');
        let span = Span::new(token.span.start, token.span.end - usize::from(ignores_case));
        if inside.range().is_empty() {
            return Err(Diagnostic::error("a literal cannot be empty")
                .at(span)
                .help("an alternative that matches nothing is written `%empty`"));
        }
        Ok(Literal { text: self.unescape(inside, token)?, ignores_case, span })
    }

    /// A text for messages.
    pub(super) fn message(&mut self, what: &str) -> Parsed<String> {
        let (token, inside) = self.quoted(what)?;
        self.unescape(inside, token)
    }

    /// The text after `...`, in which `\1` stands for the fence.
    pub(super) fn closing(&mut self) -> Parsed<Closing> {
        let (token, inside) = self.quoted("the closing text in quotes")?;
        if inside.range().is_empty() {
            return Err(Diagnostic::error("a closing text cannot be empty").at(token.span));
        }
        if token.text.ends_with('i') {
            return Err(Diagnostic::error("a closing text cannot ignore case").at(token.span));
        }
        let (text, after_fence) = match fence_offset(&self.text[inside.range()]) {
            None => (self.unescape(inside, token)?, None),
            Some(offset) => {
                let fence = inside.start + offset;
                let before = self.unescape(Span::new(inside.start, fence), token)?;
                (before, Some(self.unescape(Span::new(fence + 2, inside.end), token)?))
            }
        };
        Ok(Closing { text, after_fence, is_nested: false, escape: None, span: token.span })
    }

    /// Takes a literal in any quotes, so that the wrong ones hide no other mistake.
    fn quoted(&mut self, what: &str) -> Parsed<(Token<'a>, Span)> {
        if !self.token.is_literal() {
            return Err(self.unexpected(what));
        }
        let token = self.advance();
        let (opening, closing) = match token.kind {
            Kind::MisquotedLiteral => {
                let width = |quote: Option<char>| quote.map_or(0, char::len_utf8);
                (width(token.text.chars().next()), width(token.text.chars().next_back()))
            }
            _ => {
                let (first, last) = (token.text.find('"'), token.text.rfind('"'));
                (first.unwrap_or(0) + 1, token.text.len() - last.unwrap_or(0))
            }
        };
        let inside = Span::new(token.span.start + opening, token.span.end - closing);
        if token.kind != Kind::Literal {
            self.errors.push(wrong_quotes(token, &self.text[inside.range()]));
        }
        Ok((token, inside))
    }

    fn unescape(&self, inside: Span, token: Token<'_>) -> Parsed<String> {
        let mut rest = &self.text[inside.range()];
        if token.kind == Kind::RawString {
            return Ok(rest.to_owned());
        }
        let mut text = String::new();
        while let Some((plain, escape)) = rest.split_once('\\') {
            let Some((character, length)) = escaped(escape) else {
                let start = inside.end - escape.len() - 1;
                let end = start + 1 + escape.chars().next().map_or(0, char::len_utf8);
                return Err(bad_escape(self.text, Span::new(start, end)));
            };
            text += plain;
            text.push(character);
            rest = &escape[length..];
        }
        Ok(text + rest)
    }
}

/// The character for the text after a backslash, and how much of that text it takes.
fn escaped(text: &str) -> Option<(char, usize)> {
    let code = |digits: &str| {
        let is_hex = digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        char::from_u32(u32::from_str_radix(digits, 16).ok().filter(|_| is_hex)?)
    };
    match text.chars().next()? {
        'n' => Some(('\n', 1)),
        'r' => Some(('\r', 1)),
        't' => Some(('\t', 1)),
        '0' => Some(('\0', 1)),
        same @ ('\\' | '"' | '\'') => Some((same, 1)),
        'x' => Some((code(text.get(1..3)?).filter(char::is_ascii)?, 3)),
        'u' => {
            let (digits, _) = text.strip_prefix("u{")?.split_once('}')?;
            Some((code(&digits.replace('_', ""))?, digits.len() + 3))
        }
        _ => None,
    }
}

fn fence_offset(text: &str) -> Option<usize> {
    let mut is_escaped = false;
    for (offset, byte) in text.bytes().enumerate() {
        if is_escaped && byte == b'1' {
            return Some(offset - 1);
        }
        is_escaped = !is_escaped && byte == b'\\';
    }
    None
}

fn bad_escape(text: &str, span: Span) -> Diagnostic {
    let escape = &text[span.range()];
    let help = match escape {
        r"\1" => r"`\1` may stand once, in the closing text after `...`",
        r"\x" => r"`\x` takes two hexadecimal digits up to `7f`; beyond that, write `\u{e9}`",
        r"\u" => r"a Unicode escape is written `\u{e9}`",
        _ => r"a backslash is written `\\`, and a pattern goes between slashes",
    };
    Diagnostic::error(format!("invalid escape `{escape}` in a literal")).at(span).help(help)
}

fn wrong_quotes(token: Token<'_>, inside: &str) -> Diagnostic {
    if token.kind == Kind::RawString {
        let pattern = inside.replace('/', r"\/");
        return Diagnostic::error("a grammar has no raw strings")
            .at(token.span)
            .help(format!("a pattern goes between slashes: `%token NAME = /{pattern}/;`"))
            .help("a literal goes in plain double quotes");
    }
    let message = match token.text.chars().next() {
        Some('\'' | '`') => "a literal needs double quotes",
        _ => "this literal has curly quotes, as a word processor makes them",
    };
    let inside = inside.replace(r#"\""#, "\"").replace('"', r#"\""#).replace(r"\'", "'");
    let replacement = format!("\"{inside}\"");
    Diagnostic::error(message).at(token.span).replace(
        "use straight double quotes",
        token.span,
        replacement,
    )
}
