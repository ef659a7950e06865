//! What the generated `parse_` and `recover_` functions call: a driver joined to a sink.

use alloc::vec::Vec;

use crate::error::{ErrorKind, ParseError};
use crate::event::{Recogniser, Sink, Stop, Token, END};
use crate::external::{External, Lexeme, Terminal};
use crate::lexer::Memory;
use crate::recover::{self, BuiltIn, OnError, Tokens};
use crate::table::{Grammar, LexerTables, Method, Tables, Terminals};
use crate::tree::{Tree, TreeBuilder};
use crate::values::{Actions, Direct, Guarded, Pending};
use crate::{ll, lr};

#[inline(always)]
fn lexer_of<'a>(tables: &'a Tables<'a>) -> &'a LexerTables<'a> {
    tables.lexer.as_ref().expect("the grammar has its own lexer")
}

/// Runs a fast driver. The sink is passed by value so that it too can live in registers.
#[inline(never)]
fn run_fast<G: Grammar, S: Sink>(
    grammar: G,
    (input, start): (&str, usize),
    memory: &mut Memory,
    mut sink: S,
) -> Result<S, Stop> {
    recover::check_length(input).map_err(|_| Stop::Rejected)?;
    let tables = grammar.tables();
    match &tables.method {
        Method::Lr(lr) => lr::run((tables, lexer_of(tables), lr), input, start, memory, &mut sink)?,
        Method::Ll(ll) => ll::run((tables, lexer_of(tables), ll), input, start, memory, &mut sink)?,
    }
    Ok(sink)
}

/// The error behind a fast driver's stop. A rejected input is parsed again, without actions.
#[cold]
fn explain(tables: &Tables<'_>, (input, start): (&str, usize), stop: Stop) -> ParseError {
    match stop {
        Stop::TooDeep(span) => {
            ParseError::too_deep(span, tables.settings.depth_limit).located(input)
        }
        Stop::Action(cause, span) => {
            ParseError::caused_by(ErrorKind::Action, span, cause).located(input)
        }
        Stop::Rejected => {
            let mut tokens = BuiltIn::new(lexer_of(tables), tables.terminals.count, input);
            let mut outcome =
                recover::run(tables, (input, start), &mut tokens, &mut Recogniser, OnError::Stop);
            outcome.errors.pop().expect("both drivers reject the same inputs")
        }
    }
}

/// Gives back the actions with the start rule's value on top.
#[inline]
pub fn parse_values<G: Grammar, A: Actions>(
    grammar: G,
    goal: (&str, usize),
    actions: A,
) -> Result<A, ParseError> {
    match run_fast(grammar, goal, &mut Memory::default(), Direct(actions)) {
        Ok(Direct(actions)) => Ok(actions),
        Err(stop) => Err(explain(grammar.tables(), goal, stop)),
    }
}

/// Actions may have effects, so unlike a tree's parse this one cannot start fast and begin again.
pub fn recover_values<A: Actions<Terminal = ()>>(
    tables: &Tables<'_>,
    goal: (&str, usize),
    actions: A,
) -> (Option<A>, Vec<ParseError>) {
    let mut tokens = BuiltIn::new(lexer_of(tables), tables.terminals.count, goal.0);
    guarded(tables, goal, (&mut tokens, &Pending::default()), actions, OnError::Recover)
}

/// Runs actions over the user's tokens.
pub fn external_values<A: Actions, I: IntoIterator>(
    tables: &Tables<'_>,
    goal: (&str, usize),
    lexemes: I,
    actions: A,
    on_error: OnError,
) -> (Option<A>, Vec<ParseError>)
where
    A::Terminal: Terminal,
    I::Item: Lexeme<A::Terminal>,
{
    let pending = Pending::default();
    let mut tokens =
        External::new(tables.terminals.count, goal.0, lexemes.into_iter(), Some(&pending));
    guarded(tables, goal, (&mut tokens, &pending), actions, on_error)
}

fn guarded<A: Actions>(
    tables: &Tables<'_>,
    goal: (&str, usize),
    (tokens, pending): (&mut dyn Tokens, &Pending<A::Terminal>),
    mut actions: A,
    on_error: OnError,
) -> (Option<A>, Vec<ParseError>) {
    let mut sink = Guarded::new(tables, &mut actions, pending, on_error);
    let outcome = recover::run(tables, goal, tokens, &mut sink, on_error);
    let has_value = outcome.stopped_at.is_none() && sink.has_value();
    (has_value.then_some(actions), outcome.errors)
}

/// Builds the tree of a correct input; `kinds` gives a value to each number of a kind.
pub fn parse_tree<'a, G: Grammar, K>(
    grammar: G,
    goal: (&'a str, usize),
    kinds: &'a [K],
) -> Result<Tree<'a, K>, ParseError> {
    fast_tree(grammar, goal, kinds).map_err(|stop| explain(grammar.tables(), goal, stop))
}

fn fast_tree<'a, G: Grammar, K>(
    grammar: G,
    goal: (&'a str, usize),
    kinds: &'a [K],
) -> Result<Tree<'a, K>, Stop> {
    let mut memory = Memory::default();
    let builder = run_fast(grammar, goal, &mut memory, TreeBuilder::new(grammar))?;
    Ok(builder.finish(goal.0, kinds, memory.trivia, None))
}

/// Builds the tree of any input. A correct one never leaves the fast driver.
pub fn recover_tree<'a, G: Grammar, K>(
    grammar: G,
    goal: (&'a str, usize),
    kinds: &'a [K],
) -> (Tree<'a, K>, Vec<ParseError>) {
    if let Ok(tree) = fast_tree(grammar, goal, kinds) {
        return (tree, Vec::new());
    }
    let tables = grammar.tables();
    let mut tokens = BuiltIn::new(lexer_of(tables), tables.terminals.count, goal.0);
    let mut builder = TreeBuilder::new(grammar);
    let outcome = recover::run(tables, goal, &mut tokens, &mut builder, OnError::Recover);
    (builder.finish(goal.0, kinds, tokens.memory.trivia, outcome.stopped_at), outcome.errors)
}

/// Builds a tree over the user's tokens.
pub fn external_tree<'a, T: Terminal, I: IntoIterator, K>(
    tables: &Tables<'_>,
    goal: (&'a str, usize),
    lexemes: I,
    kinds: &'a [K],
    on_error: OnError,
) -> (Tree<'a, K>, Vec<ParseError>)
where
    I::Item: Lexeme<T>,
{
    let mut tokens = External::new(tables.terminals.count, goal.0, lexemes.into_iter(), None);
    let mut builder = TreeBuilder::new(tables);
    let outcome = recover::run(tables, goal, &mut tokens, &mut builder, on_error);
    (builder.finish(goal.0, kinds, Vec::new(), outcome.stopped_at), outcome.errors)
}

/// The first error, or else the result.
pub fn strictly<T>((result, errors): (T, Vec<ParseError>)) -> Result<T, ParseError> {
    errors.into_iter().next().map_or(Ok(result), Err)
}

/// The input's tokens without the end, for tools that parse by other methods.
pub fn scan(
    lexer: &LexerTables<'_>,
    terminals: &Terminals<'_>,
    input: &str,
) -> Result<Vec<Token>, ParseError> {
    collect(&mut BuiltIn::new(lexer, terminals.count, input), terminals, input)
}

/// As [`scan`], for the user's tokens.
pub fn scan_external<T: Terminal>(
    lexemes: impl Iterator<Item = impl Lexeme<T>>,
    terminals: &Terminals<'_>,
    input: &str,
) -> Result<Vec<Token>, ParseError> {
    collect(&mut External::new(terminals.count, input, lexemes, None), terminals, input)
}

fn collect(
    source: &mut dyn Tokens,
    terminals: &Terminals<'_>,
    input: &str,
) -> Result<Vec<Token>, ParseError> {
    let mut tokens = Vec::new();
    loop {
        match source.next() {
            (token, Some(fault)) => {
                let error = recover::lexical_error(terminals, input, token, fault, Vec::new());
                return Err(error.located(input));
            }
            (token, None) if token.terminal == END => return Ok(tokens),
            (token, None) => tokens.push(token),
        }
    }
}
