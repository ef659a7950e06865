//! The features of a grammar that keep it out of a class, or away from a parsing method.

use std::collections::VecDeque;

use crate::analysis::{Usefulness, components, nullable};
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
    let usefulness = Usefulness::new(grammar);
    grammar.productions().filter(|&id| usefulness.keeps_production(id)).collect()
}

/// Whether it is the `x+ -> x+ x` of an EBNF repetition, which top-down methods run as a loop.
pub fn is_repetition(grammar: &Grammar, id: ProductionId) -> bool {
    let production = &grammar[id];
    grammar[production.lhs].is_helper
        && production.rhs.first() == Some(&Symbol::Nonterminal(production.lhs))
}

/// A rule that can begin with itself, through `productions` alone.
pub fn left_recursion(grammar: &Grammar, productions: &[ProductionId]) -> Option<Obstacle> {
    let found = Corners::new(grammar, productions, false).find_loop()?;
    let name = &grammar[grammar[found[0]].lhs].name;
    Some(Obstacle::listing(grammar, &format!("`{name}` is left-recursive"), found))
}

/// A rule that derives itself alone, through `productions` alone.
pub fn cycle(grammar: &Grammar, productions: &[ProductionId]) -> Option<Obstacle> {
    let found = Corners::new(grammar, productions, true).find_loop()?;
    let name = &grammar[grammar[found[0]].lhs].name;
    Some(Obstacle::listing(grammar, &format!("`{name}` derives itself"), found))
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

/// By rule, the rules that it can begin with, and through which production.
struct Corners<'g> {
    grammar: &'g Grammar,
    edges: Vec<Vec<(usize, ProductionId)>>,
}

impl<'g> Corners<'g> {
    /// With `alone`, only the rules after which the rest of the production can be empty.
    fn new(grammar: &'g Grammar, productions: &[ProductionId], alone: bool) -> Self {
        let nullable = nullable(grammar);
        let is_empty =
            |symbol: &Symbol| symbol.nonterminal().is_some_and(|id| nullable[id.index()]);
        let mut edges = vec![Vec::new(); grammar.nonterminal_count()];
        for &id in productions {
            let rhs = &grammar[id].rhs;
            let from = rhs.iter().rposition(|symbol| alone && !is_empty(symbol)).unwrap_or(0);
            let to = rhs.iter().position(|symbol| !is_empty(symbol)).map_or(rhs.len(), |at| at + 1);
            let corners = rhs.iter().take(to).skip(from).filter_map(|symbol| symbol.nonterminal());
            edges[grammar[id].lhs.index()].extend(corners.map(|corner| (corner.index(), id)));
        }
        Self { grammar, edges }
    }

    /// A shortest loop through the first rule that lies on one.
    fn find_loop(&self) -> Option<Vec<ProductionId>> {
        let targets: Vec<Vec<_>> =
            self.edges.iter().map(|edges| edges.iter().map(|edge| edge.0).collect()).collect();
        let loops =
            |members: &Vec<usize>| members.len() > 1 || targets[members[0]].contains(&members[0]);
        let home = components(&targets).into_iter().filter(loops).flatten().min()?;
        let mut reached_by = vec![None; self.edges.len()];
        let mut queue = VecDeque::from([home]);
        while let Some(rule) = queue.pop_front() {
            for &(target, production) in &self.edges[rule] {
                if reached_by[target].is_none() {
                    reached_by[target] = Some(production);
                    queue.push_back(target);
                }
            }
        }
        let before = |&id: &ProductionId| {
            Some(self.grammar[id].lhs.index())
                .filter(|&lhs| lhs != home)
                .and_then(|lhs| reached_by[lhs])
        };
        let mut found: Vec<_> = std::iter::successors(reached_by[home], before).collect();
        found.reverse();
        Some(found)
    }
}
