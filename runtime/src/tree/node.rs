//! A handle to one node or leaf of a tree.

use core::fmt;

use super::{Element, Tree};
use crate::span::Span;

/// A node or a leaf of a [`Tree`].
pub struct Node<'tree, K> {
    tree: &'tree Tree<'tree, K>,
    place: Place,
    kind: u16,
    span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Element(usize),
    Trivia,
    Skipped,
}

impl<K> Clone for Node<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Node<'_, K> {}

/// Handles are equal if they are to the same node of the same tree.
impl<K> PartialEq for Node<'_, K> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree) && (self.place, self.span) == (other.place, other.span)
    }
}

impl<K> Eq for Node<'_, K> {}

impl<K: fmt::Debug> fmt::Debug for Node<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?}", self.tree.kinds[self.kind as usize], self.span.range())
    }
}

impl<'tree, K> Node<'tree, K> {
    /// The rule, label, token or skip that it is.
    pub fn kind(self) -> K
    where
        K: Copy,
    {
        self.tree.kinds[self.kind as usize]
    }

    /// From its first token to its last. The root's covers the whole input.
    pub fn span(self) -> Span {
        self.span
    }

    /// The input at its span, with any skipped text inside.
    pub fn text(self) -> &'tree str {
        &self.tree.input[self.span]
    }

    /// Whether it is a token or trivia, and not the node of a rule or of an error.
    pub fn is_leaf(self) -> bool {
        self.element().is_none() || (self.kind as usize) < self.tree.terminal_count
    }

    /// Whether it is text that the lexer skips, such as white space or a comment.
    pub fn is_trivia(self) -> bool {
        self.place == Place::Trivia
    }

    /// Whether it is a token that recovery inserted. Its text is empty.
    pub fn is_missing(self) -> bool {
        self.element().is_some_and(|element| element.tag & Element::MISSING != 0)
    }

    /// Whether it is a token, or text that is none, that recovery passed over.
    pub fn is_skipped(self) -> bool {
        self.place == Place::Skipped
    }

    pub(super) fn of_element(tree: &'tree Tree<'tree, K>, index: usize, span: Span) -> Self {
        Self { tree, place: Place::Element(index), kind: tree.elements[index].kind, span }
    }

    pub(super) fn element(self) -> Option<Element> {
        match self.place {
            Place::Element(index) => Some(self.tree.elements[index]),
            Place::Trivia | Place::Skipped => None,
        }
    }

    /// The children that are elements, from the last to the first.
    ///
    /// An empty element was placed after the token before it, which may be outside this node;
    /// here it is moved inside.
    pub(super) fn elements_backwards(self) -> impl Iterator<Item = Self> {
        let (first, mut end) = match self.place {
            Place::Element(index) => {
                (index - self.tree.elements[index].descendants as usize, index)
            }
            Place::Trivia | Place::Skipped => (0, 0),
        };
        let mut limit = self.span.end;
        core::iter::from_fn(move || {
            let index = end.checked_sub(1).filter(|&index| index >= first)?;
            let element = self.tree.elements[index];
            let span_end = (element.end as usize).clamp(self.span.start, limit);
            limit = (element.start as usize).clamp(self.span.start, span_end);
            end = index - element.descendants as usize;
            Some(Self::of_element(self.tree, index, Span::new(limit, span_end)))
        })
    }

    /// Hands all children to `visit`, from the last to the first.
    pub(super) fn visit_backwards(self, mut visit: impl FnMut(Self)) {
        if self.is_leaf() {
            return;
        }
        let mut end = self.span.end;
        for child in self.elements_backwards() {
            self.visit_gap(Span::new(child.span.end, end), &mut visit);
            visit(child);
            end = child.span.start;
        }
        self.visit_gap(Span::new(self.span.start, end), &mut visit);
    }

    fn visit_gap(self, gap: Span, visit: &mut impl FnMut(Self)) {
        if gap.start == gap.end {
            return;
        }
        let leaf = |place, kind, span| Self { tree: self.tree, place, kind, span };
        let asides = &self.tree.asides;
        let before = &asides[..asides.partition_point(|aside| aside.span().end <= gap.end)];
        let mut end = gap.end;
        for aside in before.iter().rev().take_while(|aside| aside.span().start >= gap.start) {
            if aside.span().end < end {
                visit(leaf(Place::Trivia, 0, Span::new(aside.span().end, end)));
            }
            let place = if aside.is_trivia { Place::Trivia } else { Place::Skipped };
            visit(leaf(place, aside.kind, aside.span()));
            end = aside.span().start;
        }
        if gap.start < end {
            visit(leaf(Place::Trivia, 0, Span::new(gap.start, end)));
        }
    }

    pub(super) fn is_unnamed_trivia(self) -> bool {
        self.is_trivia() && self.kind == 0
    }
}
