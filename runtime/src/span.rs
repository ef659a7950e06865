//! Places in the input.

use core::ops::{Index, Range};

/// A range of bytes in the input.
///
/// ```
/// let (input, span) = ("let\n  é = 1", tablewright_runtime::Span::new(9, 10));
/// assert_eq!((&input[span], span.line_column(input)), ("=", (2, 5)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// The span from `start` up to `end`.
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The same bytes as a range.
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The line and column at which it starts in `input`, from 1 and in characters.
    ///
    /// This reads the input up to the span. For many spans, make a [`LineIndex`](super::LineIndex).
    pub fn line_column(self, input: &str) -> (usize, usize) {
        Locator::new(input).advance_to(self.start)
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start, range.end)
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl Index<Span> for str {
    type Output = str;

    fn index(&self, span: Span) -> &str {
        &self[span.range()]
    }
}

/// Finds the lines and columns of ascending offsets in one pass.
pub struct Locator<'a> {
    bytes: &'a [u8],
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub fn new(input: &'a str) -> Self {
        Self { bytes: input.as_bytes(), offset: 0, line: 1, column: 1 }
    }

    pub fn advance_to(&mut self, offset: usize) -> (usize, usize) {
        let offset = offset.clamp(self.offset, self.bytes.len());
        let mut passed = &self.bytes[self.offset..offset];
        if let Some(last_break) = passed.iter().rposition(|&byte| byte == b'\n') {
            self.line += passed.iter().filter(|&&byte| byte == b'\n').count();
            self.column = 1;
            passed = &passed[last_break + 1..];
        }
        let starts_character = |byte: &&u8| **byte & 0xC0 != 0x80;
        self.column += passed.iter().filter(starts_character).count();
        self.offset = offset;
        (self.line, self.column)
    }
}
