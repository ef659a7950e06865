//! LR tables: SLR, LALR(1), IELR(1) and canonical LR(1), behind one signature.
//!
//! Every method starts from the LR(0) automaton of the useful productions, which has one start
//! state for each start rule. Accepting is an action on the end of the input, not a state.

mod budget;
mod item;
mod lookahead;
mod lr0;
mod resolve;
mod state;
mod table;

pub use budget::{Progress, TooLarge};
pub use item::{Item, Rule};
pub use lookahead::ItemLookaheads;
pub use state::{Reduction, State, StateId};
pub use table::{Action, Conflict, Table};

use crate::analysis::{Sets, Usefulness};
use crate::grammar::{Algorithm, Grammar, TerminalId};
use budget::Budget;
use item::Items;

/// Why a table has its method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Choice {
    Requested,
    SlrSuffices,
    /// SLR has a conflict on this terminal that LALR(1) lacks.
    SlrFallsShort(TerminalId),
    /// LALR(1) merges states that must act differently on this terminal.
    LalrFallsShort(TerminalId),
}

impl Choice {
    /// The reason, as a clause that can follow "because".
    pub fn describe(self, grammar: &Grammar) -> String {
        let spell = |terminal: TerminalId| match terminal {
            TerminalId::END => "the end of the input",
            _ => grammar[terminal].name.as_str(),
        };
        match self {
            Self::Requested => "it was asked for".to_owned(),
            Self::SlrSuffices => "it is the simplest method that acts as canonical LR(1)".into(),
            Self::SlrFallsShort(terminal) => {
                format!("SLR(1) would add a conflict on {}", spell(terminal))
            }
            Self::LalrFallsShort(terminal) => {
                format!("LALR(1) would merge states that differ on {}", spell(terminal))
            }
        }
    }
}

/// Builds the table of an LR method; any other `algorithm` is taken as `Auto`.
pub fn build(
    grammar: &Grammar,
    algorithm: Algorithm,
    progress: &mut dyn FnMut(Progress),
) -> Result<Table, TooLarge> {
    let usefulness = Usefulness::new(grammar);
    let sets = Sets::of_useful(grammar, &usefulness);
    let items = Items::new(grammar, &usefulness);
    let mut states = lr0::automaton(grammar, &items, Budget::new(algorithm, progress))?;
    let taken = if algorithm == Algorithm::Slr {
        lookahead::assign_slr(grammar, &sets, &mut states);
        Algorithm::Slr
    } else {
        lookahead::assign_lalr(grammar, &sets, &items, &mut states);
        Algorithm::Lalr
    };
    Ok(Table::new(grammar, items, states, taken, Choice::Requested))
}
