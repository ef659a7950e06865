//! Rewrites that keep a grammar's language, as a compiler course teaches them.
//!
//! Their result is for people. The `ll` module has rewrites of its own, which also keep the trees.

mod declarations;
mod draft;
mod factor;
mod left_recursion;
mod normal_form;
mod print;
mod simplify;
#[cfg(test)]
mod tests;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{NonterminalId, Specification};
use draft::Draft;

/// What to do, in the order of the fields.
#[derive(Clone, Debug, Default)]
pub struct Rewrites {
    pub removes_left_recursion: bool,
    /// The rules that lose their left recursion first; the others follow in written order.
    pub order: Vec<NonterminalId>,
    pub factors: bool,
    pub normalises: bool,
}

/// The rewritten grammar, in the notation of the original.
pub fn transform(
    specification: &Specification,
    rewrites: &Rewrites,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let draft = rewrite(specification, rewrites).map_err(|error| diagnostics.push(error)).ok()?;
    diagnostics.extend(losses(specification));
    Some(print::print(&draft, specification))
}

fn rewrite<'g>(
    specification: &'g Specification,
    rewrites: &Rewrites,
) -> Result<Draft<'g>, Diagnostic> {
    let grammar = &specification.grammar;
    let mut draft = Draft::new(grammar, specification.notation);
    // A rule that is left without alternatives could not be written down.
    simplify::remove_unproductive(&mut draft);
    if let Some(&start) = grammar.starts().iter().find(|&&start| draft[start].is_empty()) {
        let message =
            format!("`{}` derives no sentence, so nothing is left of it", grammar[start].name);
        return Err(Diagnostic::error(message).at(grammar[start].span));
    }
    if rewrites.removes_left_recursion {
        left_recursion::remove(&mut draft, &rewrites.order)
            .map_err(|error| error.help("another `--order` may give a smaller result"))?;
    }
    if rewrites.factors {
        factor::factor(&mut draft);
    }
    if rewrites.normalises {
        normal_form::normalise(&mut draft)?;
    }
    Ok(draft)
}

/// Warns of what belongs to the original productions and cannot move to the new ones.
fn losses(specification: &Specification) -> Option<Diagnostic> {
    let grammar = &specification.grammar;
    let lost = [
        (specification.actions.is_some(), "types and actions"),
        (!specification.settings.precedence_lines.is_empty(), "precedence declarations"),
        (grammar.productions().any(|id| grammar[id].is_longest), "`%longest` marks"),
        (grammar.productions().any(|id| grammar[id].fork.is_some()), "`%fork` marks"),
        (grammar.productions().any(|id| grammar[id].preference > 0), "`%dprec` marks"),
    ];
    let lost: Vec<_> = lost.iter().filter(|(is_lost, _)| *is_lost).map(|(_, what)| *what).collect();
    let message = format!("the result leaves out the grammar's {}", lost.join(", and its "));
    (!lost.is_empty()).then(|| Diagnostic::warning(message))
}
