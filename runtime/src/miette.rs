//! A [`ParseError`] as a diagnostic of the crate `miette`. No standalone parser embeds this.

use alloc::boxed::Box;
use core::fmt::Display;
use core::iter;

use miette::{Diagnostic, LabeledSpan};

use crate::error::{ErrorKind, ParseError, Repair};

/// The error does not hold the input: add that with `Report::with_source_code`.
impl Diagnostic for ParseError {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(match self.kind() {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Lexical => "lexical",
            ErrorKind::Unclosed => "unclosed",
            ErrorKind::Action => "action",
            ErrorKind::Limit => "limit",
        }))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let place = LabeledSpan::new_primary_with_span(Some("here".into()), self.span().range());
        let repairs = self.repair().iter().map(|step| match step {
            Repair::Insert(token, at) => {
                LabeledSpan::at(at.range(), alloc::format!("insert {token}"))
            }
            Repair::Delete(_, at) => LabeledSpan::at(at.range(), "remove this"),
        });
        let openings = self.unclosed().iter().map(|at| LabeledSpan::at(at.range(), "not closed"));
        Some(Box::new(iter::once(place).chain(repairs).chain(openings)))
    }
}
