//! Which rules can take part in a parse.

use super::Shortest;
use crate::grammar::{Grammar, NonterminalId, ProductionId};

#[derive(Clone, Debug)]
pub struct Usefulness {
    productive: Vec<bool>,
    useful_nonterminals: Vec<bool>,
    useful_productions: Vec<bool>,
}

impl Usefulness {
    pub fn new(grammar: &Grammar) -> Self {
        let shortest = Shortest::new(grammar);
        let productive: Vec<_> =
            grammar.nonterminals().map(|id| shortest.length(id).is_some()).collect();
        let mut useful_nonterminals = vec![false; grammar.nonterminal_count()];
        let mut useful_productions = vec![false; grammar.production_count()];
        let mut pending = grammar.starts().to_vec();
        while let Some(nonterminal) = pending.pop() {
            let index = nonterminal.index();
            if !productive[index] || std::mem::replace(&mut useful_nonterminals[index], true) {
                continue;
            }
            for &id in grammar.alternatives(nonterminal) {
                let used = grammar[id].rhs.iter().filter_map(|symbol| symbol.nonterminal());
                if used.clone().all(|used| productive[used.index()]) {
                    useful_productions[id.index()] = true;
                    pending.extend(used);
                }
            }
        }
        Self { productive, useful_nonterminals, useful_productions }
    }

    /// Whether it derives some sentence.
    pub fn is_productive(&self, nonterminal: NonterminalId) -> bool {
        self.productive[nonterminal.index()]
    }

    /// Whether it stands in the derivation of some sentence from a start rule.
    pub fn keeps_nonterminal(&self, nonterminal: NonterminalId) -> bool {
        self.useful_nonterminals[nonterminal.index()]
    }

    pub fn keeps_production(&self, production: ProductionId) -> bool {
        self.useful_productions[production.index()]
    }

    /// The nonterminals that it keeps, ascending.
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> {
        let all = (0..self.useful_nonterminals.len()).map(NonterminalId::new);
        all.filter(|&id| self.keeps_nonterminal(id))
    }

    /// The productions that it keeps, ascending.
    pub fn productions(&self) -> impl Iterator<Item = ProductionId> {
        let all = (0..self.useful_productions.len()).map(ProductionId::new);
        all.filter(|&id| self.keeps_production(id))
    }
}
