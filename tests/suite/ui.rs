//! What rustc makes of generated code.

#[test]
fn generated_code_runs_and_type_errors_lead_to_the_grammar() {
    let cases = trybuild::TestCases::new();
    cases.pass("ui/pass/*.rs");
    cases.compile_fail("ui/fail/*.rs");
}

/// Generated code makes this call in a constant, where the panic is a compile error.
#[test]
#[should_panic = "regenerate it"]
fn a_parser_for_another_runtime_is_refused() {
    tablewright_runtime::__private::require_format(tablewright_runtime::__private::FORMAT + 1);
}
