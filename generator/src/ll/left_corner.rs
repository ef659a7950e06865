//! Removes left recursion by the left-corner transform (Rosenkrantz and Lewis, 1970), applied only
//! inside each left-recursive component (Moore, 2000). The result does not depend on the order of
//! the rules, and for direct recursion it is the textbook's `A -> b A'`, `A' -> a A' | ε`.

use super::recursion::Components;
use super::rules::{Draft, MOST_STEPS, Rules, Sequence, Step, TooLarge, Traced, Worklist};
use crate::analysis::Usefulness;
use crate::grammar::{Grammar, Item, NonterminalId, ProductionId, Symbol};

/// What is left of `goal` once its left corner `found` has been read, or all of it for `None`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Remainder {
    goal: NonterminalId,
    found: Option<NonterminalId>,
}

impl Remainder {
    fn whole(goal: NonterminalId) -> Self {
        Self { goal, found: None }
    }
}

pub fn transform(
    grammar: &Grammar,
    usefulness: &Usefulness,
    components: &Components,
) -> Result<Rules, TooLarge> {
    let mut growing = vec![Vec::new(); grammar.nonterminal_count()];
    let mut seeds = vec![Vec::new(); grammar.nonterminal_count()];
    for id in grammar.productions().filter(|&id| usefulness.keeps_production(id)) {
        let lhs = grammar[id].lhs;
        match grammar[id].rhs.first() {
            Some(&Symbol::Nonterminal(corner)) if components.joins(lhs, corner) => {
                growing[corner.index()].push(id);
            }
            _ => seeds[lhs.index()].push(id),
        }
    }
    let transform = Transform { grammar, components, growing, seeds };
    let starts = grammar.starts().iter().map(|&start| Remainder::whole(start));
    Rules::generate(starts, MOST_STEPS, |remainder, worklist| transform.draft(remainder, worklist))
}

struct Transform<'a> {
    grammar: &'a Grammar,
    components: &'a Components,
    /// By rule, the productions of its component that begin with it.
    growing: Vec<Vec<ProductionId>>,
    /// By rule, its productions that do not begin with a rule of its component.
    seeds: Vec<Vec<ProductionId>>,
}

impl Transform<'_> {
    fn draft(&self, Remainder { goal, found }: Remainder, ids: &mut Worklist<Remainder>) -> Draft {
        let productions: Vec<_> = match found {
            Some(corner) => self.growing[corner.index()].iter().collect(),
            None => self.components.around(goal).flat_map(|id| &self.seeds[id.index()]).collect(),
        };
        let dot = usize::from(found.is_some());
        let mut alternatives: Vec<_> = productions
            .into_iter()
            .map(|&production| self.sequence(goal, Item { production, dot }, ids))
            .collect();
        if found == Some(goal) {
            alternatives.push(Vec::new());
        }
        let is_helper = self.components.around(goal).all(|id| self.grammar[id].is_helper);
        Draft { owner: goal, alternatives, is_helper }
    }

    /// The rest of a production, its marker, and what may grow from it on the way to `goal`.
    fn sequence(&self, goal: NonterminalId, from: Item, ids: &mut Worklist<Remainder>) -> Sequence {
        let (production, lhs) = (from.production, self.grammar[from.production].lhs);
        let steps = from.rest(self.grammar).iter().map(|&symbol| match symbol {
            Symbol::Terminal(terminal) => Step::Match(terminal),
            Symbol::Nonterminal(rule) => Step::Call(ids.id(Remainder::whole(rule))),
        });
        let mut sequence: Sequence = (steps.chain([Step::Reduce(production)]).zip(from.dot..))
            .map(|(step, dot)| Traced { step, items: vec![Item { production, dot }] })
            .collect();
        if !self.growing[lhs.index()].is_empty() {
            sequence.push(Traced::made_up(ids.id(Remainder { goal, found: Some(lhs) })));
        }
        sequence
    }
}
