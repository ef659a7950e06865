//! Tokens to readable text.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Origins;
use crate::diagnostic::Diagnostic;

/// Turns off the lints that generated code cannot be expected to pass, whatever the user denies.
///
/// To allow a lint is an error where it is forbidden, so the group `unused` is spelt out without
/// `dead_code` and `unused_imports`, which generated code passes.
pub const ALLOW_LINTS: &str = "#[allow(warnings, unreachable_code, unreachable_patterns, \
      unreachable_pub, unused_braces, unused_mut, unused_parens, unused_qualifications, \
      unused_variables, clippy::all, clippy::pedantic, clippy::nursery)]";

/// The rest of the group `unused`, which only the user's own code can set off.
pub const ALLOW_IN_ACTIONS: &str = "#[allow(map_unit_fn, path_statements, redundant_semicolons, \
      unused_allocation, unused_assignments, unused_attributes, unused_doc_comments, \
      unused_labels, unused_macro_rules, unused_macros, unused_must_use, unused_unsafe)]";

/// For code that is not known to be used.
pub const ALLOW_UNUSED: &str = "#[allow(unused)]";

const ALLOW_MARK: &str = "#[__allow]";
const ORIGIN_MARK: &str = "__origin!(";
const HEADING_MARK: &str = "__origin";

/// Stands for [`ALLOW_LINTS`], which prettyplease would spread over eight lines.
pub fn allow_lints() -> TokenStream {
    tokens(ALLOW_MARK)
}

/// A statement that gives the rest of its block a comment with this line of the grammar.
/// Tokens cannot hold comments.
pub fn origin_mark(line: usize) -> TokenStream {
    let line = number(line);
    quote! { __origin!(#line); }
}

/// An attribute that puts `comment` on the lines of a field or a variant, or on those of an item up
/// to its body. It is a doc comment, because prettyplease gives those a line of their own.
pub fn heading_mark(comment: &str) -> TokenStream {
    let text = format!("{HEADING_MARK}{comment}");
    quote! { #[doc = #text] }
}

/// Text that is known to be Rust: the emitter's own, or a type that the reader has checked.
pub fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap_or_default()
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A doc comment of one line.
pub fn doc(text: &str) -> TokenStream {
    let text = format!(" {text}");
    quote! { #[doc = #text] }
}

/// Grammar text as inline code for a doc comment.
pub fn inline_code(text: &str) -> String {
    let is_plain = |each: char| matches!(each, '"' | '\'' | '\\') || each.escape_debug().len() == 1;
    let spell = |each: char| {
        if is_plain(each) { each.to_string() } else { each.escape_debug().to_string() }
    };
    let text: String = text.chars().map(spell).collect();
    match text.split(|each| each != '`').map(str::len).max() {
        None | Some(0) => format!("`{text}`"),
        Some(longest) => format!("{0} {text} {0}", "`".repeat(longest + 1)),
    }
}

pub fn code(tokens: TokenStream, origins: Origins<'_>) -> Result<String, Diagnostic> {
    let file = syn::parse2(tokens).map_err(|error| {
        Diagnostic::error(format!("the grammar's names and types do not make valid Rust: {error}"))
    })?;
    let mut text = String::new();
    // The indentation of the marked block, and its line in the grammar.
    let mut origin: Option<(usize, usize)> = None;
    // The indentation of the marked heading, and its comment.
    let mut heading: Option<(usize, &str)> = None;
    let mut ends_item = false;
    let printed = prettyplease::unparse(&file);
    for line in printed.lines() {
        let content = line.trim_start();
        let indent = line.len() - content.len();
        if let Some(mark) = content.strip_prefix(ORIGIN_MARK) {
            origin = mark.trim_end_matches(");").parse().ok().map(|number| (indent, number));
            continue;
        }
        if let Some(comment) =
            content.strip_prefix("///").and_then(|it| it.strip_prefix(HEADING_MARK))
        {
            heading = Some((indent, comment));
            continue;
        }
        let starts_item =
            ["///", "#[", "pub ", "impl", "fn "].iter().any(|start| content.starts_with(start));
        if ends_item && starts_item {
            text.push('\n');
        }
        ends_item = content.ends_with(['}', ';']) && !content.starts_with("///");
        text += &line[..indent];
        text += if content == ALLOW_MARK { ALLOW_LINTS } else { content };
        origin = origin.filter(|&(block_indent, _)| indent >= block_indent);
        text.extend(origin.map(|(_, number)| origins.comment(number)));
        if let Some((level, comment)) = heading
            && !["///", "#["].iter().any(|start| content.starts_with(start))
        {
            text += comment;
            heading = heading.filter(|_| indent > level || !content.ends_with(['{', '}', ',']));
        }
        text.push('\n');
    }
    Ok(text)
}
