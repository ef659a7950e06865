//! Predictive recursive descent along transition diagrams (Conway, 1963).
//!
//! A rule's diagram is the tree of its alternatives, with common beginnings shared; that of an EBNF
//! repetition is a loop. The calls are kept on the heap, so no input can overflow the stack.

use std::collections::BTreeMap;

use super::trace::{remaining, tail};
use super::viable::viable_tokens;
use super::{Answer, Parser, Parses, Trace};
use crate::analysis::TerminalSet;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::workbench::obstacle::{is_repetition, left_recursion, useful_productions};
use crate::workbench::{Obstacle, Work};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Move {
    /// Along an edge to this node.
    Follow(Symbol, usize),
    Reduce(ProductionId),
    /// Out of a repetition.
    Leave,
}

#[derive(Default)]
struct Node {
    edges: BTreeMap<Symbol, usize>,
    /// By token, the move and a production that asks for it.
    moves: BTreeMap<TerminalId, (Move, ProductionId)>,
}

pub struct Descent<'g> {
    grammar: &'g Grammar,
    /// First each rule's entry, then the node at which each rule's loop starts, then the others.
    nodes: Vec<Node>,
}

impl<'g> Descent<'g> {
    pub fn new(grammar: &'g Grammar) -> Result<Self, Obstacle> {
        let productions = useful_productions(grammar);
        let mut others = productions.clone();
        others.retain(|&id| !is_repetition(grammar, id));
        if let Some(obstacle) = left_recursion(grammar, &others) {
            return Err(obstacle);
        }
        let nodes = (0..2 * grammar.nonterminal_count()).map(|_| Node::default()).collect();
        let mut descent = Self { grammar, nodes };
        let viable = viable_tokens(grammar);
        productions.iter().try_for_each(|&id| descent.add_path(id, &viable[id.index()]))?;
        Ok(descent)
    }

    fn loop_node(&self, rule: NonterminalId) -> usize {
        self.grammar.nonterminal_count() + rule.index()
    }

    fn add_path(&mut self, id: ProductionId, viable: &[TerminalSet]) -> Result<(), Obstacle> {
        let (grammar, lhs) = (self.grammar, self.grammar[id].lhs);
        let repeats = is_repetition(grammar, id);
        let mut node = if repeats { self.loop_node(lhs) } else { lhs.index() };
        for (dot, &symbol) in grammar[id].rhs.iter().enumerate().skip(usize::from(repeats)) {
            let fresh = self.nodes.len();
            let target = *self.nodes[node].edges.entry(symbol).or_insert(fresh);
            self.nodes.resize_with(fresh.max(target + 1), Node::default);
            self.claim(node, &viable[dot], Move::Follow(symbol, target), id)?;
            if let Some(helper) = symbol.nonterminal().filter(|&rule| grammar[rule].is_helper) {
                self.claim(self.loop_node(helper), &viable[dot + 1], Move::Leave, id)?;
            }
            node = target;
        }
        self.claim(node, &viable[grammar[id].rhs.len()], Move::Reduce(id), id)
    }

    fn claim(
        &mut self,
        node: usize,
        tokens: &TerminalSet,
        wanted: Move,
        by: ProductionId,
    ) -> Result<(), Obstacle> {
        for token in tokens.iter() {
            let (taken, rival) = *self.nodes[node].moves.entry(token).or_insert((wanted, by));
            if taken != wanted {
                let what = format!("`{}` does not tell two paths apart", self.grammar[token].name);
                return Err(Obstacle::listing(self.grammar, &what, vec![rival, by]));
            }
        }
        Ok(())
    }
}

impl Parser for Descent<'_> {
    fn answer(&self, input: &[TerminalId], work: &mut Work, trace: &mut Trace) -> Answer {
        trace.set_columns(["stack", "input", "action"]);
        let (grammar, start) = (self.grammar, self.grammar.starts()[0]);
        let mut calls = vec![(start, start.index())];
        let (mut position, mut reductions) = (0, Vec::new());
        loop {
            work.spend(1)?;
            let token = input.get(position).copied().unwrap_or(TerminalId::END);
            let chosen = calls.last().and_then(|&(_, node)| self.nodes[node].moves.get(&token));
            let chosen = chosen.map(|&(chosen, _)| chosen);
            let is_accepted = calls.is_empty() && position >= input.len();
            trace.record(|| {
                let stack = tail(calls.iter().map(|&(rule, _)| &grammar[rule].name));
                let rest = remaining(grammar, input.get(position..).unwrap_or_default());
                [
                    stack,
                    rest,
                    if is_accepted { "accept".to_owned() } else { describe(grammar, chosen) },
                ]
            });
            let (Some(chosen), Some((rule, _))) = (chosen, calls.pop()) else {
                return Ok(is_accepted.then(|| Parses::first_found(reductions)));
            };
            match chosen {
                Move::Follow(Symbol::Terminal(_), target) => {
                    calls.push((rule, target));
                    position += 1;
                }
                Move::Follow(Symbol::Nonterminal(callee), target) => {
                    calls.extend([(rule, target), (callee, callee.index())]);
                }
                Move::Reduce(production) => {
                    reductions.push(production);
                    calls.extend(grammar[rule].is_helper.then(|| (rule, self.loop_node(rule))));
                }
                Move::Leave => {}
            }
        }
    }
}

fn describe(grammar: &Grammar, chosen: Option<Move>) -> String {
    match chosen {
        Some(Move::Follow(Symbol::Terminal(token), _)) => format!("match {}", grammar[token].name),
        Some(Move::Follow(rule, _)) => format!("call {}", grammar.name(rule)),
        Some(Move::Reduce(id)) if grammar[grammar[id].lhs].is_helper => {
            format!("finish {}", grammar.spell_production(id))
        }
        Some(Move::Reduce(id)) => format!("return {}", grammar.spell_production(id)),
        Some(Move::Leave) => "return".to_owned(),
        None => "error".to_owned(),
    }
}
