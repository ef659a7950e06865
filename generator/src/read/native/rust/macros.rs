//! What can be known of a macro without expanding it.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{Expr, Macro, Token};

/// The standard macros that evaluate their arguments where they stand, and never `return`.
#[rustfmt::skip]
const EVALUATING: [&str; 22] = [
    "assert", "assert_eq", "assert_ne", "dbg", "debug_assert", "debug_assert_eq", "debug_assert_ne",
    "eprint", "eprintln", "format", "format_args", "matches", "panic", "pin", "print", "println",
    "todo", "unimplemented", "unreachable", "vec", "write", "writeln",
];

/// The standard macros whose arguments are not code.
#[rustfmt::skip]
const CONSTANT: [&str; 11] = [
    "cfg", "column", "concat", "env", "file", "include_bytes", "include_str", "line",
    "module_path", "option_env", "stringify",
];

pub fn is_standard(name: &str) -> bool {
    EVALUATING.contains(&name) || CONSTANT.contains(&name)
}

/// The name of a macro that is called without a path, or by one into the standard library.
pub fn plain_name(call: &Macro) -> Option<String> {
    let (first, last) = (call.path.segments.first()?, call.path.segments.last()?);
    let is_in_library = ["std", "core", "alloc"].iter().any(|library| first.ident == library);
    (call.path.get_ident().is_some() || is_in_library).then(|| last.ident.to_string())
}

/// The expressions that a macro evaluates; `None` if it might do anything, such as `return`.
pub fn arguments(call: &Macro) -> Option<Vec<Expr>> {
    let name = plain_name(call)?;
    let is_own_span = name == "span" && call.tokens.clone().into_iter().nth(1).is_none();
    if is_own_span || CONSTANT.contains(&name.as_str()) {
        return Some(Vec::new());
    }
    if !EVALUATING.contains(&name.as_str()) {
        return None;
    }
    // A pattern in `matches!` need not read as an expression.
    let arguments = call.parse_body_with(expressions).ok();
    arguments.or_else(|| (!may_exit(call.tokens.clone())).then(Vec::new))
}

fn expressions(input: ParseStream<'_>) -> syn::Result<Vec<Expr>> {
    let mut all = Vec::new();
    while !input.is_empty() {
        all.push(match input.parse()? {
            Expr::Assign(named) => *named.right,
            argument => argument,
        });
        if input.parse::<Option<Token![;]>>()?.is_none() && !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(all)
}

fn may_exit(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => may_exit(group.stream()),
        TokenTree::Ident(word) => word == "return",
        TokenTree::Punct(mark) => matches!(mark.as_char(), '?' | '!'),
        TokenTree::Literal(_) => false,
    })
}
