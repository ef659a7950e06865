//! Iterators over a tree.

use alloc::vec::{self, Vec};

use super::Node;

/// The children of a [`Node`] in order, trivia included.
#[derive(Clone, Debug)]
pub struct Children<'tree, K> {
    backwards: vec::IntoIter<Node<'tree, K>>,
}

/// A [`Node`] and all below it in pre-order, trivia included.
#[derive(Clone, Debug)]
pub struct Walk<'tree, K> {
    /// What is still to come, the next on top, with its depth.
    pending: Vec<(Node<'tree, K>, usize)>,
    /// The node that was given last, whose children are not yet pending.
    last: Option<Node<'tree, K>>,
    depth: usize,
}

impl<'tree, K> Node<'tree, K> {
    /// Its children in order. Their texts add up to its own.
    pub fn children(self) -> Children<'tree, K> {
        let mut backwards = Vec::new();
        self.visit_backwards(|child| backwards.push(child));
        Children { backwards: backwards.into_iter() }
    }

    /// Itself and all below it in pre-order.
    pub fn walk(self) -> Walk<'tree, K> {
        Walk { pending: [(self, 0)].to_vec(), last: None, depth: 0 }
    }
}

impl<'tree, K> Iterator for Children<'tree, K> {
    type Item = Node<'tree, K>;

    fn next(&mut self) -> Option<Self::Item> {
        self.backwards.next_back()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.backwards.size_hint()
    }
}

impl<K> DoubleEndedIterator for Children<'_, K> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.backwards.next()
    }
}

impl<K> ExactSizeIterator for Children<'_, K> {}

impl<K> Walk<'_, K> {
    /// How far the node that was given last is below the one where the walk began.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Leaves out everything below the node that was given last.
    pub fn skip_children(&mut self) {
        self.last = None;
    }
}

impl<'tree, K> Iterator for Walk<'tree, K> {
    type Item = Node<'tree, K>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(parent) = self.last.take() {
            let (pending, depth) = (&mut self.pending, self.depth + 1);
            parent.visit_backwards(|child| pending.push((child, depth)));
        }
        let (node, depth) = self.pending.pop()?;
        (self.last, self.depth) = (Some(node), depth);
        Some(node)
    }
}
