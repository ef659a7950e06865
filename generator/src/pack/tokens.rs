//! All that reading tokens needs: the terminals, the lexer and the layout.

use tablewright_runtime::__private::{
    Ints, LlTables, Method, Productions, Settings, Shapes, Tables,
};

use super::Kinds;
use super::layout::PackedLayout;
use super::lexer::PackedLexer;
use super::terminals::PackedTerminals;
use crate::grammar::Specification;
use crate::lexer::Lexer;

#[derive(Clone, Debug)]
pub struct PackedTokens {
    terminals: PackedTerminals,
    lexer: Option<PackedLexer>,
    layout: Option<PackedLayout>,
}

impl PackedTokens {
    /// With `trivia_kinds`, named skips are kept for a tree.
    pub fn new(
        specification: &Specification,
        lexer: Option<&Lexer>,
        trivia_kinds: Option<&Kinds>,
    ) -> Self {
        let Specification { grammar, lexicon, .. } = specification;
        Self {
            terminals: PackedTerminals::new(specification, lexer),
            lexer: lexer.map(|lexer| PackedLexer::new(grammar, lexer, trivia_kinds)),
            layout: lexicon.as_ref().and_then(|lexicon| PackedLayout::new(grammar, lexicon)),
        }
    }

    /// Tables without a parser.
    pub fn view(&self) -> Tables<'_> {
        let none = Ints::U8(&[]);
        Tables {
            lexer: self.lexer.as_ref().map(PackedLexer::view),
            layout: self.layout.as_ref().map(PackedLayout::view),
            terminals: self.terminals.view(),
            method: Method::Ll(LlTables { predict: none, expansions: &[], starts: none }),
            productions: Productions {
                lengths: none,
                rules: none,
                used_tokens: none,
                stand_ins: none,
            },
            shapes: Shapes { kinds: none, field_starts: none, fields: none },
            settings: Settings { depth_limit: 0, error_limit: 0, searches_repairs: false },
        }
    }
}
