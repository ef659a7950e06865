//! Parsers that are fed by the user's own lexer.

use std::borrow::Cow;
use std::error::Error;
use std::num::ParseIntError;
use std::ops::Range;

use logos::Logos;
use tablewright_runtime::ErrorKind;

use external::Terminal;

tablewright_runtime::include_parser!(external);
tablewright_runtime::include_parser!(payloads);
tablewright_runtime::include_parser!(words);

#[derive(Logos)]
#[logos(skip r"\s+")]
enum Token {
    #[regex("[0-9]+")]
    Number,
    #[regex("'[^']*'")]
    Text,
    #[regex("[a-z]+")]
    Name,
    #[token("+")]
    Plus,
    #[token(",")]
    Comma,
    #[token("=")]
    Equals,
}

type Lexed<'text> = Result<Terminal<'text>, Box<dyn Error + Send + Sync>>;

fn terminal(token: Result<Token, ()>, text: &str) -> Lexed<'_> {
    Ok(match token.map_err(|()| "no such token")? {
        Token::Number => Terminal::Num(text.parse()?),
        Token::Text => Terminal::Text(Cow::Borrowed(text.trim_matches('\''))),
        Token::Name => Terminal::Name,
        Token::Plus => Terminal::Plus,
        Token::Comma => Terminal::Comma,
        Token::Equals => Terminal::Eq,
    })
}

fn lex(text: &str) -> impl Iterator<Item = (Lexed<'_>, Range<usize>)> {
    Token::lexer(text).spanned().map(|(token, span)| (terminal(token, &text[span.clone()]), span))
}

#[test]
fn tokens_bring_their_values_and_their_text() {
    let text = "1 + 2, sky = 'blue'";
    assert_eq!(external::parse_items(text, lex(text)).unwrap(), ["3", "sky is blue"]);
}

#[test]
fn any_token_can_have_a_payload_of_any_type() {
    use payloads::Terminal::{Comma, Eq, Mark, Name, Number, Str, Word};
    let tokens = || {
        let first = [Name("a"), Eq, Str("b"), Number(1), Comma];
        let second = [Name("c"), Eq, Word, Number(2), Comma];
        let third = [Name("d"), Eq, Mark(()), Str("e"), Number(3)];
        [first, second, third].into_iter().flatten().zip((0..).map(|at| at..at + 1))
    };
    let (text, entries) = ("ABCDEFGHIJKLMNO", vec![("a", "b", 1), ("c", "H", 2), ("d", "e", 3)]);
    assert_eq!(payloads::parse_entries(text, tokens()).unwrap(), entries);
    let (value, errors) = payloads::recover_entries(text, tokens().filter(|(_, at)| at.start != 1));
    assert_eq!((value, errors.len()), (Some(entries), 1));
}

#[test]
fn the_error_of_the_lexer_passes_through() {
    let text = "1,\n 99999999999999999999";
    let error = external::parse_items(text, lex(text)).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Lexical, 2, 2));
    assert!(error.source().unwrap().is::<ParseIntError>());
}

#[test]
fn recovery_keeps_values_and_tokens_in_step() {
    let text = "1 + + 2, 3 ? + 4, a 'b', 5";
    let (items, errors) = external::recover_items(text, lex(text));
    assert_eq!(items.unwrap(), ["3", "7", "a is b", "5"]);
    assert_eq!(errors.iter().map(|error| error.column()).collect::<Vec<_>>(), [5, 12, 21]);
}

#[test]
fn a_yacc_file_gives_a_tree_over_the_users_tokens() {
    use words::Terminal::{Num, Plus};
    let tree = words::parse_sum(" 1 + 22", [(Num, 1..2), (Plus, 3..4), (Num, 5..7)]).unwrap();
    let children: Vec<_> =
        tree.root().children().map(|child| (child.kind().name(), child.text())).collect();
    let space = ("trivia", " ");
    assert_eq!(children, [space, ("sum", "1"), space, ("'+'", "+"), space, ("sum", "22")]);
    assert_eq!(words::Terminal::from_name("'+'"), Some(Plus));
}

#[test]
fn a_span_outside_the_input_is_an_error() {
    let error = words::parse_sum("é", [(words::Terminal::Num, 0..1)]).unwrap_err();
    assert!(error.to_string().starts_with("1:1: the lexer's span 0..1 is not"), "{error}");
}
