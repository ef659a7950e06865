//! Ends the reductions that would go round for ever.
//!
//! A yacc grammar may have a rule that derives itself, and a resolved conflict or a default
//! reduction may then lead from a goto back to the same goto without a shift. That goto gets a
//! copy of its state in which the terminals concerned are errors. A loop that grows the stack needs
//! no such care: the driver's depth limit ends it. Rules may also hold the end of the input, and
//! shifting that is no progress either.

use super::rows::{Action, Row};
use crate::analysis::{Components, Shortest};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::lr::StateId;

/// How many steps a round may have.
const LONGEST_ROUND: usize = 4096;

pub fn break_cycles(grammar: &Grammar, rows: &mut Vec<Row>) {
    let cycles = cycles(grammar);
    let mut stopped = Vec::new();
    for (origin, row) in rows.iter().enumerate() {
        let gotos =
            row.gotos.iter().enumerate().filter(|(_, goto)| cycles.is_on_loop(goto.0.index()));
        for (position, &(_, target)) in gotos {
            let stack = [StateId::new(origin), target];
            let loops = |&terminal: &TerminalId| comes_back(grammar, rows, stack, terminal);
            let terminals: Vec<_> = grammar.terminals().filter(loops).collect();
            if !terminals.is_empty() {
                stopped.push((origin, position, terminals));
            }
        }
    }
    let targets: Vec<_> = stopped.iter().map(|stop| rows[stop.0].gotos[stop.1].1).collect();
    // The copies are made last, so that their own gotos are the redirected ones.
    for (copy, &(origin, position, _)) in (rows.len()..).zip(&stopped) {
        rows[origin].gotos[position].1 = StateId::new(copy);
    }
    for (target, (_, _, terminals)) in targets.into_iter().zip(stopped) {
        let row = &rows[target.index()];
        let action =
            |id| if terminals.binary_search(&id).is_ok() { Action::Error } else { row.action(id) };
        let cells = grammar.terminals().map(|id| (id, action(id)));
        let cells = cells.filter(|cell| cell.1 != Action::Error).collect();
        rows.push(Row { default: Action::Error, cells, gotos: row.gotos.clone() });
    }
}

/// Its loops hold the nonterminals that derive themselves followed by no token.
fn cycles(grammar: &Grammar) -> Components {
    let shortest = Shortest::weighted(grammar, |id| usize::from(id != TerminalId::END));
    let can_vanish = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(id) => id == TerminalId::END,
        Symbol::Nonterminal(id) => shortest.length(id) == Some(0),
    };
    let mut edges = vec![Vec::new(); grammar.nonterminal_count()];
    for production in grammar.productions().map(|id| &grammar[id]) {
        if let [Symbol::Nonterminal(first), rest @ ..] = &production.rhs[..]
            && rest.iter().all(can_vanish)
        {
            edges[production.lhs.index()].push(first.index());
        }
    }
    Components::new(&edges)
}

fn comes_back(grammar: &Grammar, rows: &[Row], start: [StateId; 2], terminal: TerminalId) -> bool {
    let mut stack = start.to_vec();
    let step = || {
        match rows[stack.last()?.index()].action(terminal) {
            Action::Reduce(id) => {
                stack.truncate(stack.len().saturating_sub(grammar[id].rhs.len()));
                stack.push(rows[stack.last()?.index()].goto(grammar[id].lhs)?);
            }
            Action::Shift(next) if terminal == TerminalId::END => stack.push(next),
            _ => return None,
        }
        Some(stack == start)
    };
    std::iter::from_fn(step).take(LONGEST_ROUND).any(|is_back| is_back)
}
