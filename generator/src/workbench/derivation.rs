//! A parse tree as the list of its productions, and the derivations that can be read from it.

use std::ops::ControlFlow;

use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};

/// One parse tree. Its productions alone determine it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Derivation {
    /// In post-order, as a shift-reduce parser finds them; never empty.
    pub reductions: Vec<ProductionId>,
}

/// Which nonterminal a derivation replaces first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Leftmost,
    Rightmost,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(TerminalId),
    Reduce(ProductionId),
}

impl Derivation {
    /// The productions in pre-order, as a top-down parser finds them.
    pub fn expansions(&self, grammar: &Grammar) -> Vec<ProductionId> {
        let children = |index: usize| {
            let rhs = &grammar[self.reductions[index]].rhs;
            rhs.iter().filter(|symbol| symbol.nonterminal().is_some()).count()
        };
        // By node, where its subtree starts; the sibling before it ends just there.
        let mut starts: Vec<usize> = Vec::with_capacity(self.reductions.len());
        for index in 0..self.reductions.len() {
            starts.push((0..children(index)).fold(index, |end, _| starts[end - 1]));
        }
        let mut expansions = Vec::with_capacity(starts.len());
        let mut pending = vec![starts.len() - 1];
        while let Some(index) = pending.pop() {
            expansions.push(self.reductions[index]);
            let mut end = index;
            for _ in 0..children(index) {
                pending.push(end - 1);
                end = starts[end - 1];
            }
        }
        expansions
    }

    /// What a shift-reduce parser does to find the tree.
    pub fn moves(&self, grammar: &Grammar) -> Vec<Move> {
        // Backwards, the moves are a rightmost derivation.
        let mut reductions = self.reductions.iter().rev().peekable();
        let root = reductions.peek().map(|&&id| Symbol::Nonterminal(grammar[id].lhs));
        let (mut pending, mut moves) = (Vec::from_iter(root), Vec::new());
        while let Some(symbol) = pending.pop() {
            moves.push(symbol.terminal().map(Move::Shift).unwrap_or_else(|| {
                let &production = reductions.next().expect("a production for each rule");
                pending.extend(&grammar[production].rhs);
                Move::Reduce(production)
            }));
        }
        moves.reverse();
        moves
    }

    /// The numbers of the written productions in the order of a leftmost derivation.
    pub fn left_parse(&self, grammar: &Grammar) -> Vec<usize> {
        written_numbers(grammar, &self.expansions(grammar))
    }

    /// The numbers of the written productions in the reverse order of a rightmost derivation.
    pub fn right_parse(&self, grammar: &Grammar) -> Vec<usize> {
        written_numbers(grammar, &self.reductions)
    }

    /// Shows `visit` each sentential form, from the start rule on, with the production that made it.
    pub fn visit_forms(
        &self,
        grammar: &Grammar,
        side: Side,
        mut visit: impl FnMut(&[Symbol], Option<ProductionId>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let steps = match side {
            Side::Leftmost => self.expansions(grammar),
            Side::Rightmost => self.reductions.iter().rev().copied().collect(),
        };
        let mut form = vec![Symbol::Nonterminal(grammar[steps[0]].lhs)];
        visit(&form, None)?;
        for production in steps {
            let is_rule = |symbol: &Symbol| symbol.nonterminal().is_some();
            let place = match side {
                Side::Leftmost => form.iter().position(is_rule),
                Side::Rightmost => form.iter().rposition(is_rule),
            };
            let place = place.expect("a nonterminal for each production");
            form.splice(place..=place, grammar[production].rhs.iter().copied());
            visit(&form, Some(production))?;
        }
        ControlFlow::Continue(())
    }
}

fn written_numbers(grammar: &Grammar, productions: &[ProductionId]) -> Vec<usize> {
    let written = productions.iter().filter(|&&id| !grammar[grammar[id].lhs].is_helper);
    written.map(|&id| grammar[id].origin.number).collect()
}
