//! Writes random sentences whose parse takes a given step, in ever other contexts.
//!
//! A sentence grows outwards from the step, through productions that the parser's stack allows. The
//! random numbers have a fixed seed.

use super::{Input, Step, can_begin};
use crate::explain::search::automaton::Automaton;
use crate::explain::search::completion::way_out;
use crate::explain::search::stacks::Stacks;
use crate::grammar::{Item, ProductionId, Symbol, TerminalId};

/// The work after which one sentence is given up.
const MOST_STEPS: usize = 2_000;
const STEPS_PER_WAY_OUT: usize = 8;
/// After so many tokens, every rule takes its shortest text.
const FREE_TOKENS: usize = 16;
/// The most productions that are put around a step at random, once its token has a place.
const MOST_CONTEXTS: usize = 4;

pub struct Sampler<'a> {
    automaton: Automaton<'a>,
    stacks: Stacks,
    /// By production, the length of its shortest text.
    lengths: Vec<usize>,
    random: u64,
    /// How much the current sentence shuns longer choices, and the tokens and steps it has used.
    thrift: usize,
    written: usize,
    pub steps: usize,
}

impl<'a> Sampler<'a> {
    pub fn new(automaton: Automaton<'a>) -> Self {
        let grammar = automaton.grammar;
        let length = |id: ProductionId| {
            let symbols = grammar[id].rhs.iter();
            symbols.fold(0usize, |sum, &symbol| sum.saturating_add(automaton.length(symbol)))
        };
        let lengths = grammar.productions().map(length).collect();
        Self {
            automaton,
            stacks: Stacks::default(),
            lengths,
            random: 1,
            thrift: 1,
            written: 0,
            steps: 0,
        }
    }

    /// Declarations may keep the parser from accepting it.
    pub fn sentence(&mut self, step: Step, thrift: usize) -> Option<Input> {
        (self.thrift, self.written, self.steps) = (thrift, 0, 0);
        let grammar = self.automaton.grammar;
        let (mut item, mut rest) = (step.item, step.item.rest(grammar));
        let mut states = self.stacks.set(vec![step.state])?;
        let (mut before, mut after, mut contexts) =
            (Vec::new(), Vec::new(), self.below(MOST_CONTEXTS + 1));
        let rule = loop {
            let is_optional = rest.iter().all(|&symbol| self.automaton.sets.is_nullable(symbol));
            if !after.is_empty() {
                self.write(rest, None, &mut after)?;
            } else if can_begin(&self.automaton.sets, rest, step.token)
                && (!is_optional || self.below(3) > 0)
            {
                self.write(rest, Some(step.token), &mut after)?;
            }
            before.extend(grammar[item.production].rhs[..item.dot].iter().rev());
            states = self.stacks.narrow(&self.automaton, &[], (0, states), item.dot)?.pop()?;
            let rule = grammar[item.production].lhs;
            if rule == grammar.starts()[0] || !after.is_empty() && contexts == 0 {
                break rule;
            }
            let parents = self.stacks.parents(&self.automaton, states, rule);
            let sets = &self.automaton.sets;
            let fits = |parent: Item| {
                let rest = &parent.rest(grammar)[1..];
                !after.is_empty()
                    || can_begin(sets, rest, step.token)
                    || rest.iter().all(|&symbol| sets.is_nullable(symbol))
                        && sets.follow(grammar[parent.production].lhs).contains(step.token)
            };
            let fitting = parents.iter().filter(|parent| fits(parent.0));
            let choices: Vec<_> =
                fitting.map(|&it| (it, self.lengths[it.0.production.index()])).collect();
            (item, states) = self.choose(&choices)?;
            rest = &item.rest(grammar)[1..];
            contexts -= usize::from(!after.is_empty() && grammar[item.production].rhs.len() > 1);
        };
        let bottom =
            self.stacks.states(states).iter().min_by_key(|&&it| self.automaton.distance(it));
        let stack = self.automaton.path_to(*bottom?);
        for item in way_out(&self.automaton, &stack, (stack.len() - 1, rule))? {
            before.extend(grammar[item.production].rhs[..item.dot].iter().rev());
            self.write(&item.rest(grammar)[1..], None, &mut after)?;
            self.steps += STEPS_PER_WAY_OUT;
        }
        before.reverse();
        let mut tokens = Vec::new();
        self.write(&before, None, &mut tokens)?;
        tokens.extend(&after[..after.len().checked_sub(1)?]);
        tokens.iter().all(|&token| grammar[token].is_spellable()).then_some((stack[0], tokens))
    }

    /// Adds a text of `symbols` to `tokens`, beginning with `first` if that is given.
    fn write(
        &mut self,
        symbols: &[Symbol],
        mut first: Option<TerminalId>,
        tokens: &mut Vec<TerminalId>,
    ) -> Option<()> {
        let grammar = self.automaton.grammar;
        let mut pending: Vec<_> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            self.steps += 1;
            let Automaton { sets, shortest, usefulness, .. } = &self.automaton;
            let production = match symbol {
                _ if self.steps > MOST_STEPS => return None,
                _ if first.is_some_and(|token| !can_begin(sets, &[symbol], token)) => continue,
                Symbol::Terminal(token) => {
                    tokens.push(token);
                    (first, self.written) = (None, self.written + 1);
                    continue;
                }
                Symbol::Nonterminal(rule)
                    if first.is_none() && self.written + pending.len() > FREE_TOKENS =>
                {
                    shortest.production(rule)?
                }
                Symbol::Nonterminal(rule) => {
                    let fitting = grammar.alternatives(rule).iter().filter(|&&id| {
                        usefulness.keeps_production(id)
                            && first.is_none_or(|token| can_begin(sets, &grammar[id].rhs, token))
                    });
                    let choices: Vec<_> =
                        fitting.map(|&id| (id, self.lengths[id.index()])).collect();
                    self.choose(&choices)?
                }
            };
            pending.extend(grammar[production].rhs.iter().rev());
        }
        Some(())
    }

    /// One of `choices`, which come with their lengths. The shortest are the likeliest.
    fn choose<T: Copy>(&mut self, choices: &[(T, usize)]) -> Option<T> {
        self.steps += 1 + choices.len() / 4;
        let least =
            choices.iter().map(|choice| choice.1).min().filter(|_| self.steps <= MOST_STEPS)?;
        let thrift = self.thrift;
        let weight = |length: usize| (1usize << 12) >> ((length - least).min(3) * thrift);
        let mut lot = self.below(choices.iter().map(|choice| weight(choice.1)).sum());
        let drawn = choices
            .iter()
            .find(|choice| lot.checked_sub(weight(choice.1)).map(|rest| lot = rest).is_none());
        drawn.map(|choice| choice.0)
    }

    /// By the linear congruential generator of Knuth's MMIX.
    fn below(&mut self, end: usize) -> usize {
        self.random =
            self.random.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.random >> 33) as usize % end
    }
}
