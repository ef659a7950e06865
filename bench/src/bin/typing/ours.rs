//! Tablewright's parsers for the languages.

use bench::race::time;

use crate::outline::{Outline, Visit};
use crate::score::Reading;

macro_rules! reader {
    ($language:ident, $recover:ident) => {
        pub fn $language(text: &str) -> Reading {
            tablewright_runtime::include_parser!($language);
            let ((tree, errors), time) = time(|| $language::$recover(text));
            let mut walk = tree.walk();
            let visits = std::iter::from_fn(|| {
                let node = walk.next()?;
                let is_token = node.is_leaf() && !node.is_trivia();
                let (kind, span) = (node.kind().name(), node.span().range());
                Some(Visit { kind, span, depth: walk.depth(), is_token })
            });
            Reading { outline: Outline::new(text, visits), errors: errors.len(), time }
        }
    };
}

reader!(lua, recover_chunk);
reader!(go, recover_source_file);
reader!(java, recover_compilation_unit);
reader!(javascript, recover_program);
reader!(python, recover_file);
reader!(toml, recover_document);
