//! A tree as indented text.

use core::fmt;

use super::{Node, Tree};

/// Deeper lines give their depth as a number, or a long chain would print in quadratic size.
const DEEPEST_INDENT: usize = 100;

impl<K: Copy + fmt::Display> fmt::Display for Node<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut walk = self.walk();
        while let Some(node) = walk.next() {
            if node.is_unnamed_trivia() && !f.alternate() && node.text().trim().is_empty() {
                continue;
            }
            write!(f, "{:1$}", "", 2 * walk.depth().min(DEEPEST_INDENT))?;
            if walk.depth() > DEEPEST_INDENT {
                write!(f, "[{}] ", walk.depth())?;
            }
            write!(f, "{} {:?}", node.kind(), node.span().range())?;
            if node.is_missing() {
                f.write_str(" (missing)")?;
            } else if node.is_leaf() {
                write!(f, " {:?}", node.text())?;
            }
            f.write_str(if node.is_skipped() { " (skipped)\n" } else { "\n" })?;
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
