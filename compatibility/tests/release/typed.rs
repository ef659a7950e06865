//! The functions of typed grammars, and the values that they give.

use compatibility::{actions, calc, calc_alone, parameters, values, values_ll};
use tablewright_runtime::{ErrorKind, ParseError, Span};

#[test]
fn functions() {
    let parse: fn(&str) -> Result<i32, ParseError> = calc::parse_expr;
    let recover: fn(&str) -> (Option<i32>, Vec<ParseError>) = calc::recover_expr;
    assert_eq!(parse("9 - 2 - (1 + 1) * 3").unwrap(), 1);
    assert!(matches!(recover("1 + 2"), (Some(3), errors) if errors.is_empty()));
    assert!(matches!(recover("9999999999"), (None, errors) if errors.len() == 1));
}

#[test]
fn a_rule_has_functions_in_snake_case_and_as_written() {
    let spans = [Span::new(1, 9), Span::new(3, 8)];
    for parse in [calc::parse_operand_spans, calc::parse_OperandSpans] {
        assert_eq!(parse(" = 1 + 2; ").unwrap(), spans);
    }
    for recover in [calc::recover_operand_spans, calc::recover_OperandSpans] {
        assert_eq!(recover(" = 1 + 2; ").0, Some(spans));
    }
}

#[test]
fn include_parser_takes_attributes_and_any_visibility() {
    mod outer {
        tablewright_runtime::include_parser!(
            #[cfg(any())]
            never_generated
        );
        tablewright_runtime::include_parser!(#[cfg(test)] #[rustfmt::skip] pub(super) calc);
    }
    tablewright_runtime::include_parser!(limits);
    assert_eq!(outer::calc::parse_expr("1 + 2").unwrap(), 3);
    assert!(limits::parse_items("x;").is_ok());
}

/// The rule gives the same value, of exactly this type, under LR and under LL(1).
macro_rules! gives {
    ($($parse:ident($input:literal): $type:ty = $value:expr;)*) => {$(
        let functions: [for<'input> fn(&'input str) -> Result<$type, ParseError>; 2] =
            [values::$parse, values_ll::$parse];
        for parse in functions {
            assert_eq!(parse($input).unwrap(), $value, "{}", $input);
        }
    )*};
}

#[test]
fn values_of_items() {
    gives! {
        parse_repeated("a 1 2 + -"): (Option<&str>, Vec<u8>, Vec<&str>) =
            (Some("a"), vec![1, 2], vec!["+", "-"]);
        parse_lists("[1, 2] a.b {3;}"): (Vec<u8>, Vec<&str>, Vec<u8>) =
            (vec![1, 2], vec!["a", "b"], vec![3]);
        parse_stacked("1 2"): Option<Vec<u8>> = Some(vec![1, 2]);
        parse_literal("!"): &str = "!";
        parse_unbound("(a: 1)"): (&str, u8) = ("a", 1);
        parse_bound("a 1, 2 b"): (u8, u8) = (1, 2);
        parse_grouped("a = 1 - b 2"): Vec<(&str, u8)> = [("a", 1), ("b", 2)];
        parse_nothing("()"): () = ();
        parse_disagreeing("a"): () = ();
        parse_unit("a 1"): () = ();
        parse_generic("a: 1: 2"): (&str, (u8, Option<&str>)) = ("a", (1, Some("2")));
        parse_lifted("a.b = 1; #2, #3"): (Vec<&str>, Option<u8>, Option<&str>, Vec<u8>) =
            (vec!["a", "b"], Some(1), None, vec![2, 3]);
        parse_lifted("a = !b;"): (Vec<&str>, Option<u8>, Option<&str>, Vec<u8>) =
            (vec!["a"], None, Some("b"), vec![]);
    }
}

#[test]
fn an_error_production_gets_the_text_that_was_given_up() {
    let input = "= 1; = a b; = 2;";
    assert!(values::parse_settings(input).is_err());
    for recover in [values::recover_settings, values_ll::recover_settings] {
        let (settings, errors) = recover(input);
        assert_eq!((settings, errors.len()), (Some(vec![Ok(1), Err("= a b"), Ok(2)]), 1));
    }
}

#[test]
fn actions() {
    for (input, value) in [
        ("try 1", Some(1)),
        ("try 256", None),
        ("fail 1", Some(1)),
        ("fail 0", None),
        ("path 0", None),
        ("ok 0", Some(100)),
        ("ok 256", None),
        ("return 0", Some(100)),
        ("closure 2", Some(4)),
        ("closure 256", Some(100)),
        ("inner 256", Some(100)),
        ("mut 12", Some(2)),
        ("raw 3", Some(3)),
        ("crate", Some(7)),
    ] {
        let result = actions::parse_number(input).map_err(|error| error.kind());
        assert_eq!(result, value.ok_or(ErrorKind::Action), "{input}");
    }
    assert_eq!(actions::parse_result("result 0").unwrap_err().kind(), ErrorKind::Action);
    assert_eq!(actions::parse_result("result 1").unwrap(), Err(1));
    assert_eq!(actions::parse_braces("braces 1").unwrap(), "1}\"}}");
}

#[test]
fn parameters_follow_the_input_in_written_order() {
    type Function<'table, Outcome> = for<'input> fn(
        &'input str,
        &mut Vec<&'input str>,
        &'table [&'table str],
        Vec<usize>,
    ) -> Outcome;
    let parse: Function<'static, Result<Vec<&'static str>, ParseError>> = parameters::parse_names;
    let recover: Function<'static, (Option<Vec<&'static str>>, Vec<ParseError>)> =
        parameters::recover_names;

    let (input, mut log) = (String::from("1 0"), Vec::new());
    assert_eq!(parse(&input, &mut log, &["a", "b", "c"], vec![1]).unwrap(), ["c", "b"]);
    assert_eq!(recover(&input, &mut log, &["a", "b"], vec![]).0.unwrap(), ["b", "a"]);
    assert_eq!(log, ["1", "0", "1", "0"]);
}

#[test]
fn a_standalone_parser_has_its_own_runtime() {
    use calc_alone::tablewright_runtime::{ErrorKind, ParseError, Repair, Span, TokenName};

    let spans: [Span; 2] = calc_alone::parse_OperandSpans("=1;").unwrap();
    assert_eq!(spans[1].range(), 1..2);
    let (_, errors): (Option<i32>, Vec<ParseError>) = calc_alone::recover_expr("(1");
    let (found, repair): (Option<&TokenName>, &[Repair]) = (errors[0].found(), errors[0].repair());
    assert!(errors[0].kind() == ErrorKind::Syntax && found.is_some() && !repair.is_empty());
    implements!(ParseError: std::error::Error + Send + Sync + 'static);
}
