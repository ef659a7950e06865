//! Yacc and Bison files, as they stand. The host code is skipped, and tokens come from the user.
//!
//! `scanner` cuts the text, `parser` and `declarations` give its syntax, and `lower` resolves the
//! names through `symbols`. Where the two dialects of `code` cut a file differently, both cuts
//! are read, and the better one is taken.

mod code;
mod declarations;
mod escapes;
mod lower;
mod parser;
mod scanner;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};
use crate::grammar::Specification;
use code::{Dialect, HostCode};
use scanner::{Kind, Scan, Token};

/// Whether the text has a `%%` that starts a line or a rule, outside comments, quotes and code.
pub fn looks_like(text: &str) -> bool {
    if !text.contains("%%") {
        return false;
    }
    let separates = |pair: &[Token]| {
        let before = || text[..pair[0].span.start].trim_end_matches([' ', '\t']);
        pair[0].kind == Kind::Separator
            && (pair[1].kind == Kind::RuleName || before().is_empty() || before().ends_with('\n'))
    };
    [Dialect::Bison, Dialect::Extended].into_iter().any(|dialect| {
        let scan = scanner::scan(HostCode { text, dialect });
        scan.tokens.windows(2).any(separates)
            || scan.is_cut_short && text.lines().any(|line| line.trim() == "%%")
    })
}

pub fn read(source: &Source, diagnostics: &mut Diagnostics) -> Option<Specification> {
    let scan = |dialect| scanner::scan(HostCode { text: source.text(), dialect });
    let (bisons, extended) = (scan(Dialect::Bison), scan(Dialect::Extended));
    let mut reading = Reading::new(source, &bisons);
    if bisons.tokens != extended.tokens {
        let other = Reading::new(source, &extended);
        if other.rank() < reading.rank() {
            reading = other;
            reading.found.extend(hidden_grammar(&bisons, &extended));
        }
    }
    diagnostics.extend(reading.found.iter().cloned());
    reading.specification.filter(|_| !reading.found.has_errors())
}

struct Reading {
    specification: Option<Specification>,
    found: Diagnostics,
    token_count: usize,
}

impl Reading {
    fn new(source: &Source, scan: &Scan) -> Self {
        let mut found = Diagnostics::default();
        let specification = read_despite_errors(source, scan, &mut found);
        Self { specification, found, token_count: scan.tokens.len() }
    }

    /// The best reading gets to the end, has the fewest errors, and takes the least for code.
    fn rank(&self) -> impl Ord + use<> {
        let errors = self.found.iter().filter(|each| each.is_error()).count();
        (self.specification.is_none(), errors, Reverse(self.token_count))
    }
}

/// Warns of the first rule or declaration that Bison sees in what the other dialect skips.
fn hidden_grammar(bisons: &Scan, extended: &Scan) -> Option<Diagnostic> {
    let is_structure = |token: &&Token| {
        matches!(token.kind, Kind::RuleName | Kind::Bar | Kind::Directive(_) | Kind::Separator)
    };
    bisons.tokens.iter().filter(is_structure).find_map(|token| {
        let next = extended.tokens.partition_point(|other| other.span.end <= token.span.start);
        let code = extended.tokens.get(next).filter(|code| code.span.start < token.span.start)?;
        let warning = Diagnostic::warning("Bison would read this as part of the grammar");
        matches!(code.kind, Kind::Code | Kind::Predicate | Kind::Prologue).then(|| {
            warning
                .label(token.span, "it is skipped")
                .label(Span::point(code.span.start), "as part of the code that starts here")
                .note("that code seems to hold a raw string or a string in backticks")
        })
    })
}

fn read_despite_errors(
    source: &Source,
    scan: &Scan,
    found: &mut Diagnostics,
) -> Option<Specification> {
    found.extend(scan.errors.iter().cloned());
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
