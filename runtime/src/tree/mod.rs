//! The lossless syntax tree.
//!
//! The `builder` appends tokens and nodes to one vector, which `store` describes. Skipped text has
//! no entries there: it is what lies between them, and `gap` cuts it into leaves on demand. Going
//! upwards and finding nodes are the job of the module `navigate`.

mod builder;
mod children;
mod display;
mod fields;
mod gap;
mod node;
mod store;
mod walk;

pub use self::builder::TreeBuilder;
pub use self::children::Children;
pub use self::display::TreeLine;
pub use self::fields::{child, children, present};
pub use self::node::Node;
pub use self::store::{Item, Place, Store, Summary};
pub use self::walk::Walk;

/// The syntax tree of one input. Its leaves hold every byte of the input, in order.
///
/// `K` is the parser's generated `Kind`. The tree displays with a node on each line, indented by
/// depth; `{:#}` shows white space too.
#[derive(Clone)]
pub struct Tree<'input, K> {
    input: &'input str,
    pub(crate) kinds: &'input [K],
    pub(crate) store: Store<'input>,
}

impl<'input, K> Tree<'input, K> {
    /// The start rule's node, which covers the whole input. If recovery could not complete the
    /// rule, it is an `Error` node that holds the parts that were parsed.
    pub fn root(&self) -> Node<'_, K> {
        Node::root(&self.store, self.kinds)
    }

    /// The input.
    pub fn text(&self) -> &'input str {
        self.input
    }

    /// Every node and leaf in pre-order.
    #[inline]
    pub fn walk(&self) -> Walk<'_, K> {
        self.root().walk()
    }
}
