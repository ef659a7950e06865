//! All the short sentences of a grammar that has few tokens.
//!
//! Such a grammar can be so ambiguous that nearly every sentence has a second tree, and then the
//! few that are lost hide from samples.

use std::collections::BTreeSet;

use crate::analysis::Usefulness;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};

/// The most terminals, beside the end, for which a census is taken.
pub const MOST_TOKENS: usize = 6;
const LONGEST: usize = 9;
const MOST_STEPS: usize = 200_000;
const BITS_PER_TOKEN: usize = 3;

/// Sentences of one length, each as the digits of a number.
type Packed = BTreeSet<u32>;

pub struct Census {
    /// By length and then by rule.
    known: Vec<Vec<Packed>>,
    steps: usize,
}

impl Census {
    pub fn new(grammar: &Grammar) -> Self {
        let (mut census, usefulness) =
            (Self { known: Vec::new(), steps: 0 }, Usefulness::new(grammar));
        while census.known.len() <= LONGEST && census.steps < MOST_STEPS {
            let (length, mut has_grown) = (census.known.len(), true);
            census.known.push(vec![Packed::new(); grammar.nonterminal_count()]);
            while std::mem::take(&mut has_grown) {
                for production in usefulness.productions().map(|id| &grammar[id]) {
                    for text in census.texts(grammar, &production.rhs, length) {
                        has_grown |= census.known[length][production.lhs.index()].insert(text);
                    }
                }
            }
        }
        census
    }

    /// Whether it had the steps to find them all.
    pub fn is_whole(&self) -> bool {
        self.steps < MOST_STEPS
    }

    /// Those of a rule, the shortest first.
    pub fn sentences(&self, rule: NonterminalId) -> impl Iterator<Item = Vec<TerminalId>> {
        self.known.iter().enumerate().flat_map(move |(length, rules)| {
            rules[rule.index()].iter().map(move |&text| {
                let digit =
                    |place| (text as usize >> (BITS_PER_TOKEN * place)) % (1 << BITS_PER_TOKEN);
                (0..length).rev().map(|place| TerminalId::new(digit(place))).collect()
            })
        })
    }

    /// What `symbols` are so far known to derive in `length` tokens.
    fn texts(&mut self, grammar: &Grammar, symbols: &[Symbol], length: usize) -> Packed {
        let mut heads = vec![Packed::new(); length + 1];
        heads[0].insert(0);
        for (index, &symbol) in symbols.iter().enumerate() {
            let mut longer = vec![Packed::new(); length + 1];
            let token = symbol.terminal().filter(|&it| grammar[it].is_spellable());
            let token = Packed::from_iter(token.map(|token| token.index() as u32));
            for (own, head) in
                (0..=length).flat_map(|own| (0..=length - own).map(move |head| (own, head)))
            {
                let tails = match symbol {
                    _ if index + 1 == symbols.len() && head + own < length => continue,
                    Symbol::Nonterminal(rule) => &self.known[own][rule.index()],
                    Symbol::Terminal(_) if own == 1 => &token,
                    Symbol::Terminal(_) => continue,
                };
                self.steps += 1 + heads[head].len() * tails.len();
                if self.steps >= MOST_STEPS {
                    return Packed::new();
                }
                for start in &heads[head] {
                    longer[head + own]
                        .extend(tails.iter().map(|it| start << (BITS_PER_TOKEN * own) | it));
                }
            }
            heads = longer;
        }
        heads.swap_remove(length)
    }
}
