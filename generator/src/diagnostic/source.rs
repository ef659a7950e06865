//! A grammar's text, and places in it.

use std::ops::Range;

use super::Edit;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The empty span at `offset`.
    pub fn point(offset: usize) -> Self {
        Self::new(offset, offset)
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// How a text lies in its file.
#[derive(Clone, Debug)]
pub struct Storage {
    /// The bytes of the file for each byte of the text, but for the jumps.
    pub width: usize,
    /// Offsets in the text and in the file, wherever the two get out of step; ascending.
    pub jumps: Vec<(usize, usize)>,
    /// The commonest in the file.
    pub line_break: &'static str,
}

/// The decoded text of a grammar, with the name that messages call it by.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    storage: Storage,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let text = text.into();
        let after_newlines = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let line_starts = std::iter::once(0).chain(after_newlines).collect();
        let storage = Storage { width: 1, jumps: Vec::new(), line_break: "\n" };
        Self { name: name.into(), text, line_starts, storage }
    }

    pub fn stored_as(self, storage: Storage) -> Self {
        Self { storage, ..self }
    }

    /// The same edit in bytes of the file, and with its line breaks.
    pub fn in_file(&self, edit: &Edit) -> Edit {
        let Storage { width, jumps, line_break } = &self.storage;
        let [start, end] = [edit.span.start, edit.span.end].map(|offset| {
            let passed = &jumps[..jumps.partition_point(|jump| jump.0 <= offset)];
            let (in_text, in_file) = passed.last().copied().unwrap_or_default();
            in_file + (offset - in_text) * width
        });
        Edit {
            span: Span::new(start, end),
            replacement: edit.replacement.replace('\n', line_break),
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The line that holds `offset`, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The line and the column, in characters, of `offset`, both counted from 1.
    pub fn line_and_column(&self, offset: usize) -> (usize, usize) {
        let line = self.line(offset);
        (line, self.text[self.line_starts[line - 1]..offset].chars().count() + 1)
    }

    /// The whole lines that `span` touches, without the last line break.
    pub fn lines_around(&self, span: Span) -> Span {
        let next_line = self.line_starts.get(self.line(span.end));
        let end = next_line.map_or(self.text.len(), |start| start - 1);
        Span::new(self.line_starts[self.line(span.start) - 1], end)
    }
}
