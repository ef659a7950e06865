//! A syntax tree as a list of its nodes in pre-order, whichever method found it.

use std::io::{self, Write};
use std::ops::Range;

use serde_json::{Value, json};
use tablewright_runtime::__private::Token;
use tablewright_runtime::Tree;

use crate::grammar::{Grammar, Symbol};
use crate::workbench::Derivation;

/// Deeper lines give their depth as a number, or a long chain would print in quadratic size.
const DEEPEST_INDENT: usize = 100;

pub struct TreeLine {
    depth: usize,
    kind: String,
    span: Range<usize>,
    is_leaf: bool,
    /// What recovery did.
    mark: Option<&'static str>,
}

/// All of a lossless tree but its white space.
pub fn of_tree(tree: &Tree<'_, &str>) -> Vec<TreeLine> {
    let (mut lines, mut walk) = (Vec::new(), tree.walk());
    while let Some(node) = walk.next() {
        if node.is_trivia() && node.text().trim().is_empty() {
            continue;
        }
        let mark =
            node.is_missing().then_some("missing").or(node.is_skipped().then_some("skipped"));
        let (kind, span) = (node.kind().to_owned(), node.span().range());
        lines.push(TreeLine { depth: walk.depth(), kind, span, is_leaf: node.is_leaf(), mark });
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
                lines.push(TreeLine {
                    depth,
                    kind: grammar.name(symbol).to_owned(),
                    span,
                    is_leaf: true,
                    mark: None,
                });
            }
            Step::Enter(Symbol::Nonterminal(rule)) => {
                let production = &grammar[expansions.next().expect("a production for each rule")];
                let label = production.label.as_ref().map(|label| &label.text);
                let kind = label
                    .or(grammar[rule].node.as_ref())
                    .or((depth == 0).then_some(&grammar[rule].name));
                if let Some(kind) = kind.cloned() {
                    pending.push(Step::Leave(lines.len(), read));
                    lines.push(TreeLine {
                        depth,
                        kind,
                        span: end..end,
                        is_leaf: false,
                        mark: None,
                    });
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
    for TreeLine { depth, kind, span, is_leaf, mark } in lines {
        out.write_all(&[b' '; 2 * DEEPEST_INDENT][..2 * DEEPEST_INDENT.min(*depth)])?;
        if *depth > DEEPEST_INDENT {
            write!(out, "[{depth}] ")?;
        }
        write!(out, "{kind} {span:?}")?;
        if *is_leaf && *mark != Some("missing") {
            write!(out, " {:?}", &input[span.clone()])?;
        }
        match mark {
            Some(mark) => writeln!(out, " ({mark})")?,
            None => writeln!(out)?,
        }
    }
    Ok(())
}

/// Flat, as readers of JSON limit its depth.
pub fn to_json(lines: &[TreeLine], input: &str) -> Value {
    let node = |TreeLine { depth, kind, span, is_leaf, mark }: &TreeLine| {
        let mut node =
            json!({ "depth": depth, "kind": kind, "start": span.start, "end": span.end });
        if *is_leaf {
            node["text"] = input[span.clone()].into();
        }
        if let Some(mark) = *mark {
            node[mark] = true.into();
        }
        node
    };
    lines.iter().map(node).collect()
}
