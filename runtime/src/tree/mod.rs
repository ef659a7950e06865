//! The lossless syntax tree.
//!
//! Tokens and nodes stand in one vector in post-order, each with the number of its descendants,
//! so a driver only appends and nothing recurses. Skipped text has no entries: it is what lies
//! between them, and becomes leaves as children are listed.

mod builder;
mod display;
mod fields;
mod node;
mod walk;

use alloc::vec::Vec;

pub use self::builder::TreeBuilder;
pub use self::display::TreeLine;
pub use self::fields::{child, children, present};
pub use self::node::Node;
pub use self::walk::{Children, Walk};
use crate::event::Aside;
use crate::span::Span;

/// The syntax tree of one input. Its leaves hold every byte of the input, in order.
///
/// `K` is the parser's generated `Kind`. The tree displays with a node on each line, indented by
/// depth; `{:#}` shows white space too.
#[derive(Clone)]
pub struct Tree<'input, K> {
    input: &'input str,
    kinds: &'input [K],
    terminal_count: usize,
    /// The root is the last.
    elements: Vec<Element>,
    /// What is known about the text between the elements, in the order of the input.
    asides: Vec<Aside>,
}

#[derive(Clone, Copy)]
struct Element {
    kind: u16,
    /// The binding that names it in its parent, or 0, and [`Element::MISSING`].
    tag: u16,
    start: u32,
    end: u32,
    descendants: u32,
}

impl Element {
    const MISSING: u16 = 1 << 15;

    fn field(self) -> u16 {
        self.tag & !Self::MISSING
    }
}

impl<'input, K> Tree<'input, K> {
    /// The start rule's node, which covers the whole input. If recovery could not complete the
    /// rule, it is an `Error` node that holds the parts that were parsed.
    pub fn root(&self) -> Node<'_, K> {
        Node::of_element(self, self.elements.len() - 1, Span::new(0, self.input.len()))
    }

    /// The input.
    pub fn text(&self) -> &'input str {
        self.input
    }

    /// Every node and leaf in pre-order.
    pub fn walk(&self) -> Walk<'_, K> {
        self.root().walk()
    }
}
