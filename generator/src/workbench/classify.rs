//! The classes that a grammar belongs to as written: before any rewrite, and with no declaration
//! to settle a conflict.

use super::lookahead::{SetsOfK, ll_conflict};
use super::obstacle::{cycle, left_recursion, useful_productions};
use super::{Exhausted, Obstacle, Relations, Work};
use crate::explain::counted;
use crate::grammar::{Algorithm, Grammar, Symbol};
use crate::{ll, lr};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Yes,
    /// With the reason, in one line.
    No(String),
    /// The test was given up, for this reason.
    Unknown(String),
}

impl Verdict {
    pub fn is_member(&self) -> Option<bool> {
        match self {
            Self::Yes => Some(true),
            Self::No(_) => Some(false),
            Self::Unknown(_) => None,
        }
    }

    pub fn word(&self) -> &'static str {
        self.is_member().map_or("unknown", |is_member| if is_member { "yes" } else { "no" })
    }

    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Yes => None,
            Self::No(reason) | Self::Unknown(reason) => Some(reason),
        }
    }

    fn unless(obstacle: Option<Obstacle>) -> Self {
        obstacle.map_or(Self::Yes, |obstacle| Self::No(obstacle.reason))
    }
}

#[derive(Clone, Debug)]
pub struct Class {
    /// Its key in JSON.
    pub key: &'static str,
    /// Its usual name, such as `LALR(1)`.
    pub name: String,
    pub verdict: Verdict,
}

#[derive(Clone, Debug)]
pub struct Classes {
    pub classes: Vec<Class>,
    /// The least k, up to the bound, for which the grammar is LL(k).
    pub least_k: Option<usize>,
    /// The methods that build a parser all the same, each as a sentence.
    pub notes: Vec<String>,
}

impl Classes {
    pub const DEFAULT_MOST_K: usize = 3;

    /// `asks_for_glr` is for the notes alone.
    pub fn new(
        grammar: &Grammar,
        asks_for_glr: bool,
        most_k: usize,
        progress: &mut dyn FnMut(lr::Progress),
    ) -> Self {
        let (ll1, _) = least_ll(grammar, 1);
        let (ll_k, least_k) = least_ll(grammar, most_k);
        let bare = without_declarations(grammar);
        let mut build = |algorithm| lr::build(&bare, algorithm, progress);
        let (slr, lalr) = (build(Algorithm::Slr), build(Algorithm::Lalr));
        // Merging states can add a reduce/reduce conflict, but never a shift/reduce one.
        let ielr = matches!(&lalr, Ok(table) if table.shift_reduce_count() == 0 && !table.conflicts().is_empty())
            .then(|| build(Algorithm::Ielr));
        let lr1 = ielr.as_ref().unwrap_or(&lalr);
        let of = |table: &Result<lr::Table, lr::TooLarge>,
                  test: fn(&Grammar, &lr::Table) -> Option<Obstacle>| match table {
            Ok(table) => Verdict::unless(test(grammar, table)),
            Err(too_large) => Verdict::Unknown(too_large.diagnostic().message),
        };
        let ll_k_name =
            least_k.map_or(format!("LL(k), k ≤ {most_k}"), |k| format!("LL(k), k = {k}"));
        let notes = notes(grammar, asks_for_glr, ll1 == Verdict::Yes, lr1, progress);
        let classes = [
            ("ll1", "LL(1)", ll1),
            ("ll_k", &ll_k_name, ll_k),
            ("lr0", "LR(0)", of(&slr, lr0_obstacle)),
            ("slr", "SLR(1)", of(&slr, first_conflict)),
            ("lalr", "LALR(1)", of(&lalr, first_conflict)),
            ("lr1", "LR(1)", of(lr1, lr1_conflict)),
            (
                "weak_precedence",
                "weak precedence",
                Verdict::unless(Relations::of_weak_precedence(grammar).err()),
            ),
        ];
        let classes =
            classes.map(|(key, name, verdict)| Class { key, name: name.to_owned(), verdict });
        Self { classes: classes.into(), least_k, notes }
    }
}

fn least_ll(grammar: &Grammar, most_k: usize) -> (Verdict, Option<usize>) {
    let mut obstacle = left_recursion(grammar, &useful_productions(grammar));
    let mut work = Work::new(SetsOfK::STEP_LIMIT);
    for k in 1..=if obstacle.is_some() { 0 } else { most_k } {
        match ll_conflict(grammar, k, &mut work) {
            Ok(None) => return (Verdict::Yes, Some(k)),
            Ok(conflict) => obstacle = conflict,
            Err(Exhausted { limit }) => {
                let reason = format!("the test for LL({k}) takes more than {limit} steps");
                return (Verdict::Unknown(reason), None);
            }
        }
    }
    (Verdict::unless(obstacle), None)
}

fn without_declarations(grammar: &Grammar) -> Grammar {
    let mut builder = grammar.to_builder();
    builder.terminals.iter_mut().for_each(|terminal| terminal.precedence = None);
    for production in &mut builder.productions {
        (production.precedence, production.is_longest, production.fork) = (None, false, None);
    }
    builder.finish()
}

fn notes(
    grammar: &Grammar,
    asks_for_glr: bool,
    is_ll1: bool,
    lr1: &Result<lr::Table, lr::TooLarge>,
    progress: &mut dyn FnMut(lr::Progress),
) -> Vec<String> {
    let mut notes = Vec::new();
    let has_conflicts = lr1.as_ref().is_ok_and(|table| !table.conflicts().is_empty());
    let has_marks = grammar.productions().map(|id| &grammar[id]).any(|production| {
        production.precedence.is_some() || production.is_longest || production.fork.is_some()
    });
    if has_conflicts && (has_marks || asks_for_glr) {
        let is_glr = asks_for_glr && cycle(grammar, &useful_productions(grammar)).is_none();
        let algorithm = if is_glr { Algorithm::Glr } else { Algorithm::Auto };
        let settled = lr::build(grammar, algorithm, progress).ok();
        notes.extend(settled.filter(|table| table.conflicts().is_empty()).map(|table| {
            let outcome = match table.forks().len() {
                0 => "without a conflict".to_owned(),
                forks => format!("with {} and no conflict", counted(forks, "fork")),
            };
            format!("With its declarations, {} builds it {outcome}.", table.algorithm())
        }));
    }
    if !is_ll1 && ll::build(grammar).is_ok_and(|table| table.conflicts.is_empty()) {
        notes.push(
            "`--algorithm ll1` rewrites it and then builds it without a conflict.".to_owned(),
        );
    }
    notes
}

fn lr0_obstacle(grammar: &Grammar, table: &lr::Table) -> Option<Obstacle> {
    let id = table.lr0_inadequacy()?;
    let productions: Vec<_> =
        table[id].reductions.iter().map(|each| each.production).take(2).collect();
    let choice =
        if productions.len() > 1 { "one of two reductions" } else { "a shift or a reduction" };
    let what = format!("state {} needs a lookahead to choose {choice}", id.index());
    Some(Obstacle::listing(grammar, &what, productions))
}

fn first_conflict(grammar: &Grammar, table: &lr::Table) -> Option<Obstacle> {
    let conflict = table.conflicts().first()?;
    Some(describe(grammar, conflict, &format!(" in state {}", conflict.state.index())))
}

/// Names no state, as the table stands in for the canonical one, whose numbers differ.
fn lr1_conflict(grammar: &Grammar, table: &lr::Table) -> Option<Obstacle> {
    let conflicts = table.conflicts();
    let conflict = conflicts.iter().find(|conflict| conflict.shifts).or(conflicts.first())?;
    Some(describe(grammar, conflict, ""))
}

fn describe(grammar: &Grammar, conflict: &lr::Conflict, place: &str) -> Obstacle {
    let (kind, shown) = (conflict.kind(), if conflict.shifts { 1 } else { 2 });
    let token = grammar.name(Symbol::Terminal(conflict.terminal));
    let what = format!("a {kind} conflict on `{token}`{place}");
    Obstacle::listing(grammar, &what, conflict.reductions[..shown].to_vec())
}
