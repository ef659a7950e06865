//! Finds a node by its key or by its place. The ends of the elements are in order, so a place takes
//! a binary search.

use super::{ancestry, Events, OwnedTree};
use crate::span::Span;
use crate::tree::{Item, Node, Place, Store, Tree};

/// The key of a node or a leaf within its tree, which borrows nothing. It also holds for the tree's
/// clones and its [`OwnedTree`]. Its order is not that of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(Key);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Key {
    Element(u32),
    /// A leaf between the elements, by its first byte.
    Offset(u32),
}

impl<K> Node<'_, K> {
    /// Its key for side tables. [`Tree::node`] gives the node again.
    pub fn id(self) -> NodeId {
        NodeId(match self.item.place {
            Place::Element => Key::Element(self.item.index),
            Place::Trivia | Place::Skipped => Key::Offset(self.item.start),
        })
    }
}

fn by_id(store: &Store<'_>, NodeId(key): NodeId) -> Option<Item> {
    match key {
        Key::Element(index) => (index <= store.root_index()).then(|| store.item(index)),
        Key::Offset(offset) => leaf_at(store, offset as usize)
            .filter(|leaf| leaf.place != Place::Element && leaf.start == offset),
    }
}

fn leaf_at(store: &Store<'_>, offset: usize) -> Option<Item> {
    let index = store.elements.partition_point(|element| element.end as usize <= offset);
    let (element, index, offset) = (store.elements.get(index)?, index as u32, offset as u32);
    Some(match store.is_token(element.kind) && element.origin <= offset {
        true => store.item(index),
        false => store.leaf_in(store.gap_at(index, offset), offset),
    })
}

fn covering(store: &Store<'_>, span: Span) -> Option<Item> {
    let end = span.end.min(store.text.len());
    if span.start >= end {
        return smallest_at(store, span.start.min(store.text.len()));
    }
    let (first, last) = (leaf_at(store, span.start)?, leaf_at(store, end - 1)?);
    if first == last {
        return Some(first);
    }
    let element = |leaf: Item| match leaf.place {
        Place::Element => Some(leaf.index),
        Place::Trivia | Place::Skipped => ancestry::parent(store, leaf),
    };
    let (first, last) = (element(first)?, element(last)?);
    Some(store.item(ancestry::common(store, first.min(last), first.max(last))))
}

/// An empty element at `offset`, or else the shorter leaf that touches it.
fn smallest_at(store: &Store<'_>, offset: usize) -> Option<Item> {
    let from = store.elements.partition_point(|element| (element.end as usize) < offset);
    let items = (from as u32..=store.root_index()).map(|index| store.item(index));
    let mut ending = items.take_while(|item| item.span().end == offset);
    ending.find(|item| item.start == item.end).or_else(|| {
        let before = offset.checked_sub(1).and_then(|before| leaf_at(store, before));
        leaf_at(store, offset).into_iter().chain(before).min_by_key(|leaf| leaf.end - leaf.start)
    })
}

/// Both sorts of tree have these. `$text` is the type of a part of the input.
macro_rules! lookups {
    ($text:ty) => {
        /// The node whose [`id`](Node::id) this is.
        ///
        /// # Panics
        ///
        /// If the tree has no such node, as can happen with the id from another tree.
        pub fn node(&self, id: NodeId) -> Node<'_, K> {
            self.get(id).expect("the id is that of a node of this tree")
        }

        /// As [`node`](Self::node), but `None` if the tree has no such node.
        pub fn get(&self, id: NodeId) -> Option<Node<'_, K>> {
            let root = self.root();
            by_id(root.store, id).map(|item| root.with(item))
        }

        /// The leaf that holds the byte at `offset`; `None` from the end of the input on.
        pub fn leaf_at(&self, offset: usize) -> Option<Node<'_, K>> {
            let root = self.root();
            leaf_at(root.store, offset).map(|item| root.with(item))
        }

        /// The smallest node or leaf that holds all of `span`, and of several such the innermost.
        /// What lies past the end of the input is left out of the span.
        pub fn covering(&self, span: Span) -> Node<'_, K> {
            let root = self.root();
            covering(root.store, span).map_or(root, |item| root.with(item))
        }

        /// The text of one of its nodes, for as long as [`text`](Self::text) lasts.
        pub fn text_of(&self, node: Node<'_, K>) -> $text {
            &self.text()[node.span()]
        }

        /// As [`walk`](Self::walk), but it also tells when each node is left.
        pub fn events(&self) -> Events<'_, K> {
            self.root().events()
        }
    };
}

impl<'input, K> Tree<'input, K> {
    lookups!(&'input str);
}

impl<K> OwnedTree<K> {
    lookups!(&str);
}
