//! The text between elements as leaves, and so the children and siblings of any item.

use super::store::{Item, Place, Store};
use crate::event::Aside;

/// A run of sibling leaves that are no elements. It may be empty.
#[derive(Clone, Copy)]
pub struct Gap {
    /// The element that is next in post-order.
    pub index: u32,
    pub start: u32,
    pub end: u32,
    /// The elements that are its siblings on either side.
    pub before: Option<u32>,
    pub after: Option<u32>,
}

impl Item {
    /// The leaf of an aside, in the gap at `index`.
    #[inline]
    pub fn aside(aside: Aside, index: u32) -> Self {
        let place = if aside.is_trivia { Place::Trivia } else { Place::Skipped };
        Self { place, kind: aside.kind, index, start: aside.start, end: aside.end }
    }

    #[inline]
    pub fn unnamed(start: u32, end: u32, index: u32) -> Self {
        Self { place: Place::Trivia, kind: 0, index, start, end }
    }
}

impl Store<'_> {
    /// The gap that follows the element before `index`.
    #[inline]
    fn gap_before(&self, index: u32) -> Gap {
        let (element, before) = (self.element(index), index.checked_sub(1));
        let start = before.map_or(0, |before| self.element(before).end);
        match element.is_inner(index) {
            true => Gap { index, start, end: element.end, before, after: None },
            false => Gap { index, start, end: element.origin, before, after: Some(element.link) },
        }
    }

    /// The gap with which a node ends. If it has no elements for children, that is all of it.
    fn last_gap(&self, index: u32) -> Gap {
        let element = self.element(index);
        if element.is_inner(index) {
            return self.gap_before(index);
        }
        Gap { index, start: element.origin, end: element.end, before: None, after: None }
    }

    /// The gap that holds the byte at `offset`. `index` is the first element that ends after it.
    pub fn gap_at(&self, index: u32, offset: u32) -> Gap {
        let gap = self.gap_before(index);
        if offset < gap.end {
            gap
        } else {
            self.last_gap(index)
        }
    }

    /// How many asides start before `offset`.
    pub fn asides_before(&self, offset: u32) -> usize {
        self.asides.partition_point(|aside| aside.start < offset)
    }

    /// The leaf of `gap` that holds the byte at `offset`.
    pub fn leaf_in(&self, gap: Gap, offset: u32) -> Item {
        let (earlier, later) = self.asides.split_at(self.asides_before(offset + 1));
        if let Some(&aside) = earlier.last().filter(|aside| aside.end > offset) {
            return Item::aside(aside, gap.index);
        }
        let start = earlier.last().map_or(gap.start, |aside| aside.end.max(gap.start));
        let end = later.first().map_or(gap.end, |aside| aside.start.min(gap.end));
        Item::unnamed(start, end, gap.index)
    }

    /// What starts at `offset`, in `gap` or right after it.
    fn starting(&self, gap: Gap, offset: u32) -> Option<Item> {
        if offset < gap.end {
            return Some(self.leaf_in(gap, offset));
        }
        gap.after.map(|after| self.item(after))
    }

    /// What ends at `offset`, in `gap` or right before it.
    fn ending(&self, gap: Gap, offset: u32) -> Option<Item> {
        if offset > gap.start {
            return Some(self.leaf_in(gap, offset - 1));
        }
        gap.before.map(|before| self.item(before))
    }

    pub fn first_child(&self, item: Item) -> Option<Item> {
        let element = self.element(item.index);
        if self.is_leaf(item) {
            None
        } else if !element.is_inner(item.index) {
            self.starting(self.last_gap(item.index), item.start)
        } else if item.index == self.root_index() {
            self.starting(self.gap_before(0), 0)
        } else {
            Some(self.item(element.link))
        }
    }

    pub fn last_child(&self, item: Item) -> Option<Item> {
        if self.is_leaf(item) {
            return None;
        }
        self.ending(self.last_gap(item.index), item.end)
    }

    pub fn next_sibling(&self, item: Item) -> Option<Item> {
        let gap = match item.place {
            Place::Element if item.index == self.root_index() => return None,
            Place::Element => self.gap_before(item.index + 1),
            Place::Trivia | Place::Skipped => self.gap_at(item.index, item.start),
        };
        self.starting(gap, item.end)
    }

    pub fn previous_sibling(&self, item: Item) -> Option<Item> {
        if item.place != Place::Element {
            return self.ending(self.gap_at(item.index, item.start), item.start);
        }
        // If the gap leads to an ancestor, this is a first child.
        let gap = self.gap_before(self.first(item.index));
        gap.after.filter(|&after| after == item.index).and_then(|_| self.ending(gap, item.start))
    }
}
