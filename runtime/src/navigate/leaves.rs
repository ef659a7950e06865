//! From leaf to leaf, whatever nodes end or start between them.

use alloc::vec::Vec;
use core::iter::successors;

use crate::tree::{Node, Place};

impl<K> Node<'_, K> {
    /// The first leaf after it, which may be trivia.
    pub fn next_leaf(self) -> Option<Self> {
        let (store, item) = (self.store, self.item);
        let from = item.index + u32::from(item.place == Place::Element);
        (from..=store.root_index()).find_map(|index| {
            let element = store.element(index);
            let is_token = store.is_token(element.kind);
            if item.end < if is_token { element.origin } else { element.end } {
                return Some(self.with(store.leaf_in(store.gap_at(index, item.end), item.end)));
            }
            is_token.then(|| self.with(store.item(index)))
        })
    }

    /// The last leaf before it, which may be trivia.
    pub fn previous_leaf(self) -> Option<Self> {
        let (store, item) = (self.store, self.item);
        let mut index =
            if item.place == Place::Element { store.first(item.index) } else { item.index };
        loop {
            let before = index.checked_sub(1).map(|before| store.element(before));
            if before.map_or(0, |before| before.end) < item.start {
                let offset = item.start - 1;
                return Some(self.with(store.leaf_in(store.gap_at(index, offset), offset)));
            }
            index = index.checked_sub(1)?;
            if store.is_token(before?.kind) {
                return Some(self.with(store.item(index)));
            }
        }
    }

    /// The first leaf after it that is no trivia. It may be missing, skipped or without text.
    pub fn next_token(self) -> Option<Self> {
        successors(self.next_leaf(), |leaf| leaf.next_leaf()).find(|leaf| !leaf.is_trivia())
    }

    /// The last leaf before it that is no trivia. It may be missing, skipped or without text.
    pub fn previous_token(self) -> Option<Self> {
        successors(self.previous_leaf(), |leaf| leaf.previous_leaf()).find(|leaf| !leaf.is_trivia())
    }

    /// The comments right before it, in order. A comment is a named skip that is not all white
    /// space. Those above an empty line are left out, and so are those that trail a token on an
    /// earlier line.
    pub fn leading_comments(self) -> Vec<Self> {
        let is_blank = |character: char| character.is_whitespace() || character == '\u{FEFF}';
        let (mut comments, mut next_start) = (Vec::new(), self.span().start);
        // How many of them are below the line that has been reached, once that is an earlier one.
        let mut below = None;
        for leaf in successors(self.previous_leaf(), |leaf| leaf.previous_leaf()) {
            let text = leaf.text().trim_end_matches(is_blank);
            if text.is_empty() {
                continue;
            }
            match self.store.text[leaf.span().start + text.len()..next_start].matches('\n').count()
            {
                0 => {}
                1 => below = Some(comments.len()),
                _ => break,
            }
            if !leaf.is_trivia() || leaf.is_unnamed_trivia() {
                comments.truncate(below.unwrap_or(comments.len()));
                break;
            }
            comments.push(leaf);
            next_start = leaf.span().start;
        }
        comments.reverse();
        comments
    }
}
