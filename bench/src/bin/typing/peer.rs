//! Tree-sitter's parsers for the languages.

use bench::race::time;
use tree_sitter::{Language, Parser};

use crate::outline::{Outline, Visit};
use crate::score::Reading;

/// Its errors are the outermost nodes that are marked as errors or as missing.
pub fn read(language: &'static Language, text: &str) -> Reading {
    let mut parser = Parser::new();
    parser.set_language(language).expect("the versions agree");
    let (tree, time) = time(|| parser.parse(text, None).expect("it has a language"));
    let (mut visits, mut errors) = (Vec::new(), 0);
    let mut pending = vec![(tree.root_node(), 0, false)];
    while let Some((node, depth, is_in_error)) = pending.pop() {
        let is_error = node.is_error() || node.is_missing();
        errors += usize::from(is_error && !is_in_error);
        // A Lua call is a statement by its place alone.
        let is_call_statement = depth > 0
            && node.kind() == "function_call"
            && node.parent().is_some_and(|it| ["chunk", "block"].contains(&it.kind()));
        let kind = match is_call_statement {
            true => "call_statement",
            false => language.node_kind_for_id(node.kind_id()).unwrap_or_default(),
        };
        visits.push(Visit { kind, span: node.byte_range(), depth, is_token: false });
        let children: Vec<_> = node.children(&mut node.walk()).collect();
        pending
            .extend(children.into_iter().rev().map(|it| (it, depth + 1, is_in_error || is_error)));
    }
    Reading { outline: Outline::new(text, visits.into_iter()), errors, time }
}
