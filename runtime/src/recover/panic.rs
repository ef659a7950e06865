//! Panic mode: skip to a synchronising token, which is one that some lower part of the stack can
//! take, and unwind to that part.
//!
//! For LL(1) those are the tokens in FIRST of a predicted symbol, and so in FOLLOW of the symbols
//! above it; these are completed with missing tokens. An LR parser gives up the frames above.
//! Neither leaves an indented block before its end.

use alloc::vec::Vec;

use super::follower::Halt;
use super::forest::{Forest, Point, StackId};
use super::parser::Parser;
use crate::event::Token;
use crate::id::TerminalId;
use crate::table::{LlSymbol, LlTables, Method};

/// How far down the stack a token other than the end may synchronise.
const MOST_LEVELS: usize = 256;
/// How many of the levels that take a token are tried with the tokens after it.
const MOST_TRIED: usize = 8;
/// The steps for one panic, and what each skipped token adds. Only freak grammars need as many.
const FIRST_STEPS: usize = 2_000_000;
const STEPS_PER_TOKEN: usize = 256;

/// What ends the skipping.
enum Found {
    /// The part of the stack that takes the next token.
    Height(usize),
    /// The innermost block ends, and no part of the stack inside it can take that.
    BlockEnd,
    Nothing,
}

pub fn resume(parser: &mut Parser<'_>) -> Result<(), Halt> {
    parser.catch_up()?;
    let mut is_reported = true;
    loop {
        let block = innermost_block(parser);
        let (skipped, found) = synchronise(parser, block);
        for token in skipped {
            parser.skip_listing(token, core::mem::take(&mut is_reported))?;
        }
        match (found, block, &parser.scout.tables.method) {
            (Found::Height(height), _, Method::Lr(_)) => return abandon(parser, height),
            (Found::Height(height), _, Method::Ll(ll)) => {
                return parser.directly(height, |parser| complete_predictions(parser, ll, height))
            }
            (Found::BlockEnd, Some(frame), Method::Lr(_)) => abandon(parser, frame + 1)?,
            _ => return Err(parser.give_up(None)),
        }
    }
}

/// The frame that opens it.
fn innermost_block(parser: &Parser<'_>) -> Option<usize> {
    let layout = parser.scout.tables.layout?;
    let mut openers = parser.follower.openers.iter().rev();
    openers.find(|opener| layout.is_indent(opener.terminal)).map(|opener| opener.frame)
}

/// The tokens to skip, and what comes after them.
fn synchronise(parser: &mut Parser<'_>, block: Option<usize>) -> (Vec<Token>, Found) {
    let scout = &mut parser.scout;
    let (tables, top) = (scout.tables, scout.stack.len());
    let mut forest = Forest::new(tables, scout.tokens, &scout.stack);
    let all: Vec<_> = (1..=top).rev().map(|height| forest.prefix(forest.root(), height)).collect();
    let dedent = tables.layout.and_then(|layout| layout.blocks).map(|blocks| blocks.dedent);
    let inside = match (block.zip(dedent), &tables.method) {
        (None, _) => top,
        (Some((frame, _)), Method::Lr(_)) => top - frame - 1,
        (Some((_, dedent)), Method::Ll(_)) => {
            all.iter().position(|&stack| forest.can_take(stack, dedent)).map_or(top, |at| at + 1)
        }
    };
    let levels = &all[..inside.min(MOST_LEVELS)];
    // By terminal: the levels that shift it, each with the stack that results.
    let mut takers: Vec<Option<Vec<(StackId, StackId)>>> = Vec::new();
    takers.resize(tables.terminals.count + 1, None);
    let (mut position, mut skipped, mut faults) = (scout.position, Vec::new(), 0);
    while forest.work < FIRST_STEPS + skipped.len() * STEPS_PER_TOKEN {
        let read = forest.read_for_any(levels, position);
        let terminal = read.token.terminal;
        let Some(next) = forest.skip(Point { stack: forest.root(), position }, read) else {
            let (is_end, budget) = (terminal == TerminalId::END, forest.work + FIRST_STEPS);
            let mut levels = if is_end { all.iter() } else { all[..inside].iter() };
            let level = levels.find(|&&it| forest.work < budget && forest.can_take(it, terminal));
            let otherwise = if is_end { Found::Nothing } else { Found::BlockEnd };
            return (
                skipped,
                level.map_or(otherwise, |&level| Found::Height(forest.height(level))),
            );
        };
        let takers = takers[terminal.0].get_or_insert_with(|| {
            let shifted =
                |&level| Some((level, forest.feed(level, terminal).branches().first()?.stack));
            levels.iter().filter_map(shifted).take(MOST_TRIED).collect()
        });
        for &(level, stack) in takers.iter() {
            if goes_on(&mut forest, Point { stack, position: read.after }, 2) {
                return (skipped, Found::Height(forest.height(level)));
            }
        }
        skipped.push(read.token);
        position = next.position;
        // More bad text than errors may be listed would only be read in vain.
        faults += usize::from(terminal == tables.terminals.bad_text());
        if faults > tables.settings.error_limit {
            break;
        }
    }
    (skipped, Found::Nothing)
}

/// One token can fit by chance and would start a cascade of errors, so the next must fit too.
fn goes_on(forest: &mut Forest<'_>, point: Point, count: usize) -> bool {
    if count == 0 {
        return true;
    }
    let (outcomes, position) = forest.advance(point);
    let mut stacks = outcomes.branches().iter().map(|branch| branch.stack);
    outcomes.is_accepted
        || stacks.any(|stack| goes_on(forest, Point { stack, position }, count - 1))
}

/// Gives up what an LR parser has above `height`.
fn abandon(parser: &mut Parser<'_>, height: usize) -> Result<(), Halt> {
    parser.close_openers(height - 1);
    parser.scout.stack.truncate(height);
    parser.directly(height, |Parser { follower, .. }| {
        let whole = follower.frames_from(height - 1);
        follower.sink.abandon(follower.frames.len() - (height - 1), whole);
        follower.truncate_frames(height - 1);
        Ok(())
    })
}

/// Works off the predictions above `height` by their shortest alternatives.
fn complete_predictions(
    parser: &mut Parser<'_>,
    ll: &LlTables<'_>,
    height: usize,
) -> Result<(), Halt> {
    let Parser { scout, follower, .. } = parser;
    let mut pending = scout.stack.split_off(height);
    for _ in 0..FIRST_STEPS {
        let Some(symbol) = pending.pop() else { return Ok(()) };
        match scout.tables.prediction(symbol) {
            LlSymbol::Terminal(terminal) => {
                // An invented block is closed here too, so only brackets concern the layout.
                if !scout.tables.layout.is_some_and(|layout| layout.is_indent(terminal)) {
                    let after = scout.tokens.after_inserting(scout.position, terminal);
                    scout.position = after.unwrap_or(scout.position);
                }
                follower.invent(terminal)?;
            }
            LlSymbol::Reduce(production) => follower.reduce(production)?,
            LlSymbol::Rule(row) => match ll.predict.get(row + scout.tables.terminals.count) {
                LlTables::ERROR => break,
                cell => pending.extend(ll.expansion(cell).0),
            },
        }
    }
    Err(parser.give_up(None))
}
