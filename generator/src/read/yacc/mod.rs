//! Yacc and Bison files, as they stand. The host code is skipped, and tokens come from the user.
//!
//! `scanner` cuts the text, `parser` and `declarations` give its syntax, and `lower` resolves the
//! names through `symbols`.

mod code;
mod declarations;
mod lower;
mod parser;
mod scanner;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;

use crate::diagnostic::{Diagnostic, Diagnostics, Source};
use crate::grammar::Specification;
use scanner::{Kind, Token};

/// Whether the text has a `%%` that starts a line or a rule, outside comments, quotes and code.
pub fn looks_like(text: &str) -> bool {
    if !text.contains("%%") {
        return false;
    }
    let scan = scanner::scan(text);
    let separates = |pair: &[Token]| {
        let before = || text[..pair[0].span.start].trim_end_matches([' ', '\t']);
        pair[0].kind == Kind::Separator
            && (pair[1].kind == Kind::RuleName || before().is_empty() || before().ends_with('\n'))
    };
    scan.tokens.windows(2).any(separates)
        || scan.is_cut_short && text.lines().any(|line| line.trim() == "%%")
}

pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Option<Specification> {
    let mut found = Diagnostics::default();
    let specification = read_despite_errors(source, &mut found);
    diagnostics.extend(found.iter().cloned());
    specification.filter(|_| !found.has_errors())
}

fn read_despite_errors(source: &Source, found: &mut Diagnostics) -> Option<Specification> {
    let scan = scanner::scan(source.text());
    found.extend(scan.errors);
    // With part of the file unread, every name that it defines would be reported too.
    if scan.is_cut_short {
        return None;
    }
    let file = parser::parse(source, &scan.tokens, found);
    if file.alternatives.is_empty() && !found.has_errors() {
        let end = scan.tokens.last()?.span;
        found.push(Diagnostic::error("the grammar has no rules").label(end, "rules go after `%%`"));
    }
    (!file.alternatives.is_empty()).then(|| lower::lower(source, file, found))
}
