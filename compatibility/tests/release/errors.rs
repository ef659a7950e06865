//! `ParseError`, what it holds, and `Span`.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::num::ParseIntError;
use std::ops::Range;

use compatibility::{calc, limits};
use tablewright_runtime::{ErrorKind, ParseError, Repair, Span, TokenName};

#[test]
fn signatures_and_traits() {
    let _: fn(&ParseError) -> ErrorKind = ParseError::kind;
    let _: fn(&ParseError) -> Span = ParseError::span;
    let _: [fn(&ParseError) -> usize; 2] = [ParseError::line, ParseError::column];
    let _: fn(&ParseError) -> Option<&TokenName> = ParseError::found;
    let _: fn(&ParseError) -> &[TokenName] = ParseError::expected;
    let _: fn(&ParseError) -> bool = ParseError::is_incomplete;
    let _: fn(&ParseError) -> &[Repair] = ParseError::repair;
    let _: fn(&ParseError) -> String = ParseError::message;
    let _: fn(&ParseError, &str, &str) -> String = ParseError::render;
    let _: [fn(&TokenName) -> &str; 2] = [TokenName::name, TokenName::description];
    let _: [fn(TokenName, Span) -> Repair; 2] = [Repair::Insert, Repair::Delete];
    let _: fn(usize, usize) -> Span = Span::new;
    let _: fn(Span) -> Range<usize> = Span::range;
    let _: fn(Span, &str) -> (usize, usize) = Span::line_column;

    implements!(ParseError: Error + Send + Sync + Unpin + 'static);
    implements!(ErrorKind: Copy + Debug + Eq + Hash + Send + Sync + 'static);
    implements!(TokenName: Clone + Debug + Display + Eq + Hash + Send + Sync + 'static);
    implements!(Repair: Clone + Debug + Eq + Send + Sync + 'static);
    implements!(Span: Copy + Debug + Default + Ord + Hash + Send + Sync + 'static);
}

#[test]
fn spans() {
    const SPAN: Span = Span::new(5, 6);
    const RANGE: Range<usize> = SPAN.range();
    assert_eq!(SPAN, Span { start: 5_usize, end: 6_usize });
    assert_eq!((Span::from(RANGE), Range::from(SPAN)), (SPAN, 5..6));
    assert_eq!((&"a\né =b"[SPAN], SPAN.line_column("a\né =b")), ("=", (2, 3)));
    assert!(Span::default() == Span::new(0, 0) && Span::new(1, 9) < Span::new(2, 3));
}

#[test]
fn kinds_and_places() {
    for (input, kind, range, is_incomplete) in [
        ("1 + * 2", ErrorKind::Syntax, 4..5, false),
        ("(1 +", ErrorKind::Syntax, 4..4, true),
        ("1 ? 2", ErrorKind::Lexical, 2..3, false),
        ("1 + 2x", ErrorKind::Lexical, 4..6, false),
        ("1 /* 2", ErrorKind::Unclosed, 2..4, true),
        ("1 + 9999999999", ErrorKind::Action, 4..14, false),
    ] {
        let error = calc::parse_expr(input).unwrap_err();
        let found = (error.kind(), error.span().range(), error.is_incomplete());
        assert_eq!(found, (kind, range, is_incomplete), "{input}");
    }
}

#[test]
fn tokens_and_messages() {
    let input = "1 +\n/*é*/ )";
    let error = calc::parse_expr(input).unwrap_err();
    assert_eq!((error.line(), error.column(), error.repair()), (2, 7, &[][..]));

    let found = error.found().unwrap();
    assert_eq!((found.name(), found.description()), ("\")\"", "a closing bracket"));
    assert_eq!(found.to_string(), found.description());
    let mut expected: Vec<_> = error.expected().iter().map(TokenName::name).collect();
    expected.sort_unstable();
    assert_eq!(expected, ["\"(\"", "NUM"]);
    assert_eq!(calc::parse_expr("").unwrap_err().found().unwrap().name(), "$");

    assert!(error.message().contains("a number") && error.to_string().contains(&error.message()));
    let report = error.render("sum.txt", input);
    assert!(report.contains("sum.txt") && report.contains("/*é*/ )"));
    assert!(calc::parse_expr("2x").unwrap_err().message().contains("malformed number"));
}

#[test]
fn the_source_is_the_error_of_the_action() {
    let error = calc::parse_expr("9999999999").unwrap_err();
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert!(error.found().is_none() && error.expected().is_empty());
}

#[test]
fn any_repair_makes_the_input_valid() {
    for input in ["(1 + 2", "1 + 2)", "1 + * 2"] {
        let (_, errors) = calc::recover_expr(input);
        let mut text = input.to_owned();
        for step in errors.iter().flat_map(ParseError::repair).rev() {
            match step {
                Repair::Insert(token, span) => {
                    text.insert_str(
                        span.start,
                        &token.name().replace("NUM", " 0 ").replace('"', ""),
                    );
                }
                Repair::Delete(_, span) => text.replace_range(span.range(), " "),
                _ => panic!("{input}: {step:?}"),
            }
        }
        assert!(calc::parse_expr(&text).is_ok(), "{input} became {text}");
    }
}

#[test]
fn declared_limits_and_panic_mode() {
    let nested = |depth| format!("{}x;{}", "(".repeat(depth), ")".repeat(depth));
    assert!(limits::parse_items(&nested(10)).is_ok());
    assert_eq!(limits::parse_items(&nested(30)).unwrap_err().kind(), ErrorKind::Limit);

    let errors = |count| limits::recover_items(&"x;x;x;;".repeat(count)).1;
    assert!(matches!(&errors(2)[..], [first, _] if first.repair().is_empty()));
    assert_eq!(errors(5).last().unwrap().kind(), ErrorKind::Limit);
}
