//! A handle to one node or leaf of a tree.

use core::fmt;
use core::hash::{Hash, Hasher};

use super::store::{Item, Place, Store};
use crate::span::Span;

/// A node or a leaf of a [`Tree`](super::Tree).
pub struct Node<'tree, K> {
    pub(crate) store: &'tree Store<'tree>,
    pub(super) kinds: &'tree [K],
    pub(crate) item: Item,
}

impl<K> Clone for Node<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Node<'_, K> {}

/// Handles are equal if they are to the same node of the same tree.
impl<K> PartialEq for Node<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.store, other.store) && self.item == other.item
    }
}

impl<K> Eq for Node<'_, K> {}

/// The hash never changes, though Clippy sees the tree's cache and warns of a mutable key. It does
/// not for a node's `id()`.
impl<K> Hash for Node<'_, K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.item.index, self.item.start).hash(state);
    }
}

impl<K: fmt::Debug> fmt::Debug for Node<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?}", self.kinds[self.item.kind as usize], self.span().range())
    }
}

impl<'tree, K> Node<'tree, K> {
    /// The rule, label, token or skip that it is.
    #[inline]
    pub fn kind(self) -> K
    where
        K: Copy,
    {
        self.kinds[self.item.kind as usize]
    }

    /// From its first token to its last. The root's covers the whole input.
    #[inline]
    pub fn span(self) -> Span {
        self.item.span()
    }

    /// The input at its span, with any skipped text inside.
    #[inline]
    pub fn text(self) -> &'tree str {
        &self.store.text[self.span().range()]
    }

    /// Whether it is a token or trivia, and not the node of a rule or of an error.
    #[inline]
    pub fn is_leaf(self) -> bool {
        self.store.is_leaf(self.item)
    }

    /// Whether it is text that the lexer skips, such as white space or a comment.
    #[inline]
    pub fn is_trivia(self) -> bool {
        self.item.place == Place::Trivia
    }

    /// Whether it is a token that recovery inserted. Its text is empty.
    #[inline]
    pub fn is_missing(self) -> bool {
        self.item.place == Place::Element && self.store.element(self.item.index).is_missing()
    }

    /// Whether it is a token, or text that is none, that recovery passed over.
    #[inline]
    pub fn is_skipped(self) -> bool {
        self.item.place == Place::Skipped
    }

    pub(crate) fn root(store: &'tree Store<'tree>, kinds: &'tree [K]) -> Self {
        Self { store, kinds, item: store.item(store.root_index()) }
    }

    /// Another node of the same tree.
    #[inline]
    pub(crate) fn with(self, item: Item) -> Self {
        Self { item, ..self }
    }

    pub(crate) fn is_unnamed_trivia(self) -> bool {
        self.is_trivia() && self.item.kind == 0
    }
}
