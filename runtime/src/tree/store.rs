//! How a tree lies in memory.
//!
//! Tokens and nodes are *elements* of one vector, in post-order, so a driver only appends and
//! nothing recurses. Their ends never decrease, and an element's descendants are those from its
//! `first` up to itself.
//!
//! Each element has one link. That of an element with children leads back to its first child. That
//! of a childless one leads on to the outermost element below the root that starts with it, which
//! may be itself. So after any element comes either its parent, or a childless element that links
//! to its next sibling, and a walk in pre-order needs no stack.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::sync::atomic::AtomicU32;

use crate::event::Aside;
use crate::span::Span;

/// All of a tree but the values of its kinds.
#[derive(Clone)]
pub struct Store<'input> {
    pub text: Cow<'input, str>,
    pub terminal_count: usize,
    /// The root is the last.
    pub elements: Vec<Element>,
    /// What is known about the text between the elements, in the order of the input. None is empty.
    pub asides: Vec<Aside>,
    pub summary: Summary,
}

#[derive(Clone, Copy)]
pub struct Element {
    pub kind: u16,
    /// The binding that names it in its parent, or 0, and [`Element::MISSING`].
    pub tag: u16,
    /// Without children, its start. With children, the index of its first descendant, whose start
    /// it shares.
    pub origin: u32,
    pub end: u32,
    pub link: u32,
}

/// The methods that take an `index` need the element's own.
impl Element {
    pub const MISSING: u16 = 1 << 15;

    #[inline]
    pub fn field(self) -> u16 {
        self.tag & !Self::MISSING
    }

    #[inline]
    pub fn is_missing(self) -> bool {
        self.tag & Self::MISSING != 0
    }

    /// Whether any of its children is an element.
    #[inline]
    pub fn is_inner(self, index: u32) -> bool {
        self.link < index
    }

    /// The index of its first descendant, or its own.
    #[inline]
    pub fn first(self, index: u32) -> u32 {
        if self.is_inner(index) {
            self.origin
        } else {
            index
        }
    }
}

/// A node or a leaf, without its tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item {
    pub place: Place,
    pub kind: u16,
    /// Its element, or else the first element that ends after it.
    pub index: u32,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Element,
    Trivia,
    Skipped,
}

impl Item {
    #[inline]
    pub fn of(element: Element, index: u32, start: u32) -> Self {
        Self { place: Place::Element, kind: element.kind, index, start, end: element.end }
    }

    #[inline]
    pub fn span(self) -> Span {
        Span::new(self.start as usize, self.end as usize)
    }
}

impl Store<'_> {
    #[inline]
    pub fn element(&self, index: u32) -> Element {
        self.elements[index as usize]
    }

    #[inline]
    pub fn root_index(&self) -> u32 {
        self.elements.len() as u32 - 1
    }

    #[inline]
    pub fn first(&self, index: u32) -> u32 {
        self.element(index).first(index)
    }

    #[inline]
    pub fn is_token(&self, kind: u16) -> bool {
        (kind as usize) < self.terminal_count
    }

    #[inline]
    pub fn is_leaf(&self, item: Item) -> bool {
        item.place != Place::Element || self.is_token(item.kind)
    }

    #[inline]
    pub fn item(&self, index: u32) -> Item {
        let is_root = index == self.root_index();
        let start = if is_root { 0 } else { self.element(self.first(index)).origin };
        Item::of(self.element(index), index, start)
    }

    /// The next sibling that is an element, of an element other than the root.
    #[inline]
    pub fn next_element(&self, index: u32) -> Option<u32> {
        let next = self.element(index + 1);
        (!next.is_inner(index + 1)).then_some(next.link)
    }
}

/// Room for what `navigate` learns about the elements. It is set aside in advance, because without
/// `std` nothing can allocate behind a reference that threads share.
pub struct Summary(pub Vec<AtomicU32>);

impl Summary {
    /// For so many elements there is one leaf in a complete binary tree.
    pub const BLOCK: usize = 32;

    pub fn for_elements(count: usize) -> Self {
        let blocks = count.div_ceil(Self::BLOCK);
        Self::blank(if blocks > 1 { 2 * blocks.next_power_of_two() } else { 0 })
    }

    fn blank(length: usize) -> Self {
        Self((0..length).map(|_| AtomicU32::new(0)).collect())
    }
}

impl Clone for Summary {
    fn clone(&self) -> Self {
        Self::blank(self.0.len())
    }
}
