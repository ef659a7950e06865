//! Turns a rejected token into an error.

use alloc::format;
use alloc::vec::Vec;

use super::parser::{Halt, Parser};
use super::scout::Obstacle;
use crate::error::{quote, ErrorKind, ParseError, TokenName};
use crate::event::{Token, END};
use crate::lexer::Fault;
use crate::step::{Fed, Trial};
use crate::table::Terminals;

pub fn rejection(parser: &mut Parser<'_>, Obstacle { offset, stack }: &Obstacle) -> ParseError {
    let (tables, scratch) = (parser.tables, &mut parser.pushed);
    let terminals = &tables.terminals;
    let token = parser.tokens.peek(*offset);
    let mut feed =
        |terminal| Trial::new(&stack[..], stack.len(), scratch).feed(tables, terminal, |_| {});
    let expected = (terminals.spellable().chain(Some(END)))
        .filter(|&terminal| feed(terminal) != Fed::Rejected)
        .map(|terminal| TokenName::of(terminals, terminal))
        .collect();
    if token.terminal == terminals.count {
        let fault = parser.tokens.take_fault().unwrap_or(Fault::Unmatched);
        return lexical_error(terminals, parser.input, token, fault, expected);
    }
    match parser.tokens.source.open_mode().filter(|_| token.terminal == END) {
        Some(opening) => {
            let problem = format!("this {} is never closed", quote(&parser.input[opening]));
            let error = ParseError::new(ErrorKind::Unclosed, opening, problem);
            error.with_tokens(TokenName::of(terminals, END), expected).incomplete_if(true)
        }
        None => syntax_error(terminals, parser.input, token, expected),
    }
}

pub fn syntax_error(
    terminals: &Terminals<'_>,
    input: &str,
    token: Token,
    expected: Vec<TokenName>,
) -> ParseError {
    let found = TokenName::of(terminals, token.terminal);
    let shown = match &input[token.span()] {
        "" => found.description().into(),
        text => quote(text),
    };
    let error = ParseError::unexpected(ErrorKind::Syntax, token.span(), &shown);
    error.with_tokens(found, expected).incomplete_if(token.terminal == END)
}

/// Skips a token on the way to a place where parsing can go on. Bad text is still listed, unless
/// it is the error that is being recovered from.
pub fn skip_listing(parser: &mut Parser<'_>, is_reported: bool) -> Result<Token, Halt> {
    let terminals = &parser.tables.terminals;
    let token = parser.tokens.peek(0);
    if token.terminal == terminals.count && !is_reported {
        let fault = parser.tokens.take_fault().unwrap_or(Fault::Unmatched);
        parser.report(lexical_error(terminals, parser.input, token, fault, Vec::new()))?;
    }
    Ok(parser.skip())
}

pub fn lexical_error(
    terminals: &Terminals<'_>,
    input: &str,
    token: Token,
    fault: Fault,
    expected: Vec<TokenName>,
) -> ParseError {
    let (span, text) = (token.span(), &input[token.span()]);
    let error = match fault {
        Fault::Unmatched => {
            ParseError::unexpected(ErrorKind::Lexical, span, &(quote(text) + encoding_hint(text)))
        }
        Fault::Rejected(message) => {
            ParseError::new(ErrorKind::Lexical, span, format!("{}: {}", message, quote(text)))
        }
        Fault::External(cause) => ParseError::caused_by(ErrorKind::Lexical, span, cause),
        Fault::Unfinished { terminal, flaw } => {
            let (goal, next) = (terminals.descriptions.get(terminal), &input[flaw..]);
            let cut_short = match terminals.is_literal.get(terminal) {
                0 => ErrorKind::Unclosed,
                _ => ErrorKind::Lexical,
            };
            let (kind, obstacle) = match next.chars().next() {
                None => (cut_short, "the input ends".into()),
                Some('\n' | '\r') => (cut_short, "the line ends".into()),
                Some(next) => (
                    ErrorKind::Lexical,
                    quote(next.encode_utf8(&mut [0; 4])) + " cannot continue it",
                ),
            };
            let problem =
                format!("{} starts {}, but {}", quote(&input[token.start..flaw]), goal, obstacle);
            ParseError::new(kind, span, problem).incomplete_if(next.is_empty())
        }
        Fault::ModeLeftOpen(opening) => {
            let problem = format!("this {} is not closed on its line", quote(&input[opening]));
            ParseError::new(ErrorKind::Unclosed, opening, problem)
        }
        Fault::Unclosed { opening, closing } => {
            let (shown, closing) = (quote(&input[opening]), quote(&closing));
            let problem = format!("this {} is never closed: {} is missing", shown, closing);
            ParseError::new(ErrorKind::Unclosed, opening, problem).incomplete_if(true)
        }
    };
    error.with_tokens(TokenName::of_text(text), expected)
}

/// Names the invisible characters that editors and encodings leave behind.
fn encoding_hint(text: &str) -> &'static str {
    match text.chars().next() {
        Some('\u{FEFF}') => " (a byte-order mark)",
        Some('\u{A0}') => " (a no-break space)",
        Some('\0') => " (a zero byte, as in UTF-16 text)",
        _ => "",
    }
}
