//! Random sentences of a grammar, the same for the same seed on every machine.

mod lines;
mod random;
mod spelling;

use crate::analysis::Shortest;
use crate::diagnostic::Diagnostic;
use crate::grammar::{
    Grammar, NonterminalId, ProductionId, Specification, Symbol, TerminalId, TerminalKind,
};
use random::Random;
use spelling::Speller;

/// How many sentences are tried for each one that is wanted.
const ATTEMPTS: usize = 500;
/// A grammar whose shortest sentence is longer is refused.
const LONGEST_MINIMUM: usize = 1_000_000;

pub struct Sampler<'a> {
    grammar: &'a Grammar,
    start: NonterminalId,
    shortest: Shortest,
    /// By production, the length of its shortest sentence, which saturates if it has none.
    lengths: Vec<usize>,
    speller: Speller<'a>,
    random: Random,
}

/// A node of the tree that is being grown.
enum Node {
    Leaf(Symbol),
    Expanded(std::ops::Range<usize>),
}

impl<'a> Sampler<'a> {
    pub fn new(
        specification: &'a Specification,
        start: NonterminalId,
        seed: u64,
    ) -> Result<Self, Diagnostic> {
        let grammar = &specification.grammar;
        // No text can be written for `error`, or for the end where a yacc rule names it.
        let weight = |id: TerminalId| match grammar[id].kind {
            TerminalKind::End | TerminalKind::Error => usize::MAX,
            _ => 1,
        };
        let shortest = Shortest::weighted(grammar, weight);
        let length = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => weight(terminal),
            Symbol::Nonterminal(rule) => shortest.length(rule).unwrap_or(usize::MAX),
        };
        if length(&Symbol::Nonterminal(start)) > LONGEST_MINIMUM {
            let name = &grammar[start].name;
            let message =
                format!("`{name}` derives no sentence of at most {LONGEST_MINIMUM} tokens");
            return Err(Diagnostic::error(message).at(grammar[start].span));
        }
        let sum =
            |id: ProductionId| grammar[id].rhs.iter().map(length).fold(0, usize::saturating_add);
        let lengths = grammar.productions().map(sum).collect();
        let speller = Speller::new(specification);
        Ok(Self { grammar, start, shortest, lengths, speller, random: Random::new(seed) })
    }

    /// The text of a sentence of at most `most_tokens` tokens, or of a shortest one if that is
    /// longer. Random token texts may run together or hit a keyword, and precedence may forbid a
    /// sentence, so `accepts` has the last word.
    pub fn sample(
        &mut self,
        most_tokens: usize,
        mut accepts: impl FnMut(&str, &[TerminalId]) -> bool,
    ) -> Option<String> {
        (0..ATTEMPTS).find_map(|attempt| {
            // The longer a sentence, the likelier it is to hold something that is refused.
            let slack = most_tokens.saturating_sub(self.minimum(self.start)) >> (attempt / 25);
            let slack = self.random.below(slack.saturating_add(1));
            let sentence = self.sentence(slack);
            let mut texts = self.speller.spellings(&sentence, &mut self.random).into_iter();
            texts.find(|text| accepts(text, &sentence))
        })
    }

    fn minimum(&self, rule: NonterminalId) -> usize {
        self.shortest.length(rule).unwrap_or(usize::MAX)
    }

    /// Expands rules in random order, so that neither end of the sentence gets all the `slack`:
    /// the tokens that it may have beyond the fewest.
    fn sentence(&mut self, mut slack: usize) -> Vec<TerminalId> {
        let mut nodes = vec![Node::Leaf(Symbol::Nonterminal(self.start))];
        let mut open = vec![(0, self.start)];
        // Empty and unit productions use no slack, and could be chosen for ever.
        let mut free_choices =
            slack.saturating_add(self.minimum(self.start) + 1).saturating_mul(50);
        while !open.is_empty() {
            let (index, rule) = open.swap_remove(self.random.below(open.len()));
            let production = match free_choices {
                0 if self.minimum(rule) == 0 => continue,
                0 => self.shortest.production(rule).expect("only productive rules are opened"),
                _ => self.choose(rule, slack, open.len()),
            };
            free_choices = free_choices.saturating_sub(1);
            slack -= self.lengths[production.index()] - self.minimum(rule);
            let first = nodes.len();
            for &symbol in &self.grammar[production].rhs {
                open.extend(symbol.nonterminal().map(|inner| (nodes.len(), inner)));
                nodes.push(Node::Leaf(symbol));
            }
            nodes[index] = Node::Expanded(first..nodes.len());
        }
        leaves(&nodes)
    }

    /// A production that fits. While few rules are open, it leans to those that keep the tree alive.
    fn choose(&mut self, rule: NonterminalId, slack: usize, open: usize) -> ProductionId {
        let (grammar, room) =
            (self.grammar, self.minimum(rule).saturating_add(slack).min(usize::MAX - 1));
        let fitting =
            grammar.alternatives(rule).iter().filter(|id| self.lengths[id.index()] <= room);
        let fitting: Vec<_> = fitting.copied().collect();
        let draws = if open < 2 { 3 } else { 1 };
        let drawn = (0..draws).map(|_| *self.random.pick(&fitting));
        let rules =
            |&id: &ProductionId| grammar[id].rhs.iter().filter_map(|s| s.nonterminal()).count();
        drawn.max_by_key(rules).expect("at least one draw")
    }
}

fn leaves(nodes: &[Node]) -> Vec<TerminalId> {
    let (mut sentence, mut pending) = (Vec::new(), vec![0]);
    while let Some(index) = pending.pop() {
        match &nodes[index] {
            Node::Leaf(symbol) => sentence.extend(symbol.terminal()),
            Node::Expanded(children) => pending.extend(children.clone().rev()),
        }
    }
    sentence
}
