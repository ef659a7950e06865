//! LL(1) tables, for a grammar that is rewritten first.
//!
//! The rewritten rules form a translation grammar: a [`Step::Reduce`] stands wherever a production
//! of the user's ends, and every pass keeps the order of terminals and these markers. So the
//! parser reduces the same productions in the same order as an LR parser would.
//!
//! 1. `recursion` finds the left recursion, and refuses what no rewrite can remove.
//! 2. `left_corner` removes it.
//! 3. `factor` joins alternatives that begin alike.
//! 4. `specialise` copies a rule wherever precedence makes it behave differently.
//! 5. `predict` fills the table, and `contest` settles the cells that two alternatives claim.

mod contest;
mod factor;
mod left_corner;
mod predict;
mod recursion;
mod rules;
mod specialise;
#[cfg(test)]
mod tests;
mod textbook;

use std::collections::BTreeSet;

pub use rules::{RuleId, Step};
pub use textbook::textbook_table;

use crate::analysis::{TerminalSet, Usefulness};
use crate::grammar::{Grammar, Item, NonterminalId, ProductionId, TerminalId};

#[derive(Clone, Debug)]
pub struct Table {
    /// By [`RuleId`]. None is left-recursive, so expanding predicted alternatives always ends.
    pub rules: Vec<Rule>,
    /// The rule for each of [`Grammar::starts`], in their order.
    pub starts: Vec<RuleId>,
    /// What no declaration settled. The table reads the token there, or else takes the earlier
    /// production.
    pub conflicts: Vec<Conflict>,
    /// The productions and tokens between which precedence chose, sorted.
    pub decided_by_precedence: Vec<(ProductionId, TerminalId)>,
}

impl Table {
    /// The productions that some predicted alternative ends.
    pub fn reduced_productions(&self) -> BTreeSet<ProductionId> {
        let (mut reduced, mut pending) = (BTreeSet::new(), self.starts.clone());
        let mut is_seen = vec![false; self.rules.len()];
        while let Some(id) = pending.pop() {
            if std::mem::replace(&mut is_seen[id.index()], true) {
                continue;
            }
            let rule = &self.rules[id.index()];
            let predicted: BTreeSet<_> = rule.predictions.iter().map(|&(_, index)| index).collect();
            for &step in predicted.into_iter().flat_map(|index| &rule.alternatives[index]) {
                match step {
                    Step::Match(_) => {}
                    Step::Call(callee) => pending.push(callee),
                    Step::Reduce(production) => _ = reduced.insert(production),
                }
            }
        }
        reduced
    }
}

/// A rewritten rule and its row of the table.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The user's rule that it is a part of.
    pub owner: NonterminalId,
    /// Empty only for a start rule that derives no sentence.
    pub alternatives: Vec<Vec<Step>>,
    /// The alternative for each token, sorted by token. Any other token is an error, and
    /// `%nonassoc` relies on that: no alternative may serve as a default.
    pub predictions: Vec<(TerminalId, usize)>,
    /// The alternative with the shortest completion. Following these always ends.
    pub shortest: usize,
}

impl Rule {
    /// The index of the alternative to take when `token` comes next.
    pub fn predict(&self, token: TerminalId) -> Option<usize> {
        let found = self.predictions.binary_search_by_key(&token, |&(token, _)| token);
        found.ok().map(|index| self.predictions[index].1)
    }
}

/// Two ways to go on that one token cannot tell apart.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Conflict {
    pub kind: ConflictKind,
    /// Where the parser stands in the user's productions if it goes the way that the table takes.
    /// Several items are alternatives that begin alike.
    pub taken: Vec<Item>,
    /// The same for the other way.
    pub rejected: Vec<Item>,
    pub token: TerminalId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ConflictKind {
    /// Both ways can begin with the token, or both can be empty.
    FirstFirst,
    /// One way begins with the token; the other is empty, and the token can follow.
    FirstFollow,
}

/// Why a grammar cannot be rewritten.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A rule reaches itself behind symbols that can be empty. Each item stands before the rule of
    /// the next, the last before that of the first, and the first has such symbols before it.
    HiddenLeftRecursion(Vec<Item>),
    /// A rule derives itself alone, through items chained in the same way.
    Cycle(Vec<Item>),
    /// The rewritten rules outgrew the limit while this one was being rewritten.
    TooLarge(NonterminalId),
}

/// Builds the table for the useful part of `grammar`. An error lists at least one obstacle.
pub fn build(grammar: &Grammar) -> Result<Table, Vec<Obstacle>> {
    let usefulness = Usefulness::new(grammar);
    let components = recursion::left_recursive_components(grammar, &usefulness)?;
    let too_large = |rules::TooLarge(nonterminal)| vec![Obstacle::TooLarge(nonterminal)];
    let rules = left_corner::transform(grammar, &usefulness, &components).map_err(too_large)?;
    let rules = factor::factor(grammar, &rules).map_err(too_large)?;
    let table_for = |watched: &TerminalSet| {
        let rules = specialise::specialise(grammar, &rules, watched).map_err(too_large)?;
        Ok(predict::fill(grammar, &rules))
    };
    let (table, refused) = table_for(&TerminalSet::new(grammar.terminal_count()))?;
    if refused.is_empty() {
        return Ok(table);
    }
    // FOLLOW mixes all the uses of a rule, but a declaration may only make the parser refuse a
    // token where that token can really come later.
    table_for(&refused).map(|(table, _)| table)
}
