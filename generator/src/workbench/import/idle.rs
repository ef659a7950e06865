//! Leaves out the precedence that decides nothing. Yacc files are full of it, and the native
//! notation warns of it.

use crate::grammar::{Algorithm, Notation, Specification};
use crate::lr::Table;

/// The specification without idle precedence, for which `table` holds all the same, and the names
/// that lost theirs. `None` where it is kept.
pub fn without_idle_precedence<'a>(
    specification: &'a Specification,
    table: &Table,
) -> Option<(Specification, Vec<&'a str>)> {
    // In IELR(1) and LL(1), precedence also decides which states or rules are copied.
    let is_safe = matches!(
        super::method(specification),
        Some(Algorithm::Slr | Algorithm::Lalr | Algorithm::Lr1 | Algorithm::Glr)
    );
    if specification.notation != Notation::Yacc || !is_safe {
        return None;
    }
    let deciding = table.deciding_precedences(&specification.grammar);
    let is_idle = |name: &str| !deciding.contains(&name);
    let mut builder = specification.grammar.to_builder();
    for terminal in builder.terminals.iter_mut().filter(|terminal| is_idle(&terminal.name)) {
        terminal.precedence = None;
    }
    for production in &mut builder.productions {
        if production.origin.precedence_mark.as_ref().is_some_and(|mark| is_idle(&mark.text)) {
            production.precedence = None;
        }
    }
    let mut lean = Specification { grammar: builder.finish(), ..specification.clone() };
    for line in &mut lean.settings.precedence_lines {
        line.names.retain(|name| !is_idle(&name.text));
    }
    let names = specification.settings.precedence_lines.iter().flat_map(|line| &line.names);
    Some((lean, names.map(|name| name.text.as_str()).filter(|name| is_idle(name)).collect()))
}
