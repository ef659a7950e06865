//! Tries a change on a copy of the grammar: its table must lose the conflicts and gain no other.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use super::spelling;
use crate::diagnostic::{Diagnostics, Edit, Source};
use crate::explain::built::Built;
use crate::explain::cause::Group;
use crate::explain::clash::{Clash, Signature, augment};
use crate::explain::{Request, lints};
use crate::grammar::{Algorithm, Grammar, Specification};
use crate::read;

/// The table entries that all trials together may build. A trial of a large grammar takes as long
/// as the build itself, so it gets only the fewest.
const ENTRIES_FOR_TRIALS: usize = 400_000;
/// Reading and analysing a production takes as long as building so many entries.
const ENTRIES_PER_PRODUCTION: usize = 10;
const FEWEST_TRIALS: usize = 1;
const MOST_TRIALS: usize = 100;

pub struct Trials<'a> {
    request: Request<'a>,
    built: Built<'a>,
    clashes: &'a [Clash],
    /// Those of `clashes`, and the number of impossible alternatives before any change.
    signatures: OnceCell<HashSet<Signature>>,
    impossible: OnceCell<usize>,
    left: usize,
}

impl<'a> Trials<'a> {
    pub fn new(request: Request<'a>, built: Built<'a>, clashes: &'a [Clash]) -> Self {
        let productions = request.specification.grammar.production_count();
        let entries = 1 + built.size() + ENTRIES_PER_PRODUCTION * productions;
        let left = (ENTRIES_FOR_TRIALS / entries).clamp(FEWEST_TRIALS, MOST_TRIALS);
        let (signatures, impossible) = Default::default();
        Self { request, built, clashes, signatures, impossible, left }
    }

    pub fn any_left(&self) -> bool {
        self.left > 0
    }

    /// For edits that only add declarations and marks. The table is built by `method`, or else by
    /// the one that the edited source asks for.
    pub fn declaring_works(
        &mut self,
        edits: &[Edit],
        group: &Group,
        method: Option<Algorithm>,
    ) -> bool {
        let Some(edited) = self.edited(edits) else { return false };
        self.left -= 1;
        let (before, after) = (&self.request.specification.grammar, &edited.grammar);
        let signature = |clash: &Clash| clash.signature(before);
        let old = self.signatures.get_or_init(|| self.clashes.iter().map(signature).collect());
        let targets: HashSet<_> = group.clashes.iter().copied().map(signature).collect();
        let impossible =
            *self.impossible.get_or_init(|| lints::impossible(before, self.built).len());
        let is_better = |built: Built| {
            let may_stay = |it: Signature| old.contains(&it) && !targets.contains(&it);
            built.conflict_count() < self.built.conflict_count()
                && built.clashes(&augment(after)).iter().all(|it| may_stay(it.signature(after)))
                && lints::impossible(after, built).len() <= impossible
        };
        let method = method.or(edited.settings.algorithm).unwrap_or_default();
        Built::with(after, method, is_better).unwrap_or(false)
    }

    /// For edits that change the rules.
    pub fn rewriting_works(&mut self, edits: &[Edit], group: &Group) -> bool {
        self.edited(edits).is_some_and(|edited| self.is_cure(&edited.grammar, group))
    }

    /// Changed rules have other items, so their conflicts are compared by number, token by token.
    pub fn is_cure(&mut self, after: &Grammar, group: &Group) -> bool {
        let Some(left) = self.left.checked_sub(1) else { return false };
        self.left = left;
        let before = &self.request.specification.grammar;
        let old = count_by_token(before, self.clashes.iter());
        let targets = count_by_token(before, group.clashes.iter().copied());
        let is_better = |built: Built| {
            let new = count_by_token(after, built.clashes(&augment(after)).iter());
            new.into_iter().all(|(token, count)| {
                count + targets.get(token).unwrap_or(&0) <= *old.get(token).unwrap_or(&0)
            })
        };
        Built::with(after, self.built.requested(), is_better).unwrap_or(false)
    }

    /// `None` also if there is nothing to try, or no trial left.
    fn edited(&self, edits: &[Edit]) -> Option<Specification> {
        if !self.any_left() || edits.is_empty() {
            return None;
        }
        let Request { source, read_options, .. } = self.request;
        let edited = Source::new(source.name(), spelling::apply(source.text(), edits));
        read::read(&edited, read_options, &mut Diagnostics::default())
    }
}

fn count_by_token<'g, 'c>(
    grammar: &'g Grammar,
    clashes: impl Iterator<Item = &'c Clash>,
) -> HashMap<&'g str, usize> {
    let mut counts = HashMap::new();
    for clash in clashes {
        *counts.entry(grammar[clash.token].name.as_str()).or_default() += clash.count();
    }
    counts
}
