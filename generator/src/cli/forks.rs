//! What `check` says of each fork.

use serde_json::{Value, json};

use super::json;
use crate::diagnostic::{Source, visible};
use crate::explain::{self, Fork};
use crate::grammar::Grammar;
use crate::pipeline::{Compiled, Table};

/// A grammar under `glr` can have hundreds.
const MOST_LINES: usize = 40;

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
        let (grammar, mut forks) =
            (&specification.grammar, explain::forks(source, specification, table));
        let json = forks.iter().map(|fork| json(source, grammar, fork)).collect();
        forks.retain(|fork| fork.conflict.is_some());
        forks.sort_by_key(|fork| fork.winner.is_none());
        let lines = forks.iter().take(MOST_LINES).map(|fork| line(source, grammar, fork));
        let mut text: String = lines.map(|line| format!("{}\n", visible(&line))).collect();
        if forks.len() > MOST_LINES {
            let rest = explain::counted(forks.len() - MOST_LINES, "more fork");
            text += &format!("`--format json` lists {rest}.\n");
        }
        Self { text, json }
    }
}

fn line(source: &Source, grammar: &Grammar, fork: &Fork) -> String {
    let (line, column) = source.line_and_column(fork.place.start);
    let sentence = fork.conflict.as_ref().and_then(|conflict| conflict.sentence.as_ref());
    let (Some(winner), Some(sentence)) = (&fork.winner, sentence) else {
        return format!("The fork at {line}:{column} has no ambiguity that the search found.");
    };
    let example = fork.grouping.clone().unwrap_or_else(|| {
        let mut words: Vec<_> = sentence.tokens.iter().map(|&it| &*grammar[it].name).collect();
        words.insert(sentence.mark, explain::MARK);
        words.join(" ")
    });
    format!("The fork at {line}:{column} is ambiguous. The parser {winner}: {example}")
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
