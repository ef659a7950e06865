//! What a tool asks of a tree: the way up and sideways, the node at a place, keys and ownership.
//!
//! Nothing else in the runtime refers to this module, so only the standalone parser of a tree
//! grammar embeds it. No step searches from the root, and none takes more than logarithmic time,
//! but for passing the ends of nested nodes on the way to the next leaf.

mod ancestry;
mod events;
mod leaves;
mod lookup;
mod owned;

pub use self::events::{Events, WalkEvent};
pub use self::lookup::NodeId;
pub use self::owned::OwnedTree;
use crate::tree::Node;

/// The nodes around a [`Node`], from its parent to the root.
#[derive(Clone, Debug)]
pub struct Ancestors<'tree, K> {
    last: Node<'tree, K>,
}

impl<'tree, K> Iterator for Ancestors<'tree, K> {
    type Item = Node<'tree, K>;

    fn next(&mut self) -> Option<Self::Item> {
        self.last = self.last.parent()?;
        Some(self.last)
    }
}

impl<'tree, K> Node<'tree, K> {
    /// The node whose child it is; `None` for the root.
    pub fn parent(self) -> Option<Self> {
        ancestry::parent(self.store, self.item).map(|index| self.with(self.store.item(index)))
    }

    /// Its parent, that node's parent, and so on up to the root.
    pub fn ancestors(self) -> Ancestors<'tree, K> {
        Ancestors { last: self }
    }

    /// The nearest of its ancestors that `cast` takes, as in `node.ancestor(views::Block::cast)`.
    pub fn ancestor<V>(self, cast: impl FnMut(Self) -> Option<V>) -> Option<V> {
        self.ancestors().find_map(cast)
    }

    /// Its parent's next child, which may be trivia.
    pub fn next_sibling(self) -> Option<Self> {
        self.store.next_sibling(self.item).map(|item| self.with(item))
    }

    /// Its parent's previous child, which may be trivia.
    pub fn previous_sibling(self) -> Option<Self> {
        self.store.previous_sibling(self.item).map(|item| self.with(item))
    }
}
