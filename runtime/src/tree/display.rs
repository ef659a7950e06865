//! A tree as indented text.

use core::fmt;
use core::ops::Range;

use super::{Node, Tree};

/// Deeper lines give their depth as a number, or a long chain would print in quadratic size.
const DEEPEST_INDENT: usize = 100;

/// One node as it is shown. The command line makes these for trees of other methods too.
#[derive(Clone, Debug, Default)]
pub struct TreeLine<K> {
    /// The number of nodes above it.
    pub depth: usize,
    /// What it is called.
    pub kind: K,
    /// Its bytes of the input.
    pub span: Range<usize>,
    /// Its text is shown too.
    pub is_leaf: bool,
    /// Recovery inserted it.
    pub is_missing: bool,
    /// Recovery passed over it.
    pub is_skipped: bool,
}

impl<K: fmt::Display> TreeLine<K> {
    /// `None` for white space without a name, unless `shows_blanks`.
    pub fn of<N: Copy + Into<K>>(
        node: Node<'_, N>,
        depth: usize,
        shows_blanks: bool,
    ) -> Option<Self> {
        if node.is_unnamed_trivia() && !shows_blanks && node.text().trim().is_empty() {
            return None;
        }
        Some(Self {
            depth,
            kind: node.kind().into(),
            span: node.span().range(),
            is_leaf: node.is_leaf(),
            is_missing: node.is_missing(),
            is_skipped: node.is_skipped(),
        })
    }

    /// `text` is what the node covers.
    pub fn write(&self, out: &mut dyn fmt::Write, text: &str) -> fmt::Result {
        write!(out, "{:1$}", "", 2 * self.depth.min(DEEPEST_INDENT))?;
        if self.depth > DEEPEST_INDENT {
            write!(out, "[{}] ", self.depth)?;
        }
        write!(out, "{} {:?}", self.kind, self.span)?;
        if self.is_missing {
            out.write_str(" (missing)")?;
        } else if self.is_leaf {
            write!(out, " {:?}", text)?;
        }
        out.write_str(if self.is_skipped { " (skipped)\n" } else { "\n" })
    }
}

impl<K: Copy + fmt::Display> fmt::Display for Node<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut walk = self.walk();
        while let Some(node) = walk.next() {
            if let Some(line) = TreeLine::<K>::of(node, walk.depth(), f.alternate()) {
                line.write(f, node.text())?;
            }
        }
        Ok(())
    }
}

impl<K: Copy + fmt::Display> fmt::Display for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl<K: fmt::Debug> fmt::Debug for Tree<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.walk()).finish()
    }
}
