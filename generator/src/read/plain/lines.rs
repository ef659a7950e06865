//! Sorts the lines of a plain grammar into comments, directives and rules.

use super::words::{ARROWS, normal_name};
use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};
use crate::grammar::Name;
use crate::read::blank::is_blank;

/// What makes a comment of a line that starts with it.
pub const LINE_COMMENTS: [&str; 2] = ["//", "#"];

#[derive(Default)]
pub struct Outline {
    pub directives: Vec<Span>,
    pub rules: Vec<Rule>,
}

/// A name and what follows its arrow.
pub struct Rule {
    pub name: Name,
    /// The right side, a piece for each line.
    pub pieces: Vec<Span>,
}

/// Whether the first line that is neither a comment nor a directive starts a plain rule.
pub fn looks_like(text: &str) -> bool {
    let mut lines = significant_lines(text).map(|span| &text[span.range()]).peekable();
    while let Some(directive) = lines.next_if(|line| line.starts_with('%')) {
        if directive.starts_with("%compact") {
            return true;
        }
        if ["%%", "%{", "%code", "%union"].iter().any(|yacc| directive.starts_with(yacc)) {
            return false;
        }
    }
    let Some(first) = lines.next() else { return text.trim_start().starts_with('#') };
    let (head, has_arrow) = match find_arrow(first) {
        Some(arrow) => (&first[..arrow.start], true),
        None => (first, lines.next().and_then(find_arrow).is_some_and(|arrow| arrow.start == 0)),
    };
    has_arrow && !head.contains(['=', ':', ';', '"', '{', '*'])
}

pub fn outline(source: &Source, diagnostics: &mut Diagnostics) -> Outline {
    let mut outline = Outline::default();
    let mut lines = significant_lines(source.text()).peekable();
    // Whether the last line ended with an arrow or a bar, so that any line may continue it.
    let mut is_open = false;
    while let Some(line) = lines.next() {
        let text = source.slice(line);
        let starts_with_arrow =
            |line: &Span| find_arrow(source.slice(*line)).is_some_and(|arrow| arrow.start == 0);
        let arrow = find_arrow(text).filter(|arrow| !text[..arrow.start].contains('|'));
        if text.starts_with('%') && !(is_open && text.starts_with("%empty")) {
            outline.directives.push(line);
            is_open = false;
            continue;
        }
        if let Some(arrow) = arrow.filter(|_| !text.starts_with(['"', '\'']) || !is_open) {
            let head = trim(source.text(), Span::new(line.start, line.start + arrow.start));
            let piece = Span::new(line.start + arrow.end, line.end);
            match outline.rules.last() {
                Some(last) if arrow.start == 0 => {
                    outline.rules.push(Rule { name: last.name.clone(), pieces: vec![piece] });
                }
                _ => outline.start_rule(source, head, piece, diagnostics),
            }
        } else if let Some(rule) =
            outline.rules.last_mut().filter(|_| is_open || text.starts_with('|'))
            && (text.starts_with('|') || !lines.peek().is_some_and(starts_with_arrow))
        {
            rule.pieces.push(line);
        } else if let Some(next) = lines.next_if(starts_with_arrow) {
            let arrow = find_arrow(source.slice(next)).unwrap_or_default();
            let piece = Span::new(next.start + arrow.end, next.end);
            outline.start_rule(source, line, piece, diagnostics);
        } else {
            diagnostics.push(no_arrow(text, line));
        }
        let last_piece = outline.rules.last().and_then(|rule| rule.pieces.last());
        is_open = last_piece
            .is_some_and(|&piece| piece.start == piece.end || source.slice(piece).ends_with('|'));
    }
    outline
}

impl Outline {
    fn start_rule(&mut self, source: &Source, head: Span, piece: Span, found: &mut Diagnostics) {
        let text = normal_name(source.slice(head));
        if let Some(problem) = name_problem(&text) {
            found.push(problem.at(head));
        }
        self.rules.push(Rule { name: Name { text, span: head }, pieces: vec![piece] });
    }
}

fn name_problem(name: &str) -> Option<Diagnostic> {
    let is_bracketed = name.strip_prefix('<').is_some_and(|rest| {
        rest.strip_suffix('>').is_some_and(|inner| !inner.contains(['<', '>']))
    });
    if name.is_empty() {
        Some(Diagnostic::error("this rule has no name before its arrow"))
    } else if name.contains(' ') && !is_bracketed {
        let error = Diagnostic::error("the left side of a rule must be one name");
        Some(error.help("a name of several words goes in angle brackets: `<two words>`"))
    } else if !is_bracketed && !super::is_bare_word(name) {
        Some(Diagnostic::error(format!("`{name}` cannot be the name of a rule")))
    } else {
        None
    }
}

fn no_arrow(text: &str, line: Span) -> Diagnostic {
    if text.starts_with('|') {
        return Diagnostic::error("there is no rule for this `|` to continue").at(line);
    }
    Diagnostic::error("this line has no arrow")
        .at(line)
        .help("a rule is written `A -> b c`; a line that adds alternatives starts with `|`")
}

/// The lines that are neither empty nor comments, without the blanks around them.
fn significant_lines(text: &str) -> impl Iterator<Item = Span> + '_ {
    let last_closing = text.rfind("*/").unwrap_or(0);
    let mut position = 0;
    std::iter::from_fn(move || {
        loop {
            let rest = Some(text[position..].trim_start_matches(is_blank))
                .filter(|rest| !rest.is_empty())?;
            let start = text.len() - rest.len();
            if rest.starts_with("/*") && start + 2 <= last_closing {
                position = start + rest[2..].find("*/")? + "/**/".len();
                continue;
            }
            position = start + rest.find('\n').unwrap_or(rest.len());
            if !LINE_COMMENTS.iter().any(|opening| rest.starts_with(opening)) {
                return Some(trim(text, Span::new(start, position)));
            }
        }
    })
}

fn trim(text: &str, span: Span) -> Span {
    let rest = text[span.range()].trim_start_matches(is_blank);
    let start = span.end - rest.len();
    Span::new(start, start + rest.trim_end_matches(is_blank).len())
}

/// The first arrow of a line.
fn find_arrow(line: &str) -> Option<Span> {
    let found = ARROWS.iter().filter_map(|arrow| Some((line.find(arrow)?, arrow.len())));
    found.min().map(|(start, length)| Span::new(start, start + length))
}
