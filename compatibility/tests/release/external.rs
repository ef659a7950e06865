//! Parsers that take the user's own tokens.

use std::borrow::Cow;
use std::error::Error;
use std::fmt::{self, Debug};
use std::hash::Hash;
use std::ops::Range;

use compatibility::external::{self, Terminal};
use compatibility::{Opaque, yacc};
use tablewright_runtime::{ErrorKind, Lexeme, ParseError};

const INPUT: &str = "a += 7 'b'";

fn tokens(text: &str) -> [(Terminal<'_>, Range<usize>); 4] {
    let (number, text) = (Terminal::Num(Opaque(7)), Terminal::Text(Cow::Borrowed(text)));
    [(Terminal::Name, 0..1), (Terminal::PlusEq, 2..4), (number, 5..6), (text, 7..10)]
}

/// A user's function can pass on any tokens that the parser takes.
fn parse<'input>(
    input: &'input str,
    tokens: impl IntoIterator<Item = impl Lexeme<Terminal<'input>>>,
) -> Result<(&'input str, u8, Cow<'input, str>), ParseError> {
    external::parse_entry(input, tokens)
}

#[test]
fn a_token_gives_its_value_or_else_its_text() {
    let (text, entry) = (String::from("b"), ("a", 7, Cow::from("b")));
    assert_eq!(parse(INPUT, tokens(&text)).unwrap(), entry);
    let (value, errors): (_, Vec<ParseError>) = external::recover_entry(INPUT, tokens(&text));
    assert_eq!((value, errors.len()), (Some(entry), 0));
    assert_eq!(parse("", tokens("b").map(|(token, _)| (token, 0..0))).unwrap().1, 7);
    assert_eq!(external::parse_word(" a", [(Terminal::Word, 1..2)]).unwrap(), "a");
}

#[test]
fn a_lexer_can_fail() {
    let error = parse(INPUT, [(Ok(Terminal::Name), 0..1), (Err(fmt::Error), 2..4)]).unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Lexical, 2..4));
    assert!(error.source().unwrap().is::<fmt::Error>());
    implements!((Result<Terminal, &str>, Range<usize>): Lexeme<Terminal<'static>>);
    type Boxed = Box<dyn Error + Send + Sync>;
    implements!((Result<Terminal, Boxed>, Range<usize>): Lexeme<Terminal<'static>>);
}

#[test]
fn from_name_finds_the_tokens_without_a_value() {
    let from_name: fn(&str) -> Option<Terminal<'static>> = Terminal::from_name;
    let found = ["NAME", "\"+=\"", "NUM", "+="].map(|name| match from_name(name)? {
        Terminal::Name => Some("Name"),
        Terminal::PlusEq => Some("PlusEq"),
        Terminal::Word => Some("Word"),
        Terminal::Num(_) | Terminal::Text(_) => Some("a token with a value"),
    });
    assert_eq!(found, [Some("Name"), Some("PlusEq"), None, None]);
}

#[test]
fn a_yacc_file_gives_a_tree() {
    use yacc::{Kind, Terminal, Tree};
    implements!(Terminal: Copy + Debug + Eq + Hash + Send + Sync + 'static);
    let terminals = ["SELECT", "NUM", "'+'", "';'"].map(|name| Terminal::from_name(name).unwrap());
    assert_eq!(terminals, [Terminal::Select, Terminal::Num, Terminal::Plus, Terminal::Semi]);

    let sum: Tree<'static> = yacc::parse_sum(" 1", [(Terminal::Num, 1..2)]).unwrap();
    let kinds: Vec<_> = sum.walk().map(|node| node.kind()).collect();
    assert_eq!(kinds, [Kind::Sum, Kind::Trivia, Kind::Num]);

    let tokens = vec![(Terminal::Plus, 0..1), (Terminal::Semi, 1..2)];
    let (query, errors): (Tree<'static>, Vec<ParseError>) = yacc::recover_query("+;", tokens);
    let kinds: Vec<_> = query.root().children().map(|node| node.kind()).collect();
    assert_eq!((kinds, errors.len()), (vec![Kind::Error, Kind::Semi], 1));
}
