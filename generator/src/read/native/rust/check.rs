//! Runs syn over a stretch of the grammar, once it is known not to nest too deeply for it.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::Parse;

use super::tokens::{Kind, Token, tokens, with_plain_blanks};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Code;
use crate::read::limits::{Limit, TYPE_DEPTH};

/// Unoptimised, syn takes less than this much stack for each step of [`depth`].
const STACK_PER_STEP: usize = 48 << 10;

/// The depth that fits any thread's stack.
const SHALLOW: usize = 16;

/// The keywords that put an expression or a type inside another without any punctuation.
const NESTING_WORDS: [&str; 13] = [
    "return", "break", "yield", "become", "if", "match", "while", "for", "as", "box", "dyn",
    "impl", "use",
];

/// Whether Rust takes `text` for an identifier or a keyword.
pub fn is_identifier(text: &str) -> bool {
    if text.is_ascii() {
        return !text.starts_with(|first: char| first.is_ascii_digit());
    }
    let first = text.parse::<TokenStream>().ok().and_then(|stream| stream.into_iter().next());
    matches!(first, Some(TokenTree::Ident(identifier)) if identifier == text)
}

/// The path of a `%use`.
pub fn import(text: &str, span: Span) -> Result<Code, Diagnostic> {
    let code = Code { text: with_plain_blanks(&text[span.range()]), span };
    check(&code, "path", TYPE_DEPTH, |Import| ())?;
    Ok(code)
}

struct Import;

impl Parse for Import {
    fn parse(input: syn::parse::ParseStream<'_>) -> syn::Result<Self> {
        input.parse::<Option<syn::Token![::]>>()?;
        input.parse::<syn::UseTree>().map(|_| Self)
    }
}

/// Checks that `code` is a `T`, which messages call `what`. Its tree is only lent to `inspect`,
/// because it may be too deep for this thread's stack.
pub fn check<T: Parse, Found: Send>(
    code: &Code,
    what: &str,
    limit: Limit,
    inspect: fn(&T) -> Found,
) -> Result<Found, Diagnostic> {
    let place = |inner: Span| code.place(inner);
    let invalid = |(message, inner): (String, Span)| {
        Diagnostic::error(format!("this {what} is not valid Rust")).label(place(inner), message)
    };
    check_tokens(&code.text).map_err(invalid)?;
    let depth = depth(&code.text);
    if depth > limit.most {
        let first = code.text.chars().next().map_or(0, char::len_utf8);
        return Err(limit.exceeded().at(place(Span::new(0, first))));
    }
    let parse = || match syn::parse_str(&code.text) {
        Ok(tree) => Ok(inspect(&tree)),
        Err(error) => Err(locate(&error, &code.text)),
    };
    if depth <= SHALLOW {
        return parse().map_err(invalid);
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size((depth + SHALLOW) * STACK_PER_STEP);
        match thread.spawn_scoped(scope, parse).map(|thread| thread.join()) {
            Ok(Ok(outcome)) => outcome.map_err(invalid),
            // Where there are no threads, this one must do.
            _ => parse().map_err(invalid),
        }
    })
}

/// The place of a part of a syntax tree, from the start of its code.
pub fn extent(node: &impl ToTokens) -> Span {
    // Brackets that syn adds in printing have no place.
    let ranges = node.to_token_stream().into_iter().map(|token| token.span().byte_range());
    let placed = ranges.filter(|range| !range.is_empty());
    placed.map(|range| Span::new(range.start, range.end)).reduce(Span::to).unwrap_or_default()
}

fn locate(error: &syn::Error, code: &str) -> (String, Span) {
    let range = error.span().byte_range();
    let is_placed = range.end > 0 && code.get(range.clone()).is_some();
    let span = if is_placed { Span::new(range.start, range.end) } else { Span::point(code.len()) };
    let message = error.to_string();
    match message.as_str() {
        "cannot parse string into token stream" => ("malformed token".to_owned(), span),
        // Syn lists every token that could start a type or a pattern.
        _ if message.matches(',').count() > 5 => {
            ("something else must stand here".to_owned(), span)
        }
        _ => (message.replace("unexpected end of input, ", ""), span),
    }
}

/// Finds the mistakes for which syn has only one vague message.
fn check_tokens(code: &str) -> Result<(), (String, Span)> {
    let never_closed =
        |token: Token<'_>| (format!("this `{}` is never closed", token.text), token.span);
    let mut open = Vec::new();
    for token in tokens(code, 0).filter(|token| token.kind == Kind::Mark) {
        match token.text {
            "(" | "[" | "{" => open.push(token),
            ")" | "]" | "}" => match (open.pop(), token.text) {
                (Some(Token { text: "(", .. }), ")")
                | (Some(Token { text: "[", .. }), "]")
                | (Some(Token { text: "{", .. }), "}") => {}
                (Some(opening), _) if !open.is_empty() => return Err(never_closed(opening)),
                _ => return Err((format!("this `{}` closes nothing", token.text), token.span)),
            },
            "“" | "”" | "„" | "‘" | "’" => {
                return Err(("a curly quote, as a word processor makes them".into(), token.span));
            }
            "$" if open.len() == 1 => {
                return Err(("bind an item as `name:item` and use its name".into(), token.span));
            }
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |opening| Err(never_closed(opening)))
}

/// An upper bound on the depth of the syntax tree: the operators and brackets that are not yet
/// finished, at the point where there are most.
fn depth(code: &str) -> usize {
    /// The depths at which a new statement, and a new element after a comma, would start.
    #[derive(Clone, Copy, Default)]
    struct Floor {
        statement: usize,
        element: usize,
    }
    let (mut floor, mut outer) = (Floor::default(), Vec::new());
    let (mut depth, mut deepest) = (0, 0);
    for token in tokens(code, 0) {
        match token.text {
            "(" | "[" | "{" => {
                depth += 1;
                outer.push(std::mem::replace(
                    &mut floor,
                    Floor { statement: depth, element: depth },
                ));
            }
            ")" | "]" | "}" => (depth, floor) = (floor.statement, outer.pop().unwrap_or_default()),
            ";" | "=>" => (depth, floor.element) = (floor.statement, floor.statement),
            "," => depth = floor.element,
            // Generics and closures have commas of their own, which finish nothing outside them.
            "<" | "|" => (depth, floor.element) = (depth + 1, depth + 1),
            word if token.kind == Kind::Mark || NESTING_WORDS.contains(&word) => depth += 1,
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}
