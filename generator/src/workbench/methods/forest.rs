//! A shared forest of parse trees that counts them without listing them.
//!
//! A node has one link for each way to derive it. Nodes come in batches, and a link may point
//! into its own batch or an earlier one. Once a batch is counted, only two links of each node are
//! kept, which is enough to show two trees and takes a dimension off the memory.

use std::fmt;

use super::Parses;
use crate::grammar::{ProductionId, define_id};
use crate::workbench::{Derivation, Exhausted, Work};

define_id! {
    /// Something that derives a stretch of the input.
    NodeId
}

impl NodeId {
    /// A token, or nothing at all: what has exactly one tree and no productions.
    pub const LEAF: Self = Self::new(0);
}

/// What a node costs in steps, so that the limit on work also bounds memory.
const NODE_STEPS: usize = 4;

/// A number of parse trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeCount {
    /// Saturates at [`TreeCount::MOST`].
    Finite(u64),
    Infinite,
}

impl TreeCount {
    /// Up to here, every reader of JSON gets the number exactly.
    pub const MOST: u64 = 1 << 53;

    fn plus_product(self, left: Self, right: Self) -> Self {
        match (self, left, right) {
            (Self::Finite(sum), Self::Finite(left), Self::Finite(right)) => {
                Self::Finite(sum.saturating_add(left.saturating_mul(right)).min(Self::MOST))
            }
            _ => Self::Infinite,
        }
    }
}

impl fmt::Display for TreeCount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Finite(1) => write!(f, "1 tree"),
            Self::Finite(Self::MOST) => write!(f, "at least 2^53 trees"),
            Self::Finite(count) => write!(f, "{count} trees"),
            Self::Infinite => write!(f, "infinitely many trees"),
        }
    }
}

/// One way to derive a node: `left`, then `right`, and then perhaps a reduction.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub left: NodeId,
    pub right: NodeId,
    pub production: Option<ProductionId>,
}

impl Link {
    pub const NOTHING: Self = Self { left: NodeId::LEAF, right: NodeId::LEAF, production: None };
}

struct Node {
    /// It points only to older nodes, so following first links always ends.
    first: Link,
    second: Option<Link>,
    /// Zero until it is counted.
    count: TreeCount,
}

pub struct Forest {
    nodes: Vec<Node>,
    batch_start: usize,
    /// By node of the open batch, its links after the second.
    further: Vec<Vec<Link>>,
}

impl Forest {
    pub fn new() -> Self {
        let leaf = Node { first: Link::NOTHING, second: None, count: TreeCount::Finite(1) };
        Self { nodes: vec![leaf], batch_start: 1, further: Vec::new() }
    }

    pub fn add_node(&mut self, first: Link, work: &mut Work) -> Result<NodeId, Exhausted> {
        work.spend(NODE_STEPS)?;
        self.nodes.push(Node { first, second: None, count: TreeCount::Finite(0) });
        self.further.push(Vec::new());
        Ok(NodeId::new(self.nodes.len() - 1))
    }

    /// Adds another derivation to a node of the open batch.
    pub fn add_link(&mut self, node: NodeId, link: Link) {
        match &mut self.nodes[node.index()].second {
            Some(_) => self.further[node.index() - self.batch_start].push(link),
            second => *second = Some(link),
        }
    }

    pub fn is_in_open_batch(&self, node: NodeId) -> bool {
        node.index() >= self.batch_start
    }

    /// Counts the trees of the open batch, depth first. A node counts as infinite while it is on
    /// the path, which is just what the nodes that lead back to it are.
    pub fn close_batch(&mut self) {
        const UNCOUNTED: TreeCount = TreeCount::Finite(0);
        let mut path = Vec::new();
        for root in self.batch_start..self.nodes.len() {
            if self.nodes[root].count == UNCOUNTED {
                path.push((root, 0, UNCOUNTED));
            }
            while let Some((node, position, sum)) = path.last_mut() {
                self.nodes[*node].count = TreeCount::Infinite;
                let Some(link) = self.link(*node, *position) else {
                    self.nodes[*node].count = *sum;
                    path.pop();
                    continue;
                };
                let (left, right) = (link.left.index(), link.right.index());
                match (self.nodes[left].count, self.nodes[right].count) {
                    (UNCOUNTED, _) => path.push((left, 0, UNCOUNTED)),
                    (_, UNCOUNTED) => path.push((right, 0, UNCOUNTED)),
                    (left, right) => {
                        (*position, *sum) = (*position + 1, sum.plus_product(left, right))
                    }
                }
            }
        }
        self.batch_start = self.nodes.len();
        self.further.clear();
    }

    fn link(&self, node: usize, position: usize) -> Option<Link> {
        match position {
            0 => Some(self.nodes[node].first),
            1 => self.nodes[node].second,
            _ => self.further[node - self.batch_start].get(position - 2).copied(),
        }
    }

    pub fn parses(&self, root: NodeId, work: &mut Work) -> Result<Parses, Exhausted> {
        let count = self.nodes[root.index()].count;
        let mut trees = vec![self.tree(root, false, work)?];
        if count != TreeCount::Finite(1) {
            trees.push(self.tree(root, true, work)?);
        }
        Ok(Parses { count: Some(count), trees })
    }

    /// Follows first links; with `deviates`, it takes the first second link that it meets.
    fn tree(
        &self,
        root: NodeId,
        mut deviates: bool,
        work: &mut Work,
    ) -> Result<Derivation, Exhausted> {
        let (mut reductions, mut pending) = (Vec::new(), vec![root]);
        while let Some(node) = pending.pop() {
            work.spend(1)?;
            let node = &self.nodes[node.index()];
            let link = node.second.filter(|_| std::mem::take(&mut deviates)).unwrap_or(node.first);
            reductions.extend(link.production);
            pending.extend([link.left, link.right].into_iter().filter(|&n| n != NodeId::LEAF));
        }
        reductions.reverse();
        Ok(Derivation { reductions })
    }
}
