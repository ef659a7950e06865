//! What a tool gets from a typed parser: completions, errors to keep, and reports.

use std::error::Error;
use std::num::ParseIntError;

use miette::{Diagnostic, NarratableReportHandler, Report};
use tablewright_runtime::TokenName;

tablewright_runtime::include_parser!(tools);

#[test]
fn completion_takes_no_parameter_and_runs_no_action() {
    let tokens: Vec<TokenName> = tools::complete_byte_list("[999, 999 ", 10);
    assert_eq!(tokens.iter().map(TokenName::name).collect::<Vec<_>>(), ["\",\"", "\"]\""]);
    assert_eq!(tools::complete_ByteList("[999, 999 ", 10), tokens);
}

#[test]
fn a_clone_of_an_error_keeps_its_source() {
    let error = tools::parse_byte_list("[1, 999]", &mut Vec::new()).unwrap_err();
    let (clone, message) = (error.clone(), error.to_string());
    drop(error);
    assert_eq!(clone.to_string(), message);
    let cause = clone.source().unwrap().downcast_ref::<ParseIntError>();
    assert_eq!(cause, "999".parse::<u8>().err().as_ref());
}

#[test]
fn miette_reports_the_place_and_the_repair() {
    let text = "[1 2]";
    let error = tools::recover_byte_list(text, &mut Vec::new()).1.remove(0);
    let labels: Vec<_> =
        error.labels().unwrap().map(|it| (it.offset(), it.len(), it.primary())).collect();
    assert_eq!(labels, [(3, 1, true), (2, 0, false)]);

    let (report, mut told) = (Report::new(error).with_source_code(text), String::new());
    NarratableReportHandler::new().render_report(&mut told, report.as_ref()).unwrap();
    for part in ["unexpected `2`", "line 1, column 4: here", "insert `,`", "code: syntax"] {
        assert!(told.contains(part), "{told}");
    }
}
