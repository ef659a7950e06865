//! The choice among the actions of one cell: by precedence as Bison does it, then by `%longest`,
//! and last by yacc's default of the shift or else the earliest production.

use std::collections::BTreeSet;

use super::{State, StateId};
use crate::grammar::{Grammar, Precedence, ProductionId, Resolution, Symbol, TerminalId};

/// The actions that compete in a cell. Accepting counts as a shift of the end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Contest {
    pub terminal: TerminalId,
    pub shifts: bool,
    /// Every item that shifts the terminal is of a production marked `%longest`.
    pub shift_is_longest: bool,
    /// Ascending.
    pub reductions: Vec<ProductionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Winner {
    Shift,
    Reduce(ProductionId),
    Error,
}

/// What is left of a contest after precedence and `%longest`.
#[derive(Clone, Debug)]
pub(super) struct Verdict {
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
    /// `%nonassoc` made the cell an error, whatever else is left in it.
    pub is_error: bool,
    /// The productions whose precedence was weighed against the terminal's, with a result.
    pub weighed: Vec<ProductionId>,
}

impl Contest {
    pub fn new(grammar: &Grammar, states: &[State], id: StateId, terminal: TerminalId) -> Self {
        let state = &states[id.index()];
        let is_longest = |target: StateId| {
            let mut productions = states[target.index()].kernel.iter().map(|i| i.production());
            productions.all(|production| production.is_some_and(|id| grammar[id].is_longest))
        };
        Self {
            terminal,
            shifts: state.read.contains(terminal),
            shift_is_longest: state.target(Symbol::Terminal(terminal)).is_some_and(is_longest),
            reductions: state.reductions_on(terminal),
        }
    }

    /// Those of all the cells in which several actions compete.
    pub fn all(grammar: &Grammar, states: &[State]) -> Vec<(StateId, Self)> {
        let of_state = |id: StateId| {
            let terminals = states[id.index()].contested().into_iter();
            terminals.map(move |terminal| (id, Self::new(grammar, states, id, terminal)))
        };
        (0..states.len()).map(StateId::new).flat_map(of_state).collect()
    }

    pub fn verdict(&self, grammar: &Grammar) -> Verdict {
        self.verdict_among(grammar, self.reductions.iter().copied())
    }

    /// The verdict if only these of the reductions took part.
    pub fn verdict_among(
        &self,
        grammar: &Grammar,
        reductions: impl Iterator<Item = ProductionId>,
    ) -> Verdict {
        let mut verdict = Verdict {
            shifts: self.shifts,
            reductions: Vec::new(),
            is_error: false,
            weighed: Vec::new(),
        };
        for production in reductions {
            verdict.weigh(grammar, production, self.terminal);
        }
        verdict.prefer_longest(grammar, self.shift_is_longest);
        verdict
    }
}

impl Verdict {
    /// As in Bison, once a reduction has beaten the shift, later ones no longer meet it.
    fn weigh(&mut self, grammar: &Grammar, production: ProductionId, terminal: TerminalId) {
        let resolution =
            Precedence::resolve(grammar[production].precedence, grammar[terminal].precedence);
        let Some(resolution) = resolution.filter(|_| self.shifts) else {
            return self.reductions.push(production);
        };
        self.weighed.push(production);
        self.shifts = resolution == Resolution::Shift;
        match resolution {
            Resolution::Shift => {}
            Resolution::Reduce => self.reductions.push(production),
            Resolution::Error => self.is_error = true,
        }
    }

    fn prefer_longest(&mut self, grammar: &Grammar, shift_is_longest: bool) {
        if self.shifts && shift_is_longest {
            self.reductions.clear();
        } else if self.shifts || self.reductions.iter().any(|&id| !grammar[id].is_longest) {
            self.reductions.retain(|&id| !grammar[id].is_longest);
        } else {
            let mut alternatives = BTreeSet::new();
            self.reductions.retain(|&id| alternatives.insert(grammar[id].origin.number));
        }
    }

    /// `None` for a cell in which nothing competed.
    pub fn winner(&self) -> Option<Winner> {
        if self.is_error {
            Some(Winner::Error)
        } else if self.shifts {
            Some(Winner::Shift)
        } else {
            self.reductions.first().copied().map(Winner::Reduce)
        }
    }

    pub fn is_conflict(&self) -> bool {
        usize::from(self.shifts) + self.reductions.len() > 1
    }

    /// The actions left in conflict, if any are.
    pub fn conflict(&self) -> Option<(bool, &[ProductionId])> {
        self.is_conflict().then_some((self.shifts, &self.reductions))
    }

    /// Whether this cell of a merged state acts as each of the cells that were merged, empty ones
    /// aside. An error that canonical LR(1) finds at once is then found before the next shift.
    pub fn acts_as(&self, parts: &[Self]) -> bool {
        parts.iter().filter_map(Self::winner).all(|winner| Some(winner) == self.winner())
    }

    /// Whether it also neither adds a conflict to theirs nor hides one.
    pub fn stands_for(&self, parts: &[Self]) -> bool {
        let mut conflicts = parts.iter().filter_map(Self::conflict);
        self.acts_as(parts)
            && match self.conflict() {
                Some(own) => conflicts.any(|conflict| conflict == own),
                None => conflicts.next().is_none(),
            }
    }
}
