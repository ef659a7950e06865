//! Actions beside forks, layout and context, in compiled parsers.

use std::cell::RefCell;
use std::rc::Rc;

use tablewright_runtime::ErrorKind;

tablewright_runtime::include_parser!(forks);
tablewright_runtime::include_parser!(external_forks);

/// Lists the actions that have run, and counts the values that are alive.
#[derive(Default)]
pub struct Log {
    actions: RefCell<Vec<String>>,
    alive: Rc<()>,
}

pub struct Value {
    text: String,
    _children: Vec<Self>,
    _alive: Rc<()>,
}

impl Log {
    pub fn make(&self, name: &str, children: impl IntoIterator<Item = Value>) -> Value {
        self.actions.borrow_mut().push(name.to_owned());
        let children: Vec<_> = children.into_iter().collect();
        let inside: Vec<_> = children.iter().map(|child| child.text.as_str()).collect();
        let text = if inside.is_empty() {
            name.to_owned()
        } else {
            format!("{name}({})", inside.join(" "))
        };
        Value { text, _children: children, _alive: self.alive.clone() }
    }

    fn finish(self) -> String {
        assert_eq!(Rc::strong_count(&self.alive), 1, "each value is dropped");
        self.actions.into_inner().join(" ")
    }
}

fn texts(values: Vec<Value>) -> Vec<String> {
    values.iter().map(|value| value.text.clone()).collect()
}

#[test]
fn actions_run_once_in_order_and_only_for_the_reading_that_is_left() {
    let input = "f:\n  (a,\nb) => (a, <<b>>)\n(c, d = (e))=>e";
    let (values, actions) = (
        ["f(lambda(A B tuple(a quote(quote(b)))))", "lambda(C D(tuple(e)) e)"],
        "A B a b quote quote tuple lambda f C e tuple D e lambda",
    );
    let log = Log::default();
    assert_eq!(texts(forks::parse_lines(input, &log).unwrap()), values);
    assert_eq!(log.finish(), actions);

    // A stray character sends the same through the careful driver.
    for input in [input, &format!("?{input}"), &input.replace("b) =>", "b) ? =>")] {
        let log = Log::default();
        assert_eq!(texts(forks::recover_lines(input, &log).0.unwrap()), values);
        assert_eq!(log.finish(), actions);
    }
}

#[test]
fn no_action_runs_for_a_stretch_that_is_never_decided() {
    let log = Log::default();
    let error = forks::parse_lines("x\n(a, b, c =>", &log).map(drop).unwrap_err();
    assert_eq!(error.to_string(), "2:10: unexpected `=>`, expected `,`, `)` or `=`");
    assert_eq!(log.finish(), "x");
}

#[test]
fn an_action_can_fail_after_a_fork() {
    let log = Log::default();
    let error = forks::parse_lines("(a, b, >>)", &log).map(drop).unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 7..9));
    assert_eq!(log.finish(), "a b");
}

#[test]
fn the_values_of_the_users_tokens_wait_for_the_decision() {
    use external_forks::Terminal::{Num, Plus, Star};
    let tokens =
        |last: Vec<_>| [Num(2), Num(3), Num(4)].into_iter().chain(last).map(|it| (it, 0..0));
    assert_eq!(external_forks::parse_value("", tokens(vec![Plus])).unwrap(), 9);
    assert_eq!(external_forks::parse_value("", tokens(vec![Star])).unwrap(), 24);
    assert_eq!(external_forks::parse_value("", tokens(vec![])).unwrap_err().expected().len(), 3);
    let (value, errors) = external_forks::recover_value("", tokens(vec![Star, Num(5)]));
    assert_eq!((value, errors.len()), (Some(24), 1));
}
