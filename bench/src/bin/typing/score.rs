//! How well a parser has come through some edits.

use std::collections::HashSet;
use std::time::Duration;

use crate::edits::{Edit, EditKind};
use crate::outline::{Outline, Statement};

/// What a parser makes of a text.
pub struct Reading {
    pub outline: Outline,
    pub errors: usize,
    pub time: Duration,
}

/// The first statement away from the edited line that has lost its text or its nesting.
pub fn first_loss(old: &Outline, edit: &Edit, new: &Outline) -> Option<Statement> {
    let found: HashSet<_> = new.statements.iter().collect();
    old.statements.iter().filter_map(|it| edit.moved(it)).find(|it| !found.contains(it))
}

struct Outcome {
    kind: EditKind,
    is_clean: bool,
    errors: usize,
    /// If the file is of about that size.
    time_for_10_kb: Option<Duration>,
}

#[derive(Default)]
pub struct Score(Vec<Outcome>);

impl Score {
    pub const HEADER: &str = "| | copies | clean | half a line | cut short | no closer | no quote \
        | one error | most errors | median for 10 KB |";

    pub fn add(&mut self, kind: EditKind, is_clean: bool, reading: &Reading, bytes: usize) {
        let time_for_10_kb = (5_000..=20_000)
            .contains(&bytes)
            .then(|| reading.time.mul_f64(10_000.0 / bytes as f64));
        self.0.push(Outcome { kind, is_clean, errors: reading.errors, time_for_10_kb });
    }

    pub fn row(&self, title: &str) -> String {
        let share = |kind: Option<EditKind>, holds: fn(&Outcome) -> bool| {
            let all = || self.0.iter().filter(|it| kind.is_none_or(|kind| it.kind == kind));
            match all().count() {
                0 => "none".to_owned(),
                count => {
                    format!(
                        "{:.1}%",
                        100.0 * all().filter(|it| holds(it)).count() as f64 / count as f64
                    )
                }
            }
        };
        let kinds = [None].into_iter().chain(EditKind::ALL.map(Some));
        let clean: Vec<_> = kinds.map(|kind| share(kind, |it| it.is_clean)).collect();
        let mut times: Vec<_> = self.0.iter().filter_map(|it| it.time_for_10_kb).collect();
        times.sort();
        format!(
            "| {title} | {} | {} | {} | {} | {:.2?} |",
            self.0.len(),
            clean.join(" | "),
            share(None, |it| it.errors == 1),
            self.0.iter().map(|it| it.errors).max().unwrap_or(0),
            times.get(times.len() / 2).copied().unwrap_or_default(),
        )
    }
}
