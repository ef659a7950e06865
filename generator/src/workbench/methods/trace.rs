//! The record of a parse, as a table of text.

use crate::grammar::{Grammar, TerminalId};

const MOST_ROWS: usize = 20_000;
/// Stacks and inputs are cut to this many symbols, or a trace would be quadratic in size.
const MOST_SYMBOLS: usize = 40;

#[derive(Clone, Debug, Default)]
pub struct Trace {
    is_on: bool,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How many rows came after the last one kept.
    pub omitted: usize,
}

impl Trace {
    pub fn on() -> Self {
        Self { is_on: true, ..Self::default() }
    }

    /// A trace that records nothing and costs nothing.
    pub fn off() -> Self {
        Self::default()
    }

    pub fn is_on(&self) -> bool {
        self.is_on
    }

    pub(super) fn set_columns(&mut self, columns: impl IntoIterator<Item = impl Into<String>>) {
        if self.is_on {
            self.columns = columns.into_iter().map(Into::into).collect();
        }
    }

    pub(super) fn record<Row: Into<Vec<String>>>(&mut self, row: impl FnOnce() -> Row) {
        if self.is_on && self.rows.len() < MOST_ROWS {
            self.rows.push(row().into());
        } else {
            self.omitted += 1;
        }
    }
}

/// The first words, and `…` if there are more.
pub(super) fn head<T: AsRef<str>>(words: impl Iterator<Item = T>) -> String {
    cut(words).join(" ")
}

/// The last words, after `…` if there are more.
pub(super) fn tail<T: AsRef<str>>(words: impl DoubleEndedIterator<Item = T>) -> String {
    let mut kept = cut(words.rev());
    kept.reverse();
    kept.join(" ")
}

fn cut<T: AsRef<str>>(mut words: impl Iterator<Item = T>) -> Vec<String> {
    let mut kept: Vec<_> = words.by_ref().take(MOST_SYMBOLS).map(|w| w.as_ref().into()).collect();
    kept.extend(words.next().map(|_| "…".to_owned()));
    kept
}

/// The input that is still to be read, with its end.
pub(super) fn remaining(grammar: &Grammar, rest: &[TerminalId]) -> String {
    head(rest.iter().chain(&[TerminalId::END]).map(|&id| &grammar[id].name))
}
