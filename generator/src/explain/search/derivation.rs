//! A derivation tree as its nodes in pre-order, with the place of the conflict in it.

use crate::grammar::{Grammar, Item, NonterminalId, ProductionId, Symbol};

/// The shortest sentence of a rule can be exponentially long.
pub const MOST_NODES: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// A token, or a rule that stands for any of its sentences.
    Leaf(Symbol),
    /// A rule that matches nothing.
    Empty(NonterminalId),
    /// Followed by a subtree for each symbol of the production.
    Rule(ProductionId),
}

#[derive(Clone, Debug)]
pub struct Derivation {
    pub nodes: Vec<Node>,
    /// The item of the conflict that this derivation takes.
    pub item: Item,
    /// The node of that item's production.
    pub focus: usize,
    /// The first node after the conflict.
    pub mark: usize,
    /// The root of the part that is worth showing.
    pub core: usize,
}

impl Derivation {
    /// Makes the tree a child of a new root, at the dot of `item`. The later children are left out.
    fn put_under(&mut self, grammar: &Grammar, item: Item) {
        let before = grammar[item.production].rhs[..item.dot].iter().copied().map(Node::Leaf);
        self.nodes.splice(..0, [Node::Rule(item.production)].into_iter().chain(before));
        for index in [&mut self.focus, &mut self.mark, &mut self.core] {
            *index += 1 + item.dot;
        }
    }

    /// Makes the tree the child of a new root at the dot of `item`, with leaves around it.
    pub fn wrap(&mut self, grammar: &Grammar, item: Item) {
        self.put_under(grammar, item);
        self.nodes.extend(item.rest(grammar)[1..].iter().copied().map(Node::Leaf));
    }

    /// The leaves before the conflict.
    pub fn prefix(&self) -> impl Iterator<Item = Symbol> {
        self.nodes[..self.mark].iter().filter_map(|node| match node {
            Node::Leaf(symbol) => Some(*symbol),
            _ => None,
        })
    }

    /// The tree with its leaves expanded by `production`, for as long as that gives one. It is told
    /// whether the rule must match nothing. `None` if the tree grows too large.
    pub fn expanded(
        &self,
        grammar: &Grammar,
        production: impl Fn(NonterminalId, bool) -> Option<ProductionId>,
    ) -> Option<Self> {
        let (mut nodes, mut moved_to) = (Vec::new(), Vec::new());
        for &node in &self.nodes {
            moved_to.push(nodes.len());
            let mut pending = vec![node];
            while let Some(node) = pending.pop() {
                if nodes.len() > MOST_NODES {
                    return None;
                }
                let chosen = match node {
                    Node::Leaf(Symbol::Nonterminal(rule)) => production(rule, false),
                    Node::Empty(rule) => production(rule, true),
                    _ => None,
                };
                nodes.push(chosen.map_or(node, Node::Rule));
                let children = chosen.iter().flat_map(|&id| grammar[id].rhs.iter().rev());
                pending.extend(children.map(|&symbol| match (node, symbol) {
                    (Node::Empty(_), Symbol::Nonterminal(inner)) => Node::Empty(inner),
                    _ => Node::Leaf(symbol),
                }));
            }
        }
        moved_to.push(nodes.len());
        let [focus, mark, core] = [self.focus, self.mark, self.core].map(|index| moved_to[index]);
        Some(Self { nodes, item: self.item, focus, mark, core })
    }

    /// The items that stand before the node at `index` and before its ancestors, innermost first.
    pub fn ancestry(&self, grammar: &Grammar, index: usize) -> Vec<Item> {
        let mut open: Vec<Item> = Vec::new();
        for node in &self.nodes[..index] {
            match node {
                Node::Rule(production) => open.push(Item { production: *production, dot: 0 }),
                _ => advance(&mut open),
            }
            while open.pop_if(|item| item.is_complete(grammar)).is_some() {
                advance(&mut open);
            }
        }
        open.reverse();
        open
    }
}

fn advance(open: &mut [Item]) {
    if let Some(parent) = open.last_mut() {
        parent.dot += 1;
    }
}

/// A derivation whose last symbols are still to be settled, from left to right.
pub struct Growing<'g> {
    grammar: &'g Grammar,
    derivation: Derivation,
    /// The next is the last.
    pending: Vec<Symbol>,
}

impl<'g> Growing<'g> {
    pub fn new(grammar: &'g Grammar, item: Item) -> Self {
        let mut derivation = Derivation { nodes: Vec::new(), item, focus: 0, mark: 0, core: 0 };
        derivation.put_under(grammar, item);
        (derivation.focus, derivation.core) = (0, 0);
        Self { grammar, derivation, pending: item.rest(grammar).iter().rev().copied().collect() }
    }

    /// With `is_context`, the new root is not worth showing.
    pub fn ascend(&mut self, item: Item, is_context: bool) {
        self.derivation.put_under(self.grammar, item);
        if !is_context {
            self.derivation.core = 0;
        }
        self.pending.extend(item.rest(self.grammar)[1..].iter().rev());
    }

    pub fn expand(&mut self, production: ProductionId) {
        self.pending.pop();
        self.pending.extend(self.grammar[production].rhs.iter().rev());
        self.derivation.nodes.push(Node::Rule(production));
    }

    pub fn erase(&mut self) {
        let rule = self.pending.pop().and_then(Symbol::nonterminal);
        self.derivation.nodes.extend(rule.map(Node::Empty));
    }

    pub fn keep(&mut self) {
        self.derivation.nodes.extend(self.pending.pop().map(Node::Leaf));
    }

    pub fn finish(mut self) -> Derivation {
        self.derivation.nodes.extend(self.pending.into_iter().rev().map(Node::Leaf));
        self.derivation
    }
}
