//! An error with its source line and a caret.

use alloc::format;
use alloc::string::{String, ToString};

use super::message::list;
use super::{ParseError, Repair};
use crate::span::Span;

/// The most characters that are shown on each side of the error's start.
const CONTEXT: usize = 60;

impl ParseError {
    /// The error as a compiler prints it: the message, the place, the line of `input` and a
    /// caret. `name` is what the input is called, such as its path.
    ///
    /// ```text
    /// error: unexpected `+`, expected a number or `(`
    ///  --> sum.txt:1:5
    ///   |
    /// 1 | 1 + + 2
    ///   |     ^
    /// ```
    ///
    /// After a repair that is not right at the error, the place is that of the repair, and the
    /// lines of the error and of any opening that is left unclosed are shown too.
    pub fn render(&self, name: &str, input: &str) -> String {
        let (line, column) = self.0.repair_place.unwrap_or((self.line(), self.column()));
        let mut marks =
            [Mark { span: self.span(), line: self.line(), sign: "^", label: String::new() }]
                .to_vec();
        if let Some(span) = self.repair_span().filter(|_| self.0.repair_place.is_some()) {
            let label = match self.repair() {
                [Repair::Insert(..), ..] => format!("missing {}", list(&self.inserted(), "and")),
                _ => "passed over from here".into(),
            };
            (marks[0].sign, marks[0].label) = ("-", "noticed here".into());
            marks.insert(0, Mark { span, line, sign: "^", label });
        }
        if let Some(&span) = self.unclosed().first() {
            let between = input.get(span.start..marks[0].span.start).unwrap_or("");
            let line = marks[0].line.saturating_sub(between.matches('\n').count());
            marks.insert(0, Mark { span, line, sign: "-", label: "not closed".into() });
        }

        let width = self.line().to_string().len();
        let mut text = format!(
            "error: {}\n{}--> {}:{}:{}\n{1} |",
            self.message(),
            " ".repeat(width),
            name,
            line,
            column
        );
        let mut last: Option<(usize, String)> = None;
        for mark in &marks {
            // Marks that are near each other share one excerpt.
            let is_near =
                |it: &&Mark| it.line == mark.line && it.span.start <= mark.span.start + CONTEXT;
            let centre = marks.iter().rfind(is_near).map_or(0, |it| it.span.start);
            let (source, signs) = mark.underline(input, centre.max(mark.span.start));
            if last.as_ref().is_some_and(|last| last.0 + 1 < mark.line) {
                text += "\n...";
            }
            if last.as_ref().is_none_or(|last| (last.0, &last.1) != (mark.line, &source)) {
                text += format!("\n{:2$} | {}", mark.line, source, width).trim_end();
            }
            text += format!("\n{:3$} | {} {}", "", signs, mark.label, width).trim_end();
            last = Some((mark.line, source));
        }
        text
    }
}

/// A place that is shown under its line.
#[derive(Clone)]
struct Mark {
    span: Span,
    line: usize,
    sign: &'static str,
    label: String,
}

impl Mark {
    /// Its line around the offset `centre`, and the signs that go under that.
    fn underline(&self, input: &str, centre: usize) -> (String, String) {
        let (before, after) = input.split_at_checked(centre).unwrap_or(("", ""));
        let before = before.rsplit('\n').next().unwrap_or("");
        let after = after.split('\n').next().unwrap_or("").trim_end_matches('\r');
        let cut = before.char_indices().rev().nth(CONTEXT).map_or(0, |(at, _)| at);
        let kept = after.char_indices().nth(CONTEXT).map_or(after.len(), |(at, _)| at);

        let mut line = String::new();
        let (mut indent, mut signs) = (if cut > 0 { show('…', &mut line) } else { 0 }, 0);
        let mut offset = centre - (before.len() - cut);
        for character in before[cut..].chars().chain(after[..kept].chars()) {
            let width = show(character, &mut line);
            indent += if offset < self.span.start { width } else { 0 };
            signs += if self.span.range().contains(&offset) { width } else { 0 };
            offset += character.len_utf8();
        }
        line.extend((kept < after.len()).then_some('…'));
        (line, " ".repeat(indent) + &self.sign.repeat(signs.max(1)))
    }
}

/// Appends what stands for `character` on a terminal, and gives the columns that it takes.
///
/// Having no dependencies, this knows only the main blocks of wide and of combining characters.
fn show(character: char, line: &mut String) -> usize {
    match character {
        '\t' => line.push_str("    "),
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}' => line.push('\u{FFFD}'),
        _ if character.is_control() => line.push('\u{FFFD}'),
        _ => line.push(character),
    }
    match character as u32 {
        0x09 => 4,
        0x300..=0x36F | 0x1AB0..=0x1AFF | 0x1DC0..=0x1DFF | 0x20D0..=0x20FF => 0,
        0x200B..=0x200F | 0x3099..=0x309A | 0xFE00..=0xFE0F | 0xFE20..=0xFE2F => 0,
        0x1100..=0x115F | 0x2E80..=0x303E | 0x3041..=0xA4CF | 0xAC00..=0xD7A3 => 2,
        0xF900..=0xFAFF | 0xFE30..=0xFE6F | 0xFF01..=0xFF60 | 0xFFE0..=0xFFE6 => 2,
        0x1F300..=0x1F64F | 0x1F680..=0x1F6FF | 0x1F900..=0x1FAFF | 0x20000..=0x3FFFD => 2,
        _ => 1,
    }
}
