//! The sink that builds a tree.

use alloc::vec::Vec;

use super::{Element, Tree};
use crate::error::Cause;
use crate::event::{Aside, Frame, Sink, Token};
use crate::id::{ProductionId, TerminalId};
use crate::table::{Grammar, Shapes};

pub struct TreeBuilder<G> {
    grammar: G,
    elements: Vec<Element>,
    /// For each frame of the driver, the index of its first element.
    firsts: Vec<u32>,
    skipped: Vec<Aside>,
}

impl<G: Grammar> TreeBuilder<G> {
    pub fn new(grammar: G) -> Self {
        Self { grammar, elements: Vec::new(), firsts: Vec::new(), skipped: Vec::new() }
    }

    /// `asides` are the named skips, and `stopped_at` is where the driver gave up, if it did.
    pub fn finish<'a, K>(
        mut self,
        input: &'a str,
        kinds: &'a [K],
        mut asides: Vec<Aside>,
        stopped_at: Option<usize>,
    ) -> Tree<'a, K> {
        let terminal_count = self.grammar.tables().terminals.count;
        let parsed = stopped_at.unwrap_or(input.len());
        if parsed < input.len() {
            self.skip(Token {
                terminal: TerminalId(terminal_count),
                start: parsed,
                end: input.len(),
            });
        }
        if stopped_at.is_some() {
            self.close(terminal_count, 0, 0, 0);
        } else {
            self.lift_root(terminal_count);
        }
        asides.truncate(asides.partition_point(|aside| aside.span().end <= parsed));
        if !self.skipped.is_empty() {
            asides.extend(self.skipped);
            asides.sort_by_key(|aside| aside.span());
        }
        Tree { input, kinds, terminal_count, elements: self.elements, asides }
    }

    /// Makes the start rule's node the parent of any error nodes that stand before or after it.
    fn lift_root(&mut self, error_kind: usize) {
        let mut root = self.elements.len() - 1;
        while self.elements[root].kind as usize == error_kind {
            root -= self.elements[root].descendants as usize + 1;
        }
        let element = self.elements.remove(root);
        self.elements.push(Element { descendants: self.elements.len() as u32, ..element });
    }

    #[inline(always)]
    fn last_end(&self) -> u32 {
        self.elements.last().map_or(0, |last| last.end)
    }

    /// Adds the parent of the elements from `first` on.
    #[inline(always)]
    fn close(&mut self, kind: usize, first: u32, start: u32, end: u32) {
        let descendants = self.elements.len() as u32 - first;
        let start = start.min(end);
        self.elements.push(Element { kind: kind as u16, tag: 0, start, end, descendants });
    }

    /// Drops the last `count` frames, and gives the index of their first element.
    #[inline(always)]
    fn pop_frames(&mut self, count: usize) -> u32 {
        let base = self.firsts.len() - count;
        let first = self.firsts.get(base).map_or(self.elements.len() as u32, |&first| first);
        self.firsts.truncate(base);
        first
    }

    /// Gives a field to those top elements of a frame that have none yet.
    #[inline(always)]
    fn name_frame(&mut self, frame: usize, field: u16) {
        let first = self.firsts[frame] as usize;
        let mut end = self.firsts.get(frame + 1).map_or(self.elements.len(), |&next| next as usize);
        while end > first {
            let element = &mut self.elements[end - 1];
            // A hidden left-recursive rule has named the rest already.
            if element.field() == field && field != Shapes::NO_VIEW {
                break;
            }
            element.tag |= if element.field() == 0 { field } else { 0 };
            end -= element.descendants as usize + 1;
        }
    }

    fn close_error(&mut self, count: usize, whole: Frame) -> u32 {
        let first = self.pop_frames(count);
        let kind = self.grammar.tables().terminals.count;
        self.close(kind, first, whole.start, whole.end.max(self.last_end()));
        first
    }
}

impl<G: Grammar> Sink for TreeBuilder<G> {
    #[inline(always)]
    fn shift(&mut self, token: Token) {
        let first = self.elements.len() as u32;
        self.firsts.push(first);
        self.close(token.terminal.0, first, token.start as u32, token.end as u32);
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        ProductionId(production): ProductionId,
        frames: &[Frame],
        whole: Frame,
    ) -> Result<(), Cause> {
        let grammar = self.grammar;
        let shapes = &grammar.tables().shapes;
        if !shapes.fields.is_empty() {
            let base = self.firsts.len() - frames.len();
            let mut entry = shapes.field_starts.get(production);
            while entry < shapes.field_starts.get(production + 1) {
                self.name_frame(
                    base + shapes.fields.get(entry),
                    shapes.fields.get(entry + 1) as u16,
                );
                entry += 2;
            }
        }
        let first = self.pop_frames(frames.len());
        self.firsts.push(first);
        match shapes.kinds.get(production) {
            0 => {}
            kind => self.close(kind, first, whole.start, self.last_end()),
        }
        Ok(())
    }

    fn invent(&mut self, terminal: TerminalId) {
        let end = self.last_end();
        self.firsts.push(self.elements.len() as u32);
        let (kind, tag) = (terminal.0 as u16, Element::MISSING);
        self.elements.push(Element { kind, tag, start: end, end, descendants: 0 });
    }

    fn skip(&mut self, token: Token) {
        self.skipped.push(Aside::skipped(token));
    }

    fn abandon(&mut self, count: usize, whole: Frame) {
        if count > 0 {
            self.close_error(count, whole);
            let last = self.elements.len() - 1;
            self.elements[last].tag = Shapes::NO_VIEW;
        }
    }

    fn shift_error(&mut self, count: usize, whole: Frame) {
        let first = self.close_error(count, whole);
        self.firsts.push(first);
    }
}
