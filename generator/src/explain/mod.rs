//! Turns the conflicts of a table into reports: an input, the cause, and a fix that works.
//!
//! 1. `policy` decides which conflicts the user hears of. If none, nothing below runs.
//! 2. `clash` puts LL and LR conflicts in one form, and `cause` groups them.
//! 3. `verdict` has `search` find an example for each group, and says what it proves.
//! 4. `report` words the message, with trees from `tree` and `diagram`, and `advice`.
//!
//! All work is bounded by steps, so every machine prints the same.

mod advice;
mod built;
mod cause;
mod clash;
mod diagram;
#[cfg(feature = "cli")]
mod forks;
mod lints;
mod obstacle;
mod owners;
mod places;
mod policy;
mod report;
mod search;
#[cfg(test)]
mod tests;
mod tree;
mod verdict;
mod words;

#[cfg(feature = "cli")]
pub use forks::{Fork, forks};
pub use obstacle::obstacles;
#[cfg(feature = "cli")]
pub use policy::Counts;
pub use tree::Tree;
pub use words::{MARK, counted};

use crate::diagnostic::{Diagnostic, Diagnostics, Severity, Source};
use crate::grammar::{NonterminalId, Specification, TerminalId};
use crate::{ll, lr, read};
use advice::Adviser;
use built::Built;
use cause::Group;
use policy::Policy;
use report::Report;

/// Nobody reads more reports at a time, and the later ones often go with the earlier.
const MOST_REPORTS: usize = 20;

/// The grammar that a table was built for.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub source: &'a Source,
    pub specification: &'a Specification,
    /// Those that `source` was read with, for reading it again with a fix applied.
    pub read_options: read::Options,
    /// Whether to find examples also for conflicts that `%expect` accepts.
    pub explains_expected: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    ShiftReduce,
    ReduceReduce,
    FirstFirst,
    FirstFollow,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::ShiftReduce => "shift/reduce",
            Self::ReduceReduce => "reduce/reduce",
            Self::FirstFirst => "first/first",
            Self::FirstFollow => "first/follow",
        }
    }
}

/// The conflicts that have one cause.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub kind: Kind,
    /// The first line of the report.
    pub message: String,
    /// How many there are, as `%expect` counts.
    pub count: usize,
    pub tokens: Vec<TerminalId>,
    /// Whether `sentence` has two trees.
    pub ambiguous: bool,
    /// `None` only if no input of a sane length leads there, or after very many others.
    pub sentence: Option<Sentence>,
    /// The two ways to go on, but for one that no input takes.
    pub readings: Vec<Reading>,
}

/// A whole input, free of `error` if that is possible.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub start: NonterminalId,
    pub tokens: Vec<TerminalId>,
    /// How many tokens come before the conflict.
    pub mark: usize,
}

/// One way to go on from a conflict.
#[derive(Clone, Debug)]
pub struct Reading {
    /// What the parser does, as in "ends `stmt` before `else`".
    pub description: String,
    pub tree: Tree,
}

/// Reports the conflicts and wasted declarations of an LR table.
pub fn lr(request: Request, table: &lr::Table, diagnostics: &mut Diagnostics) -> Vec<Conflict> {
    explain(request, Built::Lr(table), diagnostics)
}

/// Reports the conflicts and wasted declarations of an LL(1) table.
pub fn ll(request: Request, table: &ll::Table, diagnostics: &mut Diagnostics) -> Vec<Conflict> {
    explain(request, Built::Ll(table), diagnostics)
}

fn explain(request: Request, built: Built, diagnostics: &mut Diagnostics) -> Vec<Conflict> {
    let policy = Policy::new(request.specification, built);
    let is_wanted =
        policy.reports_any() || (request.explains_expected && built.conflict_count() > 0);
    let conflicts =
        if is_wanted { report_conflicts(request, built, &policy, diagnostics) } else { Vec::new() };
    diagnostics.extend(policy.broken_expectations());
    diagnostics.extend(policy::broken_rule_expectations(request.specification, built));
    // Until the conflicts are settled, these would only be their echoes.
    if !policy.rejects_conflicts() {
        diagnostics.extend(lints::check(request.source, request.specification, built));
    }
    conflicts
}

fn report_conflicts(
    request: Request,
    built: Built,
    policy: &Policy,
    diagnostics: &mut Diagnostics,
) -> Vec<Conflict> {
    let grammar = clash::augment(&request.specification.grammar);
    let clashes = built.clashes(&grammar);
    let mut groups = cause::group(&grammar, &clashes);
    groups.retain(|group| request.explains_expected || policy.severity(group.kind).is_some());
    let reported = groups.iter().enumerate().filter(|(_, it)| policy.severity(it.kind).is_some());
    let first_hidden = reported.map(|(index, _)| index).nth(MOST_REPORTS);
    let hidden = groups.split_off(first_hidden.unwrap_or(groups.len()));
    let (shown, summary) = (groups.len(), summary(&hidden, policy));
    groups.extend(hidden.into_iter().filter(|_| request.explains_expected));

    let findings =
        verdict::investigate(&request.specification.grammar, &grammar, built, &groups, shown);
    let mut found = groups.into_iter().zip(findings);
    let shown = places::merge_alike(&grammar, found.by_ref().take(shown));
    let mut adviser = Adviser::new(request, &grammar, built, &clashes);
    let mut conflicts = Vec::new();
    for (group, finding) in &shown {
        let report = Report::new(request.source, &grammar, built, group, finding);
        if let Some(severity) = policy.severity(group.kind) {
            let helps = adviser.advise(group, finding);
            diagnostics.push(report.diagnostic(severity, helps, policy.acceptance(group.kind)));
        }
        conflicts.push(report.into_conflict());
    }
    diagnostics.extend(summary);
    conflicts.extend(found.map(|(group, finding)| {
        Report::new(request.source, &grammar, built, &group, &finding).into_conflict()
    }));
    conflicts
}

/// Stands for the reports that are left out.
fn summary(hidden: &[Group], policy: &Policy) -> Option<Diagnostic> {
    let reported = || hidden.iter().filter(|group| policy.severity(group.kind).is_some());
    let conflicts = counted(reported().map(Group::count).sum(), "more conflict");
    let message = format!("not shown: {conflicts}, with {}", counted(reported().count(), "cause"));
    let summary = match policy.severity(reported().next()?.kind)? {
        Severity::Warning => Diagnostic::warning(message),
        _ => Diagnostic::error(message),
    };
    Some(
        summary
            .help("settle those above first, or list all with `tablewright check --format json`"),
    )
}
