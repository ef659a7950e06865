//! Draws a tree as SVG, with all its leaves in one row, so that they read as the sentence.

use unicode_width::UnicodeWidthStr;

use super::html::{Escaped, put};
use crate::diagnostic::visible;
use crate::explain::Tree;

/// In pixels: a character's width, the gap between two labels, and a level's height.
const CHARACTER: usize = 8;
const GAP: usize = 14;
const LEVEL: usize = 48;

/// From the top of a level to its text's baseline, and to where the lines down from it start.
const BASELINE: usize = 15;
const FOOT: usize = 21;

pub fn draw(tree: &Tree) -> String {
    let mut canvas = Canvas { svg: String::new(), bottom: depth(tree) * LEVEL };
    canvas.place(tree, 0, 0);
    let (width, height) = (width(tree), canvas.bottom + FOOT);
    format!("<svg class=\"tree\" width=\"{width}\" height=\"{height}\">{}</svg>", canvas.svg)
}

fn depth(tree: &Tree) -> usize {
    tree.children.iter().map(|child| 1 + depth(child)).max().unwrap_or(0)
}

fn label_width(tree: &Tree) -> usize {
    visible(&tree.label).width() * CHARACTER + GAP
}

fn width(tree: &Tree) -> usize {
    label_width(tree).max(tree.children.iter().map(width).sum())
}

struct Canvas {
    svg: String,
    /// The top of the leaves' row.
    bottom: usize,
}

impl Canvas {
    /// Draws `tree` in the room from `left` on, and gives the middle of its label.
    fn place(&mut self, tree: &Tree, left: usize, top: usize) -> usize {
        let widths: Vec<_> = tree.children.iter().map(width).collect();
        let below: usize = widths.iter().sum();
        let room = below.max(label_width(tree));
        let middle = left + room / 2;
        let mut next = left + (room - below) / 2;
        for (child, width) in tree.children.iter().zip(widths) {
            let x = self.place(child, next, top + LEVEL);
            next += width;
            if !child.is_mark() {
                // A leaf's line goes on straight down, clear of its deeper neighbours.
                let end = if child.children.is_empty() { self.bottom } else { top + LEVEL };
                put!(self.svg, "<path d=\"M{middle} {}L{x} {}V{end}\"/>", top + FOOT, top + LEVEL);
            }
        }
        let (class, y) = match tree.children[..] {
            [] if tree.is_mark() => ("mark", self.bottom),
            [] => ("leaf", self.bottom),
            _ => ("inner", top),
        };
        put!(self.svg, "<text class=\"{class}\" x=\"{middle}\" y=\"{}\">", y + BASELINE);
        put!(self.svg, "{}</text>", Escaped(&tree.label));
        middle
    }
}
