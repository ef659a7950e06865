//! Openings whose group the closing repeats.
//!
//! A DFA cannot say where a group matched. So the opening becomes one variant for each length that
//! the text before and after the group can have, and the lexer finds the fence by counting bytes.

use std::collections::BTreeMap;

use regex_syntax::hir::literal::Extractor;
use regex_syntax::hir::{Hir, HirKind};

use crate::diagnostic::Diagnostic;
use crate::grammar::{LexRule, Matcher};

/// How many bytes of the opening stand on each side of the group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fence {
    pub before: usize,
    pub after: usize,
}

pub fn check_closing(rule: &LexRule) -> Result<(), Diagnostic> {
    let Some(closing) = &rule.closing else { return Ok(()) };
    let is_literal = matches!(rule.matcher, Matcher::Literal { .. });
    let is_exact = matches!(rule.matcher, Matcher::Literal { ignores_case: false, .. });
    let problem = match &closing.after_fence {
        Some(_) if is_literal => "`\\1` needs an opening pattern with a group",
        None if closing.text.is_empty() => "the closing is empty",
        _ if closing.is_nested && !is_exact => "`%nested` needs an exact literal as its opening",
        _ => return Ok(()),
    };
    Err(Diagnostic::error(problem).at(rule.span.to(closing.span)))
}

/// The variants of a rule's pattern.
pub fn split(hir: Hir, rule: &LexRule) -> Result<Vec<(Hir, Option<Fence>)>, Diagnostic> {
    let Some(closing) = rule.closing.as_ref().filter(|closing| closing.after_fence.is_some())
    else {
        return Ok(vec![(hir, None)]);
    };
    let refusal = |message: &str| {
        Diagnostic::error(message)
            .at(rule.span)
            .label(closing.span, "`\\1` repeats what the group matched")
            .help("follow this example: `/r(#*)\"/ ... \"\\\"\\1\"`")
    };
    let parts = match hir.kind() {
        HirKind::Concat(parts) => parts.as_slice(),
        _ => std::slice::from_ref(&hir),
    };
    let group = parts.iter().position(|part| matches!(part.kind(), HirKind::Capture(_)));
    let group = group.filter(|&at| !parts[..at].iter().any(holds_group)).ok_or_else(|| {
        refusal("the opening's first group must stand outside any repetition or choice")
    })?;
    let side = |parts: &[Hir]| {
        by_length(parts).ok_or_else(|| {
            refusal("before and after its group, an opening may match only a few fixed texts")
        })
    };
    let (prefixes, suffixes) = (side(&parts[..group])?, side(&parts[group + 1..])?);
    let mut variants = Vec::new();
    for (&before, prefix) in &prefixes {
        for (&after, suffix) in &suffixes {
            let whole = Hir::concat(vec![prefix.clone(), parts[group].clone(), suffix.clone()]);
            variants.push((whole, Some(Fence { before, after })));
        }
    }
    Ok(variants)
}

fn holds_group(hir: &Hir) -> bool {
    hir.properties().explicit_captures_len() > 0
}

/// What `parts` match, split by length in bytes.
fn by_length(parts: &[Hir]) -> Option<BTreeMap<usize, Hir>> {
    let hir = Hir::concat(parts.to_vec());
    let texts = Extractor::new().limit_class(128).extract(&hir);
    let mut groups: BTreeMap<usize, Vec<Hir>> = BTreeMap::new();
    for text in texts.literals().filter(|_| texts.is_exact())? {
        groups.entry(text.len()).or_default().push(Hir::literal(text.as_bytes()));
    }
    Some(groups.into_iter().map(|(length, texts)| (length, Hir::alternation(texts))).collect())
}
