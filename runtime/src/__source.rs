//! This crate's own source, from which the generator makes standalone parsers.

macro_rules! files {
    ($($path:literal,)*) => { &[$(($path, include_str!($path))),*] };
}

/// Each file by its path under `src`. Being a constant, it is in no program that does not name it.
pub const FILES: &[(&str, &str)] = files![
    "entry.rs",
    "error/message.rs",
    "error/mod.rs",
    "error/render.rs",
    "event.rs",
    "external.rs",
    "lexer/closing.rs",
    "lexer/mod.rs",
    "lexer/thorough.rs",
    "lib.rs",
    "ll.rs",
    "lr.rs",
    "__private.rs",
    "recover/describe.rs",
    "recover/earlier.rs",
    "recover/error_symbol.rs",
    "recover/forest.rs",
    "recover/mod.rs",
    "recover/panic.rs",
    "recover/parser.rs",
    "recover/rank.rs",
    "recover/repair.rs",
    "recover/scout.rs",
    "recover/search.rs",
    "recover/tokens.rs",
    "span.rs",
    "step.rs",
    "table/ints.rs",
    "table/lexer.rs",
    "table/ll.rs",
    "table/lr.rs",
    "table/mod.rs",
    "table/sparse.rs",
    "tree/builder.rs",
    "tree/display.rs",
    "tree/fields.rs",
    "tree/mod.rs",
    "tree/node.rs",
    "tree/walk.rs",
    "values.rs",
];
