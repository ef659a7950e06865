//! What `check` says of each fork.

use serde_json::{Value, json};

use super::json;
use crate::diagnostic::{Source, visible};
use crate::explain::{self, Fork};
use crate::grammar::Grammar;
use crate::pipeline::{Compiled, Table};

/// A grammar under `glr` can have hundreds.
const MOST_SHOWN: usize = 20;

#[derive(Default)]
pub struct Forks {
    pub text: String,
    pub json: Vec<Value>,
}

impl Forks {
    pub fn new(compiled: &Compiled<'_>) -> Self {
        let Compiled { source, specification, table: Table::Lr(table), .. } = compiled else {
            return Self::default();
        };
        let (grammar, forks) =
            (&specification.grammar, explain::forks(source, specification, table));
        let json = forks.iter().map(|fork| json(source, grammar, fork)).collect();
        let (ambiguous, clear): (Vec<_>, Vec<_>) =
            forks.iter().filter(|it| it.conflict.is_some()).partition(|it| it.winner.is_some());
        let lines = ambiguous.iter().take(MOST_SHOWN).filter_map(|it| line(source, it));
        let mut lines: Vec<_> = lines.collect();
        if ambiguous.len() > MOST_SHOWN {
            let rest = explain::counted(ambiguous.len() - MOST_SHOWN, "more ambiguous fork");
            lines.push(format!("`--format json` lists {rest}."));
        }
        if !clear.is_empty() {
            let places: Vec<_> =
                clear.iter().map(|it| explain::position(source, it.place)).collect();
            let noun = if clear.len() == 1 { "fork" } else { "forks" };
            let places = explain::listed(&places, MOST_SHOWN);
            lines.push(format!("No ambiguity was found in the {noun} at {places}."));
        }
        let text = lines.iter().map(|line| format!("{}\n", visible(line))).collect();
        Self { text, json }
    }
}

fn line(source: &Source, fork: &Fork) -> Option<String> {
    let (place, winner) = (explain::position(source, fork.place), fork.winner.as_ref()?);
    let example = fork.grouping.as_ref().or(fork.excerpt.as_ref())?;
    Some(format!("The fork at {place} is ambiguous. The parser {winner}: {example}"))
}

fn json(source: &Source, grammar: &Grammar, fork: &Fork) -> Value {
    let (line, column) = source.line_and_column(fork.place.start);
    let conflict = fork.conflict.as_ref();
    let sentence = conflict.and_then(|conflict| conflict.sentence.as_ref());
    json!({
        "line": line,
        "column": column,
        "count": conflict.map_or(0, |conflict| conflict.count),
        "tokens": json::names(grammar, conflict.iter().flat_map(|it| &it.tokens).copied()),
        "ambiguous": fork.winner.is_some(),
        "sentence": sentence.map(|sentence| json::names(grammar, sentence.tokens.iter().copied())),
        "start": sentence.map(|sentence| &grammar[sentence.start].name),
        "position": sentence.map(|sentence| sentence.mark),
        "winner": fork.winner,
        "grouping": fork.grouping,
    })
}
