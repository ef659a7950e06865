//! The questions that are asked of both kinds of table.

use std::collections::BTreeSet;

use super::clash::{self, Clash};
use crate::analysis::Usefulness;
use crate::grammar::{Algorithm, Grammar, ProductionId};
use crate::{ll, lr};

#[derive(Clone, Copy)]
pub enum Built<'a> {
    Lr(&'a lr::Table),
    Ll(&'a ll::Table),
}

impl Built<'_> {
    /// Builds a table for `inspect` to look at, if one can be built.
    pub fn with<T>(
        grammar: &Grammar,
        algorithm: Algorithm,
        inspect: impl FnOnce(Built) -> T,
    ) -> Option<T> {
        Some(match algorithm {
            Algorithm::Ll1 => inspect(Built::Ll(&ll::build(grammar).ok()?)),
            _ => inspect(Built::Lr(&lr::build(grammar, algorithm, &mut |_| {}).ok()?)),
        })
    }

    /// The method that was asked for, which may be `Auto`.
    pub fn requested(self) -> Algorithm {
        match self {
            Self::Lr(table) if table.choice() == lr::Choice::Requested => table.algorithm(),
            Self::Lr(_) => Algorithm::Auto,
            Self::Ll(_) => Algorithm::Ll1,
        }
    }

    pub fn conflict_count(self) -> usize {
        match self {
            Self::Lr(table) => table.conflict_count(),
            Self::Ll(table) => table.conflicts.len(),
        }
    }

    pub fn clashes(self, augmented: &Grammar) -> Vec<Clash> {
        match self {
            Self::Lr(table) => clash::of_lr(augmented, table, table.conflicts()),
            Self::Ll(table) => clash::of_ll(table),
        }
    }

    /// The number of entries, as a measure of the work of building it again.
    pub fn size(self) -> usize {
        match self {
            Self::Lr(table) => {
                table.all_states().iter().map(|it| 1 + it.shifts.len() + it.gotos.len()).sum()
            }
            Self::Ll(table) => {
                table.conflicts.len()
                    + table.rules.iter().map(|it| it.predictions.len()).sum::<usize>()
            }
        }
    }

    /// The useful productions that the parser never ends, ascending.
    pub fn never_reduced(self, grammar: &Grammar) -> Vec<ProductionId> {
        let table = match self {
            Self::Lr(table) => return table.never_reduced(),
            Self::Ll(table) => table,
        };
        let (usefulness, reduced) = (Usefulness::new(grammar), table.reduced_productions());
        let is_lost = |id: &ProductionId| usefulness.keeps_production(*id) && !reduced.contains(id);
        grammar.productions().filter(is_lost).collect()
    }

    /// The names, of terminals or after `%prec`, whose precedence decided something.
    pub fn deciding_precedences(self, grammar: &Grammar) -> BTreeSet<&str> {
        let table = match self {
            Self::Lr(table) => return table.deciding_precedences(grammar),
            Self::Ll(table) => table,
        };
        let pairs = table.decided_by_precedence.iter();
        let names = pairs.flat_map(|&(production, token)| {
            [grammar.precedence_name(production), Some(grammar[token].name.as_str())]
        });
        names.flatten().collect()
    }
}
