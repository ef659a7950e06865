//! The predict table of a grammar as written, as textbooks fill it.

use std::collections::BTreeMap;

use crate::analysis::Sets;
use crate::grammar::{Grammar, ProductionId, TerminalId};

/// By nonterminal, the productions that each token predicts. Two in a cell are a conflict.
pub fn textbook_table(grammar: &Grammar) -> Vec<BTreeMap<TerminalId, Vec<ProductionId>>> {
    let sets = Sets::as_written(grammar);
    let mut rows = vec![BTreeMap::<_, Vec<_>>::new(); grammar.nonterminal_count()];
    for id in grammar.productions() {
        let lhs = grammar[id].lhs;
        let (mut tokens, is_nullable) = sets.first_of(&grammar[id].rhs);
        if is_nullable {
            tokens.union_with(sets.follow(lhs));
        }
        tokens.iter().for_each(|token| rows[lhs.index()].entry(token).or_default().push(id));
    }
    rows
}
