//! What the generated `parse_` and `recover_` functions call: a lexer, a driver and a sink, joined.

mod external;
mod scan;
mod text;

pub use self::external::{
    parse_external_tree, parse_external_values, recover_external_tree, recover_external_values,
};
pub use self::scan::{scan, scan_external, unexpected, Listener, Scanned};
pub use self::text::{complete, parse_tree, parse_values, recover_tree, recover_values};
use crate::error::{ErrorKind, ParseError};
use crate::event::Sink;
use crate::fast::Stop;
use crate::id::Goal;
use crate::language::Language;
use crate::recover::{self, Job, Outcome, Pace};
use crate::source::Tokens;

/// The error behind a fast driver's stop. Rejected tokens are parsed again, without actions.
#[cold]
fn explain(
    grammar: impl Language,
    goal: Goal<'_>,
    tokens: &mut dyn Tokens,
    stop: Stop,
) -> ParseError {
    let tables = grammar.tables();
    let error = match stop {
        Stop::TooDeep(span) => ParseError::too_deep(span, tables.settings.depth_limit),
        Stop::Action(cause, span) => ParseError::caused_by(ErrorKind::Action, span, cause),
        Stop::Undecided(error) => error,
        Stop::Rejected => {
            let job = Job { tables, goal, tokens, forks: &mut grammar.forks() };
            return recover::first_error(job).expect("both drivers reject the same inputs");
        }
    };
    error.located(goal.input)
}

fn run_carefully(
    grammar: impl Language,
    goal: Goal<'_>,
    tokens: &mut dyn Tokens,
    sink: &mut dyn Sink,
    pace: Pace,
) -> Outcome {
    let job = Job { tables: grammar.tables(), goal, tokens, forks: &mut grammar.forks() };
    recover::run(job, sink, pace)
}
