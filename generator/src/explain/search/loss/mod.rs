//! Tells whether a change to a parser makes it reject an input that it accepted.
//!
//! Both parsers take every choice of their open conflicts. `proof` shows that nothing is lost where
//! it can. Otherwise `sampler` writes sentences through each action that the change drops, `census`
//! adds all short ones where tokens are few, and `recogniser` runs both tables on them.

mod census;
mod proof;
mod recogniser;
mod sampler;

pub use proof::accepts_all;
pub use recogniser::Recogniser;

use std::collections::{BTreeSet, HashSet};

use super::automaton::Automaton;
use crate::analysis::Sets;
use crate::explain::Sentence;
use crate::explain::clash::{augmented_item, reading_items};
use crate::grammar::{Grammar, Item, Symbol, TerminalId};
use crate::lr::{self, Action, StateId};
use census::Census;
use sampler::Sampler;

/// The steps for writing the sentences for one change. Running them may take a few times as many.
const STEPS_TO_SAMPLE: usize = 40_000;
const STEPS_FOR_A_GLANCE: usize = 3_000;
const RUNNING_PER_WRITING: usize = 3;
const STEPS_PER_SENTENCE: usize = 10;
const STEPS_FOR_CENSUS: usize = 300_000;
/// After so many in all, no search begins.
const ALL_STEPS: usize = 400_000;
/// A search that cannot run all its sentences of up to so many tokens has shown nothing.
const SHORT: usize = 12;

pub enum Loss {
    /// Proved.
    Nothing,
    NotFound,
    /// The search ran out of steps too early.
    Unknown,
    Input(Sentence),
}

/// What a parser does in a state before a token: it ends the item, or reads on in it.
#[derive(Clone, Copy)]
pub struct Step {
    pub state: StateId,
    pub token: TerminalId,
    pub item: Item,
}

/// A start state and the tokens of a sentence.
type Input = (StateId, Vec<TerminalId>);

#[derive(Clone, Copy)]
pub enum Effort {
    /// For a remark, which says nothing if no input is found.
    Glance,
    Whole,
}

pub struct Losses<'a> {
    /// The augmented one.
    grammar: &'a Grammar,
    before: Recogniser<'a>,
    sampler: Option<Sampler<'a>>,
    census: Option<Census>,
    steps: usize,
}

impl<'a> Losses<'a> {
    /// `grammar` is the augmented form of the one that `table` was built for.
    pub fn new(grammar: &'a Grammar, table: &'a lr::Table) -> Self {
        Self {
            grammar,
            before: Recogniser::new(grammar, table, grammar),
            sampler: None,
            census: None,
            steps: 0,
        }
    }

    /// Whether there are steps for another whole search.
    pub fn can_search(&self) -> bool {
        self.steps < ALL_STEPS
    }

    /// The steps that `after` lacks, if it has the same productions.
    pub fn dropped(&self, after: &Recogniser) -> Vec<Step> {
        let reduced = |action| if let Action::Reduce(id) = action { Some(id) } else { None };
        let mut dropped = HashSet::new();
        for state in after.table.states() {
            for (token, _) in after.table.contested_cells(state) {
                let kept = after.actions(state, token);
                let lost = after.table.competing_actions(state, token).into_iter();
                let lost = lost.filter(|action| !kept.contains(action));
                dropped.extend(lost.map(|it| (&after.table[state].kernel, token, reduced(it))));
            }
        }
        self.contested(|state, token, action| {
            let kernel = &self.before.table[state].kernel;
            after.own(token).is_some_and(|it| dropped.contains(&(kernel, it, reduced(action))))
        })
    }

    /// The steps for the actions that compete in a cell and are `wanted`.
    pub fn contested(&self, wanted: impl Fn(StateId, TerminalId, Action) -> bool) -> Vec<Step> {
        let (table, mut steps) = (self.before.table, Vec::new());
        for state in table.states() {
            for (token, _) in table.contested_cells(state) {
                let actions = self.before.actions(state, token).into_iter();
                for action in actions.filter(|&action| wanted(state, token, action)) {
                    let items = match action {
                        Action::Reduce(id) => vec![Item::end_of(id, self.grammar)],
                        _ => reading_items(self.grammar, table, state, token),
                    };
                    steps.extend(items.into_iter().map(|item| Step { state, token, item }));
                }
            }
        }
        steps
    }

    /// Looks for an input that `after` rejects, above all among those that take one of `steps`.
    pub fn search(&mut self, steps: &[Step], after: &Recogniser, effort: Effort) -> Loss {
        let writing = match effort {
            Effort::Glance => STEPS_FOR_A_GLANCE,
            Effort::Whole => STEPS_TO_SAMPLE,
        };
        let samples = self.sample(steps, writing);
        let loss = self.run(samples, after, RUNNING_PER_WRITING * writing);
        let has_few_tokens = self.grammar.terminal_count() <= 1 + census::MOST_TOKENS;
        if !matches!((&loss, effort, has_few_tokens), (Loss::NotFound, Effort::Whole, true)) {
            return loss;
        }
        let census = self.census.get_or_insert_with(|| Census::new(self.grammar));
        let (mut inputs, is_whole) = (Vec::new(), census.is_whole());
        for (position, &whole) in
            self.grammar.alternatives(self.grammar.starts()[0]).iter().enumerate()
        {
            let rule = self.grammar[whole].rhs[0].nonterminal();
            let sentences = rule.into_iter().flat_map(|rule| census.sentences(rule));
            inputs.extend(sentences.map(|tokens| (self.before.table.start(position), tokens)));
        }
        match self.run(inputs, after, STEPS_FOR_CENSUS) {
            Loss::NotFound if !is_whole => Loss::Unknown,
            loss => loss,
        }
    }

    fn sample(&mut self, steps: &[Step], most_steps: usize) -> Vec<Input> {
        let (grammar, table, end) = (self.grammar, self.before.table, self.steps + most_steps);
        let sampler =
            self.sampler.get_or_insert_with(|| Sampler::new(Automaton::new(grammar, table)));
        let (mut order, mut samples) = (Vec::from_iter(0..steps.len()), BTreeSet::new());
        // Where there is no time for all, those that are tried should not be neighbours.
        order.sort_by_key(|&index| (index as u32).reverse_bits());
        for (round, &index) in order.iter().cycle().enumerate() {
            if self.steps >= end {
                break;
            }
            samples
                .extend(sampler.sentence(steps[index], [4, 2, 1, 3, 1][round / order.len() % 5]));
            self.steps += STEPS_PER_SENTENCE + sampler.steps;
        }
        Vec::from_iter(samples)
    }

    /// The shortest go first: they are the cheapest, and the best to show.
    fn run(&mut self, mut inputs: Vec<Input>, after: &Recogniser, most_steps: usize) -> Loss {
        inputs.sort_by_key(|(_, tokens)| tokens.len());
        let end = self.steps + most_steps;
        for (start, tokens) in inputs {
            if self.steps >= end {
                return if tokens.len() <= SHORT { Loss::Unknown } else { Loss::NotFound };
            }
            let whole = augmented_item(self.grammar, self.before.table[start].kernel[0]);
            if after.accepts(start, &tokens, &mut self.steps) == Some(false)
                && self.before.accepts(start, &tokens, &mut self.steps) == Some(true)
                && let Symbol::Nonterminal(start) = whole.rest(self.grammar)[0]
            {
                return Loss::Input(Sentence { start, tokens, mark: 0 });
            }
        }
        Loss::NotFound
    }
}

fn can_begin(sets: &Sets, symbols: &[Symbol], token: TerminalId) -> bool {
    for &symbol in symbols {
        match symbol {
            Symbol::Terminal(first) => return first == token,
            Symbol::Nonterminal(rule) if sets.first(rule).contains(token) => return true,
            _ if sets.is_nullable(symbol) => {}
            _ => break,
        }
    }
    false
}
