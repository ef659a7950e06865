//! Finds children by their bindings. Generated views are made of these.

use alloc::vec::Vec;

use super::Node;

fn named_backwards<K>(node: Node<'_, K>, field: u16) -> impl Iterator<Item = Node<'_, K>> {
    let is_named = move |child: &Node<'_, K>| child.element().is_some_and(|it| it.field() == field);
    node.elements_backwards().filter(is_named)
}

/// The child that a binding names.
pub fn child<K>(node: Node<'_, K>, field: u16) -> Option<Node<'_, K>> {
    named_backwards(node, field).next()
}

/// The children that a binding names, in order.
pub fn children<K>(node: Node<'_, K>, field: u16) -> impl DoubleEndedIterator<Item = Node<'_, K>> {
    named_backwards(node, field).collect::<Vec<_>>().into_iter().rev()
}

/// A child that every alternative of its node has, even after recovery.
pub fn present<T>(child: Option<T>) -> T {
    child.expect("the grammar requires this child")
}
