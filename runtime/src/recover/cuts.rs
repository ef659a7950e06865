//! Repairs that end a string where its closing quote is missing.
//!
//! Such a string swallows the rest of its line, or all up to the next opening quote. No edit of
//! whole tokens brings that text back, so the token is cut short and what follows is read again.

use alloc::vec::Vec;

use super::forest::{Forest, Point, StackId};
use super::history::History;
use super::search::{Candidate, Edit, Remedy};
use crate::id::TerminalId;

/// How many tokens before the error such a string may be, and how many strings are tried.
const MOST_BACK: usize = 48;
const MOST_STRINGS: usize = 4;
/// How many places are tried at each end of a token's first line, and how many ends of later lines.
const MOST_PLACES: usize = 16;
const MOST_LINES: usize = 100;

pub fn candidates(
    input: &str,
    forest: &mut Forest<'_>,
    history: &mut History<'_>,
) -> Vec<Candidate> {
    let (terminals, mut found, mut strings) = (&forest.tables.terminals, Vec::new(), 0);
    for back in 0..=MOST_BACK.min(history.len()) {
        let point = history.point(forest, back);
        let read = forest.read(point);
        let (terminal, text) = (read.token.terminal, &input[read.token.span()]);
        let is_bad = terminal == terminals.bad_text();
        let is_quoted = text.ends_with(|last: char| last.is_ascii_punctuation() && last != '_');
        if !(is_bad || is_quoted && !terminals.has_fixed_text(terminal)) || text.len() < 2 {
            continue;
        }
        let stand_ins = stand_ins(forest, point, if is_bad { None } else { Some(terminal) });
        for end in places(text).map(|length| read.token.start + length) {
            let Some(position) = forest.tokens.after_cutting(point.position, read, end) else {
                break;
            };
            let cut = Edit::Cut(terminal, end);
            for &(insertion, stack) in &stand_ins {
                let position = match insertion {
                    Some(Edit::Insert(terminal, _)) => {
                        forest.tokens.after_inserting(position, terminal)
                    }
                    _ => Some(position),
                };
                let edits = Some(cut).into_iter().chain(insertion).collect();
                let candidate = |position| Candidate {
                    remedy: Remedy::Cut,
                    back,
                    edits,
                    point: Point { stack, position },
                };
                found.extend(position.map(candidate));
            }
        }
        strings += 1;
        if strings == MOST_STRINGS {
            break;
        }
    }
    found
}

/// What can take the token's place, each with the stack after it. Bad text may also be a comment.
fn stand_ins(
    forest: &mut Forest<'_>,
    point: Point,
    known: Option<TerminalId>,
) -> Vec<(Option<Edit>, StackId)> {
    let mut all = Vec::new();
    forest.insertions(point, |forest, branch, next| {
        let is_fit = known.map_or(!forest.tables.terminals.has_fixed_text(branch.terminal), |it| {
            it == branch.terminal
        });
        if is_fit && all.iter().all(|other: &(_, _)| other.1 != next.stack) {
            all.push((Some(Edit::insert(branch)), next.stack));
        }
    });
    all.extend(known.is_none().then_some((None, point.stack)));
    all
}

/// The lengths to which a token may be cut: at the end of each line, and on its first line before
/// a blank or a sign, near either end.
fn places(text: &str) -> impl Iterator<Item = usize> + '_ {
    let first_line = &text[..text.find('\n').unwrap_or(text.len())];
    let is_break =
        |&(at, next): &(usize, char)| at > 0 && (next == ' ' || next.is_ascii_punctuation());
    let mut breaks = first_line.char_indices().filter(is_break).map(|place| place.0);
    let early: Vec<_> = breaks.by_ref().take(MOST_PLACES).collect();
    let near = breaks.rev().take(MOST_PLACES).chain(early.into_iter().rev());
    let line_ends =
        text.match_indices('\n').map(move |(at, _)| text[..at].trim_end_matches('\r').len());
    line_ends.take(MOST_LINES).filter(|&length| length > 0).chain(near)
}
