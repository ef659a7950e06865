//! The shape of the lossless tree.

use super::{FAMILIES, Parser};

const DECLARATIONS: &str = r#"
    %token NAME = /[a-z]+/; %skip /\s+/; %skip COMMENT = /#.*/; %skip /@/;
    pub file = declaration*;
    declaration = visibility "let" list1<NAME, ","> initial;
    visibility = "pub"?;
    %hidden initial = | "=" NAME -> value;"#;

#[test]
fn the_tree_shows_rules_tokens_and_comments_but_no_helpers() {
    let expected = r##"file 0..34
  COMMENT 1..6 "# one"
  declaration 7..15
    visibility 7..7
    "let" 7..10 "let"
    NAME 11..12 "a"
    "," 12..13 ","
    NAME 14..15 "b"
  trivia 15..18 " @ "
  declaration 18..31
    visibility 18..21
      "pub" 18..21 "pub"
    "let" 22..25 "let"
    NAME 26..27 "c"
    value 28..31
      "=" 28..29 "="
      NAME 30..31 "d"
  COMMENT 32..34 "#2"
"##;
    for algorithm in FAMILIES {
        let parser = Parser::with(DECLARATIONS, algorithm);
        assert_eq!(parser.recover(" # one\nlet a, b @ pub let c = d #2").0.to_string(), expected);
    }
}

#[test]
fn children_add_up_to_their_parent() {
    let parser = Parser::new(DECLARATIONS);
    for input in ["", " ", "let a  let b = # c\n c ", "let , = = pub", "? let ? a ?"] {
        let (tree, _) = parser.recover(input);
        for node in tree.walk().filter(|node| !node.is_leaf()) {
            assert_eq!(node.children().map(|child| child.text()).collect::<String>(), node.text());
        }
    }
}

#[test]
fn a_walk_can_leave_out_children() {
    let parser = Parser::new(DECLARATIONS);
    let tree = parser.parse("let a let b").unwrap();
    let (mut walk, mut seen) = (tree.walk(), Vec::new());
    while let Some(node) = walk.next() {
        seen.push((walk.depth(), node.kind()));
        if node.kind() == "declaration" {
            walk.skip_children();
        }
    }
    assert_eq!(seen, [(0, "file"), (1, "declaration"), (1, "trivia"), (1, "declaration")]);
}

#[test]
fn a_deep_tree_is_walked_printed_and_dropped_without_recursion() {
    let parser = Parser::new(r#"pub chain = chain "a" | "a";"#);
    let input = "a".repeat(100_000);
    let printed = parser.parse(&input).unwrap().to_string();
    assert_eq!(printed.lines().count(), 200_000);
    assert!(printed.lines().all(|line| line.len() < 250));
}
