//! What the named tokens and the skipped text of a native grammar match, and where.

use super::html::{Escaped, put};
use crate::diagnostic::Source;
use crate::grammar::{Grammar, Lexicon, Matcher, Notation, Outcome, Specification};
use crate::workbench::{context_directives, fragment_directives, layout_directives};

pub fn section(source: &Source, specification: &Specification) -> String {
    let Specification { grammar, lexicon: Some(lexicon), notation: Notation::Native, .. } =
        specification
    else {
        return String::new();
    };
    let mut section = table(source, grammar, lexicon);
    for (title, directives) in [
        ("Fragments", fragment_directives(lexicon)),
        ("Tokens in context", context_directives(grammar, lexicon)),
        ("Layout", layout_directives(grammar, lexicon)),
    ] {
        if !directives.is_empty() {
            let lines: Vec<_> = directives.lines().map(|line| Escaped(line).to_string()).collect();
            put!(
                section,
                "<div class=\"card\"><h3>{title}</h3><pre>{}</pre></div>\n",
                lines.join("\n")
            );
        }
    }
    section
}

fn table(source: &Source, grammar: &Grammar, lexicon: &Lexicon) -> String {
    let mut rows = String::new();
    for rule in lexicon.rules.iter().filter(|rule| !rule.is_implicit) {
        let written =
            source.slice(rule.closing.as_ref().map_or(rule.span, |c| c.span.to(rule.span)));
        let (name, remark) = match &rule.outcome {
            Outcome::Token(id) if grammar[*id].name.starts_with('"') => continue,
            Outcome::Token(id) => {
                (grammar[*id].name.as_str(), grammar[*id].description.clone().unwrap_or_default())
            }
            Outcome::Skip(name) => (name.as_deref().unwrap_or_default(), "skipped".to_owned()),
            Outcome::Join => continue,
            Outcome::Reject(message) => ("", format!("rejected: {message}")),
        };
        let mut marks = String::new();
        if let Matcher::Literal { ignores_case: true, .. } = rule.matcher {
            marks += " <small>in any case</small>";
        }
        if let Some(escape) = rule.closing.as_ref().and_then(|closing| closing.escape) {
            put!(marks, " <small>with the escape {}</small>", Escaped(&escape.to_string()));
        }
        let lines: Vec<_> =
            written.lines().map(|line| Escaped(line.trim_start()).to_string()).collect();
        put!(rows, "<tr><th>{}</th><td>{}{marks}</td>", Escaped(name), lines.join("<br>"));
        put!(rows, "<td class=\"prose\">{}</td></tr>\n", Escaped(&remark));
    }
    if rows.is_empty() { rows } else { format!("<table class=\"rows code\">\n{rows}</table>\n") }
}
