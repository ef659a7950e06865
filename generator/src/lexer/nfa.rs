//! Thompson's construction (1968), built backwards so that no link needs patching but a loop's.

use super::TooLarge;
use super::alphabet::SetId;
use super::pattern::{Regex, Variant, VariantId};

pub const MOST_NODES: usize = 200_000;

#[derive(Clone, Debug)]
pub enum Node {
    Read(SetId, usize),
    Fork(Vec<usize>),
    Accept,
}

#[derive(Debug, Default)]
pub struct Nfa {
    pub nodes: Vec<Node>,
    /// By node, the variant that it is part of.
    pub owners: Vec<VariantId>,
    /// By variant, its first node.
    pub starts: Vec<usize>,
    /// Counts the parts that make no node too, or `(){1000}{1000}{1000}` would never end.
    work: usize,
}

impl Nfa {
    pub fn new(variants: &[Variant]) -> Result<Self, TooLarge> {
        let mut nfa = Self::default();
        for (index, variant) in variants.iter().enumerate() {
            let accept = nfa.add(Node::Accept);
            let start = nfa.compile(&variant.regex, accept).ok_or(TooLarge(variant.rule))?;
            nfa.starts.push(start);
            nfa.owners.resize(nfa.nodes.len(), VariantId::new(index));
        }
        Ok(nfa)
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The first node of a match of `regex` that goes on at `next`.
    fn compile(&mut self, regex: &Regex, next: usize) -> Option<usize> {
        self.work += 1;
        if self.nodes.len() > MOST_NODES || self.work > 4 * MOST_NODES {
            return None;
        }
        match regex {
            Regex::Set(set) => Some(self.add(Node::Read(*set, next))),
            Regex::Sequence(parts) => {
                parts.iter().rev().try_fold(next, |next, part| self.compile(part, next))
            }
            Regex::Choice(parts) => {
                let starts = parts.iter().map(|part| self.compile(part, next));
                let starts = starts.collect::<Option<_>>()?;
                Some(self.add(Node::Fork(starts)))
            }
            Regex::Repeat { inner, min, max: Some(max) } => {
                let optional = (*min..*max).try_fold(next, |rest, _| {
                    let once = self.compile(inner, rest)?;
                    Some(self.add(Node::Fork(vec![once, next])))
                })?;
                (0..*min).try_fold(optional, |rest, _| self.compile(inner, rest))
            }
            Regex::Repeat { inner, min, max: None } => {
                let fork = self.add(Node::Fork(Vec::new()));
                let body = self.compile(inner, fork)?;
                self.nodes[fork] = Node::Fork(vec![body, next]);
                let first = if *min == 0 { fork } else { body };
                (1..*min).try_fold(first, |rest, _| self.compile(inner, rest))
            }
        }
    }
}
