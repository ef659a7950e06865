//! Finds the alternative that breaks a grammar's layers of operators.
//!
//! An operand that is looser than the layer in which it stands makes conflicts in every layer
//! between the two, and those layers are not at fault.

use std::collections::HashMap;

use super::clash::Clash;
use super::reach::Reach;
use crate::analysis::Sets;
use crate::grammar::{Grammar, NonterminalId, Production, ProductionId, Symbol};

pub struct Layers<'a> {
    grammar: &'a Grammar,
    units: Reach,
    last_symbols: Reach,
    /// The productions whose first operand is too loose, each with that operand.
    loose: Vec<(ProductionId, NonterminalId)>,
    /// By an operator's left operand, its rule, and a rule that can end before it.
    open: HashMap<[NonterminalId; 3], Vec<ProductionId>>,
}

fn last_rule(production: &Production) -> Option<NonterminalId> {
    production.rhs.last()?.nonterminal()
}

/// The rule that a production ends with, or those that its last repetition does.
pub fn last_operands(grammar: &Grammar, production: &Production) -> Vec<NonterminalId> {
    match last_rule(production) {
        Some(helper) if grammar[helper].is_helper => {
            grammar.alternatives(helper).iter().filter_map(|&id| last_rule(&grammar[id])).collect()
        }
        last => Vec::from_iter(last),
    }
}

impl<'a> Layers<'a> {
    pub fn new(grammar: &'a Grammar, clashes: &[Clash]) -> Self {
        let (units, last_symbols) = (Reach::units(grammar), Reach::along(grammar, <[_]>::last));
        let mut layers =
            Self { grammar, units, last_symbols, loose: Vec::new(), open: HashMap::new() };
        let suspects = grammar.productions().filter_map(|id| Some((id, layers.loose_operand(id)?)));
        let mut loose: Vec<_> = suspects.collect();
        if !loose.is_empty() {
            // Declarations may have settled all that one of them causes.
            let sets = Sets::as_written(grammar);
            loose.retain(|&(id, operand)| {
                let operators = sets.first_of(&grammar[id].rhs[1..]).0;
                let mut on_its_token = clashes.iter().filter(|it| operators.contains(it.token));
                on_its_token.any(|clash| layers.lies_between(clash, id, operand))
            });
        }
        layers.loose = loose;
        layers
    }

    /// Whether the production ends with an operand that can be such a production again.
    pub fn nests(&self, production: &Production) -> bool {
        production.rhs.len() > 1
            && last_rule(production).is_some_and(|last| self.units.leads(last, production.lhs))
    }

    /// The `sum` of `atom = sum "!"`, if an operator lies between the two layers.
    fn loose_operand(&self, id: ProductionId) -> Option<NonterminalId> {
        let Production { lhs, rhs, .. } = &self.grammar[id];
        let operand = rhs.first()?.nonterminal().filter(|rule| rhs.len() > 1 && rule != lhs)?;
        let rules = Some(self.units.from(operand)).filter(|rules| rules.contains(lhs))?;
        let mut others = rules.iter().flat_map(|&rule| self.grammar.alternatives(rule));
        others
            .any(|&other| self.grammar[other].rhs.len() > 1 && self.is_between(other, id, operand))
            .then_some(operand)
    }

    /// Whether `other` is within `operand`, and ends with a tighter layer that holds `loose`.
    fn is_between(&self, other: ProductionId, loose: ProductionId, operand: NonterminalId) -> bool {
        let holds = |last| {
            self.units.leads(last, self.grammar[loose].lhs) && !self.units.leads(last, operand)
        };
        self.units.leads(operand, self.grammar[other].lhs)
            && last_rule(&self.grammar[other]).is_some_and(holds)
    }

    fn lies_between(&self, clash: &Clash, loose: ProductionId, operand: NonterminalId) -> bool {
        let mut endings =
            clash.ways.iter().map(|way| way[0]).filter(|it| it.is_complete(self.grammar));
        endings.any(|it| it.production == loose || self.is_between(it.production, loose, operand))
    }

    /// The productions to blame that begin with too loose an operand.
    pub fn loose_starts(&self, clash: &Clash) -> Vec<ProductionId> {
        let blamed =
            self.loose.iter().filter(|&&(id, operand)| self.lies_between(clash, id, operand));
        blamed.map(|&(id, _)| id).collect()
    }

    /// The productions to blame that end with too loose an operand, as `atom = "fn" sum` does.
    pub fn open_ends(&mut self, clash: &Clash) -> Vec<ProductionId> {
        let (grammar, [first, second]) = (self.grammar, [0, 1].map(|way| clash.ways[way][0]));
        let ending = &grammar[second.production];
        if first.is_complete(grammar) || !second.is_complete(grammar) || self.nests(ending) {
            return Vec::new();
        }
        let Some(reader) = clash.continued.iter().find(|item| item.dot == 1) else {
            return Vec::new();
        };
        // In `atom ("*" atom)*` the repetition reads the operator.
        let reader = &grammar[reader.production];
        let reader = if grammar[reader.lhs].is_helper { ending } else { reader };
        let Some(&Symbol::Nonterminal(operand)) = reader.rhs.first() else { return Vec::new() };
        let is_open = |id: &ProductionId| {
            let is_looser = |last| {
                !self.units.leads(operand, last)
                    && [ending.lhs, reader.lhs].iter().all(|&it| self.last_symbols.leads(last, it))
            };
            grammar[*id].rhs.len() > 1
                && !grammar[grammar[*id].lhs].is_helper
                && last_operands(grammar, &grammar[*id]).into_iter().any(is_looser)
        };
        let found = self.open.entry([operand, reader.lhs, ending.lhs]).or_insert_with(|| {
            let within = self.units.from(operand).iter().flat_map(|&it| grammar.alternatives(it));
            within.copied().filter(is_open).collect()
        });
        found.clone()
    }
}
