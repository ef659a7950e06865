//! The tokens that can come next at each place in a production.

use crate::analysis::{Sets, TerminalSet, Usefulness};
use crate::grammar::{Grammar, ProductionId};

/// By production and dot, FIRST of what follows the dot, with FOLLOW where that can be empty.
/// A useless production has no dots.
pub fn viable_tokens(grammar: &Grammar) -> Vec<Vec<TerminalSet>> {
    let usefulness = Usefulness::new(grammar);
    let sets = Sets::of_useful(grammar, &usefulness);
    let by_dot = |id: ProductionId| {
        if !usefulness.keeps_production(id) {
            return Vec::new();
        }
        let mut viable = vec![sets.follow(grammar[id].lhs).clone()];
        for &symbol in grammar[id].rhs.iter().rev() {
            let (mut first, is_nullable) = sets.first_of(&[symbol]);
            if is_nullable {
                first.union_with(&viable[viable.len() - 1]);
            }
            viable.push(first);
        }
        viable.reverse();
        viable
    };
    grammar.productions().map(by_dot).collect()
}
