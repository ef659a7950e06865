//! The `sets` command.

use serde_json::{Value, json};

use super::arguments::Sets;
use super::failure::Outcome;
use super::grid::Grid;
use super::job::Job;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId};
use crate::workbench::{Exhausted, SetsOfK, Strings, Work, spell_string};

pub const KEYS: &[&str] = &["first", "follow"];

pub fn run(job: &mut Job, &Sets { k }: &Sets) -> Outcome {
    let grammar = &job.read_to_inspect()?.grammar;
    let sets = SetsOfK::new(grammar, k, &mut Work::new(SetsOfK::STEP_LIMIT));
    let SetsOfK { first, follow } = sets.map_err(|Exhausted { limit }| {
        let message = format!("the sets for {k} tokens take more than {limit} steps");
        job.reject(Diagnostic::error(message).help("they grow exponentially with `-k`"))
    })?;
    let is_nullable = |id: &NonterminalId| first[id.index()].has_empty();
    if job.is_json() {
        let by_rule = |sets: &[Strings]| -> Value {
            let entry =
                |id: NonterminalId| (&grammar[id].name, members(grammar, &sets[id.index()]));
            grammar.nonterminals().map(entry).collect()
        };
        let nullable: Vec<_> =
            grammar.nonterminals().filter(is_nullable).map(|id| &grammar[id].name).collect();
        let (first, follow) = (by_rule(&first), by_rule(&follow));
        return job
            .write_json(json!({ "k": k, "nullable": nullable, "first": first, "follow": follow }));
    }
    let title = |set: &str| if k == 1 { set.to_owned() } else { format!("{set}_{k}") };
    let mut grid = Grid::with_header(["rule", "nullable", &title("FIRST"), &title("FOLLOW")]);
    for id in grammar.nonterminals() {
        let [first, follow] =
            [&first, &follow].map(|sets| match members(grammar, &sets[id.index()]) {
                members if members.is_empty() => "∅".to_owned(),
                members => format!("{{ {} }}", members.join(", ")),
            });
        grid.push([
            grammar[id].name.as_str(),
            if is_nullable(&id) { "yes" } else { "no" },
            &first,
            &follow,
        ]);
    }
    Ok(grid.write(job.console)?)
}

/// In the order of the grammar's terminals, with `$` and `ε` last.
fn members(grammar: &Grammar, set: &Strings) -> Vec<String> {
    let mut strings: Vec<_> = set.iter().collect();
    strings.sort_by_cached_key(|string| {
        (string.is_empty(), string.iter().map(|id| id.index().wrapping_sub(1)).collect::<Vec<_>>())
    });
    strings.iter().map(|string| spell_string(grammar, string)).collect()
}
