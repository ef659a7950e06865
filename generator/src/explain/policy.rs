//! Which conflicts are errors, which are warnings, and which the grammar expects.
//!
//! In the native and plain notations a conflict is an error unless `%expect` or `%expect-rr` gives
//! the exact number of its kind. A yacc file follows Bison: conflicts are warnings, but `%expect`
//! makes both numbers binding. `%expect-rr` does so only under `%glr-parser`, and otherwise a wrong
//! number is a warning. LL(1) has one number: the sum of the two. In a yacc file the cells that
//! fork count as well, as they do in Bison.

use super::Kind;
use super::built::Built;
use super::words::counted;
use crate::diagnostic::{Diagnostic, Severity};
use crate::grammar::{Algorithm, Expectation, Notation, Specification};
use crate::lr;

/// The conflicts of an LR table, as `%expect` and `%expect-rr` count them.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

impl Counts {
    pub fn new(specification: &Specification, table: &lr::Table) -> Self {
        Self::of(counted_cells(specification, table))
    }

    fn of<'a>(cells: impl Iterator<Item = &'a lr::Conflict>) -> Self {
        cells.fold(Self::default(), |sum, cell| Self {
            shift_reduce: sum.shift_reduce + usize::from(cell.shifts),
            reduce_reduce: sum.reduce_reduce + cell.reductions.len() - 1,
        })
    }
}

fn counted_cells<'a>(
    specification: &Specification,
    table: &'a lr::Table,
) -> impl Iterator<Item = &'a lr::Conflict> {
    let forks = if specification.notation == Notation::Yacc { table.forks() } else { &[] };
    table.conflicts().iter().chain(forks)
}

/// The conflicts that one directive counts.
struct Tally {
    directive: &'static str,
    noun: &'static str,
    found: usize,
    expected: Option<Expectation>,
}

impl Tally {
    fn is_met(&self) -> bool {
        self.found == self.expected.map_or(0, |expected| expected.count)
    }
}

pub struct Policy {
    is_yacc: bool,
    has_glr_parser: bool,
    /// For `%expect`, then for `%expect-rr`.
    tallies: [Tally; 2],
}

impl Policy {
    pub fn new(specification: &Specification, built: Built) -> Self {
        let settings = &specification.settings;
        let (first, second) = (settings.expected_shift_reduce, settings.expected_reduce_reduce);
        let shifts = |noun, found, expected| Tally { directive: "%expect", noun, found, expected };
        let reductions = |found, expected| Tally {
            directive: "%expect-rr",
            noun: "reduce/reduce conflict",
            found,
            expected,
        };
        let is_yacc = specification.notation == Notation::Yacc;
        let tallies = match built {
            Built::Lr(table) => {
                let counts = Counts::new(specification, table);
                // `--algorithm glr` turns the conflicts that the file expects into forks.
                let is_overridden = !is_yacc
                    && table.algorithm() == Algorithm::Glr
                    && settings.algorithm != Some(Algorithm::Glr);
                let [first, second] = [first, second].map(|it| it.filter(|_| !is_overridden));
                [
                    shifts("shift/reduce conflict", counts.shift_reduce, first),
                    reductions(counts.reduce_reduce, second),
                ]
            }
            Built::Ll(table) => {
                let sum = first.into_iter().chain(second).reduce(|one, other| Expectation {
                    count: one.count.saturating_add(other.count),
                    ..one
                });
                [shifts("LL(1) conflict", table.conflicts.len(), sum), reductions(0, None)]
            }
        };
        Self { is_yacc, has_glr_parser: settings.has_glr_parser, tallies }
    }

    /// `None` if conflicts of this kind are as many as expected.
    pub fn severity(&self, kind: Kind) -> Option<Severity> {
        (!self.tally(kind).is_met()).then_some(if self.is_yacc {
            Severity::Warning
        } else {
            Severity::Error
        })
    }

    fn tally(&self, kind: Kind) -> &Tally {
        &self.tallies[usize::from(kind == Kind::ReduceReduce)]
    }

    pub fn reports_any(&self) -> bool {
        self.tallies.iter().any(|tally| tally.found > 0 && !tally.is_met())
    }

    pub fn rejects_conflicts(&self) -> bool {
        self.reports_any() && !self.is_yacc
    }

    pub fn broken_expectations(&self) -> impl Iterator<Item = Diagnostic> {
        let [shifts, reductions] = self.tallies.each_ref().map(|tally| tally.expected);
        let binding = shifts.or(reductions.filter(|_| self.has_glr_parser));
        let binding = binding.filter(|_| self.is_yacc);
        self.tallies.iter().filter(|tally| !tally.is_met()).filter_map(move |tally| {
            let Tally { directive, noun, found, expected } = *tally;
            let (span, count) = (expected.or(binding)?.span, expected.map_or(0, |it| it.count));
            let mut error = miscount("the grammar", noun, found, count);
            // Bison ignores the directive then, and so objects only if `%expect` meets a conflict.
            let is_advisory = self.is_yacc && !self.has_glr_parser && directive == "%expect-rr";
            if is_advisory && (binding.is_none() || found == 0) {
                error.severity = Severity::Warning;
            }
            Some(match (expected, found) {
                (None, _) => error
                    .label(span, format!("without `{directive}`, this allows none of them"))
                    .help(format!("to accept them, add `{directive} {found}`")),
                (Some(_), 0) => error.at(span).help("remove the declaration"),
                (Some(_), _) => {
                    error.at(span).help(format!("to accept them, write `{directive} {found}`"))
                }
            })
        })
    }
}

/// A yacc file can also give the numbers for one alternative, as well as for the whole.
pub fn broken_rule_expectations(specification: &Specification, built: Built) -> Vec<Diagnostic> {
    let Built::Lr(table) = built else { return Vec::new() };
    let is_binding = specification.settings.has_glr_parser;
    let severity = if is_binding { Severity::Error } else { Severity::Warning };
    let mut errors = Vec::new();
    for rule in &specification.settings.rule_expectations {
        let cells = counted_cells(specification, table);
        let counts = Counts::of(cells.filter(|it| it.reductions.contains(&rule.production)));
        let broken = |noun, found, expected: Option<Expectation>| {
            let expected = expected.filter(|expected| expected.count != found)?;
            Some(miscount("this alternative", noun, found, expected.count).at(expected.span))
        };
        errors.extend(broken("shift/reduce conflict", counts.shift_reduce, rule.shift_reduce));
        let error = broken("reduce/reduce conflict", counts.reduce_reduce, rule.reduce_reduce);
        errors.extend(error.map(|error| Diagnostic { severity, ..error }));
    }
    errors
}

fn miscount(subject: &str, noun: &str, found: usize, expected: usize) -> Diagnostic {
    let verb = if expected == 1 { "is" } else { "are" };
    Diagnostic::error(format!(
        "{subject} has {}, but {expected} {verb} expected",
        counted(found, noun)
    ))
}
