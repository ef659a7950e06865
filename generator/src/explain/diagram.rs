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

/// The most brackets that are kept of a tree that is too wide.
const MOST_DIFFERENCES: usize = 3;

struct Bracket<'t> {
    leaves: Range<usize>,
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

/// Indented lines that fit in a note. Of a tree that is too wide, they show only where it differs
/// from `other`.
pub fn draw(tree: &Tree, other: Option<&Tree>) -> String {
    let mut layout = Layout::new(tree);
    let fitting = |lines: Vec<String>| lines.iter().all(|it| width(it) <= WIDTH).then_some(lines);
    let lines = fitting(layout.with_brackets()).unwrap_or_else(|| {
        layout.keep_differences(&other.map(Layout::new).unwrap_or_default());
        fitting(layout.with_brackets()).unwrap_or_else(|| layout.as_list())
    });
    lines.join("\n")
}

impl<'t> Layout<'t> {
    fn new(tree: &'t Tree) -> Self {
        let mut layout = Self::default();
        layout.add(tree);
        layout
    }

    fn add(&mut self, tree: &'t Tree) {
        if tree.children.is_empty() {
            return self.leaves.push(tree);
        }
        let start = self.leaves.len();
        tree.children.iter().for_each(|child| self.add(child));
        let mut text = (start..self.leaves.len()).filter(|&index| !self.leaves[index].is_mark());
        let Some(first) = text.next() else { return };
        let leaves = first..text.next_back().unwrap_or(first) + 1;
        let rule = (tree.label.as_str(), tree.children.iter().any(Tree::is_mark));
        match self.brackets.last_mut() {
            Some(inner) if inner.leaves == leaves => inner.rules.push(rule),
            _ => self.brackets.push(Bracket { leaves, rules: vec![rule] }),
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

    /// Keeps the brackets nearest to the mark of those that `other` lacks, and their leaves.
    fn keep_differences(&mut self, other: &Layout) {
        let key = |layout: &Layout, it: &Bracket| (layout.text(it.leaves.clone()), it.label());
        let theirs: Vec<_> = other.brackets.iter().map(|it| key(other, it)).collect();
        let mark = self.leaves.iter().position(|leaf| leaf.is_mark()).unwrap_or(0);
        let rank = |it: &Bracket| {
            let distance =
                it.leaves.start.saturating_sub(mark + 1) + mark.saturating_sub(it.leaves.end);
            (theirs.contains(&key(self, it)), distance)
        };
        let mut ranked: Vec<_> = self.brackets.iter().map(rank).zip(0..).collect();
        ranked.sort();
        let differing = ranked.iter().filter(|((is_shared, _), _)| !is_shared).count();
        ranked.truncate(differing.clamp(1, MOST_DIFFERENCES));
        let mut indices = 0usize..;
        self.brackets
            .retain(|_| indices.next().is_some_and(|at| ranked.iter().any(|it| it.1 == at)));
        let start = self.brackets.iter().map(|it| it.leaves.start).fold(mark, usize::min);
        self.leaves
            .truncate(self.brackets.iter().map(|it| it.leaves.end).fold(mark + 2, usize::max));
        self.leaves.drain(..start);
        for Bracket { leaves, .. } in &mut self.brackets {
            *leaves = leaves.start - start..leaves.end - start;
        }
    }

    /// Where even those are too wide: each rule with its text.
    fn as_list(&self) -> Vec<String> {
        let line = |bracket: &Bracket| {
            let is_marked = self.leaves.get(bracket.leaves.end).is_some_and(|it| it.is_mark());
            let text = self.text(bracket.leaves.start..bracket.leaves.end + usize::from(is_marked));
            wrap(&format!("{}: {text}", bracket.label()), INDENT + 4)[4..].to_owned()
        };
        self.brackets.iter().map(line).collect()
    }
}
