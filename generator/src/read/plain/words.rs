//! Cuts a right side or a directive into words.

use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};
use crate::grammar::NonterminalId;
use crate::read::blank::is_blank;

pub const ARROWS: [&str; 5] = ["->", "-->", "→", "⟶", "::="];
const EMPTY_STRINGS: [&str; 5] = ["ε", "ϵ", "ɛ", "λ", "%empty"];
const MARKS: [&str; 3] = ["%prec", "%longest", "%empty"];
const DOUBLE_QUOTES: [char; 4] = ['"', '“', '”', '„'];
const SINGLE_QUOTES: [char; 3] = ['\'', '‘', '’'];
/// Bounds the search for the `>` of a name, which would otherwise be quadratic.
const LONGEST_BRACKETED_NAME: usize = 200;

pub type RuleNames = BTreeMap<String, NonterminalId>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Bare,
    /// A token in quotes, with the text between them.
    Quoted(String),
    Bar,
    Arrow,
    Empty,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub kind: Kind,
    /// With straight quotes and primes, whatever the source has.
    pub spelling: String,
    pub span: Span,
}

impl Word {
    /// The text that it matches as a token.
    pub fn text(&self) -> &str {
        match &self.kind {
            Kind::Quoted(text) => text,
            _ => &self.spelling,
        }
    }

    pub fn is(&self, spelling: &str) -> bool {
        self.kind == Kind::Bare && self.spelling == spelling
    }
}

pub struct Cutter<'a> {
    pub source: &'a Source,
    pub rules: &'a RuleNames,
    pub is_compact: bool,
}

impl Cutter<'_> {
    pub fn cut(&self, piece: Span, diagnostics: &mut Diagnostics) -> Vec<Word> {
        let mut words: Vec<Word> = Vec::new();
        let mut rest = self.source.slice(piece).trim_start_matches(is_blank);
        while !rest.is_empty() {
            let is_compact = self.is_compact && !words.last().is_some_and(|last| last.is("%prec"));
            let (kind, length) = self.first_word(rest, is_compact);
            let start = piece.end - rest.len();
            let span = Span::new(start, start + length);
            let spelling = spell(&kind, &rest[..length]);
            if kind == Kind::Bare && spelling.len() > 1 && spelling.starts_with(['"', '\'']) {
                let error = Diagnostic::error("this quote is never closed").at(span);
                diagnostics.push(error.help("a quote that is itself a token stands alone"));
            }
            words.push(Word { kind, spelling, span });
            rest = rest[length..].trim_start_matches(is_blank);
        }
        words
    }

    fn first_word(&self, text: &str, is_compact: bool) -> (Kind, usize) {
        if let Some(found) = separator(text) {
            return found;
        }
        if let Some((content, length)) = quoted(text) {
            return (if content.is_empty() { Kind::Empty } else { Kind::Quoted(content) }, length);
        }
        let length = match self.bracketed_name(text) {
            Some(length) => length,
            None if is_compact => self.compact_length(text),
            None => self.spaced_length(text),
        };
        (if EMPTY_STRINGS.contains(&&text[..length]) { Kind::Empty } else { Kind::Bare }, length)
    }

    /// The length of a leading `<name>` with its primes.
    fn bracketed_name(&self, text: &str) -> Option<usize> {
        let inner = text.strip_prefix('<')?;
        let (close, _) = inner.char_indices().take(LONGEST_BRACKETED_NAME).find(|c| c.1 == '>')?;
        let length = text.len() - inner[close + 1..].trim_start_matches(is_prime).len();
        let is_rule = |length: &usize| self.rules.contains_key(&normal_name(&text[..*length]));
        let inner = &inner[..close];
        let is_wordy = inner.starts_with(char::is_alphabetic)
            && inner.ends_with(char::is_alphanumeric)
            && inner.chars().all(|c| c.is_alphanumeric() || " -_".contains(c));
        let wordy = (is_wordy && !self.is_compact).then_some(close + 2);
        [length, close + 2].into_iter().find(is_rule).or(wordy)
    }

    fn spaced_length(&self, text: &str) -> usize {
        let ends_word = |&(offset, c): &(usize, char)| {
            let rest = &text[offset..];
            let starts_rule = |length| self.rules.contains_key(&normal_name(&rest[..length]));
            is_blank(c)
                || separator(rest).is_some()
                || (DOUBLE_QUOTES.contains(&c) && quoted(rest).is_some())
                || self.bracketed_name(rest).is_some_and(starts_rule)
        };
        text.char_indices().skip(1).find(ends_word).map_or(text.len(), |(offset, _)| offset)
    }

    /// A mark, the longest name of a rule, or else one character.
    fn compact_length(&self, text: &str) -> usize {
        if let Some(mark) = MARKS.iter().find(|mark| text.starts_with(*mark)) {
            return mark.len();
        }
        let mut length = text.chars().next().map_or(0, char::len_utf8);
        for (offset, c) in text.char_indices().take_while(|&(_, c)| !is_blank(c)) {
            let end = offset + c.len_utf8();
            let prefix = normal_name(&text[..end]);
            match self.rules.range(prefix.clone()..).next() {
                Some((name, _)) if *name == prefix => length = end,
                Some((name, _)) if name.starts_with(&prefix) => {}
                _ => break,
            }
        }
        length
    }
}

fn separator(text: &str) -> Option<(Kind, usize)> {
    if text.starts_with('|') {
        return Some((Kind::Bar, 1));
    }
    ARROWS.iter().find(|arrow| text.starts_with(*arrow)).map(|arrow| (Kind::Arrow, arrow.len()))
}

/// The content and the whole length of a leading quoted token.
fn quoted(text: &str) -> Option<(String, usize)> {
    let opening = text.chars().next()?;
    let closers: &[char] = match opening {
        '"' => &['"'],
        '\'' => &['\''],
        _ if DOUBLE_QUOTES.contains(&opening) => &DOUBLE_QUOTES,
        _ if SINGLE_QUOTES.contains(&opening) => &SINGLE_QUOTES,
        _ => return None,
    };
    let inner = &text[opening.len_utf8()..];
    // `'''` and `'\'`, as they are written by people who do not think of escapes.
    for lone in [opening, '\\'] {
        let after = inner.strip_prefix(lone).and_then(|rest| rest.strip_prefix(closers));
        if let Some(after) = after.filter(|after| !after.starts_with(|c| !is_blank(c) && c != '|'))
        {
            return Some((lone.to_string(), text.len() - after.len()));
        }
    }
    let (mut content, mut chars) = (String::new(), inner.chars());
    // In `" text "` the quotes are tokens themselves, but `" "` is a space.
    let starts_blank = inner.starts_with(is_blank);
    loop {
        match chars.next()? {
            c if closers.contains(&c) => return Some((content, text.len() - chars.as_str().len())),
            c if starts_blank && !is_blank(c) => return None,
            '\\' => match chars.next()? {
                'n' => content.push('\n'),
                'r' => content.push('\r'),
                't' => content.push('\t'),
                's' => content.push(' '),
                c @ ('\\' | '\'' | '"') => content.push(c),
                c => content.extend(['\\', c]),
            },
            c => content.push(c),
        }
    }
}

fn spell(kind: &Kind, written: &str) -> String {
    match kind {
        Kind::Quoted(_) if written.starts_with(['"', '\'']) => written.to_owned(),
        Kind::Quoted(text) if written.starts_with(DOUBLE_QUOTES) => quote_with('"', text),
        Kind::Quoted(text) => quote_with('\'', text),
        _ => normal_name(written),
    }
}

/// A token's text in quotes that read back as the same text.
pub fn quote(text: &str) -> String {
    quote_with(if text.contains('"') { '\'' } else { '"' }, text)
}

fn quote_with(mark: char, text: &str) -> String {
    let mut quoted = String::from(mark);
    for (offset, c) in text.char_indices() {
        match c {
            '\n' | '\r' | '\t' | '\\' => quoted.extend(c.escape_default()),
            ' ' if offset == 0 && text.len() > 1 => quoted.push_str("\\s"),
            _ if c == mark => quoted.extend(['\\', c]),
            _ => quoted.push(c),
        }
    }
    quoted.push(mark);
    quoted
}

/// Whether `text` without quotes reads as one symbol of that spelling.
pub fn is_bare_word(text: &str) -> bool {
    let cutter =
        Cutter { source: &Source::new("", ""), rules: &RuleNames::new(), is_compact: false };
    !text.is_empty()
        && !text.starts_with(is_blank)
        && !text.starts_with(SINGLE_QUOTES)
        && !text.contains(DOUBLE_QUOTES)
        && text != "$"
        && !MARKS.contains(&text)
        && normal_name(text) == text
        && cutter.first_word(text, false) == (Kind::Bare, text.len())
}

/// A name with straight primes and single spaces.
pub fn normal_name(written: &str) -> String {
    let words: Vec<_> = written.split(is_blank).filter(|word| !word.is_empty()).collect();
    let name = words.join(" ");
    if name.is_ascii() || name.chars().count() == 1 {
        return name;
    }
    name.replace(is_prime, "'").replace('″', "''").replace(DOUBLE_QUOTES, "\"").replace('‘', "'")
}

fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '’' | '′')
}
