//! Typed views of a tree.

use std::fmt::Debug;

use compatibility::statements::views::{
    Block, Branch, Constant, File, Import, Item, Swap, Value, Variable,
};
use compatibility::statements::{self, Node};

#[test]
fn signatures_traits_and_covariance() {
    fn pin<'tree>(_: &'tree ()) {
        let _: fn(Node<'tree>) -> Option<Branch<'tree>> = Branch::cast;
        let _: fn(Node<'tree>) -> Option<Item<'tree>> = Item::cast;
        let _: fn(Branch<'tree>) -> Node<'tree> = Branch::node;
        let _: fn(Item<'tree>) -> Node<'tree> = Item::node;
        let _: fn(Branch<'tree>) -> Value<'tree> = Branch::condition;
        let _: fn(Branch<'tree>) -> Block<'tree> = Branch::then;
        let _: fn(Branch<'tree>) -> Option<Block<'tree>> = Branch::otherwise;
        let _: fn(Import<'tree>) -> Option<Node<'tree>> = Import::r#type;
        let _: fn(Variable<'tree>) -> Value<'tree> = Value::Variable;
        let _: fn(Constant<'tree>) -> Value<'tree> = Value::Constant;
        let _: fn((Branch<'static>, Item<'static>)) -> (Branch<'tree>, Item<'tree>) = |views| views;
    }
    pin(&());
    implements!(Branch: Copy + Debug + Eq + Send + Sync);
    implements!(Item: Copy + Debug + Eq + Send + Sync);
}

fn texts<'tree>(nodes: impl DoubleEndedIterator<Item = Node<'tree>> + Send) -> Vec<&'tree str> {
    nodes.map(Node::text).collect()
}

fn describe(item: Item<'_>) -> String {
    match item {
        Item::Branch(branch) => {
            let (Value::Variable(_) | Value::Constant(_)) = branch.condition();
            let then: Vec<_> = branch.then().items().map(describe).collect();
            let otherwise = branch.otherwise().map(|block| block.node().text());
            format!("{} {} {otherwise:?}", branch.condition().node().text(), then.concat())
        }
        Item::Import(import) => {
            format!("{:?} {:?}", texts(import.path()), import.r#type().map(Node::text))
        }
        Item::Swap(swap) => {
            format!("{:?}", [texts(swap.names()), texts(swap.keys()), texts(swap.node_())])
        }
    }
}

#[test]
fn methods_give_what_the_bindings_name() {
    for (input, description) in [
        ("use a.b as c;", r#"["a", "b"] Some("c")"#),
        ("if a {} else { }", r#"a  Some("{ }")"#),
        ("if 1 { use a; }", r#"1 ["a"] None None"#),
        ("swap a b c = 1 d = 2", r#"[["a", "b"], ["c", "d"], ["1", "2"]]"#),
    ] {
        let tree = statements::parse_file(input).unwrap();
        let item = File::cast(tree.root()).unwrap().items().next_back().unwrap();
        assert_eq!((describe(item).as_str(), Item::cast(item.node())), (description, Some(item)));
        assert_eq!((Swap::cast(tree.root()), Item::cast(tree.root())), (None, None));
    }
}
