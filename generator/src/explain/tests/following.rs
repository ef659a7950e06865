//! A user who takes the first fix, again and again.

use crate::diagnostic::{Diagnostic, Diagnostics, Edit, Help, Source};
use crate::grammar::{Algorithm, Specification};
use crate::pipeline::{self, Interpreter, Options};

const MOST_ROUNDS: usize = 40;

/// One version of a grammar, and all that `check` says of it.
pub struct Version {
    pub source: Source,
    pub specification: Option<Specification>,
    pub diagnostics: Diagnostics,
    pub has_conflicts: bool,
    pub parser: Option<Interpreter>,
}

impl Version {
    pub fn new(text: &str) -> Self {
        Self::with(text, None)
    }

    pub fn with(text: &str, algorithm: Option<Algorithm>) -> Self {
        let (source, mut diagnostics) = (Source::new("test.g", text), Diagnostics::default());
        let options = Options { algorithm, ..Options::default() };
        let specification = pipeline::read(&source, options.read, &mut diagnostics);
        let compiled = (specification.as_ref())
            .and_then(|it| pipeline::compile(&source, it, options, &mut |_| {}, &mut diagnostics));
        let has_conflicts = compiled.as_ref().is_some_and(|it| !it.conflicts.is_empty());
        let parser = compiled.and_then(|it| Interpreter::new(&it, &mut diagnostics));
        Self { source, specification, diagnostics, has_conflicts, parser }
    }

    pub fn first_error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|diagnostic| diagnostic.is_error())
    }

    pub fn accepts(&self, input: &str) -> bool {
        self.parser.as_ref().is_some_and(|parser| parser.reductions(input, 0).is_ok())
    }

    /// The last version, and the fixes that led to it.
    pub fn follow_advice(mut self) -> (Self, Vec<Help>) {
        let mut taken = Vec::new();
        while let Some(fix) = self.first_error().and_then(|error| error.fixes().next()).cloned()
            && taken.len() < MOST_ROUNDS
        {
            self = Self::new(&Edit::apply_all(&fix.edits, self.source.text()).unwrap());
            taken.push(fix);
        }
        (self, taken)
    }
}
