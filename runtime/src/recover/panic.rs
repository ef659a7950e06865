//! Panic mode: skip to a synchronising token, which is one that some lower part of the stack can
//! take, and unwind to that part.
//!
//! For LL(1) those are the tokens in FIRST of a predicted symbol, and so in FOLLOW of the symbols
//! above it; these are completed with missing tokens. An LR parser gives up the frames above.

use alloc::vec::Vec;

use super::describe::skip_listing;
use super::forest::Forest;
use super::parser::{Halt, Parser};
use super::tokens::Lookahead;
use crate::event::END;
use crate::step::Fed;
use crate::table::{LlSymbol, LlTables, Method};

/// How far down the stack a token other than the end may synchronise.
const MOST_LEVELS: usize = 256;
/// How many of the levels that take a token are tried with the tokens after it.
const MOST_TRIED: usize = 8;
/// The steps for one panic, and what each skipped token adds. Only freak grammars need as many.
const FIRST_STEPS: usize = 2_000_000;
const STEPS_PER_TOKEN: usize = 256;

pub fn resume(parser: &mut Parser<'_>) -> Result<(), Halt> {
    let height = skip_to_synchronise(parser)?;
    match &parser.tables.method {
        Method::Lr(_) => {
            let count = parser.stack.len() - height;
            let base = parser.frames.len() - count;
            let whole = parser.frames_from(base);
            parser.sink.abandon(count, whole);
            parser.truncate_frames(base);
            parser.stack.truncate(height);
            Ok(())
        }
        Method::Ll(ll) => complete_predictions(parser, ll, height),
    }
}

/// Gives the height of the part of the stack that takes the next token.
fn skip_to_synchronise(parser: &mut Parser<'_>) -> Result<usize, Halt> {
    let top = parser.stack.len();
    let mut forest = Forest::new(parser.tables, &parser.stack);
    // By terminal: the heights that shift it, each with the stack that results.
    let mut takers: Vec<Option<Vec<(usize, usize)>>> = Vec::new();
    takers.resize(parser.tables.terminals.count + 1, None);
    let mut skipped = 0;
    while forest.work < FIRST_STEPS + skipped * STEPS_PER_TOKEN {
        let terminal = parser.tokens.peek(0).terminal;
        if terminal == END {
            let budget = forest.work + FIRST_STEPS;
            for height in (1..=top).rev() {
                if forest.work < budget && forest.feed(height, END).0 == Fed::Accepted {
                    return Ok(height);
                }
            }
            break;
        }
        let takers = takers[terminal].get_or_insert_with(|| {
            let is_token = terminal != parser.tables.terminals.count;
            let levels = (1..=top).rev().take(if is_token { MOST_LEVELS } else { 0 });
            let fed = levels.map(|height| (height, forest.feed_input(height, terminal)));
            let shifted = fed.filter(|(_, (fed, _))| *fed == Fed::Shifted);
            shifted.map(|(height, (_, stack))| (height, stack)).take(MOST_TRIED).collect()
        });
        for &(height, stack) in takers.iter() {
            if goes_on(&mut forest, stack, &mut parser.tokens) {
                return Ok(height);
            }
        }
        skip_listing(parser, skipped == 0)?;
        skipped += 1;
    }
    Err(Halt)
}

/// One token can fit by chance and would start a cascade of errors, so the next two must fit too.
fn goes_on(forest: &mut Forest<'_>, stack: usize, tokens: &mut Lookahead<'_>) -> bool {
    match forest.feed_input(stack, tokens.peek(1).terminal) {
        (Fed::Shifted, stack) => {
            forest.feed_input(stack, tokens.peek(2).terminal).0 != Fed::Rejected
        }
        (fed, _) => fed == Fed::Accepted,
    }
}

/// Works off the predictions above `height` by their shortest alternatives.
fn complete_predictions(
    parser: &mut Parser<'_>,
    ll: &LlTables<'_>,
    height: usize,
) -> Result<(), Halt> {
    let (terminal_count, productions) = (parser.tables.terminals.count, &parser.tables.productions);
    let mut pending = parser.stack[height..].to_vec();
    parser.pushed.clear();
    parser.replace_stack(height);
    for _ in 0..FIRST_STEPS {
        let Some(symbol) = pending.pop() else { return Ok(()) };
        match LlSymbol::decode(symbol as usize, terminal_count, productions.lengths.len()) {
            LlSymbol::Terminal(terminal) => parser.invent(terminal)?,
            LlSymbol::Reduce(production) => parser.reduce(production)?,
            LlSymbol::Rule(row) => match ll.predict.get(row + terminal_count) {
                LlTables::ERROR => break,
                cell => pending.extend_from_slice(ll.expansion(cell).0),
            },
        }
    }
    Err(Halt)
}
