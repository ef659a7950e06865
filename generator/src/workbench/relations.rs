//! The precedence relations of Wirth and Weber (1966), and the test for weak precedence
//! (Ichbiah and Morse, 1970). They have nothing to do with `%left` and its kin.

use std::collections::{BTreeMap, BTreeSet};

use super::Obstacle;
use super::obstacle::{cycle, empty_production, useful_productions};
use crate::analysis::{Sets, Usefulness};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};

/// How a symbol on top of the stack relates to the one that comes next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Relation {
    /// `⋖`: a handle starts between them.
    pub yields: bool,
    /// `≐`: they are neighbours in a right side.
    pub equals: bool,
    /// `⋗`: a handle ends between them.
    pub takes: bool,
}

impl Relation {
    pub fn shifts(self) -> bool {
        self.yields || self.equals
    }
}

/// The relations between the symbols of the useful productions. The end stands for the bottom of
/// the stack too.
pub struct Relations {
    productions: Vec<ProductionId>,
    cells: BTreeMap<(Symbol, Symbol), Relation>,
}

impl Relations {
    pub const BOTTOM: Symbol = Symbol::Terminal(TerminalId::END);

    /// The relations are defined only without empty productions.
    pub fn new(grammar: &Grammar) -> Result<Self, Obstacle> {
        let productions = useful_productions(grammar);
        if let Some(obstacle) = empty_production(grammar, &productions) {
            return Err(obstacle);
        }
        let usefulness = Usefulness::new(grammar);
        let sets = Sets::of_useful(grammar, &usefulness);
        let mut cells = BTreeMap::<_, Relation>::new();
        let starts = grammar.starts().iter().map(|&start| Symbol::Nonterminal(start));
        let mut pending: Vec<_> = starts.map(|start| (Self::BOTTOM, start)).collect();
        let mut endings = BTreeSet::new();
        for &id in &productions {
            let rhs = &grammar[id].rhs;
            pending.extend(rhs.windows(2).map(|pair| (pair[0], pair[1])));
            endings.extend(rhs.last().map(|&last| (last, grammar[id].lhs)));
        }
        for &(left, right) in &pending {
            cells.entry((left, right)).or_default().equals |= left != Self::BOTTOM;
        }
        while let Some((left, right)) = pending.pop() {
            let alternatives = right.nonterminal().map_or(&[][..], |id| grammar.alternatives(id));
            for &id in alternatives.iter().filter(|&&id| usefulness.keeps_production(id)) {
                let Some(&first) = grammar[id].rhs.first() else { continue };
                if !std::mem::replace(&mut cells.entry((left, first)).or_default().yields, true) {
                    pending.push((left, first));
                }
            }
        }
        for (last, lhs) in endings {
            for next in sets.follow(lhs).iter() {
                cells.entry((last, Symbol::Terminal(next))).or_default().takes = true;
            }
        }
        Ok(Self { productions, cells })
    }

    /// The relations of a weak-precedence grammar in which a right side determines its rule.
    pub fn of_weak_precedence(grammar: &Grammar) -> Result<Self, Obstacle> {
        let relations = Self::new(grammar)?;
        let obstacle = cycle(grammar, &relations.productions)
            .or_else(|| relations.shift_reduce_clash(grammar))
            .or_else(|| relations.uncertain_handle(grammar));
        obstacle.map_or(Ok(relations), Err)
    }

    pub fn between(&self, left: Symbol, right: Symbol) -> Relation {
        self.cells.get(&(left, right)).copied().unwrap_or_default()
    }

    /// The useful productions by their right sides; of equal ones, the first.
    pub fn by_right_side<'g>(&self, grammar: &'g Grammar) -> BTreeMap<&'g [Symbol], ProductionId> {
        self.productions.iter().rev().map(|&id| (&grammar[id].rhs[..], id)).collect()
    }

    fn shift_reduce_clash(&self, grammar: &Grammar) -> Option<Obstacle> {
        let (&(left, right), _) =
            self.cells.iter().find(|(_, cell)| cell.takes && cell.shifts())?;
        let (top, next) = (grammar.name(left), grammar.name(right));
        let reason = format!("`{top}` before `{next}` calls for both a shift and a reduction");
        let ends = self.productions.iter().find(|&&id| grammar[id].rhs.last() == Some(&left));
        Some(Obstacle { reason, productions: ends.copied().into_iter().collect() })
    }

    /// Two productions between which the longest match on the stack may choose wrongly.
    fn uncertain_handle(&self, grammar: &Grammar) -> Option<Obstacle> {
        let by_right_side = self.by_right_side(grammar);
        self.productions.iter().find_map(|&long| {
            let rhs = &grammar[long].rhs;
            let twin = by_right_side[&rhs[..]];
            if twin != long {
                return Some(Obstacle::listing(
                    grammar,
                    "two right sides are equal",
                    vec![twin, long],
                ));
            }
            (1..rhs.len()).find_map(|cut| {
                let short = *by_right_side.get(&rhs[cut..])?;
                let can_follow =
                    self.between(rhs[cut - 1], Symbol::Nonterminal(grammar[short].lhs));
                let what = "the longer of two right sides is not always the handle";
                can_follow.shifts().then(|| Obstacle::listing(grammar, what, vec![long, short]))
            })
        })
    }
}
