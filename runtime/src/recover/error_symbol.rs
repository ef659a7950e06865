//! Recovery through the grammar's own `error` productions, as in yacc: back up to the innermost
//! place where `error` can stand, and skip tokens until one can follow it.

use alloc::vec::Vec;

use super::describe::skip_listing;
use super::parser::{Halt, Parser};
use crate::event::END;
use crate::step::{Fed, Step, Trial};
use crate::table::Method;

/// Where `error` is shifted: on `frame_count` frames, by `steps`, giving the stack `pushed` on
/// the lowest `kept` entries.
struct Place {
    frame_count: usize,
    kept: usize,
    pushed: Vec<u32>,
    steps: Vec<Step>,
}

/// Tells whether an `error` production took over. If not, nothing has changed.
pub fn resume(parser: &mut Parser<'_>) -> Result<bool, Halt> {
    let Some(place) = parser.tables.terminals.error.and_then(|error| innermost(parser, error))
    else {
        return Ok(false);
    };
    let Some(skip_count) = tokens_to_skip(parser, &place) else { return Ok(false) };
    parser.pushed = place.pushed;
    parser.replace_stack(place.kept);
    let mut base = place.frame_count;
    for step in place.steps {
        match step {
            Step::Shift => shift_error(parser, base, skip_count)?,
            Step::Reduce(production) => {
                parser.reduce(production)?;
                base = parser.frames.len();
            }
        }
    }
    Ok(true)
}

fn innermost(parser: &mut Parser<'_>, error: usize) -> Option<Place> {
    let top = parser.stack.len();
    let lowest = if let Method::Lr(_) = parser.tables.method { 1 } else { top };
    for height in (lowest..=top).rev() {
        let (fed, kept) = parser.try_terminal(height, error);
        parser.fuel = parser.fuel.checked_sub(parser.steps.len() + 1)?;
        // Below the top, yacc takes only a state that shifts `error` itself.
        if fed == Fed::Shifted && (height == top || parser.steps[0] == Step::Shift) {
            let frame_count = parser.frames.len() - (top - height);
            let (pushed, steps) = (parser.pushed.clone(), parser.steps.clone());
            return Some(Place { frame_count, kept, pushed, steps });
        }
    }
    parser.checkpoints.last().map(|checkpoint| Place {
        frame_count: checkpoint.frame_count,
        kept: checkpoint.kept,
        pushed: checkpoint.pushed.clone(),
        steps: [Step::Shift].to_vec(),
    })
}

fn tokens_to_skip(parser: &mut Parser<'_>, place: &Place) -> Option<usize> {
    for offset in 0.. {
        let terminal = parser.tokens.peek(offset).terminal;
        for reading in parser.tables.terminals.readings(terminal) {
            let mut trial = Trial::new(&parser.stack[..], place.kept, &mut parser.pushed);
            trial.pushed.extend_from_slice(&place.pushed);
            let mut work = 1;
            if trial.feed(parser.tables, reading, |_| work += 1) != Fed::Rejected {
                return Some(offset);
            }
            parser.fuel = parser.fuel.saturating_sub(work);
        }
        if terminal == END || parser.fuel == 0 {
            break;
        }
    }
    None
}

/// Makes one frame of the frames from `base` on and the next `skip_count` tokens.
fn shift_error(parser: &mut Parser<'_>, base: usize, skip_count: usize) -> Result<(), Halt> {
    let mut whole = parser.frames_from(base);
    for index in 0..skip_count {
        whole.end = skip_listing(parser, index == 0)?.end as u32;
    }
    let count = parser.frames.len() - base;
    parser.truncate_frames(base);
    parser.push_frame(whole)?;
    parser.sink.shift_error(count, whole);
    Ok(())
}
