//! How actions end: with a value, or by failing the parse.

use std::error::Error;
use std::fmt;
use std::num::ParseIntError;

use tablewright_runtime::{ErrorKind, ParseError};

tablewright_runtime::include_parser!(exits);
tablewright_runtime::include_parser!(kept_exits);

type Cause = Box<dyn Error + Send + Sync>;
type Fallible = Result<Box<dyn Shape>, Cause>;

#[derive(Debug, PartialEq)]
pub enum Mine {
    Err,
    Number(u8),
}

#[derive(Debug)]
struct Refusal;

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no 0")
    }
}

impl Error for Refusal {}

impl From<Refusal> for Result<u8, Cause> {
    fn from(refusal: Refusal) -> Self {
        Err(refusal.into())
    }
}

pub trait Shape {
    fn area(&self) -> u8 {
        0
    }
}

struct Square(u8);

impl Shape for () {}

impl Shape for Square {
    fn area(&self) -> u8 {
        self.0 * self.0
    }
}

fn small(digits: &str) -> Option<&str> {
    (digits.len() < 4).then_some(digits)
}

macro_rules! fail {
    ($error:expr) => {
        return Err($error)
    };
}
macro_rules! refuse {
    () => {
        return Err(Refusal)
    };
}
macro_rules! or_return {
    ($option:expr, $otherwise:expr) => {
        match $option {
            Some(value) => value,
            None => return $otherwise,
        }
    };
}
macro_rules! attempt {
    (continue) => {
        continue
    };
    ($outcome:expr) => {
        $outcome?
    };
}
macro_rules! debug {
    ($(?)? $value:ident) => {
        _ = $value
    };
}
use {attempt, debug, fail, or_return, refuse};

/// The message of the action that failed.
fn cause<T>(outcome: Result<T, ParseError>) -> Result<T, String> {
    outcome.map_err(|error| {
        assert_eq!(error.kind(), ErrorKind::Action, "{error}");
        error.source().unwrap().to_string()
    })
}

fn number(form: &str, digits: &str) -> Result<u8, String> {
    cause(exits::parse_number(&format!("{form} {digits}")))
}

fn fails_with<E: Error + 'static>(outcome: Result<u8, ParseError>) -> bool {
    outcome.is_err_and(|error| error.source().is_some_and(|source| source.is::<E>()))
}

#[test]
fn a_macro_that_returns_an_error_fails_the_parse() {
    for form in ["bail", "ensure", "fail", "fail-str", "refuse"] {
        assert_eq!([number(form, "0"), number(form, "1")], [Err("no 0".into()), Ok(1)], "{form}");
    }
    assert!(fails_with::<Refusal>(exits::parse_number("refuse 0")));
}

#[test]
fn a_returned_error_is_converted() {
    for form in ["str", "string", "branches", "arms"] {
        assert_eq!([number(form, "0"), number(form, "1")], [Err("no 0".into()), Ok(1)], "{form}");
    }
    assert!(fails_with::<Refusal>(exits::parse_number("arms 2")));
    assert!(fails_with::<ParseIntError>(exits::parse_number("parse 256")));
}

#[test]
fn a_returned_value_is_the_value_whatever_stands_beside_it() {
    let failing = ["zero", "default", "into", "sum", "attempt", "argument"];
    for form in failing.into_iter().chain(["closure", "inner", "debug", "hidden"]) {
        assert_eq!([number(form, "0"), number(form, "5")], [Ok(100), Ok(5)], "{form}");
        assert_eq!(number(form, "256").is_err(), failing.contains(&form), "{form}");
    }
    assert_eq!(number("default", "2"), Ok(0));
    assert_eq!(cause(exits::parse_mine("0")), Ok(Mine::Err));
    assert_eq!(cause(exits::parse_option("0")), Ok(None));
    assert_eq!(cause(exits::parse_text("0")), Ok("none".into()));
    assert_eq!(cause(exits::parse_text("12")), Ok("21".into()));
    assert!(exits::parse_unit("0").is_ok() && exits::parse_unit("256").is_err());
}

#[test]
fn all_exits_work_in_one_action() {
    let failure = |message: &str| Err(message.to_owned());
    assert_eq!(
        ["1", "2", "3", "4", "5", "200", "1000"].map(|digits| number("all", digits)),
        [failure("bail"), failure("str"), Ok(33), failure("no 0"), Ok(10), Ok(0), failure("large")]
    );
    let outcomes = ["1", "2", "3"].map(|digits| number("own", digits));
    assert_eq!(outcomes, [failure("no 0"), failure("str"), Ok(3)]);
    assert!(fails_with::<ParseIntError>(exits::parse_number("all 256")));
    assert!(fails_with::<ParseIntError>(exits::parse_number("own 256")));

    let areas = ["0", "1", "3"].map(|text| cause(exits::parse_shape(text)).map(|it| it.area()));
    assert_eq!(areas, [Ok(0), failure("too small"), Ok(9)]);
    assert_eq!(
        ["0", "1", "2", "3"].map(|text| cause(exits::parse_result(text))),
        [Ok(Ok(100)), Ok(Err(Mine::Err)), Err("two".into()), Ok(Ok(3))]
    );
}

/// What an action of `kept_exits.g` gives for a number that is a `u8`, and for one that is not.
macro_rules! both {
    ($function:ident, $form:expr, $look:expr) => {
        ["1", "256"].map(|digits| {
            let (text, owned) = (format!("{} {digits}", $form), "owned".to_owned());
            kept_exits::$function(&text, &owned).map($look).unwrap()
        })
    };
}

#[test]
fn without_a_question_mark_whatever_is_returned_is_the_value() {
    for form in ["literal", "default", "into", "own-default", "own-into", "local", "loop"] {
        assert_eq!(both!(parse_number, form, |value| value), [1, 0], "{form}");
    }
    for form in ["own", "hidden", "attempt"] {
        assert_eq!(both!(parse_option, form, |value| value), [Some(1), None], "{form}");
    }
    for form in ["own", "hidden"] {
        assert_eq!(both!(parse_result, form, |value| value), [Ok(1), Err(Mine::Err)], "{form}");
        assert_eq!(both!(parse_aliased, form, |value| value.is_ok()), [true, false], "{form}");
        assert_eq!(both!(parse_shape, form, |shape| shape.area()), [1, 0], "{form}");
    }
    assert_eq!(both!(parse_text, "", str::to_owned), ["1", "owned"]);
    assert_eq!(both!(parse_slice, "", <[u8]>::len), [1, 0]);
}

#[test]
fn an_action_with_macros_may_hold_an_impl_for_an_outer_type() {
    for form in ["value", "result"] {
        assert_eq!(both!(parse_implementing, form, |value| value), [1, 0], "{form}");
    }
}

#[test]
fn beside_a_question_mark_a_result_may_be_returned() {
    let owned = String::new();
    let own =
        ["ok", "boxed", "into", "arms", "call", "sum", "variable", "collect", "from", "converted"];
    for form in own.into_iter().chain(["hidden-box", "hidden-ok", "hidden-attempt", "argument"]) {
        let parse = |digits| kept_exits::parse_checked(&format!("{form} {digits}"), &owned);
        assert_eq!(cause(parse("1")), Ok(1), "{form}");
        assert!(fails_with::<Refusal>(parse("256")), "{form}");
    }
    let lists = ["1", "256"].map(|text| kept_exits::parse_checked_list(text, &owned).ok());
    assert_eq!(lists, [Some(vec![1]), None]);
    for form in ["own", "hidden"] {
        assert_eq!(both!(parse_checked_shape, form, |shape| shape.area()), [1, 0], "{form}");
    }
    assert_eq!(
        ["0", "1", "2", "3"].map(|text| cause(kept_exits::parse_checked_result(text, &owned))),
        [Ok(Err(Mine::Err)), Ok(Ok(100)), Err("no 0".into()), Ok(Ok(3))]
    );
}
