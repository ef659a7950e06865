//! What rustc makes of generated code.

#[test]
fn generated_code_runs_and_type_errors_lead_to_the_grammar() {
    let cases = trybuild::TestCases::new();
    cases.pass("ui/pass/*.rs");
    cases.compile_fail("ui/fail/*.rs");
}
