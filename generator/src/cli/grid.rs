//! Text in aligned columns.

use std::collections::BTreeSet;
use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::console::{Console, Paint, paint};
use crate::diagnostic::visible;

/// A longer cell does not widen its column, so that one large set cannot pad all other rows.
const WIDEST_COLUMN: usize = 100;

#[derive(Default)]
pub struct Grid {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
    /// The columns that have a vertical line before them.
    dividers: Vec<usize>,
    /// By row and column.
    alarming: BTreeSet<(usize, usize)>,
}

fn cell(text: impl Into<String>) -> String {
    visible(&text.into()).into_owned()
}

impl Grid {
    pub fn with_header(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { header: header.into_iter().map(cell).collect(), ..Self::default() }
    }

    pub fn divided_before(self, dividers: Vec<usize>) -> Self {
        Self { dividers, ..self }
    }

    /// A row may be shorter than the others.
    pub fn push(&mut self, row: impl IntoIterator<Item = impl Into<String>>) {
        self.rows.push(row.into_iter().map(cell).collect());
    }

    /// Makes a cell of the last row stand out.
    pub fn alarm(&mut self, column: usize) {
        self.alarming.insert((self.rows.len() - 1, column));
    }

    pub fn width(&self) -> usize {
        self.widths().iter().map(|width| width + 2).sum::<usize>() + self.dividers.len()
    }

    fn widths(&self) -> Vec<usize> {
        let mut widths = Vec::new();
        for row in self.rows.iter().chain([&self.header]) {
            widths.resize(widths.len().max(row.len()), 0);
            let fitting = row
                .iter()
                .map(|cell| cell.width())
                .enumerate()
                .filter(|cell| cell.1 <= WIDEST_COLUMN);
            fitting.for_each(|(column, width)| widths[column] = widths[column].max(width));
        }
        widths
    }

    pub fn write(&self, console: &mut Console) -> io::Result<()> {
        let (widths, style) = (self.widths(), console.out_style);
        if !self.header.is_empty() {
            let header =
                self.line(&self.header, &widths, |_, cell| paint(style, Paint::Heading, cell));
            let dashes: Vec<_> = widths.iter().map(|&width| "─".repeat(width)).collect();
            let rule = self.line(&dashes, &widths, |_, cell| cell.to_owned());
            writeln!(console, "{header}\n{}", rule.replace(' ', "─").replace('│', "┼"))?;
        }
        for (index, row) in self.rows.iter().enumerate() {
            let show = |column, cell: &str| match self.alarming.contains(&(index, column)) {
                true => paint(style, Paint::Bad, cell),
                false => cell.to_owned(),
            };
            writeln!(console, "{}", self.line(row, &widths, show))?;
        }
        Ok(())
    }

    fn line(
        &self,
        row: &[String],
        widths: &[usize],
        show: impl Fn(usize, &str) -> String,
    ) -> String {
        let mut line = String::new();
        for (column, width) in widths.iter().enumerate() {
            if column > 0 {
                line += if self.dividers.contains(&column) { " │ " } else { "  " };
            }
            let cell = row.get(column).map_or("", String::as_str);
            line += &show(column, cell);
            line += &" ".repeat(width.saturating_sub(cell.width()));
        }
        line.trim_end().to_owned()
    }
}
