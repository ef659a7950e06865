//! The inputs of `parse`, which are never normalised, and what can be wrong with them.

use std::ffi::OsStr;
use std::path::Path;

use serde_json::{Value, json};
use tablewright_runtime::__private::{Token, quote};
use tablewright_runtime::{ErrorKind, ParseError, Repair};

use crate::cli::arguments::Parse;
use crate::cli::failure::{Failure, Outcome};
use crate::cli::{files, json};
use crate::diagnostic::{Diagnostic, Source, Span, Style};
use crate::grammar::{Grammar, TerminalId};

/// The drivers keep offsets in 32 bits, and refuse a longer input themselves.
const LONGEST_INPUT: usize = u32::MAX as usize;

/// The most expected tokens that a message names.
const MOST_LISTED: usize = 8;

pub enum Input<'a> {
    File(&'a Path),
    /// With its number, if there are several.
    Text(&'a OsStr, Option<usize>),
}

/// The files, and then the texts.
pub fn list<'a>(flags: &'a Parse, grammar: &Path) -> Outcome<Vec<Input<'a>>> {
    let mut inputs: Vec<_> = flags.files.iter().map(|path| Input::File(path)).collect();
    for (index, text) in flags.text.iter().enumerate() {
        inputs.push(Input::Text(text, (flags.text.len() > 1).then_some(index + 1)));
    }
    inputs.extend(inputs.is_empty().then(|| Input::File(Path::new("-"))));
    let is_stdin = |input: &&Input| matches!(input, Input::File(path) if files::is_dash(path));
    if inputs.iter().filter(is_stdin).count() + usize::from(files::is_dash(grammar)) > 1 {
        return Err(Failure::usage("standard input can be read only once; use a file or `--text`"));
    }
    Ok(inputs)
}

impl Input<'_> {
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => files::name(path),
            Self::Text(_, None) => "<text>".to_owned(),
            Self::Text(_, Some(number)) => format!("<text {number}>"),
        }
    }

    pub fn read(&self) -> Outcome<Vec<u8>> {
        match self {
            Self::File(path) => files::read(path, LONGEST_INPUT),
            Self::Text(text, _) => Ok(text.as_encoded_bytes().to_vec()),
        }
    }
}

pub struct InputError {
    /// As a compiler prints it, but for the leading `error: `.
    pub report: String,
    pub json: Value,
}

impl InputError {
    pub fn new(name: &str, text: &str, error: &ParseError) -> Self {
        let mut report = without_label(&error.render(name, text));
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
        let json = json!({
            "line": error.line(),
            "column": error.column(),
            "found": error.found().map(|token| token.name()),
            "expected": error.expected().iter().map(|token| token.name()).collect::<Value>(),
            "repair": (!repair.is_empty()).then_some(repair),
            "kind": kind_name(error.kind()),
            "message": message,
        });
        Self { report, json }
    }

    /// A syntax error that a workbench method found.
    pub fn unexpected(
        source: &Source,
        grammar: &Grammar,
        found: Token,
        expected: &[TerminalId],
    ) -> Self {
        let span = Span::new(found.start, found.end);
        let shown = if found.start == found.end {
            "end of input".to_owned()
        } else {
            quote(source.slice(span))
        };
        let describe =
            |&id: &TerminalId| match (id, &grammar[id].description, grammar[id].literal()) {
                (TerminalId::END, ..) => "end of input".to_owned(),
                (_, _, Some(text)) => quote(text),
                (_, description, _) => description.as_ref().unwrap_or(&grammar[id].name).clone(),
            };
        let names: Vec<_> = expected.iter().map(describe).collect();
        let message = match names.split_last() {
            None => format!("unexpected {shown}"),
            Some((only, [])) => format!("unexpected {shown}, expected {only}"),
            Some((last, others)) if names.len() <= MOST_LISTED => {
                format!("unexpected {shown}, expected {} or {last}", others.join(", "))
            }
            Some(_) => {
                let (listed, others) = names.split_at(MOST_LISTED - 2);
                format!(
                    "unexpected {shown}, expected {} or one of {} others",
                    listed.join(", "),
                    others.len()
                )
            }
        };
        let place = source.line_and_column(span.start);
        let mut error =
            Self::without_tokens(source.name(), place, kind_name(ErrorKind::Syntax), &message);
        error.report =
            without_label(&Diagnostic::error(message).at(span).render(source, Style::Plain));
        error.json["found"] = grammar[TerminalId::new(found.terminal)].name.as_str().into();
        error.expecting(grammar, expected)
    }

    pub fn expecting(mut self, grammar: &Grammar, expected: &[TerminalId]) -> Self {
        self.json["expected"] = json::names(grammar, expected.iter().copied());
        self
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
            "kind": kind, "message": message,
        });
        Self { report: format!("{message}\n --> {name}:{line}:{column}"), json }
    }
}

fn without_label(rendered: &str) -> String {
    rendered.strip_prefix("error: ").unwrap_or(rendered).to_owned()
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
