//! Tells whether an input is lost when some conflicts always go the first way.

use super::Reading;
use super::automaton::Automaton;
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::lr::Action;

/// The table's actions that are tried on one input. If they do not suffice, nothing is claimed.
const MOST_ACTIONS: usize = 1_000;

/// Whether the table rejects the reading's input however its open conflicts are settled, short of
/// taking a reduction that `is_barred` before its token.
pub fn is_lost(
    automaton: &Automaton,
    reading: &Reading,
    is_barred: impl Fn(ProductionId, TerminalId) -> bool,
) -> bool {
    let Automaton { grammar, table, .. } = automaton;
    let mut pending = vec![(vec![reading.start_state], 0)];
    for _ in 0..MOST_ACTIONS {
        let Some((stack, position)) = pending.pop() else { return true };
        let state = stack[stack.len() - 1];
        let token = reading.sentence.get(position).copied().unwrap_or(TerminalId::END);
        let usual = table.action(state, token);
        let others = automaton.open_reductions(state, token).iter();
        let others = others.filter(|&&id| !is_barred(id, token)).map(|&id| Action::Reduce(id));
        for action in others.filter(|&action| Some(action) != usual).chain(usual) {
            match action {
                Action::Accept => return false,
                Action::Error => {}
                Action::Shift(next) => pending.push(([&stack[..], &[next]].concat(), position + 1)),
                Action::Reduce(id) => {
                    let rest = &stack[..stack.len() - grammar[id].rhs.len()];
                    let next =
                        table[rest[rest.len() - 1]].target(Symbol::Nonterminal(grammar[id].lhs));
                    pending.extend(next.map(|next| ([rest, &[next]].concat(), position)));
                }
            }
        }
    }
    false
}
