//! JSON output, and the shapes that several commands share.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::diagnostic::{Diagnostic, Edit, Help, Source};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::workbench::tables::Numbering;

pub fn write_line(out: &mut impl Write, value: &Value) -> io::Result<()> {
    writeln!(out, "{value}")
}

/// Writes `"key":[…],` an element at a time, for lists that are too large to hold as values.
pub fn write_list(
    out: &mut impl Write,
    key: &str,
    elements: impl Iterator<Item = Value>,
) -> io::Result<()> {
    write!(out, "\"{key}\":[")?;
    for (index, element) in elements.enumerate() {
        out.write_all(if index > 0 { b"," } else { b"" })?;
        out.write_all(element.to_string().as_bytes())?;
    }
    write!(out, "],")
}

/// Ends an object that [`write_list`] has added to, with the keys of `rest`.
pub fn write_rest(out: &mut impl Write, rest: &Value) -> io::Result<()> {
    writeln!(out, "{}", &rest.to_string()[1..])
}

pub fn names(grammar: &Grammar, terminals: impl IntoIterator<Item = TerminalId>) -> Value {
    terminals.into_iter().map(|id| grammar[id].name.as_str()).collect()
}

pub fn productions(grammar: &Grammar) -> Value {
    let numbering = Numbering::new(grammar);
    let describe = |id: ProductionId| {
        let production = &grammar[id];
        let rhs: Vec<_> = production.rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
        let (number, lhs) = (production.origin.number, &grammar[production.lhs].name);
        json!({ "number": number, "label": numbering.of(id), "lhs": lhs, "rhs": rhs })
    };
    grammar.productions().map(describe).collect()
}

pub fn diagnostic(source: &Source, diagnostic: &Diagnostic) -> Value {
    let place = diagnostic.labels.first().map(|label| source.line_and_column(label.span.start));
    let helps: Vec<_> = diagnostic.helps.iter().map(|help| &help.message).collect();
    json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "message": diagnostic.message,
        "line": place.map(|(line, _)| line),
        "column": place.map(|(_, column)| column),
        "notes": diagnostic.notes,
        "help": helps,
        "fixes": diagnostic.fixes().map(|help| fix(source, help)).collect::<Value>(),
    })
}

fn fix(source: &Source, help: &Help) -> Value {
    let edit = |Edit { span, replacement }| json!({ "start": span.start, "end": span.end, "text": replacement });
    let edits: Value = help.edits.iter().map(|it| edit(source.in_file(it))).collect();
    json!({ "message": help.summary(), "edits": edits, "loses": help.loses })
}
