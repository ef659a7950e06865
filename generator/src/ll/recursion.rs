//! Finds the left recursion of a grammar, and refuses the two kinds that no LL or LR parser can
//! have: cycles, and recursion behind an empty prefix.

use super::Obstacle;
use crate::analysis::{Corners, Usefulness};
use crate::grammar::Grammar;

/// Tells which rules are left-recursive together.
pub type Components = Corners;

pub fn left_recursive_components(
    grammar: &Grammar,
    usefulness: &Usefulness,
) -> Result<Components, Vec<Obstacle>> {
    let wholes = Corners::whole(grammar, usefulness.productions());
    let cycles: Vec<_> = wholes.loops(grammar).map(Obstacle::Cycle).collect();
    if !cycles.is_empty() {
        return Err(cycles);
    }
    let corners = Corners::left(grammar, usefulness.productions());
    let hidden: Vec<_> = corners.hidden_loops(grammar).map(Obstacle::HiddenLeftRecursion).collect();
    if hidden.is_empty() { Ok(corners) } else { Err(hidden) }
}
