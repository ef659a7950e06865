//! The tokens of a yacc file, up to its second `%%`.

use super::code::{self, HostCode};
use super::escapes::unescape;
use crate::diagnostic::{Diagnostic, Span};
use crate::read::blank::is_blank;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    /// A name before a colon. As in yacc, this is what lets a rule end without a semicolon.
    RuleName,
    /// `'c'`, with its value.
    Character(String),
    /// `"text"` or `_("text")`.
    Text(Text),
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
    /// It follows each [`Kind::RuleName`].
    Colon,
    Bar,
    Semicolon,
    Equals,
    End,
}

/// Bison tells strings apart as they are written, so `"\x61"` is not `"a"`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Text {
    pub written: String,
    pub value: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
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

pub fn scan(code: HostCode<'_>) -> Scan {
    let text = code.text;
    let found = Scan { tokens: Vec::new(), errors: Vec::new(), is_cut_short: false };
    let mut scanner = Scanner { text, code, at: 0, separators: 0, last_stray: None, found };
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
    code: HostCode<'s>,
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
        if self.skip_blank() {
            return None;
        }
        match self.text.as_bytes()[self.at..] {
            [b'[', ..] => self.named_reference(),
            [b':', ..] => return self.colon(),
            [b'%', ..] => return self.percent(),
            [b'{', ..] => return self.block("{").map(|()| Kind::Code),
            [b'<', ..] => return self.tag(),
            [b'\'', ..] => return self.character(),
            [b'"', ..] => return self.string().map(Kind::Text),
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

    /// Passes a blank or a comment, and tells whether there was one.
    fn skip_blank(&mut self) -> bool {
        let (text, at) = (self.text, self.at);
        match text.as_bytes()[at..] {
            [b'/', b'*', ..] => _ = self.close(code::after(text, at + 2, "*/"), "/*", "*/"),
            [b'/', b'/', ..] => self.skip_line(),
            [b'#', ..] if self.is_line_directive() => self.skip_line(),
            // Old grammars put commas between names.
            [b' ' | b'\t' | b'\n' | b'\r' | b',', ..] => self.at += 1,
            _ => return false,
        }
        true
    }

    fn skip_blanks(&mut self) {
        loop {
            self.at = self.text.len() - self.text[self.at..].trim_start().len();
            if !self.skip_blank() {
                return;
            }
        }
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
        self.close(self.code.end_of_block(self.at + opening.len()), opening, "}")
    }

    fn percent(&mut self) -> Option<Kind> {
        let (text, at) = (self.text, self.at);
        match text.as_bytes()[at + 1..] {
            [b'%', ..] => {
                self.separators += 1;
                self.pass(2, Kind::Separator)
            }
            [b'{', ..] => {
                self.close(self.code.end_of_prologue(at + 2), "%{", "%}").map(|()| Kind::Prologue)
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
        self.at += 1;
        self.skip_blanks();
        let is_named = !self.word().is_empty();
        self.skip_blanks();
        if is_named && self.text[self.at..].starts_with(']') {
            self.at += 1;
        } else if !self.found.is_cut_short {
            self.error(start, "a named reference is written `[name]`");
        }
    }

    fn colon(&mut self) -> Option<Kind> {
        self.at += 1;
        let Some(name) = self.found.tokens.last_mut().filter(|last| last.kind == Kind::Name) else {
            self.error(self.at - 1, "`:` must follow the name of a rule");
            return None;
        };
        name.kind = Kind::RuleName;
        Some(Kind::Colon)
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
        let Some(end) = self.code.end_of_quoted(start) else {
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

    fn string(&mut self) -> Option<Text> {
        let start = self.at;
        let value = self.quoted()?;
        Some(Text { written: self.text[start..self.at].to_owned(), value })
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
        let text = self.string()?;
        if !self.text[self.at..].starts_with(')') {
            self.error(start, "this `_(` has no `)`");
            return None;
        }
        self.pass(1, Kind::Text(text))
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
