//! What is wrong with an input, in both forms of output.

use std::cell::LazyCell;

use serde_json::{Value, json};
use tablewright_runtime::{ErrorKind, LineIndex, ParseError, Repair, Span};

use crate::diagnostic::Source;

pub struct InputError {
    /// As a compiler prints it, but for the leading `error: `.
    pub report: String,
    pub json: Value,
}

impl InputError {
    pub fn all(name: &str, text: &str, errors: &[ParseError]) -> Vec<Self> {
        let lines = LazyCell::new(|| LineIndex::new(text));
        errors.iter().map(|error| Self::new(name, text, &lines, error)).collect()
    }

    fn new(name: &str, text: &str, lines: &LineIndex, error: &ParseError) -> Self {
        let rendered = error.render(name, text);
        let mut report = rendered.strip_prefix("error: ").unwrap_or(&rendered).to_owned();
        let mut message = error.message();
        if let Some(cause) = hidden_cause(text, error).filter(|cause| !message.contains(cause)) {
            report += &format!("\n  = note: the input seems to hold {cause}");
            message += &format!(" (the input seems to hold {cause})");
        }
        let step = |step: &Repair| match step {
            Repair::Insert(token, _) => Some(json!({ "insert": token.name() })),
            Repair::Delete(token, _) => Some(json!({ "delete": token.name() })),
            _ => None,
        };
        let repair: Vec<_> = error.repair().iter().filter_map(step).collect();
        let place = |span: Span| {
            let (line, column) = lines.line_column(span.start);
            json!({ "line": line, "column": column })
        };
        let json = json!({
            "line": error.line(),
            "column": error.column(),
            "found": error.found().map(|token| token.name()),
            "expected": error.expected().iter().map(|token| token.name()).collect::<Value>(),
            "repair": (!repair.is_empty()).then_some(repair),
            "repair_at": error.repair_span().map(place),
            "unclosed": error.unclosed().iter().copied().map(place).collect::<Value>(),
            "kind": kind_name(error.kind()),
            "message": message,
        });
        Self { report, json }
    }

    pub fn not_utf_8(name: &str, bytes: &[u8], valid: usize) -> Self {
        let zeros = bytes.iter().filter(|&&byte| byte == 0).count();
        let cause = match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                "it starts with the byte-order mark of UTF-32".to_owned()
            }
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => {
                "it starts with the byte-order mark of UTF-16".to_owned()
            }
            _ if zeros * 4 > bytes.len() => "it has many zero bytes, as UTF-16 does".to_owned(),
            _ => format!("the byte 0x{:02X} at offset {valid} starts no character", bytes[valid]),
        };
        let place =
            Source::new(name, String::from_utf8_lossy(&bytes[..valid])).line_and_column(valid);
        Self::without_tokens(
            name,
            place,
            "encoding",
            &format!("the input is not valid UTF-8: {cause}"),
        )
    }

    pub fn limit(name: &str, message: &str) -> Self {
        Self::without_tokens(name, (1, 1), kind_name(ErrorKind::Limit), message)
    }

    fn without_tokens(
        name: &str,
        (line, column): (usize, usize),
        kind: &str,
        message: &str,
    ) -> Self {
        let json = json!({
            "line": line, "column": column, "found": null, "expected": [], "repair": null,
            "repair_at": null, "unclosed": [], "kind": kind, "message": message,
        });
        Self { report: format!("{message}\n --> {name}:{line}:{column}"), json }
    }
}

fn kind_name(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::Lexical => "lexical",
        ErrorKind::Unclosed => "unclosed",
        ErrorKind::Limit => "limit",
        _ => "syntax",
    }
}

/// What an editor may have put, unseen, into the text that is wrong or just after it.
fn hidden_cause(text: &str, error: &ParseError) -> Option<&'static str> {
    let (wrong, after) = (text.get(error.span().range())?, text.get(error.span().end..)?);
    if wrong.starts_with('\u{FEFF}') {
        Some("a byte-order mark")
    } else {
        (wrong.contains('\0') || after.starts_with('\0')).then_some("UTF-16 text")
    }
}
