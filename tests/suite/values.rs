//! The values of EBNF, parameters, spans and failing actions.

use std::error::Error;
use std::num::ParseIntError;

use tablewright_runtime::{ErrorKind, Span};

crate::for_both!(values_ll, values_lr, {
    #[test]
    fn repetitions_give_options_and_vectors() {
        let parse = |text| parser::parse_optional(text, &mut Vec::new(), 10).unwrap();
        assert_eq!(parse("a 1 2 + -"), (Some("a"), vec![10, 20], vec!["+", "-"]));
        assert_eq!(parse("+"), (None, vec![], vec!["+"]));
    }

    #[test]
    fn lists_leave_out_their_separators() {
        let parse = |text| parser::parse_lists(text, &mut Vec::new(), 1).ok();
        assert_eq!(parse("[1, 2] {a; b;}"), Some((vec![1, 2], vec!["a", "b"])));
        assert_eq!(parse("[] {a}"), Some((vec![], vec!["a"])));
        assert_eq!((parse("[1,] {}"), parse("[] {;}")), (None, None));
        assert_eq!(
            parser::parse_pairs("a: 1, b: 2", &mut Vec::new(), 1).unwrap(),
            [("a", 1), ("b", 2)]
        );
    }

    #[test]
    fn bindings_inside_groups_reach_the_action() {
        let parse = |text| parser::parse_lifted(text, &mut Vec::new(), 1).unwrap();
        assert_eq!(parse("a.b.c = d"), r#"["a", "b", "c"] Some("d")"#);
        assert_eq!(parse("a"), r#"["a"] None"#);
    }

    #[test]
    fn a_span_covers_tokens_only() {
        let text = "  @ ! 7 ?   !   ! 8  ";
        let spans = parser::parse_spans(text, &mut Vec::new(), 1).unwrap();
        let texts: Vec<_> = spans.iter().map(|spans| spans.map(|span| &text[span])).collect();
        assert_eq!(texts, [["@ ! 7 ?", "@", "7"], ["!", "", ""], ["! 8", "", "8"]]);
        assert_eq!(parser::recover_spans(text, &mut Vec::new(), 1).0, Some(spans));
    }

    #[test]
    fn each_action_runs_once_even_if_the_input_is_wrong() {
        let mut log = Vec::new();
        assert!(parser::parse_logged("a b 1 c", &mut log, 1).is_err());
        assert_eq!(log[..1], ["a"]);
        assert!(log.len() <= 2, "{log:?}");
        log.clear();
        assert_eq!(parser::recover_logged("a b 1 c", &mut log, 1).1.len(), 1);
        assert_eq!(log, ["a", "b", "c"]);
    }

    #[test]
    fn a_failing_action_keeps_its_error() {
        let error = parser::parse_pairs("a: 1,\nb: 99999999999", &mut Vec::new(), 1).unwrap_err();
        assert_eq!(error.to_string(), "2:4: number too large to fit in target type");
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, Span::new(9, 20)));
        let error: Box<dyn Error + Send + Sync + 'static> = Box::new(error);
        assert!(error.source().unwrap().is::<ParseIntError>());
    }

    #[test]
    fn a_list_of_a_million_items_is_not_deep() {
        let text = format!("[{}1] {{}}", "1,".repeat(999_999));
        assert_eq!(parser::parse_lists(&text, &mut Vec::new(), 1).unwrap().0.len(), 1_000_000);
    }
});
