//! Recovery by inserting and deleting tokens: finds the best repair and applies it.

use alloc::vec::Vec;

use super::forest::Forest;
use super::parser::{Halt, Parser};
use super::rank;
use super::search::{Edit, Search};
use crate::error::{Repair, TokenName};
use crate::span::Span;

/// The steps that the search for one repair may take; they bound its memory too.
const MOST_STEPS: usize = 600_000;
/// What is left to each search when the parse's fuel has run out: enough for one edit or two.
const LEAST_STEPS: usize = 5_000;

/// Tells whether a repair was found. If not, nothing has changed.
pub fn resume(parser: &mut Parser<'_>) -> Result<bool, Halt> {
    if !parser.tables.settings.searches_repairs {
        return Ok(false);
    }
    let terminals = &parser.tables.terminals;
    let budget = parser.fuel.clamp(LEAST_STEPS, MOST_STEPS);
    let mut forest = Forest::new(parser.tables, &parser.stack);
    let search = Search::new(terminals, &mut forest, &mut parser.tokens);
    let candidates = search.run(parser.stack.len(), budget);
    let ranking_budget = forest.work + budget;
    let best = rank::best(candidates, terminals, (&mut forest, ranking_budget), &mut parser.tokens);
    parser.fuel = parser.fuel.saturating_sub(forest.work);
    let Some(edits) = best else { return Ok(false) };
    // Actions may fail along the way, and their errors come after this one.
    let error = parser.errors.len() - 1;
    let repair = apply(parser, &edits)?;
    parser.errors[error].set_repair(repair);
    Ok(true)
}

fn apply(parser: &mut Parser<'_>, edits: &[Edit]) -> Result<Vec<Repair>, Halt> {
    let terminals = &parser.tables.terminals;
    let mut repair = Vec::new();
    let mut last_end = parser.frames.last().map_or(0, |last| last.end as usize);
    for &edit in edits {
        let next = parser.tokens.peek(0);
        match edit {
            Edit::Shift => _ = parser.take_token()?,
            Edit::Delete => {
                parser.skip();
                let name = if next.terminal == terminals.count {
                    TokenName::of_text(&parser.input[next.span()])
                } else {
                    TokenName::of(terminals, next.terminal)
                };
                repair.push(Repair::Delete(name, next.span()));
            }
            Edit::Insert(terminal) => {
                let (_, kept) = parser.try_terminal(parser.stack.len(), terminal);
                parser.commit(kept, |parser| parser.invent(terminal))?;
                let place = Span::new(last_end, last_end);
                repair.push(Repair::Insert(TokenName::of(terminals, terminal), place));
                continue;
            }
        }
        last_end = next.end;
    }
    Ok(repair)
}
