//! The four ways in which a file is unfinished while someone types.

use std::ops::Range;

use fastrand::Rng;

use crate::outline::{Outline, Statement};

/// The most tokens of a statement that are typed above another.
const MOST_TYPED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditKind {
    HalfLine,
    CutShort,
    NoCloser,
    NoQuote,
}

impl EditKind {
    pub const ALL: [Self; 4] = [Self::HalfLine, Self::CutShort, Self::NoCloser, Self::NoQuote];
}

pub struct Edit {
    pub removed: Range<usize>,
    pub inserted: String,
    /// The edited line, in the old text; empty if it is new.
    pub line: Range<usize>,
}

impl Edit {
    pub fn apply(&self, text: &str) -> String {
        [&text[..self.removed.start], &self.inserted, &text[self.removed.end..]].concat()
    }

    /// A statement as it should be after the edit, unless it starts or ends on the edited line.
    pub fn moved(&self, statement: &Statement) -> Option<Statement> {
        let Range { start, end } = statement.span;
        let shift = |offset: usize| match offset < self.removed.start {
            true => offset,
            false => offset - self.removed.len() + self.inserted.len(),
        };
        let is_touched = self.line.contains(&start) || self.line.contains(&(end - 1));
        (!is_touched).then(|| Statement { span: shift(start)..shift(end - 1) + 1, ..*statement })
    }
}

/// The places of one file where each kind of edit can be made.
pub struct Places<'a> {
    text: &'a str,
    /// The offsets of the statements that start a line.
    starts: Vec<usize>,
    /// The tokens of each statement that is a line, if it has several.
    one_liners: Vec<&'a [Range<usize>]>,
    closers: Vec<usize>,
    quotes: Vec<usize>,
}

impl<'a> Places<'a> {
    pub fn new(text: &'a str, outline: &'a Outline) -> Self {
        let starts_line = |at: usize| text[line_of(text, at).start..at].trim().is_empty();
        let mut statements: Vec<_> = outline.statements.iter().map(|it| it.span.clone()).collect();
        statements.retain(|span| starts_line(span.start));
        statements.dedup_by_key(|span| span.start);
        let one_liner = |span: &Range<usize>| {
            let line = line_of(text, span.start);
            let rest = (span.end <= line.end).then(|| outline.tokens_in(span.end..line.end))?;
            let is_alone = rest.iter().all(|token| &text[token.clone()] == ";");
            Some(outline.tokens_in(span.clone())).filter(|tokens| is_alone && tokens.len() > 1)
        };
        let is_closer = |token: &&Range<usize>| {
            ["end", "}", ")", "]"].contains(&text[line_of(text, token.start)].trim())
        };
        let is_string = |token: &&Range<usize>| {
            let own = &text[(*token).clone()];
            own.len() > 1 && own.ends_with(['"', '\'']) && !own.contains('\n')
        };
        Self {
            text,
            starts: statements.iter().map(|span| span.start).collect(),
            one_liners: statements.iter().filter_map(one_liner).collect(),
            closers: outline.tokens.iter().filter(is_closer).map(|token| token.start).collect(),
            quotes: outline.tokens.iter().filter(is_string).map(|token| token.end - 1).collect(),
        }
    }

    pub fn edit(&self, kind: EditKind, rng: &mut Rng) -> Option<Edit> {
        let text = self.text;
        let removal = |removed: Range<usize>| {
            Some(Edit { line: line_of(text, removed.start), removed, inserted: String::new() })
        };
        match kind {
            EditKind::HalfLine => {
                let (start, tokens) = (*rng.choice(&self.starts)?, *rng.choice(&self.one_liners)?);
                let last = &tokens[rng.usize(..MOST_TYPED.min(tokens.len() - 1))];
                let at = line_of(text, start).start;
                let inserted = [&text[at..start], &text[tokens[0].start..last.end], "\n"].concat();
                Some(Edit { removed: at..at, inserted, line: at..at })
            }
            EditKind::CutShort => {
                let tokens = *rng.choice(&self.one_liners)?;
                let start = tokens[rng.usize(..tokens.len() - 1)].end;
                let line = line_of(text, start);
                removal(start..line.start + text[line].trim_end().len())
            }
            EditKind::NoCloser => removal(line_of(text, *rng.choice(&self.closers)?)),
            EditKind::NoQuote => rng.choice(&self.quotes).and_then(|&at| removal(at..at + 1)),
        }
    }
}

/// With its line break.
fn line_of(text: &str, offset: usize) -> Range<usize> {
    let start = text[..offset].rfind('\n').map_or(0, |at| at + 1);
    start..text[offset..].find('\n').map_or(text.len(), |length| offset + length + 1)
}
