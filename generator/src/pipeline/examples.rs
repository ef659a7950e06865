//! Runs a grammar's own examples, so that a fix for a conflict can be held to them.

use super::{Compiled, Interpreter, Table};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Algorithm, Specification};
use crate::{lexer, lr, read};

/// See [`crate::explain::Examiner`].
pub fn examine(source: &Source, specification: &Specification) -> Option<Vec<bool>> {
    let diagnostics = &mut Diagnostics::default();
    let lexer = specification.lexicon.as_ref().and_then(|it| lexer::build(it, diagnostics));
    let table = lr::build_for(specification, Algorithm::Glr, &mut |_| {}, diagnostics).ok()?;
    let table = Table::Lr(Box::new(table));
    table.check_size(&specification.grammar).ok()?;
    let compiled = Compiled { source, specification, table, conflicts: Vec::new(), lexer };
    let parser = Interpreter::new(&compiled, diagnostics)?;
    let examples = read::examples(source).into_iter();
    Some(examples.map(|it| parser.reductions(&it.input, 0).is_ok() == it.is_accepted).collect())
}
