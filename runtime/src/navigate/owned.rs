//! A tree that holds its own text.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt;

use crate::shared::Shared;
use crate::tree::{Node, Store, Tree, Walk};

/// A [`Tree`] that borrows nothing, so it can be stored or sent to another thread. Its clones share
/// one copy of the text and of the nodes.
pub struct OwnedTree<K>(Shared<Parts<K>>);

#[derive(Clone)]
struct Parts<K> {
    store: Store<'static>,
    kinds: Vec<K>,
}

impl<K: Clone> Tree<'_, K> {
    /// Copies the input, and keeps the nodes with their ids.
    pub fn into_owned(self) -> OwnedTree<K> {
        let Store { text, terminal_count, mut elements, mut asides, summary } = self.store;
        elements.shrink_to_fit();
        asides.shrink_to_fit();
        let text = Cow::Owned(text.into_owned());
        let store = Store { text, terminal_count, elements, asides, summary };
        OwnedTree(Shared::new(Parts { store, kinds: self.kinds.to_vec() }))
    }
}

impl<K> OwnedTree<K> {
    /// As [`Tree::root`].
    pub fn root(&self) -> Node<'_, K> {
        Node::root(&self.0.store, &self.0.kinds)
    }

    /// The input.
    pub fn text(&self) -> &str {
        &self.0.store.text
    }

    /// Every node and leaf in pre-order.
    #[inline]
    pub fn walk(&self) -> Walk<'_, K> {
        self.root().walk()
    }
}

impl<K: Clone> Clone for OwnedTree<K> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K: Copy + fmt::Display> fmt::Display for OwnedTree<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<K: fmt::Debug> fmt::Debug for OwnedTree<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.walk()).finish()
    }
}
