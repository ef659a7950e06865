//! The first of SLR, LALR(1) and IELR(1) that behaves exactly as canonical LR(1).
//!
//! IELR(1) stands in for canonical LR(1), and is built only if LALR(1) has a cell in which the
//! outcome could depend on the context. LALR(1) passes if it acts as that does and has no conflict
//! of its own. SLR passes if LALR(1) does and the same actions compete in both.

use super::flow::Copies;
use super::ielr::Fidelity;
use super::resolve::{Contest, Verdict};
use super::table::reachable_verdicts;
use super::{Methods, State, StateId, TooLarge};
use crate::grammar::{Algorithm, Grammar, TerminalId};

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

pub(super) fn choose(
    methods: &mut Methods,
    cores: Vec<State>,
) -> Result<(Vec<State>, Algorithm, Choice), TooLarge> {
    let grammar = methods.grammar;
    let slr = methods.slr(cores);
    let slr_contests = Contest::all(grammar, &slr);
    if slr_contests.is_empty() {
        return Ok((slr, Algorithm::Slr, Choice::SlrSuffices));
    }
    let lalr = methods.lalr(slr);
    let verdicts = reachable_verdicts(grammar, &lalr);
    let has_forks = grammar.productions().any(|id| grammar[id].fork.is_some());
    let fidelity = if has_forks { Fidelity::Forks } else { Fidelity::Conflicts };
    if let Some(ielr) = methods.split(&lalr, fidelity)?
        && let Some(terminal) = first_difference(grammar, &verdicts, &ielr, fidelity)
    {
        return Ok((ielr.states, Algorithm::Ielr, Choice::LalrFallsShort(terminal)));
    }
    let is_spurious = |(state, contest): &&(StateId, Contest)| {
        verdicts[state.index()].is_some()
            && lalr[state.index()].reductions_on(contest.terminal) != contest.reductions
    };
    Ok(match slr_contests.iter().find(is_spurious) {
        Some((_, contest)) => (lalr, Algorithm::Lalr, Choice::SlrFallsShort(contest.terminal)),
        None => (methods.slr(lalr), Algorithm::Slr, Choice::SlrSuffices),
    })
}

/// A terminal on which a reachable LALR(1) state acts unlike one of its copies, or has other
/// conflicts than they do.
fn first_difference(
    grammar: &Grammar,
    lalr: &[Option<Vec<(TerminalId, Verdict)>>],
    ielr: &Copies,
    fidelity: Fidelity,
) -> Option<TerminalId> {
    let mut copies = vec![Vec::new(); lalr.len()];
    for (index, verdicts) in reachable_verdicts(grammar, &ielr.states).iter().enumerate() {
        copies[ielr.cores[index].index()].extend(verdicts.as_ref().map(|_| StateId::new(index)));
    }
    lalr.iter().zip(copies).find_map(|(cells, copies)| {
        let differs = |(terminal, merged): &&(TerminalId, Verdict)| {
            let judge = |&id| Contest::new(grammar, &ielr.states, id, *terminal).verdict(grammar);
            let parts: Vec<_> = copies.iter().map(judge).collect();
            !fidelity.allows(merged, &parts)
        };
        cells.as_ref()?.iter().find(differs).map(|cell| cell.0)
    })
}
