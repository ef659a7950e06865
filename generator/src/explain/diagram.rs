//! Draws a tree as its leaves on one line, with a bracket under the text of each rule:
//!
//! ```text
//! e + e • * e
//! └───┘ e
//! └─────────┘ e
//! ```

use std::ops::Range;

use super::Tree;
use super::words::{WIDTH, width, wrap};

const INDENT: usize = 2;

/// An outline that nests deeper stops moving right.
const DEEPEST_INDENT: usize = 40;

struct Bracket<'t> {
    leaves: Range<usize>,
    depth: usize,
    /// The rules that match just these leaves, innermost first, and which of them holds the mark.
    rules: Vec<(&'t str, bool)>,
}

impl Bracket<'_> {
    /// A long chain of unit rules keeps its ends, and the rule that the conflict is about.
    fn label(&self) -> String {
        let last = self.rules.len() - 1;
        let shown = self.rules.iter().enumerate().rev().map(|(index, &(name, has_mark))| {
            if last < 4 || index == 0 || index == last || has_mark { name } else { "…" }
        });
        let mut names: Vec<_> = shown.collect();
        names.dedup_by(|one, other| *one == "…" && *other == "…");
        names.join(" → ")
    }
}

#[derive(Default)]
struct Layout<'t> {
    leaves: Vec<&'t Tree>,
    /// In post-order.
    brackets: Vec<Bracket<'t>>,
}

/// Indented lines that fit in a note.
pub fn draw(tree: &Tree) -> String {
    let mut layout = Layout::default();
    layout.add(tree, 0);
    let lines = layout.with_brackets();
    if lines.iter().all(|line| width(line) <= WIDTH) { lines } else { layout.as_outline() }
        .join("\n")
}

impl<'t> Layout<'t> {
    fn add(&mut self, tree: &'t Tree, depth: usize) {
        if tree.children.is_empty() {
            return self.leaves.push(tree);
        }
        let start = self.leaves.len();
        let branches = tree.children.iter().filter(|child| !child.is_mark()).count() > 1;
        tree.children.iter().for_each(|child| self.add(child, depth + usize::from(branches)));
        let mut text = (start..self.leaves.len()).filter(|&index| !self.leaves[index].is_mark());
        let Some(first) = text.next() else { return };
        let leaves = first..text.next_back().unwrap_or(first) + 1;
        let rule = (tree.label.as_str(), tree.children.iter().any(Tree::is_mark));
        match self.brackets.last_mut() {
            Some(inner) if inner.leaves == leaves => inner.rules.push(rule),
            _ => self.brackets.push(Bracket { leaves, depth, rules: vec![rule] }),
        }
    }

    fn text(&self, leaves: Range<usize>) -> String {
        self.leaves[leaves].iter().map(|leaf| leaf.label.as_str()).collect::<Vec<_>>().join(" ")
    }

    fn with_brackets(&self) -> Vec<String> {
        let mut lines = vec![" ".repeat(INDENT) + &self.text(0..self.leaves.len())];
        for bracket in &self.brackets {
            let length = width(&self.text(bracket.leaves.clone()));
            let start = INDENT + width(&self.text(0..bracket.leaves.end)) - length;
            let line = match length {
                0 | 1 => "╵".to_owned(),
                _ => format!("└{}┘", "─".repeat(length - 2)),
            };
            lines.push(format!("{}{line} {}", " ".repeat(start), bracket.label()));
        }
        lines
    }

    /// For a tree that is too wide: each rule with its text, and the rules inside it further right.
    fn as_outline(&self) -> Vec<String> {
        let mut brackets: Vec<_> = self.brackets.iter().collect();
        brackets.sort_by_key(|bracket| (bracket.leaves.start, bracket.depth));
        let line = |bracket: &&Bracket| {
            let is_whole = bracket.depth == 0;
            let leaves = if is_whole { 0..self.leaves.len() } else { bracket.leaves.clone() };
            let indent = INDENT + (2 * bracket.depth).min(DEEPEST_INDENT);
            let lines = wrap(&format!("{}: {}", bracket.label(), self.text(leaves)), indent + 4);
            lines[4..].to_owned()
        };
        brackets.iter().map(line).collect()
    }
}
