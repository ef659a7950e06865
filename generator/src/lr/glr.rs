//! The table for a grammar file, in which GLR depends on more than the productions.

use super::{Progress, Table, TooLarge, build};
use crate::analysis::{Corners, Usefulness};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Algorithm, Grammar, Notation, Specification};

/// As [`build`], but GLR forks on the automaton that the file asks for. A yacc file may have a
/// cycle, which the runtime cannot follow; its table stays deterministic, with a warning.
pub fn build_for(
    specification: &Specification,
    algorithm: Algorithm,
    progress: &mut dyn FnMut(Progress),
    diagnostics: &mut Diagnostics,
) -> Result<Table, TooLarge> {
    let Specification { grammar, settings, notation, .. } = specification;
    if algorithm != Algorithm::Glr || *notation != Notation::Yacc {
        return build(grammar, algorithm, progress);
    }
    let table = build(grammar, settings.glr_automaton.unwrap_or(Algorithm::Lalr), progress)?;
    let Some(warning) = cycle(grammar) else { return Ok(table.generalised()) };
    diagnostics.push(warning);
    Ok(table)
}

fn cycle(grammar: &Grammar) -> Option<Diagnostic> {
    let wholes = Corners::whole(grammar, Usefulness::new(grammar).productions());
    let production = &grammar[wholes.loops(grammar).next()?[0].production];
    let name = &grammar[production.lhs].name;
    let warning =
        Diagnostic::warning(format!("the parser cannot fork, as `{name}` derives itself"))
            .at(production.origin.span)
            .note(
                "it takes one action at each conflict, and so may reject what a GLR parser accepts",
            )
            .help("remove the cycle");
    Some(warning)
}
