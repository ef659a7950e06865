//! LR tables: SLR, LALR(1), IELR(1) and canonical LR(1), behind one signature. GLR is LALR(1)
//! with a fork at every conflict.
//!
//! Every method starts from the LR(0) automaton of the useful productions, which has one start
//! state for each start rule. Accepting is an action on the end of the input, not a state.

mod auto;
mod budget;
mod canonical;
mod flow;
mod glr;
mod ielr;
mod item;
mod lookahead;
mod lr0;
mod numbering;
mod resolve;
mod state;
mod table;
#[cfg(test)]
pub mod tests;

pub use auto::Choice;
pub use budget::{Progress, TooLarge};
pub use glr::build_for;
pub use item::{Item, Rule};
pub use lookahead::ItemLookaheads;
pub use state::{Reduction, State, StateId};
pub use table::{Action, Conflict, Table};

use crate::analysis::{Sets, Usefulness};
use crate::grammar::{Algorithm, Grammar};
use budget::Budget;
use flow::{Copies, Flow};
use ielr::Fidelity;
use item::Items;

/// Builds the table of an LR method; any other `algorithm` is taken as `Auto`.
pub fn build(
    grammar: &Grammar,
    algorithm: Algorithm,
    progress: &mut dyn FnMut(Progress),
) -> Result<Table, TooLarge> {
    let usefulness = Usefulness::new(grammar);
    let sets = Sets::of_useful(grammar, &usefulness);
    let items = Items::new(grammar, &usefulness);
    let cores = lr0::automaton(grammar, &items, Budget::new(algorithm, progress))?;
    let mut methods = Methods { grammar, sets: &sets, items: &items, progress };
    let requested = |states| (states, algorithm, Choice::Requested);
    let (states, algorithm, choice) = match algorithm {
        Algorithm::Slr => requested(methods.slr(cores)),
        Algorithm::Lalr | Algorithm::Glr => requested(methods.lalr(cores)),
        Algorithm::Ielr => requested(methods.ielr(cores)?),
        Algorithm::Lr1 => requested(methods.canonical(&cores)?),
        Algorithm::Auto | Algorithm::Ll1 => auto::choose(&mut methods, cores)?,
    };
    Ok(Table::new(grammar, &sets, items, states, algorithm, choice))
}

/// Each method takes the LR(0) states to states with lookaheads.
struct Methods<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    items: &'a Items,
    progress: &'a mut dyn FnMut(Progress),
}

impl Methods<'_> {
    fn slr(&self, mut states: Vec<State>) -> Vec<State> {
        lookahead::assign_slr(self.grammar, self.sets, &mut states);
        states
    }

    fn lalr(&self, mut states: Vec<State>) -> Vec<State> {
        lookahead::assign_lalr(self.grammar, self.sets, self.items, &mut states);
        states
    }

    fn ielr(&mut self, cores: Vec<State>) -> Result<Vec<State>, TooLarge> {
        let lalr = self.lalr(cores);
        Ok(self.split(&lalr, Fidelity::Actions)?.map_or(lalr, |copies| copies.states))
    }

    /// The IELR(1) states for those of LALR(1); `None` where it is plain that none need split.
    fn split(&mut self, lalr: &[State], fidelity: Fidelity) -> Result<Option<Copies>, TooLarge> {
        let flow = Flow::new(self.grammar, self.sets, self.items, lalr);
        let lookaheads = || ItemLookaheads::lalr(self.grammar, self.sets, self.items, lalr);
        let budget = Budget::new(Algorithm::Ielr, self.progress);
        let copies = ielr::automaton(&flow, lookaheads, fidelity, budget)?;
        Ok(copies.map(|Copies { cores, states }| Copies { cores, states: self.lalr(states) }))
    }

    fn canonical(&mut self, cores: &[State]) -> Result<Vec<State>, TooLarge> {
        let flow = Flow::new(self.grammar, self.sets, self.items, cores);
        let copies = canonical::automaton(&flow, Budget::new(Algorithm::Lr1, self.progress))?;
        Ok(self.lalr(copies.states))
    }
}
