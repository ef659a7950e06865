//! Offsets to lines and columns, and back.
//!
//! The index holds where each line starts, and where each run of equally wide characters does. A
//! column is then the difference of two counts, each found by a binary search, however long its
//! line is.

use alloc::vec::Vec;

/// Converts between offsets and positions in one text, in logarithmic time. It borrows nothing.
///
/// Lines and columns count from 1, and a line ends with `\n`, as for
/// [`Span::line_column`](super::Span::line_column).
///
/// ```
/// let lines = tablewright_runtime::LineIndex::new("let\n  🦀 = 1");
/// assert_eq!((lines.line_column(11), lines.line_column_utf16(11)), ((2, 5), (2, 6)));
/// assert_eq!((lines.offset(2, 5), lines.offset_utf16(2, 6)), (Some(11), Some(11)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LineIndex {
    lines: Vec<Line>,
    /// The first starts at 0.
    runs: Vec<Run>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Line {
    start: usize,
    /// The offset of its `\n` or `\r\n`, or of the end of the text.
    end: usize,
}

/// What is counted.
#[derive(Clone, Copy)]
enum Unit {
    Byte,
    Character,
    Utf16,
}

/// By [`Unit`]: how many stand before it, and how many each of its characters takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Run {
    before: [usize; 3],
    widths: [u8; 3],
}

impl Run {
    const ASCII: Self = Self { before: [0; 3], widths: [1; 3] };

    /// Converts a count from the start of the text. One that ends in a character takes all of it.
    fn convert(&self, count: usize, from: Unit, to: Unit) -> usize {
        let (from, to) = (from as usize, to as usize);
        let characters = (count - self.before[from]).div_ceil(self.widths[from].into());
        self.before[to] + characters * usize::from(self.widths[to])
    }
}

impl LineIndex {
    /// Reads the text once.
    pub fn new(text: &str) -> Self {
        let (mut lines, mut start) = (Vec::new(), 0);
        for (at, _) in text.match_indices('\n') {
            lines.push(Line { start, end: at - usize::from(text[..at].ends_with('\r')) });
            start = at + 1;
        }
        lines.push(Line { start, end: text.len() });

        let (mut runs, mut run) = ([Run::ASCII].to_vec(), Run::ASCII);
        for (at, character) in if text.is_ascii() { "" } else { text }.char_indices() {
            let widths = [character.len_utf8() as u8, 1, character.len_utf16() as u8];
            if widths != run.widths {
                let count = |unit| run.convert(at, Unit::Byte, unit);
                run = Run { before: [at, count(Unit::Character), count(Unit::Utf16)], widths };
                runs.push(run);
            }
        }
        Self { lines, runs }
    }

    /// One more than the number of line breaks.
    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The line and the column in characters. An offset inside a character counts as that
    /// character's end, and one past the end as the end.
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        self.position(offset, Unit::Character)
    }

    /// As [`line_column`](Self::line_column), with the column in UTF-16 code units.
    pub fn line_column_utf16(&self, offset: usize) -> (usize, usize) {
        self.position(offset, Unit::Utf16)
    }

    /// The offset at a line and a column in characters; `None` if there is no such line, or the
    /// column is 0. A column past the end of its line counts as that end.
    pub fn offset(&self, line: usize, column: usize) -> Option<usize> {
        self.find(line, column, Unit::Character)
    }

    /// As [`offset`](Self::offset), with the column in UTF-16 code units.
    pub fn offset_utf16(&self, line: usize, column: usize) -> Option<usize> {
        self.find(line, column, Unit::Utf16)
    }

    fn convert(&self, count: usize, from: Unit, to: Unit) -> usize {
        let after = self.runs.partition_point(|run| run.before[from as usize] <= count);
        self.runs[after - 1].convert(count, from, to)
    }

    fn length(&self) -> usize {
        self.lines[self.lines.len() - 1].end
    }

    fn position(&self, offset: usize, unit: Unit) -> (usize, usize) {
        let offset = offset.min(self.length());
        let line = self.lines.partition_point(|line| line.start <= offset);
        let count = |offset| self.convert(offset, Unit::Byte, unit);
        (line, 1 + count(offset) - count(self.lines[line - 1].start))
    }

    fn find(&self, line: usize, column: usize, unit: Unit) -> Option<usize> {
        let Line { start, end } = *self.lines.get(line.checked_sub(1)?)?;
        let count = |offset| self.convert(offset, Unit::Byte, unit);
        let wanted = count(start).saturating_add(column.checked_sub(1)?);
        Some(self.convert(wanted.min(count(end)), unit, Unit::Byte))
    }
}
