//! Recovery by inserting and deleting tokens: finds the best repair and applies it.

use alloc::vec::Vec;

use super::completion::complete;
use super::earlier::Earlier;
use super::forest::Forest;
use super::parser::{Halt, Parser};
use super::rank::{self, HORIZON};
use super::search::{Candidate, Edit, Search};
use crate::error::{Repair, TokenName};
use crate::event::END;
use crate::span::Span;

/// The steps that each stage of finding one repair may take; they bound its memory too.
const MOST_STEPS: usize = 600_000;
/// What is left to each search when the parse's fuel has run out: enough for one edit or two.
const LEAST_STEPS: usize = 10_000;

/// Repairs the error that is `offset` tokens ahead. If it finds no way, nothing has changed.
pub fn resume(parser: &mut Parser<'_>, offset: usize) -> Result<bool, Halt> {
    if !parser.tables.settings.searches_repairs {
        return Ok(false);
    }
    let mut forest = Forest::new(parser.tables, &parser.stack);
    let best = find(parser, &mut forest, offset);
    parser.fuel = parser.fuel.saturating_sub(forest.work);
    let Some(best) = best else { return Ok(false) };
    // Actions may fail along the way, and their errors come after this one.
    let error = parser.errors.len() - 1;
    parser.take_tokens(best.at)?;
    let earlier_offset = (best.at < offset).then(|| parser.tokens.peek(0).start);
    let repair = apply(parser, &best.edits)?;
    parser.errors[error].set_repair(repair, earlier_offset);
    Ok(true)
}

/// A cheapest repair at the error, unless one before it costs no more and gets further.
fn find<'a>(parser: &mut Parser<'a>, forest: &mut Forest<'a>, offset: usize) -> Option<Candidate> {
    let (terminals, tokens) = (&parser.tables.terminals, &mut parser.tokens);
    let steps = parser.fuel.clamp(LEAST_STEPS, MOST_STEPS);
    let mut stacks = [parser.stack.len()].to_vec();
    for at in 0..offset {
        stacks.push(forest.feed_input(stacks[at], tokens.peek(at).terminal).1);
    }
    let budget = forest.work + steps;
    let candidates = Search::new(terminals, forest, tokens).run(stacks[offset], offset, budget);
    let budget = forest.work + steps;
    let mut best = rank::best(candidates, terminals, (forest, budget), tokens);
    if tokens.peek(offset).terminal == terminals.count {
        return best;
    }
    let budget = forest.work + steps;
    for (cost, replaces) in [(1, false), (2, true)] {
        if best.as_ref().is_some_and(|best| best.offset == HORIZON || best.cost() < cost) {
            break;
        }
        let candidates =
            Earlier { terminals, forest, tokens, stacks: &stacks }.candidates(replaces, budget);
        let rival = rank::best(candidates, terminals, (forest, budget), tokens);
        if rival.as_ref().map(|rival| rival.offset) > best.as_ref().map(|best| best.offset) {
            best = rival;
        }
    }
    let budget = forest.work + steps;
    let is_at_end = tokens.peek(offset).terminal == END;
    best.or_else(|| {
        is_at_end.then(|| complete(terminals, (forest, budget), (stacks[offset], offset)))?
    })
}

fn apply(parser: &mut Parser<'_>, edits: &[Edit]) -> Result<Vec<Repair>, Halt> {
    let terminals = &parser.tables.terminals;
    let mut repair = Vec::new();
    let mut last_end = parser.frames.last().map_or(0, |last| last.end as usize);
    for &edit in edits {
        let next = parser.tokens.peek(0);
        match edit {
            Edit::Shift => parser.take_tokens(1)?,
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
