//! Finds children by their bindings. Generated views are made of these.

use super::store::Store;
use super::Node;

/// The indices of those children of a node that are elements.
struct Elements<'tree> {
    store: &'tree Store<'tree>,
    front: u32,
    /// One after the last.
    back: u32,
}

impl Iterator for Elements<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        let index = Some(self.front).filter(|&front| front < self.back)?;
        self.front = self.store.next_element(index).unwrap_or(self.back);
        Some(index)
    }
}

impl DoubleEndedIterator for Elements<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<u32> {
        let index = (self.front < self.back).then(|| self.back - 1)?;
        self.back = self.store.first(index);
        Some(index)
    }
}

/// The child that a binding names. `node` is no leaf.
pub fn child<K>(node: Node<'_, K>, field: u16) -> Option<Node<'_, K>> {
    children(node, field).next_back()
}

/// The children that a binding names, in order. `node` is no leaf.
pub fn children<K>(node: Node<'_, K>, field: u16) -> impl DoubleEndedIterator<Item = Node<'_, K>> {
    let (store, back) = (node.store, node.item.index);
    Elements { store, front: store.element(back).link, back }
        .filter(move |&index| store.element(index).field() == field)
        .map(move |index| node.with(store.item(index)))
}

/// A child that every alternative of its node has, even after recovery.
pub fn present<T>(child: Option<T>) -> T {
    child.expect("the grammar requires this child")
}
