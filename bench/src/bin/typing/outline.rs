//! What the measure needs of a syntax tree, whichever parser made it.

use std::ops::Range;

/// A node, as a walk from the root meets it.
pub struct Visit {
    pub kind: &'static str,
    pub span: Range<usize>,
    pub depth: usize,
    pub is_token: bool,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Statement {
    pub kind: &'static str,
    /// Without the blanks around it.
    pub span: Range<usize>,
    /// How many statements it is inside.
    pub nesting: usize,
}

#[derive(Default)]
pub struct Outline {
    pub statements: Vec<Statement>,
    /// Those that show.
    pub tokens: Vec<Range<usize>>,
}

impl Outline {
    pub fn new(text: &str, visits: impl Iterator<Item = Visit>) -> Self {
        let (mut outline, mut open) = (Self::default(), Vec::new());
        for Visit { kind, span, depth, is_token } in visits {
            let own = &text[span.clone()];
            let start = span.end - own.trim_start().len();
            let span = start..start + own.trim().len();
            while open.pop_if(|outer| *outer >= depth).is_some() {}
            if is_token && !span.is_empty() {
                outline.tokens.push(span);
            } else if is_statement(kind, open.is_empty()) && !span.is_empty() {
                outline.statements.push(Statement { kind, span, nesting: open.len() });
                open.push(depth);
            }
        }
        outline
    }

    pub fn tokens_in(&self, span: Range<usize>) -> &[Range<usize>] {
        let index = |offset: usize| self.tokens.partition_point(|token| token.start < offset);
        &self.tokens[index(span.start)..index(span.end)]
    }
}

/// The grammars name their statements alike. A TOML file is pairs and headers.
fn is_statement(kind: &str, is_outermost: bool) -> bool {
    let endings = ["_stat", "_statement", "_declaration", "_definition", "_header"];
    endings.iter().any(|ending| kind.ends_with(ending)) || kind == "pair" && is_outermost
}
