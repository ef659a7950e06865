//! The words of an error.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::{Cause, ErrorKind, ParseError, Repair, TokenName};
use crate::span::Span;

/// The most characters of the input that a message repeats.
pub const LONGEST_QUOTE: usize = 30;

/// The most tokens that a message lists.
const MOST_LISTED: usize = 8;

impl ParseError {
    /// The one-line message without the line and column.
    pub fn message(&self) -> String {
        let mut message = self.0.problem.clone();
        if !self.0.is_unexpected {
            return message;
        }
        if !self.expected().is_empty() {
            message += ", expected ";
            message += &self.list_expected();
        }
        let (inserted, deleted) =
            (self.inserted(), self.0.removed.iter().map(String::as_str).collect::<Vec<_>>());
        let place = self.0.repair_place.map(|(line, column)| format!(" at {}:{}", line, column));
        let is_found = matches!(self.repair(), [Repair::Delete(_, span), rest @ ..]
            if *span == self.span() && rest.iter().all(|step| matches!(step, Repair::Insert(..))));
        let place = place.unwrap_or_default();
        let removed = if is_found { "it".into() } else { list(&deleted, "and") + &place };
        let added = list(&inserted, "and");
        match (inserted.len(), deleted.len()) {
            (0, 0) => message,
            (_, 0) => format!("missing {}{}: {}", added, place, message),
            (0, _) => format!("{}; remove {}", message, removed),
            _ if self.is_replacement() => {
                format!("{}; replace {} with {}", message, removed, added)
            }
            _ => format!("{}; remove {} and insert {}", message, list(&deleted, "and"), added),
        }
    }

    /// What the repair inserts, as messages call it.
    pub(super) fn inserted(&self) -> Vec<&str> {
        let inserted = self.repair().iter().filter_map(|step| match step {
            Repair::Insert(token, _) => Some(token.description()),
            Repair::Delete(..) => None,
        });
        inserted.collect()
    }

    /// Whether it deletes one stretch of text, and inserts only there.
    fn is_replacement(&self) -> bool {
        let mut steps = self.repair().iter().peekable();
        let mut end = None;
        while let Some(Repair::Delete(_, span)) =
            steps.next_if(|it| matches!(it, Repair::Delete(..)))
        {
            end = Some(span.end);
        }
        self.0.removed.len() == 1
            && steps.all(|step| matches!(step, Repair::Insert(_, at) if Some(at.start) == end))
    }

    /// Classes of tokens say the most, and closing punctuation is the likeliest to be missing.
    fn list_expected(&self) -> String {
        let mut names: Vec<&str> = Vec::new();
        for token in self.expected() {
            if !names.contains(&token.description()) {
                names.push(token.description());
            }
        }
        let is_short = names.len() <= MOST_LISTED;
        let is_closing = |name: &str| name.len() == 3 && name.contains([')', ']', '}', ';', ',']);
        let rank = |name: &str| match name {
            _ if !name.starts_with('`') && name != "end of input" => 0,
            _ if !is_short && (is_closing(name) || name == "end of input") => 1,
            _ => 2,
        };
        let mut ranked = Vec::new();
        for wanted in 0..3 {
            ranked.extend(names.iter().filter(|name| rank(name) == wanted));
        }
        list(&ranked, "or")
    }

    pub(crate) fn unexpected(kind: ErrorKind, span: Span, what: &str) -> Self {
        let mut error = Self::new(kind, span, format!("unexpected {}", what));
        error.0.is_unexpected = true;
        error
    }

    pub(crate) fn too_deep(span: Span, limit: usize) -> Self {
        let problem = format!("the input is nested too deeply: the depth limit is {}", limit);
        Self::new(ErrorKind::Limit, span, problem)
    }

    pub(crate) fn undecided(span: Span, problem: &str) -> Self {
        Self::new(ErrorKind::Limit, span, format!("from here on, the input {}", problem))
    }

    pub(crate) fn too_long(length: usize, limit: usize) -> Self {
        let problem = format!("the input has {} bytes: the limit is {}", length, limit);
        Self::new(ErrorKind::Limit, Span::default(), problem)
    }

    pub(crate) fn too_many(span: Span, limit: usize) -> Self {
        let problem = format!("too many errors: the limit is {}, so the rest is not parsed", limit);
        Self::new(ErrorKind::Limit, span, problem)
    }
}

/// The text that a repair deletes, in quotes; tokens with only blanks between them go together.
pub fn removed(repair: &[Repair], input: &str) -> Vec<String> {
    let mut stretches: Vec<(Span, &TokenName)> = Vec::new();
    for step in repair {
        let Repair::Delete(token, span) = step else { continue };
        match stretches.last_mut() {
            Some((last, _))
                if input.get(last.end..span.start).is_none_or(|it| it.trim().is_empty()) =>
            {
                last.end = last.end.max(span.end)
            }
            _ => stretches.push((*span, token)),
        }
    }
    let show = |&(span, token): &(Span, &TokenName)| match input[span].trim() {
        "" => token.description().into(),
        text => quote(text),
    };
    stretches.iter().map(show).collect()
}

pub fn list(items: &[&str], conjunction: &str) -> String {
    if items.len() > MOST_LISTED {
        let (shown, rest) = items.split_at(MOST_LISTED - 2);
        let joint = if conjunction == "or" { "or one of" } else { conjunction };
        return format!("{} {} {} others", shown.join(", "), joint, rest.len());
    }
    match items.split_last() {
        Some((last, [])) => (*last).into(),
        Some((last, rest)) => format!("{} {} {}", rest.join(", "), conjunction, last),
        None => String::new(),
    }
}

/// The start of `text` in backquotes, with whatever is invisible spelt out.
pub fn quote(text: &str) -> String {
    let mut quoted = String::from("`");
    let mut characters = text.chars();
    for character in characters.by_ref().take(LONGEST_QUOTE) {
        match character {
            '"' | '\'' | '\\' => quoted.push(character),
            _ => quoted.extend(character.escape_debug()),
        }
    }
    if characters.next().is_some() {
        quoted.push('…');
    }
    quoted + "`"
}

pub fn one_line(cause: &Cause) -> String {
    cause.to_string().lines().collect::<Vec<_>>().join(" ")
}
