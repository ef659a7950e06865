//! Lossless trees, and the names of their kinds.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use compatibility::statements::{self, Kind};
use compatibility::{kinds, my_plain, statements_alone};
use tablewright_runtime::{Children, Node, ParseError, Span, Tree, Walk};

/// Stands for a `K` that a user's generic code knows nothing about.
struct AnyKind;

#[test]
fn signatures() {
    fn pin<'input, 'tree, K: 'input + 'tree, Copied: Copy + 'tree>() {
        let _: for<'a> fn(&'a Tree<'input, K>) -> Node<'a, K> = Tree::root;
        let _: for<'a> fn(&'a Tree<'input, K>) -> Walk<'a, K> = Tree::walk;
        let _: fn(&Tree<'input, K>) -> &'input str = Tree::text;
        let _: fn(Node<'tree, Copied>) -> Copied = Node::kind;
        let _: fn(Node<'tree, K>) -> Span = Node::span;
        let _: fn(Node<'tree, K>) -> &'tree str = Node::text;
        let _: fn(Node<'tree, K>) -> Children<'tree, K> = Node::children;
        let _: fn(Node<'tree, K>) -> Walk<'tree, K> = Node::walk;
        let _: [fn(Node<'tree, K>) -> bool; 4] =
            [Node::is_leaf, Node::is_trivia, Node::is_missing, Node::is_skipped];
        let _: fn(&Walk<'tree, K>) -> usize = Walk::depth;
        let _: fn(&mut Walk<'tree, K>) = Walk::skip_children;
        let _: fn(&mut Walk<'tree, K>) -> Option<Node<'tree, K>> = Walk::next;
        let _: fn(&mut Children<'tree, K>) -> Option<Node<'tree, K>> = Children::next;
    }
    pin::<AnyKind, Kind>();

    let _: fn(&str) -> Result<Tree<'_, Kind>, ParseError> = statements::parse_file;
    let _: fn(&str) -> (statements::Tree<'_>, Vec<ParseError>) = statements::recover_file;
    let _: fn(statements::Node<'_>) -> Node<'_, Kind> = |node| node;
    let _: fn(Kind) -> &'static str = Kind::name;
}

#[test]
fn traits_and_covariance() {
    implements!(Tree<Kind>: Clone + Debug + Display);
    implements!(Node<Kind>: Debug + Display);
    implements!(Node<AnyKind>: Copy + Eq);
    implements!(Children<Kind>: Clone + Debug + DoubleEndedIterator + ExactSizeIterator);
    implements!(Walk<Kind>: Clone + Debug);
    implements!(Kind: Copy + Debug + Display + Ord + Hash + Send + Sync + 'static);

    type All<'a> = (Tree<'a, Kind>, Node<'a, Kind>, Children<'a, Kind>, Walk<'a, Kind>);
    implements!(All: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    let _: for<'short> fn(All<'static>, &'short ()) -> All<'short> = |all, _| all;
}

#[test]
fn nodes() {
    let tree = statements::parse_file(" use a; # b").unwrap();
    let (mut walk, mut nodes) = (tree.walk(), Vec::new());
    while let Some(node) = walk.next() {
        assert_eq!(&tree.text()[node.span()], node.text());
        nodes.push((walk.depth(), node.kind(), node.text(), node.is_leaf(), node.is_trivia()));
    }
    let expected = [
        (0, Kind::File, " use a; # b", false, false),
        (1, Kind::Trivia, " ", true, true),
        (1, Kind::Import, "use a;", false, false),
        (2, Kind::Use, "use", true, false),
        (2, Kind::Trivia, " ", true, true),
        (2, Kind::Name, "a", true, false),
        (2, Kind::Semi, ";", true, false),
        (1, Kind::Trivia, " ", true, true),
        (1, Kind::Comment, "# b", true, true),
    ];
    assert_eq!(nodes, expected);
    assert_eq!((format!("{tree}").lines().count(), format!("{tree:#}").lines().count()), (6, 9));

    let import = tree.root().children().nth(1).unwrap();
    let mut walk = import.walk();
    assert_eq!((walk.next(), import.children().len()), (Some(import), 4));
    walk.skip_children();
    assert_eq!(walk.next(), None);
}

#[test]
fn recovery_marks_its_leaves_and_loses_no_text() {
    for (input, is_missing) in [("use a", true), ("use a;?", false)] {
        let (tree, errors) = statements::recover_file(input);
        let text: String = tree.walk().filter(|node| node.is_leaf()).map(Node::text).collect();
        assert_eq!((text.as_str(), errors.len()), (input, 1));
        assert!(tree.walk().any(if is_missing { Node::is_missing } else { Node::is_skipped }));
    }
}

/// The enum has exactly these variants, since a user's `match` needs no `_`.
macro_rules! has_variants {
    ($kind:ty: $($variant:ident $name:literal),* $(,)?) => {{
        type Kind = $kind;
        for kind in [$(Kind::$variant),*] {
            let name = match kind { $(Kind::$variant => $name),* };
            assert_eq!((kind.name(), kind.to_string().as_str()), (name, name));
        }
    }};
}

#[test]
fn names_of_kinds() {
    has_variants! { kinds::Kind:
        Trivia "trivia", Error "error", LineComment "LINE_COMMENT",
        AllKinds "all_kinds", FooBar "FooBar", WithLabel "with_label", Größe "größe", Self_ "Self",
        TLnumber "T_LNUMBER", Arrow "ARROW", If "\"if\"", N1st "\"1st\"",
        Name "name", NameToken "NAME", NameToken2 "\"name\"",
        TriviaNode "trivia", ErrorToken "\"error\"",
        Plus "\"+\"", Minus "\"-\"", Star "\"*\"", Slash "\"/\"", Percent "\"%\"", Caret "\"^\"",
        Amp "\"&\"", Pipe "\"|\"", Bang "\"!\"", Question "\"?\"", Eq "\"=\"", Lt "\"<\"",
        Gt "\">\"", LParen "\"(\"", RParen "\")\"", LBracket "\"[\"", RBracket "\"]\"",
        LBrace "\"{\"", RBrace "\"}\"", Dot "\".\"", Comma "\",\"", Semi "\";\"", Colon "\":\"",
        At "\"@\"", Hash "\"#\"", Dollar "\"$\"", Tilde "\"~\"", Backslash r#""\\""#,
        DoubleQuote r#""\"""#, Quote "\"'\"", Backtick "\"`\"", Underscore "\"_\"", Space "\" \"",
        Newline r#""\n""#, Tab r#""\t""#, Return r#""\r""#,
        PlusEq "\"+=\"", MinusGt "\"->\"", U2192 "\"→\"", EndMinusIf "\"end-if\"",
    }
    has_variants! { my_plain::Kind:
        Trivia "trivia", Error "error", E "E", EPrime "E'", IdList "<id list>",
        Id "id", Plus "+", Comma ",",
    }
}

#[test]
fn a_plain_grammar_has_functions_for_each_start_rule() {
    assert_eq!(my_plain::parse_E("id + id").unwrap().root().kind(), my_plain::Kind::E);
    assert_eq!(my_plain::parse_id_list("id, id").unwrap().root().kind(), my_plain::Kind::IdList);
}

#[test]
fn a_standalone_parser_has_trees_and_views() {
    use statements_alone::{Kind, tablewright_runtime as runtime, views};

    let tree: runtime::Tree<'_, Kind> = statements_alone::parse_file("use a;").unwrap();
    let root: runtime::Node<'_, Kind> = tree.root();
    let (children, walk): (runtime::Children<'_, Kind>, runtime::Walk<'_, Kind>) =
        (root.children(), root.walk());
    assert_eq!((children.len(), walk.count()), (1, 6));
    assert_eq!(views::File::cast(root).unwrap().items().count(), 1);
}
