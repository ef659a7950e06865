//! Earley's algorithm (1970), for any grammar. It knows nothing of precedence declarations.
//!
//! An item enters a set only if the next token can follow its dot, which keeps the usual
//! right-recursive lists linear. Traces and error reports use the sets without that filter.

use std::collections::BTreeMap;

use super::forest::{Forest, Link, NodeId};
use super::viable::viable_tokens;
use super::{Parses, Trace};
use crate::analysis::TerminalSet;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::workbench::{Exhausted, Work, spell_item};

/// Where an input stops being the start of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The index of the token, or the input's length for its end.
    pub position: usize,
    /// Exactly the terminals that could stand there, ascending; the end is one of them.
    pub expected: Vec<TerminalId>,
}

pub struct Earley<'g> {
    grammar: &'g Grammar,
    start: NonterminalId,
    viable: Vec<Vec<TerminalSet>>,
    /// The tokens of the input that can also be read as another terminal.
    rivals: BTreeMap<TerminalId, TerminalId>,
}

impl<'g> Earley<'g> {
    pub fn new(grammar: &'g Grammar, start: NonterminalId) -> Self {
        let viable = viable_tokens(&grammar.with_start(start));
        Self { grammar, start, viable, rivals: BTreeMap::new() }
    }

    pub fn with_rivals(self, rivals: BTreeMap<TerminalId, TerminalId>) -> Self {
        Self { rivals, ..self }
    }

    pub fn rival(&self, token: TerminalId) -> Option<TerminalId> {
        self.rivals.get(&token).copied()
    }

    /// For tests that use this as their oracle.
    #[cfg(test)]
    pub fn parse(&self, input: &[TerminalId]) -> Result<Parses, Rejection> {
        self.run(input, &mut Work::new(u64::MAX), &mut Trace::off()).expect("no limit")
    }

    pub fn run(
        &self,
        input: &[TerminalId],
        work: &mut Work,
        trace: &mut Trace,
    ) -> Result<Result<Parses, Rejection>, Exhausted> {
        trace.set_columns(["set", "item", "origin", "by"]);
        let mut chart = Chart::new(self, work);
        for position in 0..=input.len() {
            let token = input.get(position).copied();
            chart.fill(Some(token.unwrap_or(TerminalId::END)).filter(|_| !trace.is_on()))?;
            chart.record(trace);
            match (token, chart.root()) {
                (None, Some(root)) => {
                    chart.forest.close_batch();
                    return Ok(Ok(chart.forest.parses(root, chart.work)?));
                }
                (Some(token), _) if chart.scan(token) => {}
                _ => return Ok(Err(Rejection { position, expected: chart.expected()? })),
            }
        }
        unreachable!("the end of the input is accepted or rejected")
    }

    /// Follows an input as it is read, to tell the lexer what can come next.
    pub fn prefix<'a>(&'a self, work: &'a mut Work) -> Prefix<'a> {
        Prefix { chart: Chart::new(self, work), unread: Vec::new(), next: None, state: Ok(true) }
    }
}

/// The tokens so far. They are parsed only when something is asked.
pub struct Prefix<'a> {
    chart: Chart<'a>,
    unread: Vec<TerminalId>,
    /// What can follow, once that is known.
    next: Option<Vec<TerminalId>>,
    /// Whether they start a sentence.
    pub state: Result<bool, Exhausted>,
}

impl Prefix<'_> {
    pub fn push(&mut self, token: TerminalId) {
        // The set for any token is there already.
        match self.next.take() {
            Some(_) if self.state == Ok(true) => self.state = Ok(self.chart.scan(token)),
            _ => self.unread.push(token),
        }
    }

    /// The terminals that can come next, ascending; `None` after a wrong token or too much work.
    pub fn next(&mut self) -> Option<&[TerminalId]> {
        if self.next.is_none() && self.state == Ok(true) {
            self.state = self.catch_up();
        }
        self.next.as_deref()
    }

    fn catch_up(&mut self) -> Result<bool, Exhausted> {
        for token in std::mem::take(&mut self.unread) {
            self.chart.fill(Some(token))?;
            if !self.chart.scan(token) {
                return Ok(false);
            }
        }
        self.next = Some(self.chart.expected()?);
        Ok(true)
    }
}

#[derive(Clone, Copy)]
struct Item {
    production: ProductionId,
    dot: u32,
    /// The index of the prediction that it stems from, which knows its origin.
    prediction: u32,
    /// Its index in [`Chart::latest`]. Moving the dot adds 1.
    slot: u32,
    node: NodeId,
}

/// A nonterminal that is wanted from some position on.
struct Prediction {
    origin: usize,
    waiting: Vec<Item>,
    /// The node of its latest completion.
    completed: NodeId,
}

/// The current Earley set, and what later sets need of the earlier ones.
struct Chart<'a> {
    earley: &'a Earley<'a>,
    work: &'a mut Work,
    forest: Forest,
    position: usize,
    lookahead: Option<TerminalId>,
    /// That of the lookahead.
    rival: Option<TerminalId>,
    /// The items that read the last token, with their dots not yet moved.
    scanned: Vec<Item>,
    items: Vec<Item>,
    predictions: Vec<Prediction>,
    /// By nonterminal, the index of its latest prediction.
    predicted: Vec<Option<usize>>,
    /// By production, origin and dot, the latest node. Sets find duplicates here without hashing.
    latest: Vec<NodeId>,
    /// The start rule's prediction at position 0.
    root_prediction: usize,
}

impl<'a> Chart<'a> {
    fn new(earley: &'a Earley<'a>, work: &'a mut Work) -> Self {
        Self {
            earley,
            work,
            forest: Forest::new(),
            position: 0,
            lookahead: None,
            rival: None,
            scanned: Vec::new(),
            items: Vec::new(),
            predictions: Vec::new(),
            predicted: Vec::new(),
            latest: Vec::new(),
            root_prediction: 0,
        }
    }

    /// Builds the set at the current position, afresh if it has been built before.
    fn fill(&mut self, lookahead: Option<TerminalId>) -> Result<(), Exhausted> {
        self.lookahead = lookahead;
        self.rival = lookahead.and_then(|token| self.earley.rival(token));
        self.items.clear();
        if self.position == 0 {
            self.predicted = vec![None; self.earley.grammar.nonterminal_count()];
            self.root_prediction = self.predict(self.earley.start)?;
        }
        for index in 0..self.scanned.len() {
            self.advance(self.scanned[index], NodeId::LEAF)?;
        }
        let mut done = 0;
        while let Some(&item) = self.items.get(done) {
            match self.next(item) {
                Some(Symbol::Terminal(_)) => {}
                Some(Symbol::Nonterminal(wanted)) => self.wait(item, wanted)?,
                None => self.complete(item)?,
            }
            done += 1;
        }
        Ok(())
    }

    fn next(&self, item: Item) -> Option<Symbol> {
        self.earley.grammar[item.production].rhs.get(item.dot as usize).copied()
    }

    fn is_viable(&self, production: ProductionId, dot: u32) -> bool {
        let viable = self.earley.viable[production.index()].get(dot as usize);
        viable.is_some_and(|set| {
            self.lookahead.is_none_or(|token| set.contains(token))
                || self.rival.is_some_and(|rival| set.contains(rival))
        })
    }

    fn predict(&mut self, wanted: NonterminalId) -> Result<usize, Exhausted> {
        let known = self.predicted[wanted.index()];
        if let Some(index) = known.filter(|&index| self.predictions[index].origin == self.position)
        {
            return Ok(index);
        }
        let (index, origin) = (self.predictions.len(), self.position);
        self.predictions.push(Prediction { origin, waiting: Vec::new(), completed: NodeId::LEAF });
        self.predicted[wanted.index()] = Some(index);
        for &production in self.earley.grammar.alternatives(wanted) {
            if self.is_viable(production, 0) {
                let (slot, length) = (self.latest.len(), self.earley.grammar[production].rhs.len());
                self.work.spend(1 + length)?;
                self.latest.resize(slot + length + 1, NodeId::LEAF);
                let (prediction, slot) = (index as u32, slot as u32);
                self.items.push(Item { production, dot: 0, prediction, slot, node: NodeId::LEAF });
            }
        }
        Ok(index)
    }

    fn wait(&mut self, item: Item, wanted: NonterminalId) -> Result<(), Exhausted> {
        let index = self.predict(wanted)?;
        let Prediction { waiting, completed, .. } = &mut self.predictions[index];
        waiting.push(item);
        match *completed {
            NodeId::LEAF => Ok(()),
            // It was completed, as empty, before this item came.
            completed => self.advance(item, completed),
        }
    }

    fn complete(&mut self, item: Item) -> Result<(), Exhausted> {
        let link = Link { left: item.node, production: Some(item.production), ..Link::NOTHING };
        let index = item.prediction as usize;
        if self.forest.is_in_open_batch(self.predictions[index].completed) {
            self.forest.add_link(self.predictions[index].completed, link);
            return Ok(());
        }
        let node = self.forest.add_node(link, self.work)?;
        self.predictions[index].completed = node;
        for position in 0..self.predictions[index].waiting.len() {
            self.advance(self.predictions[index].waiting[position], node)?;
        }
        Ok(())
    }

    fn advance(&mut self, item: Item, over: NodeId) -> Result<(), Exhausted> {
        self.work.spend(1)?;
        let (dot, slot) = (item.dot + 1, item.slot + 1);
        let link = Link { left: item.node, right: over, production: None };
        if self.forest.is_in_open_batch(self.latest[slot as usize]) {
            self.forest.add_link(self.latest[slot as usize], link);
        } else if self.is_viable(item.production, dot) {
            let node = self.forest.add_node(link, self.work)?;
            self.latest[slot as usize] = node;
            self.items.push(Item { dot, slot, node, ..item });
        }
        Ok(())
    }

    /// Moves on to the next position if some item reads `token`.
    fn scan(&mut self, token: TerminalId) -> bool {
        let readings = [token, self.earley.rival(token).unwrap_or(token)].map(Symbol::Terminal);
        let reads = |item: &&Item| self.next(**item).is_some_and(|next| readings.contains(&next));
        let scanned: Vec<_> = self.items.iter().filter(reads).copied().collect();
        if scanned.is_empty() {
            return false;
        }
        self.forest.close_batch();
        self.scanned = scanned;
        self.position += 1;
        true
    }

    /// The node of the start rule over all the input so far.
    fn root(&self) -> Option<NodeId> {
        let root = self.predictions[self.root_prediction].completed;
        self.forest.is_in_open_batch(root).then_some(root)
    }

    fn expected(&mut self) -> Result<Vec<TerminalId>, Exhausted> {
        self.forest.close_batch();
        self.predicted.fill(None);
        self.fill(None)?;
        let read = self.items.iter().filter_map(|&item| self.next(item)?.terminal());
        let mut expected: Vec<_> = read.chain(self.root().map(|_| TerminalId::END)).collect();
        expected.sort_unstable();
        expected.dedup();
        Ok(expected)
    }

    fn record(&self, trace: &mut Trace) {
        let grammar = self.earley.grammar;
        for item in self.items.iter().take(if trace.is_on() { usize::MAX } else { 0 }) {
            let (production, dot) = (&grammar[item.production], item.dot as usize);
            let by = match production.rhs[..dot].last() {
                None => "predict",
                Some(Symbol::Terminal(_)) => "scan",
                Some(Symbol::Nonterminal(_)) => "complete",
            };
            trace.record(|| {
                let origin = self.predictions[item.prediction as usize].origin;
                let item = spell_item(grammar, &grammar[production.lhs].name, &production.rhs, dot);
                [self.position.to_string(), item, origin.to_string(), by.to_owned()]
            });
        }
    }
}
