//! The iterator over a node's children.

use core::sync::atomic::{AtomicUsize, Ordering};

use super::store::Item;
use super::Node;

/// The children of a [`Node`] in order, trivia included.
#[derive(Debug)]
pub struct Children<'tree, K> {
    parent: Node<'tree, K>,
    /// The first and the last of those that are left.
    ends: Option<(Item, Item)>,
    /// How many are left, or 0 until that is asked: counting takes as long as listing.
    count: AtomicUsize,
}

impl<'tree, K> Node<'tree, K> {
    /// Its children in order. Their texts add up to its own.
    pub fn children(self) -> Children<'tree, K> {
        let ends = self.store.first_child(self.item).zip(self.store.last_child(self.item));
        Children { parent: self, ends, count: AtomicUsize::new(0) }
    }
}

impl<K> Children<'_, K> {
    /// Takes the ends, for the caller to put back without one child.
    fn take_ends(&mut self) -> Option<(Item, Item)> {
        let count = self.count.get_mut();
        *count = count.saturating_sub(1);
        self.ends.take()
    }
}

impl<K> Clone for Children<'_, K> {
    fn clone(&self) -> Self {
        Self { count: AtomicUsize::new(self.count.load(Ordering::Relaxed)), ..*self }
    }
}

impl<'tree, K> Iterator for Children<'tree, K> {
    type Item = Node<'tree, K>;

    fn next(&mut self) -> Option<Self::Item> {
        let (first, last) = self.take_ends()?;
        if first != last {
            self.ends = self.parent.store.next_sibling(first).zip(Some(last));
        }
        Some(self.parent.with(first))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let mut count = self.count.load(Ordering::Relaxed);
        if count == 0 {
            count = self.clone().count();
            self.count.store(count, Ordering::Relaxed);
        }
        (count, Some(count))
    }

    fn last(mut self) -> Option<Self::Item> {
        self.next_back()
    }
}

impl<K> DoubleEndedIterator for Children<'_, K> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let (first, last) = self.take_ends()?;
        if first != last {
            self.ends = Some(first).zip(self.parent.store.previous_sibling(last));
        }
        Some(self.parent.with(last))
    }
}

impl<K> ExactSizeIterator for Children<'_, K> {}
