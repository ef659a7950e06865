//! Syntax errors as data.

mod message;
mod render;

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::error::Error;
use core::fmt;

pub use self::message::quote;
use crate::id::TerminalId;
use crate::shared::Shared;
use crate::span::{Locator, Span};
use crate::table::Terminals;

/// An error of the user's own, from an action or a lexer.
pub type Cause = Box<dyn Error + Send + Sync + 'static>;

/// Why an input was rejected. It displays as one line, such as
/// ``1:5: unexpected `+`, expected a number or `(` ``.
///
/// The error of a failed action or of the user's lexer is its [`source`](Error::source), which its
/// clones share.
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
pub struct ParseError(Box<Details>);

#[derive(Debug)]
#[cfg_attr(target_has_atomic = "ptr", derive(Clone))]
struct Details {
    kind: ErrorKind,
    /// What is wrong, without the place, the expected tokens or the repair.
    problem: String,
    /// The problem is only that something is out of place, so the message says what would fit.
    is_unexpected: bool,
    span: Span,
    line: usize,
    column: usize,
    is_incomplete: bool,
    found: Option<TokenName>,
    expected: Vec<TokenName>,
    repair: Vec<Repair>,
    /// What the repair deletes, as the message shows it.
    removed: Vec<String>,
    /// The line and column of a repair that is not right at the error.
    repair_place: Option<(usize, usize)>,
    is_repaired_elsewhere: bool,
    unclosed: Vec<Span>,
    cause: Option<Shared<dyn Error + Send + Sync>>,
}

/// The sort of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token, or the end of the input, where it cannot stand.
    Syntax,
    /// Text that is no token, or an error of the user's lexer.
    Lexical,
    /// A string, comment or lexer mode that is opened and never closed.
    Unclosed,
    /// An action failed.
    Action,
    /// The input is nested too deeply, is too long, has too many errors, or stays undecided too long.
    Limit,
}

/// A kind of token. It displays as its description.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TokenName {
    name: String,
    description: String,
}

/// One step of the repair that recovery made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// The parser went on as if this token stood at this empty span.
    Insert(TokenName, Span),
    /// The parser passed over this token.
    Delete(TokenName, Span),
}

impl TokenName {
    pub(crate) fn of(terminals: &Terminals<'_>, TerminalId(terminal): TerminalId) -> Self {
        let name = terminals.names.get(terminal).into();
        Self { name, description: terminals.descriptions.get(terminal).into() }
    }

    /// Text that is no token goes by its own first characters.
    pub(crate) fn of_text(text: &str) -> Self {
        Self { name: text.chars().take(message::LONGEST_QUOTE).collect(), description: quote(text) }
    }

    /// As spelt in the grammar: `NUM`, `"+"` with its quotes, or `$` for the end of the input.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// As shown in messages: `a number`, `` `+` `` or `end of input`.
    pub fn description(&self) -> &str {
        &self.description
    }
}

impl fmt::Display for TokenName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}

impl ParseError {
    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The wrong token, the opening that is never closed, or the production whose action failed.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The line of the span's start, from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column of the span's start, from 1 and in characters.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The token, or the text, at which parsing failed; `None` for an action or a limit.
    pub fn found(&self) -> Option<&TokenName> {
        self.0.found.as_ref()
    }

    /// Exactly the tokens that could have continued the input; empty for an action or a limit.
    pub fn expected(&self) -> &[TokenName] {
        &self.0.expected
    }

    /// Whether the input merely ended early, so that a prompt should ask for more.
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
    }

    /// How recovery mended the input; empty if it did not, or skipped ahead instead.
    pub fn repair(&self) -> &[Repair] {
        &self.0.repair
    }

    /// Where the repair starts: the empty span at which the missing text belongs, or the first
    /// token that is passed over. It may be lines before [`span`](Self::span).
    pub fn repair_span(&self) -> Option<Span> {
        self.repair().first().map(|(Repair::Insert(_, span) | Repair::Delete(_, span))| *span)
    }

    /// The brackets, or the first tokens of the blocks, that the repair closes; the innermost first.
    pub fn unclosed(&self) -> &[Span] {
        &self.0.unclosed
    }

    /// An error whose line and column are yet to be found by [`ParseError::locate_all`].
    pub(crate) fn new(kind: ErrorKind, span: Span, problem: String) -> Self {
        Self(Box::new(Details {
            kind,
            problem,
            is_unexpected: false,
            span,
            line: 1,
            column: 1,
            is_incomplete: false,
            found: None,
            expected: Vec::new(),
            repair: Vec::new(),
            removed: Vec::new(),
            repair_place: None,
            is_repaired_elsewhere: false,
            unclosed: Vec::new(),
            cause: None,
        }))
    }

    pub(crate) fn caused_by(kind: ErrorKind, span: Span, cause: Cause) -> Self {
        let mut error = Self::new(kind, span, message::one_line(&cause));
        error.0.cause = Some(cause.into());
        error
    }

    pub(crate) fn with_tokens(mut self, found: TokenName, expected: Vec<TokenName>) -> Self {
        (self.0.found, self.0.expected) = (Some(found), expected);
        self
    }

    pub(crate) fn incomplete_if(mut self, is_incomplete: bool) -> Self {
        self.0.is_incomplete = is_incomplete;
        self
    }

    pub(crate) fn set_repair(&mut self, repair: Vec<Repair>, input: &str) {
        (self.0.removed, self.0.repair) = (message::removed(&repair, input), repair);
        let between = self.repair_span().and_then(|it| input.get(it.start..self.span().start));
        self.0.is_repaired_elsewhere =
            between.is_some_and(|text| text.contains(|it| it != ' ' && it != '\t'));
    }

    pub(crate) fn add_unclosed(&mut self, opening: Span) {
        self.0.unclosed.push(opening);
    }

    pub(crate) fn located(mut self, input: &str) -> Self {
        Self::locate_all(core::slice::from_mut(&mut self), input);
        self
    }

    /// Puts errors in the order of the input and gives them their lines and columns.
    pub(crate) fn locate_all(errors: &mut [Self], input: &str) {
        errors.sort_by_key(|error| error.0.span.start);
        let (mut locator, mut repairs) = (Locator::new(input), Locator::new(input));
        for error in errors {
            (error.0.line, error.0.column) = locator.advance_to(error.0.span.start);
            let elsewhere = error.repair_span().filter(|_| error.0.is_repaired_elsewhere);
            error.0.repair_place = elsewhere.map(|span| repairs.advance_to(span.start));
        }
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.message())
    }
}

/// Short, because it is what `unwrap` and a failing `main` print.
impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ParseError").field(&self.kind()).field(&format_args!("{}", self)).finish()
    }
}

impl Error for ParseError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as &(dyn Error + 'static))
    }
}
