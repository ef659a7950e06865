//! The tokens of a yacc file, up to its second `%%`.

use super::code;
use crate::diagnostic::{Diagnostic, Span};
use crate::read::blank::is_blank;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// A name before a colon. As in yacc, this is what lets a rule end without a semicolon.
    RuleName,
    /// `'c'`, with its value.
    Character(String),
    /// `"text"` or `_("text")`, with its value.
    Text(String),
    Number(usize),
    /// Without its `%`, and with `-` for `_`.
    Directive(String),
    /// `<type>`.
    Tag,
    /// `{ … }`.
    Code,
    /// `%?{ … }`.
    Predicate,
    /// `%{ … %}`.
    Prologue,
    /// `%%`.
    Separator,
    Bar,
    Semicolon,
    Equals,
    End,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub struct Scan {
    /// The last is [`Kind::End`].
    pub tokens: Vec<Token>,
    pub errors: Vec<Diagnostic>,
    /// Something was never closed, and took the rest of the file with it.
    pub is_cut_short: bool,
}

pub fn scan(text: &str) -> Scan {
    let found = Scan { tokens: Vec::new(), errors: Vec::new(), is_cut_short: false };
    let mut scanner = Scanner { text, at: 0, separators: 0, last_stray: None, found };
    while scanner.at < text.len() && scanner.separators < 2 {
        let start = scanner.at;
        if let Some(kind) = scanner.next() {
            scanner.found.tokens.push(Token { kind, span: Span::new(start, scanner.at) });
        }
    }
    let end = scanner.found.tokens.last().map_or(0, |token| token.span.end);
    scanner.found.tokens.push(Token { kind: Kind::End, span: Span::point(end) });
    scanner.found
}

struct Scanner<'s> {
    text: &'s str,
    at: usize,
    separators: usize,
    /// The end of the last character that had no place.
    last_stray: Option<usize>,
    found: Scan,
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-')
}

impl<'s> Scanner<'s> {
    /// Passes a token, or something that is none.
    fn next(&mut self) -> Option<Kind> {
        let (text, at) = (self.text, self.at);
        match text.as_bytes()[at..] {
            // Old grammars put commas between names.
            [b' ' | b'\t' | b'\n' | b'\r' | b',', ..] => self.at += 1,
            [b'/', b'*', ..] => self.close(code::after(text, at + 2, "*/"), "/*", "*/")?,
            [b'/', b'/', ..] => self.skip_line(),
            [b'#', ..] if self.is_line_directive() => self.skip_line(),
            [b'[', ..] => self.named_reference(),
            [b':', ..] => self.colon(),
            [b'%', ..] => return self.percent(),
            [b'{', ..] => return self.block("{").map(|()| Kind::Code),
            [b'<', ..] => return self.tag(),
            [b'\'', ..] => return self.character(),
            [b'"', ..] => return self.quoted().map(Kind::Text),
            [b'_', b'(', b'"', ..] => return self.translated(),
            [b'|', ..] => return self.pass(1, Kind::Bar),
            [b';', ..] => return self.pass(1, Kind::Semicolon),
            [b'=', ..] => return self.pass(1, Kind::Equals),
            [b'0'..=b'9', ..] => return self.number(),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.', ..] => {
                self.word();
                return Some(Kind::Name);
            }
            _ => self.stray(),
        }
        None
    }

    fn pass(&mut self, length: usize, kind: Kind) -> Option<Kind> {
        self.at += length;
        Some(kind)
    }

    fn word(&mut self) -> &'s str {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        while self.at < bytes.len() && is_name_byte(bytes[self.at]) {
            self.at += 1;
        }
        &self.text[start..self.at]
    }

    fn skip_line(&mut self) {
        self.at = code::after(self.text, self.at, "\n").unwrap_or(self.text.len());
    }

    /// `#line 12 "file"`, as preprocessors leave them.
    fn is_line_directive(&self) -> bool {
        let rest = self.text[self.at + 1..].trim_start_matches(' ');
        let rest = rest.strip_prefix("line ").unwrap_or(rest);
        (self.at == 0 || self.text[..self.at].ends_with('\n'))
            && rest.starts_with(|first: char| first.is_ascii_digit())
    }

    fn error(&mut self, start: usize, message: impl Into<String>) {
        self.found.errors.push(Diagnostic::error(message).at(Span::new(start, self.at)));
    }

    /// Moves to `end`, or reports that the opening here lacks its closing.
    fn close(&mut self, end: Option<usize>, opening: &str, closing: &str) -> Option<()> {
        if end.is_none() {
            let start = self.at;
            self.at += opening.len();
            self.error(start, format!("this `{opening}` has no `{closing}`"));
            self.found.is_cut_short = true;
        }
        self.at = end.unwrap_or(self.text.len());
        end.map(drop)
    }

    fn block(&mut self, opening: &str) -> Option<()> {
        self.close(code::end_of_block(self.text, self.at + opening.len()), opening, "}")
    }

    fn percent(&mut self) -> Option<Kind> {
        let (text, at) = (self.text, self.at);
        match text.as_bytes()[at + 1..] {
            [b'%', ..] => {
                self.separators += 1;
                self.pass(2, Kind::Separator)
            }
            [b'{', ..] => {
                self.close(code::end_of_prologue(text, at + 2), "%{", "%}").map(|()| Kind::Prologue)
            }
            [b'?', ..] if text[at + 2..].trim_start().starts_with('{') => {
                let opening = &text[at..code::after(text, at, "{")?];
                self.block(opening).map(|()| Kind::Predicate)
            }
            [first, ..] if first.is_ascii_alphabetic() => {
                self.at += 1;
                Some(Kind::Directive(self.word().replace('_', "-")))
            }
            _ => {
                self.stray();
                None
            }
        }
    }

    /// Tags nest, and may hold `->`.
    fn tag(&mut self) -> Option<Kind> {
        let bytes = self.text.as_bytes();
        let mut depth = 0;
        let mut before_directive =
            (self.at..bytes.len()).take_while(|&at| !bytes[at..].starts_with(b"\n%"));
        let closing = before_directive.find(|&at| {
            depth += usize::from(bytes[at] == b'<');
            depth -= usize::from(bytes[at] == b'>' && bytes[at - 1] != b'-');
            depth == 0
        });
        self.close(closing.map(|at| at + 1), "<", ">").map(|()| Kind::Tag)
    }

    /// `[name]` only names a value for the host code.
    fn named_reference(&mut self) {
        let start = self.at;
        self.at = self.text.len() - self.text[start + 1..].trim_start().len();
        let is_named = !self.word().is_empty();
        match self.text[self.at..].trim_start().strip_prefix(']') {
            Some(rest) if is_named => self.at = self.text.len() - rest.len(),
            _ => self.error(start, "a named reference is written `[name]`"),
        }
    }

    fn colon(&mut self) {
        self.at += 1;
        match self.found.tokens.last_mut() {
            Some(last) if last.kind == Kind::Name => last.kind = Kind::RuleName,
            _ => self.error(self.at - 1, "`:` must follow the name of a rule"),
        }
    }

    fn number(&mut self) -> Option<Kind> {
        let start = self.at;
        let word = self.word();
        let value = match word.strip_prefix("0x").or(word.strip_prefix("0X")) {
            Some(digits) => usize::from_str_radix(digits, 16),
            None => word.parse(),
        };
        if value.is_err() {
            self.error(start, format!("`{word}` is neither a name nor a number in range"));
        }
        value.ok().map(Kind::Number)
    }

    fn quoted(&mut self) -> Option<String> {
        let start = self.at;
        let Some(end) = code::end_of_quoted(self.text, start) else {
            self.at += 1;
            self.error(start, "this quote is not closed on its line");
            self.skip_line();
            return None;
        };
        self.at = end;
        let value = unescape(&self.text[start + 1..end - 1]);
        if value.is_none() {
            self.error(start, "this literal holds an invalid escape");
        }
        value
    }

    fn character(&mut self) -> Option<Kind> {
        let start = self.at;
        let value = self.quoted()?;
        if value.chars().count() != 1 {
            self.error(start, "single quotes hold one character; longer text takes double quotes");
        }
        Some(Kind::Character(value))
    }

    fn translated(&mut self) -> Option<Kind> {
        let start = self.at;
        self.at += "_(".len();
        let value = self.quoted()?;
        if !self.text[self.at..].starts_with(')') {
            self.error(start, "this `_(` has no `)`");
            return None;
        }
        self.pass(1, Kind::Text(value))
    }

    /// Reports the first of a run of characters that have no place.
    fn stray(&mut self) {
        let start = self.at;
        let Some(character) = self.text[start..].chars().next() else { return };
        self.at += character.len_utf8();
        if is_blank(character) || self.last_stray.replace(self.at) == Some(start) {
            return;
        }
        let message = match character {
            '‘' | '’' | '“' | '”' => {
                format!("`{character}` is a curly quote; use a straight one")
            }
            _ => format!("unexpected character `{}`", character.escape_debug()),
        };
        self.error(start, message);
    }
}

/// The value of a literal with C's escapes.
fn unescape(mut rest: &str) -> Option<String> {
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = escaped(escape)?;
        value.push_str(plain);
        value.push(character);
        rest = &escape[length..];
    }
    Some(value + rest)
}

/// The character for the escape that `text` starts with, and the escape's length.
fn escaped(text: &str) -> Option<(char, usize)> {
    let numeric = |start: usize, radix: u32, most: usize| {
        let digits = text[start..].chars().take(most).take_while(|digit| digit.is_digit(radix));
        let end = start + digits.count();
        Some((char::from_u32(u32::from_str_radix(&text[start..end], radix).ok()?)?, end))
    };
    match text.chars().next()? {
        '0'..='7' => numeric(0, 8, 3),
        'x' => numeric(1, 16, usize::MAX),
        'u' => numeric(1, 16, 4),
        'U' => numeric(1, 16, 8),
        letter => {
            let position = "abfnrtv\\'\"?".find(letter)?;
            Some((char::from(b"\x07\x08\x0C\n\r\t\x0B\\'\"?"[position]), 1))
        }
    }
}
