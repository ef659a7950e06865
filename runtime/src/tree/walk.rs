//! The walk in pre-order.
//!
//! It passes the elements once, in the order in which they are stored. An inner one is a node that
//! ends there; a childless one links to the nodes that start there.

use core::fmt;

use super::store::{Item, Store};
use super::Node;

/// Stands for no element.
const NONE: u32 = u32::MAX;

/// A [`Node`] and all below it in pre-order, trivia included.
pub struct Walk<'tree, K> {
    top: Node<'tree, K>,
    has_begun: bool,
    /// The next element to pass, and the one at which to stop.
    passed: u32,
    stop: u32,
    /// Where the leaves that have been given end, and how many asides are among them.
    offset: u32,
    asides: usize,
    /// What comes next: the leaves up to `gap_end`, and then the element `upcoming`.
    gap_end: u32,
    gap_depth: usize,
    upcoming: u32,
    upcoming_depth: usize,
    /// What was given last: its element, unless it is a leaf, and its depth.
    last: u32,
    depth: usize,
}

impl<'tree, K> Node<'tree, K> {
    /// Itself and all below it in pre-order.
    #[inline]
    pub fn walk(self) -> Walk<'tree, K> {
        Walk {
            top: self,
            has_begun: false,
            passed: 0,
            stop: 0,
            offset: self.item.start,
            asides: 0,
            gap_end: 0,
            gap_depth: 1,
            upcoming: NONE,
            upcoming_depth: 0,
            last: NONE,
            depth: 0,
        }
    }
}

impl<K> Walk<'_, K> {
    /// How far the node that was given last is below the one where the walk began.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Leaves out everything below the node that was given last.
    #[inline]
    pub fn skip_children(&mut self) {
        let last = core::mem::replace(&mut self.last, NONE);
        if last != NONE {
            let end = self.top.store.element(last).end;
            (self.passed, self.offset, self.gap_end) = (last + 1, end, end);
            (self.upcoming, self.upcoming_depth) = (NONE, self.depth);
            self.asides = self.top.store.asides_before(end);
        }
    }

    /// Gives the node at the top. This is done last, where it costs the other steps no test.
    #[inline(always)]
    fn begin(&mut self, store: &Store<'_>) -> Option<Item> {
        let top = self.top.item;
        if core::mem::replace(&mut self.has_begun, true) {
            self.last = NONE;
            return None;
        }
        if !store.is_leaf(top) {
            let first = store.first(top.index);
            (self.passed, self.stop) = (first + 1, top.index + 1);
            // The root alone can start before its first element.
            self.gap_end = store.element(first).origin;
            self.asides = store.asides_before(top.start);
            self.enter(store, top.index);
        }
        Some(top)
    }

    /// Gives the element that starts at the offset.
    #[inline(always)]
    fn enter(&mut self, store: &Store<'_>, index: u32) -> Item {
        let element = store.element(index);
        let item = Item::of(element, index, self.offset);
        (self.last, self.depth) = (index, self.upcoming_depth);
        if store.is_token(element.kind) {
            (self.last, self.upcoming, self.offset) = (NONE, NONE, element.end);
        } else if element.is_inner(index) {
            (self.upcoming, self.upcoming_depth) = (element.link, self.depth + 1);
        } else {
            (self.upcoming, self.gap_end, self.gap_depth) = (NONE, element.end, self.depth + 1);
        }
        item
    }

    /// Gives the leaf of the gap that starts at the offset.
    #[inline(always)]
    fn leaf_of_gap(&mut self, store: &Store<'_>) -> Item {
        let (start, index) = (self.offset, self.passed - 1);
        let item = match store.asides.get(self.asides) {
            Some(&aside) if aside.start == start => {
                self.asides += 1;
                Item::aside(aside, index)
            }
            Some(aside) if aside.start > start => {
                Item::unnamed(start, aside.start.min(self.gap_end), index)
            }
            _ => Item::unnamed(start, self.gap_end, index),
        };
        (self.last, self.depth, self.offset) = (NONE, self.gap_depth, item.end);
        item
    }

    #[inline(always)]
    fn step(&mut self, store: &Store<'_>) -> Option<Item> {
        if self.offset < self.gap_end {
            return Some(self.leaf_of_gap(store));
        }
        while self.upcoming == NONE {
            let index = self.passed;
            if index == self.stop {
                return self.begin(store);
            }
            let element = store.element(index);
            (self.passed, self.gap_depth) = (index + 1, self.upcoming_depth);
            if element.is_inner(index) {
                self.upcoming_depth -= 1;
                if self.offset < element.end {
                    self.gap_end = element.end;
                    return Some(self.leaf_of_gap(store));
                }
            } else {
                self.upcoming = element.link;
                if self.offset < element.origin {
                    self.gap_end = element.origin;
                    return Some(self.leaf_of_gap(store));
                }
            }
        }
        Some(self.enter(store, self.upcoming))
    }
}

impl<'tree, K> Iterator for Walk<'tree, K> {
    type Item = Node<'tree, K>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let item = self.step(self.top.store)?;
        Some(self.top.with(item))
    }
}

impl<K> Clone for Walk<'_, K> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<K: fmt::Debug> fmt::Debug for Walk<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").field("top", &self.top).field("offset", &self.offset).finish()
    }
}
