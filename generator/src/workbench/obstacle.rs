//! The features of a grammar that keep it out of a class, or away from a parsing method.

use crate::analysis::{Corners, Usefulness};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

/// A reason, in one line, and the productions that it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Obstacle {
    pub reason: String,
    pub productions: Vec<ProductionId>,
}

impl Obstacle {
    /// The reason is `what`, a colon and the productions.
    pub fn listing(grammar: &Grammar, what: &str, productions: Vec<ProductionId>) -> Self {
        let spelt = productions.iter().map(|&id| format!("`{}`", grammar.spell_production(id)));
        Self { reason: format!("{what}: {}", spelt.collect::<Vec<_>>().join(", ")), productions }
    }

    /// An error whose message is `consequence` and the reason.
    pub fn diagnostic(&self, grammar: &Grammar, consequence: &str) -> Diagnostic {
        let error = Diagnostic::error(format!("{consequence}: {}", self.reason));
        self.productions.iter().fold(error, |error, &id| error.at(grammar[id].origin.span))
    }
}

pub fn useful_productions(grammar: &Grammar) -> Vec<ProductionId> {
    Usefulness::new(grammar).productions().collect()
}

/// Whether it is the `x+ -> x+ x` of an EBNF repetition, which top-down methods run as a loop.
pub fn is_repetition(grammar: &Grammar, id: ProductionId) -> bool {
    let production = &grammar[id];
    grammar[production.lhs].is_helper
        && production.rhs.first() == Some(&Symbol::Nonterminal(production.lhs))
}

/// A rule that can begin with itself, through `productions` alone.
pub fn left_recursion(grammar: &Grammar, productions: &[ProductionId]) -> Option<Obstacle> {
    first_loop(grammar, &Corners::left(grammar, productions.iter().copied()), "is left-recursive")
}

/// A rule that derives itself alone, through `productions` alone.
pub fn cycle(grammar: &Grammar, productions: &[ProductionId]) -> Option<Obstacle> {
    first_loop(grammar, &Corners::whole(grammar, productions.iter().copied()), "derives itself")
}

fn first_loop(grammar: &Grammar, corners: &Corners, fault: &str) -> Option<Obstacle> {
    let found: Vec<_> = corners.loops(grammar).next()?.iter().map(|item| item.production).collect();
    let name = &grammar[grammar[found[0]].lhs].name;
    Some(Obstacle::listing(grammar, &format!("`{name}` {fault}"), found))
}

/// An empty production, other than that of a start rule which no right side uses.
pub fn empty_production(grammar: &Grammar, productions: &[ProductionId]) -> Option<Obstacle> {
    let is_used = |rule: NonterminalId| {
        productions.iter().any(|&id| grammar[id].rhs.contains(&Symbol::Nonterminal(rule)))
    };
    let &empty =
        productions.iter().find(|&&id| grammar[id].rhs.is_empty() && is_used(grammar[id].lhs))?;
    Some(Obstacle::listing(grammar, "a production is empty", vec![empty]))
}
