//! The Rust in a grammar: actions that are left alone, elided lifetimes, and parameters.

use std::sync::Mutex;

use tablewright_runtime::Span;

tablewright_runtime::include_parser!(rust);
tablewright_runtime::include_parser!(parameters);

struct Level;

impl Level {
    const INFO: &str = "info";
}

macro_rules! span {
    ($level:expr, $name:expr) => {
        format!("{} {}", $level, $name)
    };
}
use span;

#[test]
fn another_macro_named_span_is_left_alone() {
    assert_eq!(rust::parse_other_span("x").unwrap(), "info x");
    let expected = ("info 2".to_owned(), Span::new(0, 3), Span::new(2, 3));
    assert_eq!(rust::parse_both_spans("- x").unwrap(), expected);
}

#[test]
fn inner_attributes_and_long_escapes_are_rust() {
    let values = ["a x", "b", "c", "d"].map(|text| rust::parse_attribute(text).unwrap());
    assert_eq!(values, [1, 2, 3, 4]);
    assert_eq!(rust::parse_characters("").unwrap(), ['😀', '}', '}', '{']);
}

#[test]
fn elision_means_the_input_outside_signatures_and_constants() {
    let text = String::from("word");
    let (word, next) = rust::parse_pointer(&text).unwrap();
    assert_eq!((word, next(1)), ("word", 2));
    let (rest, word) = rust::parse_closure(&text).unwrap();
    assert_eq!(rest(&word.to_uppercase()), "ORD");
    assert!(rust::parse_capturing(&text).unwrap()(&text.clone()));
    assert_eq!(rust::parse_nested(&text).unwrap()[0].1, Some("word"));
    assert_eq!(rust::parse_masked("").unwrap(), [1]);
    assert_eq!(rust::parse_compared(&text).unwrap(), ["word"]);
}

#[test]
fn parameters_are_lent_to_each_action_that_uses_them() {
    let (mut reported, mut log, mut sink) = (0, Vec::new(), String::new());
    let words = parameters::parse_words(
        "one three",
        &mut |word| reported += word.len(),
        Some(&mut log),
        Some(&mut sink),
        &mut Vec::new(),
        &mut (1u8..),
        Mutex::new(0),
    );
    assert_eq!((words.unwrap(), reported, &*sink), (vec!["o", "th"], 8, "onethree"));
    assert_eq!(log, ["lock one", "lock three"]);
}
