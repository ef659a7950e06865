//! Finds where a `/pattern/` ends.
//!
//! A slash ends it unless it is escaped or stands in a class or a comment. Only a pattern that
//! begins with `(?x)` has comments, and only that may span lines.

use super::scanner::{Kind, line_length};

/// What can follow a pattern in its declaration.
const TAILS: [&str; 4] = [";", "\"", "...", "%"];
const DECLARATIONS: [&str; 4] = ["%token", "%skip", "%reject", "%pattern"];

/// The kind and the length of the pattern at the start of `rest`.
pub fn measure(rest: &str) -> (Kind, usize) {
    let mut early_end = None;
    let (kind, length) = scan(rest, &mut early_end);
    // A comment runs to the end of its line, unless that would swallow the end of the declaration.
    let is_meant = |&end: &usize| {
        let (swallowed, tail) = (&rest[end..length], rest[length..].trim_start());
        kind != Kind::Pattern
            || !TAILS.iter().any(|start| tail.starts_with(start))
            || DECLARATIONS.iter().any(|directive| swallowed.contains(directive))
    };
    early_end.filter(is_meant).map_or((kind, length), |end| (Kind::Pattern, end))
}

/// `early_end` is set after the first slash in a comment that seems to end the declaration.
fn scan(rest: &str, early_end: &mut Option<usize>) -> (Kind, usize) {
    let spans_lines = verbosity(&rest[1..]).is_some_and(|flags| flags.is_verbose == Some(true));
    let bytes = rest.as_bytes();
    let (mut at, mut classes, mut failure) = (1, 0usize, Kind::UnclosedPattern);
    // Whether `x` is on, here and outside each open group.
    let (mut is_verbose, mut outer) = (false, Vec::new());
    while at < bytes.len() && (spans_lines || bytes[at] != b'\n') {
        match bytes[at] {
            b'\\' if bytes.get(at + 1) != Some(&b'\n') => at += 1,
            b'#' if spans_lines && is_verbose && classes == 0 => {
                let comment = &rest[at..][..line_length(&rest[at..])];
                *early_end = early_end.or(closing_slash(comment).map(|slash| at + slash + 1));
                at += comment.len() - 1;
            }
            b'/' if classes == 0 => return (Kind::Pattern, at + 1),
            b'/' => failure = Kind::UnclosedClass,
            b'[' => {
                classes += 1;
                at += usize::from(bytes.get(at + 1) == Some(&b'^'));
                at += usize::from(bytes.get(at + 1) == Some(&b']'));
            }
            b']' => classes = classes.saturating_sub(1),
            b'(' if classes == 0 => {
                let flags = verbosity(&rest[at..]);
                let inside = flags.as_ref().and_then(|it| it.is_verbose).unwrap_or(is_verbose);
                outer.push(if flags.is_some_and(|it| it.lasts) { inside } else { is_verbose });
                is_verbose = inside;
            }
            b')' if classes == 0 => is_verbose = outer.pop().unwrap_or(is_verbose),
            _ => {}
        }
        at += 1;
    }
    (if classes == 0 { Kind::UnclosedPattern } else { failure }, at.min(rest.len()))
}

struct Flags {
    /// What they say of `x`.
    is_verbose: Option<bool>,
    /// They are `(?x)`, which holds on after its bracket, and not `(?x:`.
    lasts: bool,
}

fn verbosity(text: &str) -> Option<Flags> {
    let inside = text.strip_prefix("(?")?;
    let after = inside.trim_start_matches(|each: char| each.is_ascii_alphabetic() || each == '-');
    let flags = &inside[..inside.len() - after.len()];
    let is_verbose = flags.find('x').map(|at| !flags[..at].contains('-'));
    Some(Flags { is_verbose, lasts: after.starts_with(')') })
}

/// The offset of a slash after which the comment reads as the rest of a declaration.
fn closing_slash(comment: &str) -> Option<usize> {
    comment.match_indices('/').map(|(at, _)| at).take(64).find(|&at| {
        let tail = comment[at + 1..].trim_start();
        let statement = tail.split_once(';').is_some() || tail.is_empty();
        statement && (tail.is_empty() || TAILS.iter().any(|start| tail.starts_with(start)))
    })
}
