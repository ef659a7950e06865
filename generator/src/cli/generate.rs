//! The commands that build a parser's tables and stop there: writing the parser, and `check`.

use std::io::Write;

use serde_json::{Value, json};

use super::arguments::{Check, Generate};
use super::destination::deliver;
use super::failure::{Failure, Outcome};
use super::forks::Forks;
use super::job::Job;
use super::{fix, json};
use crate::analysis::Usefulness;
use crate::diagnostic::visible;
use crate::explain::{Conflict, Counts, counted};
use crate::grammar::{Algorithm, Grammar};
use crate::ll::ConflictKind;
use crate::lr::Choice;
use crate::pipeline::{self, Compiled, Runtime, Table};

pub const KEYS: &[&str] = &[
    "algorithm",
    "rules",
    "states",
    "shift_reduce",
    "reduce_reduce",
    "forks",
    "table_bytes",
    "conflicts",
];

pub fn generate(job: &mut Job, flags: &Generate) -> Outcome {
    let options = job.pipeline_options()?;
    let specification = job.read()?;
    let runtime = if flags.standalone { Runtime::Embedded } else { Runtime::Linked };
    let (rust, summary) = job.compile(&specification, options, |compiled, diagnostics| {
        let generated = compiled.generate(runtime, diagnostics)?;
        Some((generated.rust, Summary::new(&compiled, generated.table_bytes)))
    })?;
    deliver(job, &flags.destination, ("rust", &rust), summary.json())?;
    // A closed pipe must show before the summary, to end quietly.
    job.console.flush()?;
    job.console.tell(format_args!("{}: {}\n", job.source.name(), summary.line()));
    Ok(())
}

pub fn check(job: &mut Job, flags: &Check) -> Outcome {
    let applied = flags.fix.then(|| fix::apply(job)).transpose()?;
    let options = pipeline::Options { explains_expected: job.is_json(), ..job.pipeline_options()? };
    let specification = job.read()?;
    let (summary, forks, is_rejected) =
        job.compile(&specification, options, |compiled, diagnostics| {
            let is_rejected = diagnostics.has_errors();
            let forks = if is_rejected { Forks::default() } else { Forks::new(&compiled) };
            Some((Summary::new(&compiled, compiled.table_bytes()), forks, is_rejected))
        })?;
    if job.is_json() {
        let mut object = summary.json();
        object["fork_reports"] = forks.json.into();
        if let Some(applied) = applied {
            object["applied"] = applied.into();
        }
        job.write_json(object)?;
    } else {
        writeln!(job.console, "{}: {}", job.source.name(), summary.line())?;
        if let Some(reason) = &summary.reason {
            let reason = visible(reason);
            writeln!(job.console, "The method is {} because {reason}.", summary.algorithm)?;
        }
        write!(job.console, "{}", forks.text)?;
    }
    if is_rejected { Err(Failure::Rejected) } else { Ok(()) }
}

struct Summary {
    algorithm: Algorithm,
    /// Why `auto` took it.
    reason: Option<String>,
    /// The useful productions, as Bison counts rules.
    rules: usize,
    /// For LL(1), the rows of the table.
    states: usize,
    /// For LL(1), the first/follow conflicts: they too are between reading on and ending.
    shift_reduce: usize,
    /// For LL(1), the first/first conflicts.
    reduce_reduce: usize,
    /// The cells that fork.
    forks: usize,
    table_bytes: usize,
    conflicts: Value,
}

impl Summary {
    fn new(compiled: &Compiled<'_>, table_bytes: usize) -> Self {
        let grammar = &compiled.specification.grammar;
        let summary = Self {
            algorithm: compiled.algorithm(),
            reason: None,
            rules: Usefulness::new(grammar).productions().count(),
            states: 0,
            shift_reduce: 0,
            reduce_reduce: 0,
            forks: 0,
            table_bytes,
            conflicts: compiled.conflicts.iter().map(|each| conflict_json(grammar, each)).collect(),
        };
        match &compiled.table {
            Table::Ll(table) => {
                let count = |kind| table.conflicts.iter().filter(|each| each.kind == kind).count();
                Self {
                    states: table.rules.len(),
                    shift_reduce: count(ConflictKind::FirstFollow),
                    reduce_reduce: count(ConflictKind::FirstFirst),
                    ..summary
                }
            }
            Table::Lr(table) => {
                let Counts { shift_reduce, reduce_reduce } =
                    Counts::new(compiled.specification, table);
                Self {
                    reason: (table.choice() != Choice::Requested)
                        .then(|| table.choice().describe(grammar)),
                    states: table.state_count(),
                    shift_reduce,
                    reduce_reduce,
                    forks: table.forks().len(),
                    ..summary
                }
            }
        }
    }

    fn line(&self) -> String {
        let (state, kinds) = match self.algorithm {
            Algorithm::Ll1 => ("row", ["first/follow conflict", "first/first conflict"]),
            _ => ("state", ["shift/reduce conflict", "reduce/reduce conflict"]),
        };
        let counts = [self.shift_reduce, self.reduce_reduce].into_iter().zip(kinds);
        let mut conflicts: Vec<_> = counts
            .filter(|&(count, _)| count > 0)
            .map(|(count, kind)| counted(count, kind))
            .collect();
        conflicts.extend(conflicts.is_empty().then(|| counted(0, "conflict")));
        conflicts.extend((self.forks > 0).then(|| counted(self.forks, "fork")));
        let states = counted(self.states, state);
        let (rules, conflicts) = (counted(self.rules, "rule"), conflicts.join(", "));
        format!(
            "{}, {rules}, {states}, {conflicts}, {} bytes of tables",
            self.algorithm, self.table_bytes
        )
    }

    fn json(&self) -> Value {
        json!({
            "algorithm": self.algorithm.name(),
            "reason": self.reason,
            "rules": self.rules,
            "states": self.states,
            "shift_reduce": self.shift_reduce,
            "reduce_reduce": self.reduce_reduce,
            "forks": self.forks,
            "table_bytes": self.table_bytes,
            "conflicts": self.conflicts,
        })
    }
}

fn conflict_json(grammar: &Grammar, conflict: &Conflict) -> Value {
    let sentence = conflict.sentence.as_ref();
    json!({
        "kind": conflict.kind.name(),
        "message": conflict.message,
        "count": conflict.count,
        "tokens": json::names(grammar, conflict.tokens.iter().copied()),
        "ambiguous": conflict.ambiguous,
        "sentence": sentence.map(|sentence| json::names(grammar, sentence.tokens.iter().copied())),
        "start": sentence.map(|sentence| &grammar[sentence.start].name),
        "position": sentence.map(|sentence| sentence.mark),
    })
}
