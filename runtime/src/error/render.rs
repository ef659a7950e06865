//! An error with its source line and a caret.

use alloc::format;
use alloc::string::{String, ToString};

use super::ParseError;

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
    pub fn render(&self, name: &str, input: &str) -> String {
        let span = self.span();
        let (before, after) = input.split_at_checked(span.start).unwrap_or(("", ""));
        let before = before.rsplit('\n').next().unwrap_or("");
        let after = after.split('\n').next().unwrap_or("").trim_end_matches('\r');

        let mut line = String::new();
        let cut = before.char_indices().rev().nth(CONTEXT).map_or(0, |(at, _)| at);
        let mut indent = if cut > 0 { show('…', &mut line) } else { 0 };
        indent += before[cut..].chars().map(|each| show(each, &mut line)).sum::<usize>();
        let mut carets = 0;
        for (count, (at, character)) in after.char_indices().enumerate() {
            if count == CONTEXT {
                line.push('…');
                break;
            }
            let width = show(character, &mut line);
            carets += if span.start + at < span.end { width } else { 0 };
        }

        let number = self.line().to_string();
        format!(
            "error: {message}\n{gutter}--> {name}:{number}:{column}\n{gutter} |\n{source}\n\
             {gutter} | {indent}{carets}",
            message = self.message(),
            gutter = " ".repeat(number.len()),
            name = name,
            number = number,
            column = self.column(),
            source = format!("{} | {}", number, line).trim_end(),
            indent = " ".repeat(indent),
            carets = "^".repeat(carets.max(1)),
        )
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
