//! The walk that tells entering from leaving.

use alloc::vec::Vec;

use crate::tree::{Node, Walk};

/// One step of [`Events`].
#[derive(Debug)]
pub enum WalkEvent<'tree, K> {
    /// Its children come next.
    Enter(Node<'tree, K>),
    /// Its children are done.
    Leave(Node<'tree, K>),
}

impl<K> Clone for WalkEvent<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for WalkEvent<'_, K> {}

impl<K> PartialEq for WalkEvent<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Enter(a), Self::Enter(b)) | (Self::Leave(a), Self::Leave(b)) if a == b)
    }
}

impl<K> Eq for WalkEvent<'_, K> {}

/// Enters and leaves a [`Node`] and all below it, leaves included.
#[derive(Clone, Debug)]
pub struct Events<'tree, K> {
    walk: Walk<'tree, K>,
    open: Vec<Node<'tree, K>>,
    /// What the walk has given, while nodes are left before it is entered.
    waiting: Option<Node<'tree, K>>,
}

impl<'tree, K> Node<'tree, K> {
    /// As [`walk`](Self::walk), but it also tells when each node is left.
    pub fn events(self) -> Events<'tree, K> {
        Events { walk: self.walk(), open: Vec::new(), waiting: None }
    }
}

impl<K> Events<'_, K> {
    /// Right after a node was entered, goes straight on to leaving it. Otherwise it does nothing.
    pub fn skip_children(&mut self) {
        if self.waiting.is_none() {
            self.walk.skip_children();
        }
    }
}

impl<'tree, K> Iterator for Events<'tree, K> {
    type Item = WalkEvent<'tree, K>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self.waiting.take().or_else(|| self.walk.next()) {
            Some(node) if self.walk.depth() == self.open.len() => {
                self.open.push(node);
                Some(WalkEvent::Enter(node))
            }
            waiting => {
                self.waiting = waiting;
                self.open.pop().map(WalkEvent::Leave)
            }
        }
    }
}
