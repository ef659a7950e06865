//! What the generated `parse_` and `recover_` functions call: a lexer, a driver and a sink, joined.

mod external;
mod scan;
mod text;

pub use self::external::{
    parse_external_tree, parse_external_values, recover_external_tree, recover_external_values,
};
pub use self::scan::{expecting, scan, scan_external, unexpected};
pub use self::text::{parse_tree, parse_values, recover_tree, recover_values};
use crate::error::{ErrorKind, ParseError};
use crate::event::Recogniser;
use crate::fast::Stop;
use crate::id::Goal;
use crate::recover::{self, OnError, Tokens};
use crate::table::Tables;

/// The error behind a fast driver's stop. Rejected tokens are parsed again, without actions.
#[cold]
fn explain(tables: &Tables<'_>, goal: Goal<'_>, tokens: &mut dyn Tokens, stop: Stop) -> ParseError {
    match stop {
        Stop::TooDeep(span) => {
            ParseError::too_deep(span, tables.settings.depth_limit).located(goal.input)
        }
        Stop::Action(cause, span) => {
            ParseError::caused_by(ErrorKind::Action, span, cause).located(goal.input)
        }
        Stop::Rejected => {
            let mut outcome = recover::run(tables, goal, tokens, &mut Recogniser, OnError::Stop);
            outcome.errors.pop().expect("both drivers reject the same inputs")
        }
    }
}
