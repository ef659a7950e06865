//! What the scout has done and the sink has not yet heard of.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::event::Token;
use crate::id::StateId;
use crate::source::Position;
use crate::step::Step;

/// What becomes of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deed {
    Take,
    /// It is not in the input; its place is the start of the next that is.
    Invent,
    Skip,
}

/// One token's turn, with what it takes to undo it.
#[derive(Clone, Copy)]
pub struct Turn {
    pub deed: Deed,
    pub token: Token,
    pub before: Position,
    /// How many named skips there were before it.
    pub trivia: usize,
    /// How many entries of the stack it left in place.
    pub kept: usize,
}

#[derive(Clone, Copy)]
struct Counts {
    popped: usize,
    steps: usize,
}

#[derive(Default)]
pub struct Trail {
    turns: VecDeque<(Turn, Counts)>,
    /// The entries that the turns took off the stack, and their steps.
    popped: VecDeque<StateId>,
    steps: VecDeque<Step>,
}

impl Trail {
    pub fn len(&self) -> usize {
        self.turns.len()
    }

    #[inline]
    pub fn push(&mut self, turn: Turn, popped: &[StateId], steps: &[Step]) {
        self.turns.push_back((turn, Counts { popped: popped.len(), steps: steps.len() }));
        popped.iter().for_each(|&state| self.popped.push_back(state));
        steps.iter().for_each(|&step| self.steps.push_back(step));
    }

    pub fn clear(&mut self) {
        self.turns.clear();
        self.popped.clear();
        self.steps.clear();
    }

    /// Takes the oldest turn, with its steps.
    #[inline]
    pub fn pop_oldest(&mut self) -> Option<(Turn, impl Iterator<Item = Step> + '_)> {
        let (turn, counts) = self.turns.pop_front()?;
        self.popped.drain(..counts.popped);
        Some((turn, (0..counts.steps).filter_map(move |_| self.steps.pop_front())))
    }

    /// Takes back the latest turn, on the stack too.
    pub fn undo(&mut self, stack: &mut Vec<StateId>) -> Option<Turn> {
        let (turn, counts) = self.turns.pop_back()?;
        stack.truncate(turn.kept);
        stack.extend(self.popped.drain(self.popped.len() - counts.popped..));
        self.steps.truncate(self.steps.len() - counts.steps);
        Some(turn)
    }

    /// The turns from the one with the number `first` on, with their steps.
    pub fn turns(
        &self,
        first: usize,
    ) -> impl Iterator<Item = (&Turn, impl Iterator<Item = Step> + '_)> {
        let mut end: usize = self.turns.range(..first).map(|(_, counts)| counts.steps).sum();
        self.turns.range(first..).map(move |(turn, counts)| {
            end += counts.steps;
            (turn, (end - counts.steps..end).map(move |index| self.steps[index]))
        })
    }

    pub fn popped_count(&self) -> usize {
        self.popped.len()
    }

    /// A turn with the entries that it took off the stack. They end at `end` among those of all
    /// turns, which is then set to their start.
    pub fn with_popped(
        &self,
        index: usize,
        end: &mut usize,
    ) -> (Turn, impl Iterator<Item = StateId> + '_) {
        let (turn, counts) = self.turns[index];
        *end -= counts.popped;
        (turn, self.popped.range(*end..*end + counts.popped).copied())
    }
}
