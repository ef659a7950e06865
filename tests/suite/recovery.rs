//! Which values survive recovery, and that each is dropped exactly once.

use std::rc::Rc;

use tablewright_runtime::{ErrorKind, ParseError};

/// A number that is not `Clone`, and holds a count of the numbers that are alive.
pub struct Counted(pub u32, #[expect(dead_code)] Rc<()>);

impl Counted {
    pub fn new(value: u32, alive: &Rc<()>) -> Self {
        Self(value, Rc::clone(alive))
    }
}

pub enum Statement<'text> {
    Set(&'text str, Counted),
    Broken(&'text str),
}

fn show(statement: &Statement<'_>) -> String {
    match statement {
        Statement::Set(name, value) => format!("{name}={}", value.0),
        Statement::Broken(text) => format!("<{text}>"),
    }
}

fn kinds(errors: &[ParseError]) -> Vec<ErrorKind> {
    errors.iter().map(ParseError::kind).collect()
}

crate::for_both!(statements_ll, statements_lr, {
    fn sum(text: &str) -> (Option<u32>, Vec<ErrorKind>) {
        let (value, errors) = parser::recover_sum(text, &Rc::new(()));
        (value.map(|value| value.0), kinds(&errors))
    }

    #[test]
    fn inserted_punctuation_and_deleted_tokens_keep_the_value() {
        assert_eq!(sum("1 + (2 + 3"), (Some(6), vec![ErrorKind::Syntax]));
        assert_eq!(sum("1 + + 2"), (Some(3), vec![ErrorKind::Syntax]));
        assert_eq!(sum("1 + ? 2"), (Some(3), vec![ErrorKind::Lexical]));
    }

    #[test]
    fn an_action_never_sees_invented_text() {
        assert_eq!(sum("1 + () + 2"), (None, vec![ErrorKind::Syntax]));
    }

    #[test]
    fn parsing_goes_on_after_a_failed_action() {
        use ErrorKind::{Action, Syntax};
        assert_eq!(sum("256 + 1 + 257 + (3"), (None, vec![Action, Action, Syntax]));
    }

    #[test]
    fn an_error_production_stands_in_for_a_broken_or_failed_statement() {
        let text = "a = 1; b = 2 + + 3; c = 300; d = 4;";
        let (program, errors) = parser::recover_program(text, &Rc::new(()));
        let shown: Vec<_> = program.unwrap().iter().map(show).collect();
        assert_eq!(shown, ["a=1", "<b = 2 + + 3>", "<c = 300;>", "d=4"]);
        assert_eq!(kinds(&errors), [ErrorKind::Syntax, ErrorKind::Action]);
        assert!(parser::parse_program(text, &Rc::new(())).is_err());
    }

    #[test]
    fn every_value_is_dropped_once() {
        let pieces = ["a = ", "1", "300", "+", "+ 2", "(", ")", ";", "?", "b = 7;"];
        let (mut rng, alive) = (fastrand::Rng::with_seed(3), Rc::new(()));
        for _ in 0..300 {
            let text: String = (0..rng.usize(..12)).map(|_| rng.choice(pieces).unwrap()).collect();
            drop(parser::parse_program(&text, &alive));
            let value = parser::recover_sum(&text, &alive).0;
            let program = parser::recover_program(&text, &alive).0.unwrap_or_default();
            let kept =
                program.iter().filter(|statement| matches!(statement, Statement::Set(..))).count();
            assert_eq!(Rc::strong_count(&alive), 1 + usize::from(value.is_some()) + kept, "{text}");
        }
    }
});
