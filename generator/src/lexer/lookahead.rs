//! Takes a final `(?=…)` or `(?!…)` off a pattern.
//!
//! The DFA matches what is left, and the lexer tests the next character when it ends there. Where
//! only some choices of a pattern end with a lookahead, each becomes a pattern of its own.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::notation::{AHEAD, NOT_AHEAD};
use crate::diagnostic::{Diagnostic, Span};

/// The characters that must follow a match, or must not.
#[derive(Clone, Debug)]
pub struct Lookahead<Set> {
    pub set: Set,
    pub is_negated: bool,
}

type Part = (Hir, Option<Lookahead<ClassUnicode>>);

pub fn split(hir: Hir, span: Span) -> Result<Vec<Part>, Diagnostic> {
    if !holds_lookahead(&hir) {
        return Ok(vec![(hir, None)]);
    }
    match hir.into_kind() {
        HirKind::Capture(group) if group.index >= NOT_AHEAD => {
            let set = one_character(&group.sub).ok_or_else(|| {
                let error = Diagnostic::error("a lookahead must match exactly one character");
                error.at(span).help("give it a class, as in `(?![.a-z])`")
            })?;
            Ok(vec![(Hir::empty(), Some(Lookahead { set, is_negated: group.index != AHEAD }))])
        }
        HirKind::Capture(group) => split(*group.sub, span),
        HirKind::Alternation(choices) => {
            let parts: Result<Vec<_>, _> = choices.into_iter().map(|it| split(it, span)).collect();
            Ok(parts?.concat())
        }
        HirKind::Repetition(repeat)
            if (repeat.min, repeat.max, repeat.greedy) == (0, Some(1), true) =>
        {
            Ok([vec![(Hir::empty(), None)], split(*repeat.sub, span)?].concat())
        }
        HirKind::Concat(mut parts) if !parts[..parts.len() - 1].iter().any(holds_lookahead) => {
            let ends = split(parts.pop().unwrap_or_else(Hir::empty), span)?;
            let whole = |(end, lookahead)| (Hir::concat([&parts[..], &[end]].concat()), lookahead);
            Ok(ends.into_iter().map(whole).collect())
        }
        _ => Err(Diagnostic::error("a lookahead can stand only at the end of a pattern").at(span)),
    }
}

fn holds_lookahead(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Capture(group) if group.index >= NOT_AHEAD)
        || hir.kind().subs().iter().any(holds_lookahead)
}

fn one_character(hir: &Hir) -> Option<ClassUnicode> {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Class(Class::Bytes(class)) => class.to_unicode_class(),
        HirKind::Literal(literal) => {
            let only = std::str::from_utf8(&literal.0).ok()?.parse().ok()?;
            Some(ClassUnicode::new([ClassUnicodeRange::new(only, only)]))
        }
        HirKind::Capture(group) if group.index < NOT_AHEAD => one_character(&group.sub),
        HirKind::Alternation(choices) => {
            choices.iter().try_fold(ClassUnicode::empty(), |mut all, choice| {
                all.union(&one_character(choice)?);
                Some(all)
            })
        }
        _ => None,
    }
}
