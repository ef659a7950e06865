//! Parsers with the built-in lexer.

use alloc::vec::Vec;

use super::explain;
use crate::error::ParseError;
use crate::event::{Recogniser, Sink};
use crate::fast::{self, Stop};
use crate::guarded::{Guarded, Listing};
use crate::id::Goal;
use crate::lexer::{Cursor, Memory};
use crate::recover::{self, BuiltIn, OnError};
use crate::table::{Grammar, Tables};
use crate::tree::{Tree, TreeBuilder};
use crate::values::{Actions, Direct, Pending};

#[inline]
fn run_fast<G: Grammar, S: Sink>(
    grammar: G,
    Goal { input, start }: Goal<'_>,
    memory: &mut Memory,
    sink: S,
) -> Result<S, Stop> {
    recover::check_length(input).map_err(|_| Stop::Rejected)?;
    fast::run(grammar, start.0, (Cursor::new(grammar.tables().own_lexer(), input), memory), sink)
}

fn tokens<'a>(tables: &'a Tables<'a>, input: &'a str) -> BuiltIn<'a> {
    BuiltIn::new(tables.own_lexer(), tables.terminals.count, input)
}

/// Gives back the actions with the start rule's value on top.
#[inline]
pub fn parse_values<G: Grammar, A: Actions>(
    grammar: G,
    goal: Goal<'_>,
    actions: A,
) -> Result<A, ParseError> {
    match run_fast(grammar, goal, &mut Memory::default(), Direct(actions)) {
        Ok(Direct(actions)) => Ok(actions),
        Err(stop) => {
            Err(explain(grammar.tables(), goal, &mut tokens(grammar.tables(), goal.input), stop))
        }
    }
}

/// Actions may have effects and must run once, so a first pass without them picks the driver.
pub fn recover_values<G: Grammar, A: Actions<Terminal = ()>>(
    grammar: G,
    goal: Goal<'_>,
    mut actions: A,
) -> (Option<A>, Vec<ParseError>) {
    let (tables, pending) = (grammar.tables(), Pending::default());
    let mut sink = Guarded::new(tables, &mut actions, &pending);
    let (is_whole, errors) = if run_fast(grammar, goal, &mut Memory::default(), Recogniser).is_ok()
    {
        let mut errors = Vec::new();
        let is_whole =
            run_fast(grammar, goal, &mut Memory::default(), Listing(&mut sink, &mut errors))
                .is_ok();
        ParseError::locate_all(&mut errors, goal.input);
        (is_whole, errors)
    } else {
        let outcome = recover::run(
            tables,
            goal,
            &mut tokens(tables, goal.input),
            &mut sink,
            OnError::Recover,
        );
        (outcome.stopped_at.is_none(), outcome.errors)
    };
    let has_value = is_whole && sink.has_value();
    (has_value.then_some(actions), errors)
}

/// Builds the tree of a correct input; `kinds` gives a value to each number of a kind.
pub fn parse_tree<'a, G: Grammar, K>(
    grammar: G,
    goal: Goal<'a>,
    kinds: &'a [K],
) -> Result<Tree<'a, K>, ParseError> {
    let tables = grammar.tables();
    fast_tree(grammar, goal, kinds)
        .map_err(|stop| explain(tables, goal, &mut tokens(tables, goal.input), stop))
}

fn fast_tree<'a, G: Grammar, K>(
    grammar: G,
    goal: Goal<'a>,
    kinds: &'a [K],
) -> Result<Tree<'a, K>, Stop> {
    let mut memory = Memory::default();
    let builder = run_fast(grammar, goal, &mut memory, TreeBuilder::new(grammar))?;
    Ok(builder.finish(goal.input, kinds, memory.trivia, None))
}

/// Builds the tree of any input. A correct one never leaves the fast driver.
pub fn recover_tree<'a, G: Grammar, K>(
    grammar: G,
    goal: Goal<'a>,
    kinds: &'a [K],
) -> (Tree<'a, K>, Vec<ParseError>) {
    if let Ok(tree) = fast_tree(grammar, goal, kinds) {
        return (tree, Vec::new());
    }
    let tables = grammar.tables();
    let (mut tokens, mut builder) = (tokens(tables, goal.input), TreeBuilder::new(grammar));
    let outcome = recover::run(tables, goal, &mut tokens, &mut builder, OnError::Recover);
    (builder.finish(goal.input, kinds, tokens.memory.trivia, outcome.stopped_at), outcome.errors)
}
