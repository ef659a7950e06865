//! A syntax tree as a list of its nodes in pre-order, whichever method found it.

use std::io::{self, Write};

use serde_json::{Value, json};
use tablewright_runtime::__private::{self as runtime, Token};
use tablewright_runtime::Tree;

use crate::diagnostic::visible;
use crate::grammar::{Grammar, Symbol};
use crate::workbench::Derivation;

pub type TreeLine = runtime::TreeLine<String>;

/// The nodes that a lossless tree displays.
pub fn of_tree(tree: &Tree<'_, &str>) -> Vec<TreeLine> {
    let (mut lines, mut walk) = (Vec::new(), tree.walk());
    while let Some(node) = walk.next() {
        lines.extend(TreeLine::of(node, walk.depth(), false));
    }
    lines
}

/// As in a generated parser's tree, helpers and hidden rules leave no node, and the root covers
/// the whole input.
pub fn of_derivation(
    grammar: &Grammar,
    derivation: &Derivation,
    tokens: &[Token],
    input: &str,
) -> Vec<TreeLine> {
    enum Step {
        Enter(Symbol),
        /// The index of the node's line, and of its first token.
        Leave(usize, usize),
    }
    let mut expansions = derivation.expansions(grammar).into_iter().peekable();
    let root = expansions.peek().map(|&first| Step::Enter(Symbol::Nonterminal(grammar[first].lhs)));
    let (mut pending, mut lines) = (Vec::from_iter(root), Vec::<TreeLine>::new());
    let (mut depth, mut read, mut end) = (0, 0, 0);
    while let Some(step) = pending.pop() {
        match step {
            Step::Enter(symbol @ Symbol::Terminal(_)) => {
                // A yacc rule may name the end, which is no token.
                let span = tokens.get(read).map_or(end..end, |token| token.start..token.end);
                (read, end) = (read + 1, span.end);
                let kind = grammar.name(symbol).to_owned();
                lines.push(TreeLine { depth, kind, span, is_leaf: true, ..TreeLine::default() });
            }
            Step::Enter(Symbol::Nonterminal(rule)) => {
                let production = &grammar[expansions.next().expect("a production for each rule")];
                let label = production.label.as_ref().map(|label| &label.text);
                let kind = label
                    .or(grammar[rule].node.as_ref())
                    .or((depth == 0).then_some(&grammar[rule].name));
                if let Some(kind) = kind.cloned() {
                    pending.push(Step::Leave(lines.len(), read));
                    lines.push(TreeLine { depth, kind, span: end..end, ..TreeLine::default() });
                    depth += 1;
                }
                pending.extend(production.rhs.iter().rev().map(|&symbol| Step::Enter(symbol)));
            }
            Step::Leave(line, first) => {
                depth -= 1;
                if let Some(token) = tokens.get(first).filter(|_| first < read) {
                    lines[line].span = token.start..end;
                }
            }
        }
    }
    lines[0].span = 0..input.len();
    lines
}

pub fn write(out: &mut impl Write, lines: &[TreeLine], input: &str) -> io::Result<()> {
    let mut text = String::new();
    for line in lines {
        text.clear();
        line.write(&mut text, &input[line.span.clone()]).map_err(io::Error::other)?;
        out.write_all(visible(&text).as_bytes())?;
    }
    Ok(())
}

/// Flat, as readers of JSON limit its depth.
pub fn to_json(lines: &[TreeLine], input: &str) -> Value {
    let node = |line: &TreeLine| {
        let TreeLine { depth, kind, span, .. } = line;
        let mut node =
            json!({ "depth": depth, "kind": kind, "start": span.start, "end": span.end });
        if line.is_leaf {
            node["text"] = input[span.clone()].into();
        }
        for (mark, holds) in [("missing", line.is_missing), ("skipped", line.is_skipped)] {
            if holds {
                node[mark] = true.into();
            }
        }
        node
    };
    lines.iter().map(node).collect()
}
