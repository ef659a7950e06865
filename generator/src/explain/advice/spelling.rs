//! Writes declarations and marks as edits, in the grammar's own notation.

use std::collections::BTreeSet;

use crate::diagnostic::{Edit, Source, Span};
use crate::grammar::{
    Algorithm, Associativity, Notation, PrecedenceLine, ProductionId, Specification,
};

/// A precedence line that is yet to be written.
pub struct Level {
    pub associativity: Associativity,
    pub names: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Speller<'a> {
    source: &'a Source,
    specification: &'a Specification,
}

impl<'a> Speller<'a> {
    pub fn new(source: &'a Source, specification: &'a Specification) -> Self {
        Self { source, specification }
    }

    /// The precedence lines that the grammar has.
    pub fn lines(&self) -> &'a [PrecedenceLine] {
        &self.specification.settings.precedence_lines
    }

    /// `stem`, numbered if the source already holds that word.
    pub fn fresh_name(&self, stem: &str) -> String {
        let numbered = (2usize..).map(|number| format!("{stem}{number}"));
        let mut names = [stem.to_owned()].into_iter().chain(numbered);
        names.find(|name| !self.source.text().contains(name)).expect("the source is finite")
    }

    /// Adds `%longest` or `%fork`.
    pub fn mark(&self, productions: &BTreeSet<ProductionId>, mark: &str) -> Vec<Edit> {
        let origins = productions.iter().map(|&id| &self.specification.grammar[id].origin);
        let ends =
            origins.map(|it| it.precedence_mark.as_ref().map_or(it.span, |mark| mark.span).end);
        let ends: BTreeSet<_> = ends.collect();
        ends.into_iter().map(|end| insert(end, &format!(" {mark}"))).collect()
    }

    pub fn mark_precedence(&self, productions: &BTreeSet<ProductionId>, name: &str) -> Vec<Edit> {
        let origins = productions.iter().map(|&id| &self.specification.grammar[id].origin);
        let ends: BTreeSet<_> = origins.map(|origin| origin.span.end).collect();
        ends.into_iter().map(|end| insert(end, &format!(" %prec {name}"))).collect()
    }

    /// Puts a new line before the existing one at `position`, or after the last.
    pub fn insert_level(&self, level: &Level, position: usize) -> Edit {
        let end = if self.specification.notation == Notation::Native { ";" } else { "" };
        let line = format!("{} {}{end}", keyword(level.associativity), level.names.join(" "));
        let offset = match (self.lines().get(position), self.lines().last()) {
            (Some(next), _) => next.span.start,
            (None, Some(last)) => self.source.lines_around(last.span).end + 1,
            (None, None) => self.end_of_declarations(),
        };
        match self.source.text().len() {
            length if offset > length => insert(length, &format!("\n{line}")),
            _ => insert(offset, &format!("{line}\n")),
        }
    }

    pub fn extend_line(&self, line: &PrecedenceLine, names: &[String]) -> Edit {
        let end = line.names.last().map_or(line.span, |name| name.span).end;
        insert(end, &format!(" {}", names.join(" ")))
    }

    /// Turns a `%precedence` line into one with an associativity.
    pub fn associate(&self, line: &PrecedenceLine, associativity: Associativity) -> Edit {
        let length = keyword(Associativity::Unspecified).len();
        let span = Span::new(line.span.start, line.span.start + length);
        Edit { span, replacement: keyword(associativity).to_owned() }
    }

    /// `None` if it was not the source that asked for the method `from`.
    pub fn change_method(&self, from: Algorithm, to: Algorithm) -> Option<Edit> {
        let is_yacc = self.specification.notation == Notation::Yacc;
        let declared = self.specification.settings.algorithm.or(is_yacc.then_some(Algorithm::Lalr));
        if declared != Some(from) {
            return None;
        }
        let (text, directive) =
            (self.source.text(), if is_yacc { "lr.type" } else { "%algorithm" });
        let argument = text.match_indices(directive).find_map(|(offset, _)| {
            let rest = text[offset + directive.len()..].trim_start();
            let start = text.len() - rest.len();
            rest.starts_with(from.name()).then(|| Span::new(start, start + from.name().len()))
        });
        match argument {
            Some(span) => Some(Edit { span, replacement: to.name().to_owned() }),
            None if is_yacc => Some(self.declare(&format!("%define lr.type {}", to.name()))),
            None => None,
        }
    }

    /// For the notations without `%fork`. `None` if the source did not choose the method `from`.
    pub fn fork_everywhere(&self, from: Algorithm) -> Option<Edit> {
        match (self.specification.notation, self.specification.settings.algorithm) {
            (Notation::Yacc, declared) => {
                (declared.unwrap_or(Algorithm::Lalr) == from).then(|| self.declare("%glr-parser"))
            }
            (_, None) => (from == Algorithm::Auto).then(|| self.declare("%algorithm glr")),
            (_, Some(_)) => self.change_method(from, Algorithm::Glr),
        }
    }

    /// Adds a line to the declarations.
    fn declare(&self, line: &str) -> Edit {
        insert(self.end_of_declarations(), &format!("{line}\n"))
    }

    /// The start of a yacc file's `%%`, or else of the first rule and the comment above it.
    fn end_of_declarations(&self) -> usize {
        let (grammar, text) = (&self.specification.grammar, self.source.text());
        let rules = grammar.nonterminals().map(|id| &grammar[id]).filter(|rule| !rule.is_helper);
        let first = rules.map(|rule| rule.span).min().unwrap_or_default();
        if self.specification.notation == Notation::Yacc {
            return text[..first.start].rfind("%%").unwrap_or(0);
        }
        let start = self.source.lines_around(first).start;
        let above = text[..start].split_inclusive('\n').rev();
        start
            - above
                .take_while(|line| line.trim_start().starts_with("//"))
                .map(str::len)
                .sum::<usize>()
    }
}

fn keyword(associativity: Associativity) -> &'static str {
    match associativity {
        Associativity::Left => "%left",
        Associativity::Right => "%right",
        Associativity::Forbidden => "%nonassoc",
        Associativity::Unspecified => "%precedence",
    }
}

fn insert(offset: usize, text: &str) -> Edit {
    Edit { span: Span::point(offset), replacement: text.to_owned() }
}

/// The edits in the order of the source, with those at one place made one.
pub fn merged(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_key(|edit| edit.span);
    edits.dedup_by(|next, edit| {
        let is_same_place = edit.span == Span::point(next.span.start);
        if is_same_place {
            edit.span = next.span;
            edit.replacement += &next.replacement;
        }
        is_same_place
    });
    edits
}
