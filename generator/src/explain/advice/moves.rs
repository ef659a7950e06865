//! Edits that take an alternative out of its rule, or put it on the level where it belongs.

use super::spelling::merged;
use crate::diagnostic::{Edit, Source, Span};
use crate::grammar::{NonterminalId, Notation, ProductionId, Specification};

/// An alternative with its marks and label, and the same with the bar on one side of it.
struct Extent {
    own: Span,
    with_bar: Span,
}

/// `None` if an action, a comment or the notation makes its end hard to tell.
fn extent(source: &Source, specification: &Specification, id: ProductionId) -> Option<Extent> {
    let (text, span) = (source.text(), specification.grammar[id].origin.span);
    let tail = &text[span.end..];
    let tail =
        &tail[..tail.find(['|', ';']).filter(|_| specification.notation != Notation::Plain)?];
    if tail.contains(['{', '/', '"', '\'', ':']) {
        return None;
    }
    let own = Span::new(span.start, span.end + tail.trim_end().len());
    let with_bar = match text[..span.start].trim_end().strip_suffix('|') {
        // What is left of the line before must not be a comment that swallows the rest.
        Some(before) if before.trim_end().lines().last()?.contains("//") => {
            Span::new(before.len(), own.end)
        }
        Some(before) => Span::new(before.trim_end().len(), own.end),
        None => {
            let after = text[span.end + tail.len()..].strip_prefix('|')?;
            Span::new(span.start, text.len() - after.trim_start().len())
        }
    };
    Some(Extent { own, with_bar })
}

pub fn removal(source: &Source, specification: &Specification, id: ProductionId) -> Option<Edit> {
    Some(Edit { span: extent(source, specification, id)?.with_bar, replacement: String::new() })
}

/// Makes an alternative the first of `rule`.
pub fn to_rule(
    source: &Source,
    specification: &Specification,
    id: ProductionId,
    rule: NonterminalId,
) -> Option<Vec<Edit>> {
    let grammar = &specification.grammar;
    let first = *grammar.alternatives(rule).first()?;
    let moved = source.slice(extent(source, specification, id)?.own);
    let span = Span::point(grammar[first].origin.span.start);
    let insertion = Edit { span, replacement: format!("{moved} | ") };
    Some(merged(vec![removal(source, specification, id)?, insertion]))
}

/// Makes `atom = sum "!"` begin with `atom`, unless an action would get another type.
pub fn own_first_operand(
    source: &Source,
    specification: &Specification,
    id: ProductionId,
) -> Option<Vec<Edit>> {
    let (grammar, production) = (&specification.grammar, &specification.grammar[id]);
    let (operand, place) = (production.rhs[0].nonterminal()?, *production.origin.symbols.first()?);
    let types = specification.actions.as_ref().map(|actions| &actions.nonterminal_types);
    let before = source.slice(place).strip_suffix(&grammar[operand].name)?;
    let span = Span::new(place.start + before.len(), place.end);
    (types.is_none_or(|types| types[operand.index()] == types[production.lhs.index()]))
        .then(|| vec![Edit { span, replacement: grammar[production.lhs].name.clone() }])
}
