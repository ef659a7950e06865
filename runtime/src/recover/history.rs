//! The points that the parse passed on its way to an error.

use alloc::vec::Vec;

use super::forest::{Forest, Point};
use super::trail::Trail;

/// A turn is named by how far back it is: 0 is the error's.
pub struct History<'a> {
    trail: &'a Trail,
    /// As far back as has been asked for.
    points: Vec<Point>,
    /// How many of the trail's popped entries belong to earlier turns than those.
    popped: usize,
}

impl<'a> History<'a> {
    pub fn new(trail: &'a Trail, error: Point) -> Self {
        Self { trail, points: [error].to_vec(), popped: trail.popped_count() }
    }

    /// How far back it goes.
    pub fn len(&self) -> usize {
        self.trail.len()
    }

    /// How far back the turn with this number is.
    pub fn back_of(&self, turn: usize) -> usize {
        self.len() - turn
    }

    /// The point before a turn.
    pub fn point(&mut self, forest: &mut Forest<'_>, back: usize) -> Point {
        self.points(forest, back)[back]
    }

    /// The points from the error's to the one that is `back` turns before it.
    pub fn points(&mut self, forest: &mut Forest<'_>, back: usize) -> &[Point] {
        while self.points.len() <= back {
            let (turn, popped) =
                self.trail.with_popped(self.len() - self.points.len(), &mut self.popped);
            let kept = forest.prefix(self.points[self.points.len() - 1].stack, turn.kept);
            self.points.push(Point { stack: forest.extended(kept, popped), position: turn.before });
        }
        &self.points[..=back]
    }
}
