//! Recovery for text as it is while someone types: the lines around the edit stay whole.

use tablewright_runtime::{ParseError, Span};

use super::{FAMILIES, Parser, outline};

const RECORDS: &str = r#"
    %token NAME = /[A-Za-z]+/ "a name"; %token NUM = /[0-9]+/ "a number";
    %token TEXT = /"[^"\n]*"/ "a string"; %skip /\s+/; %skip COMMENT = /\/\/.*/;
    %soft "record" = NAME;
    pub file = record*;
    record = "record" NAME "{" (field | record)* "}";
    field = NAME NAME "=" NUM ("[" list1<setting, ","> "]")? ";";
    setting = NAME "=" value;
    %hidden value = NAME | NUM | TEXT | table;
    table = "{" (NAME (":" value | table) ";"?)* "}";"#;
const LUA: &str = include_str!("../../../../build-example/src/lua.g");

/// The only error, and each record or statement as its first line, indented by its nesting.
fn recovered(parser: &Parser, input: &str) -> (ParseError, Vec<String>) {
    let (tree, errors) = parser.recover(input);
    assert_eq!(errors.len(), 1, "{errors:#?}");
    let is_statement = |kind: &str| ["record", "field"].contains(&kind) || kind.ends_with("_stat");
    let lines = tree.walk().filter(|node| is_statement(node.kind())).map(|node| {
        let nesting = node.ancestors().filter(|outer| is_statement(outer.kind())).count();
        "  ".repeat(nesting) + node.text().lines().next().unwrap()
    });
    (errors[0].clone(), lines.collect())
}

fn in_records(input: &str, statements: &[&str]) -> ParseError {
    let errors = FAMILIES.map(|algorithm| {
        let (error, found) = recovered(&Parser::with(RECORDS, algorithm), input);
        assert_eq!(found, statements, "{algorithm}: {error}");
        error
    });
    assert_eq!(errors[0].render("in", input), errors[1].render("in", input));
    errors[0].clone()
}

#[test]
fn half_a_line_is_finished_and_the_next_stays_whole() {
    let input = "record A {\n  text na\n  // The id.\n  int id = 1;\n}\n";
    let error = in_records(input, &["record A {", "  text na", "  int id = 1;"]);
    let message = "4:3: missing `=`, a number and `;` at 2:10: unexpected `int`, expected `=`";
    assert_eq!(error.to_string(), message);
}

#[test]
fn half_a_line_of_lua_is_not_welded_to_the_next() {
    let parser = Parser::new(LUA);
    for (half, next) in [
        ("local v = string.", "kinds = {1}"),
        ("local t = now(", "db:open()"),
        ("print(a,", "print(b)"),
        ("x = {", "y = 2"),
        ("if", "if a then b() end"),
        ("for i", "t.n = 0"),
        ("t", "t.n = 0"),
        ("f", "g(1)"),
    ] {
        let input = format!("function main()\n  start()\n  {half}\n  {next}\n  stop()\nend\n");
        let (error, found) = recovered(&parser, &input);
        let is_whole =
            [next, "start()", "stop()"].iter().all(|it| found.contains(&format!("  {it}")));
        assert!(is_whole, "{half}: {error}: {found:?}");
        assert_eq!(error.repair_span().unwrap().line_column(&input).0, 3, "{half}: {error}");
    }
}

#[test]
fn a_missing_semicolon_is_shown_where_it_belongs() {
    let input = "record A {\n  int a = 1\n\n  // The name.\n  text b = 2;\n}\n";
    let error = in_records(input, &["record A {", "  int a = 1", "  text b = 2;"]);
    assert_eq!((error.line(), error.column(), &input[error.span()]), (5, 3, "text"));
    assert_eq!(error.repair_span(), Some(Span::new(22, 22)));
    let rendering = "\
error: missing `;` at 2:12: unexpected `text`, expected `[` or `;`
 --> in:2:12
  |
2 |   int a = 1
  |            ^ missing `;`
...
5 |   text b = 2;
  |   ---- noticed here";
    assert_eq!(error.render("in", input), rendering);
}

#[test]
fn a_missing_comma_in_a_column_of_items_is_only_that() {
    let input = "record A {\n  int a = 1 [\n    b = c\n    d = e\n  ];\n}\n";
    let error = in_records(input, &["record A {", "  int a = 1 ["]);
    assert!(error.message().starts_with("missing `,` at 3:10"), "{error}");
}

#[test]
fn a_brace_is_closed_where_its_indentation_ends() {
    let input = "record A {\n  int a = 1;\n\nrecord B {\n  int b = 1;\n}\n\nrecord C {}\n";
    let whole = ["record A {", "  int a = 1;", "record B {", "  int b = 1;", "record C {}"];
    let error = in_records(input, &whole);
    assert_eq!((error.span().start, error.unclosed()), (input.len(), &[Span::new(9, 10)][..]));
    let rendering = "\
error: missing `}` at 2:13: unexpected end of input, expected a name, `record` or `}`
 --> in:2:13
  |
1 | record A {
  |          - not closed
2 |   int a = 1;
  |             ^ missing `}`
...
9 |
  | - noticed here";
    assert_eq!(error.render("in", input), rendering);
}

#[test]
fn an_end_goes_where_its_indentation_ends() {
    let tail = "function later()\n  return 1\nend\n".repeat(200);
    let input = format!("function f(x)\n  if x then\n    a()\n  b()\nend\n{tail}");
    let (error, found) = recovered(&Parser::new(LUA), &input);
    assert_eq!(
        found[..5],
        ["function f(x)", "  if x then", "    a()", "  b()", "function later()"]
    );
    assert_eq!(error.unclosed().iter().map(|&it| &input[it.range()]).collect::<Vec<_>>(), ["if"]);
    assert!(error.message().starts_with("missing `end` at 3:8"), "{error}");
}

#[test]
fn a_block_that_opens_on_a_continued_line_is_no_suspect() {
    let styled = "function g(a,\n           b) if a then\n  c()\nend end\n".repeat(30);
    let input = format!("function f()\n  do\n    a()\n  b()\nend\n{styled}");
    let (error, _) = recovered(&Parser::new(LUA), &input);
    assert!(error.message().starts_with("missing `end` at 3:8"), "{error}");
}

#[test]
fn a_string_without_its_quote_costs_only_its_line() {
    let input = "record A {\n  text a = 1 [default = \"x];\n  record B {\n    text b = 2;\n  }\n  \
        record C {\n    int d = 3;\n  }\n}\nrecord Z {\n  int z = 1;\n}\n";
    let first = ["record A {", "  text a = 1 [default = \"x];", "  record B {", "    text b = 2;"];
    let rest = ["  record C {", "    int d = 3;", "record Z {", "  int z = 1;"];
    let error = in_records(input, &[first, rest].concat());
    assert_eq!(error.to_string(), "2:25: `\"x];` starts a string, but the line ends");
}

#[test]
fn a_string_that_runs_to_a_later_quote_is_cut_short() {
    let input = "record A {\n  int a = 1 [b = \"x, c = \"y\"];\n  int d = 2;\n}\n";
    in_records(input, &["record A {", "  int a = 1 [b = \"x, c = \"y\"];", "  int d = 2;"]);
    let over_lines = RECORDS.replace(r#"[^"\n]"#, r#"[^"]"#);
    let input = "record A {\n  int a = 1 [b = \"x];\n  int c = 2;\n  int d = 3 [e = \"y\"];\n}\n";
    let (_, found) = recovered(&Parser::new(&over_lines), input);
    assert_eq!(found[2..], ["  int c = 2;", "  int d = 3 [e = \"y\"];"]);
}

#[test]
fn an_interpolation_that_is_left_open_lacks_its_brace() {
    let grammar = r##"%token NAME = /[a-z]+/ "a name"; %skip /\s+/;
        %token "\"" %push text; %token "}" %pop;
        %mode text { %token TEXT = /[^"#\n]+/; %token "#{" %push main; %token "\"" %pop; }
        pub file = (NAME "=" value ";")*;
        %hidden value = NAME | "\"" (TEXT | "#{" value "}")* "\"" -> string;"##;
    for algorithm in FAMILIES {
        for input in [r#"a = "x #{b";"#, "a = \"x #{b\";\nc = \"y\";\n"] {
            let parser = Parser::with(grammar, algorithm);
            let (tree, errors) = parser.recover(input);
            let messages: Vec<_> = errors.iter().map(ParseError::to_string).collect();
            assert_eq!(messages, ["1:11: missing `}`: unexpected `\"`, expected `}`"]);
            assert_eq!(&input[errors[0].unclosed()[0]], "#{");
            assert!(outline(&tree).starts_with(r#"file(a = string(" x  #{ b ‹}› ") ;"#));
        }
    }
}

#[test]
fn what_is_removed_is_quoted() {
    let error = in_records(
        "record A { int a = 1 foo bar; }",
        &["record A { int a = 1 foo bar; }", "  int a = 1 foo bar;"],
    );
    assert_eq!(error.message(), "unexpected `foo`, expected `[` or `;`; remove `foo bar`");
}

#[test]
fn a_line_that_cannot_be_mended_is_given_up() {
    let input = "record A {\n  int a = 1;\n  = ] 3 : : , [ 4 = = ;\n  int b = 2;\n}\n";
    in_records(input, &["record A {", "  int a = 1;", "  int b = 2;"]);
}

#[test]
fn without_indentation_a_small_repair_is_still_preferred() {
    let input = "record A {\nint a = 1 [b = 2;\n}\n";
    let error = in_records(input, &["record A {", "  int a = 1 [b = 2;"]);
    assert!(error.message().starts_with("missing `]`"), "{error}");
}

#[test]
fn text_on_one_line_is_closed_at_its_end() {
    let input = "record A { int a = 1; record B { int b = 1; }";
    let statements = [input, "  int a = 1;", "  record B { int b = 1; }", "    int b = 1;"];
    assert_eq!(in_records(input, &statements).repair_span().unwrap().start, input.len());
}

#[test]
fn a_repair_that_changes_the_mode_does_not_hide_bad_text() {
    let grammar = r#"%token NAME = /[a-z]+/; %reject /'[a-z]*/ "unclosed string"; %skip /\s+/;
        %token "{" %push main; %token "}" %pop;
        pub table = "{" (NAME ":" value)* "}"; value = NAME | table;"#;
    let input = "{\n  a: {\n    b: 'c\n  }\n";
    for algorithm in FAMILIES {
        let errors = Parser::with(grammar, algorithm).recover(input).1;
        let at_bad_text = errors.iter().filter(|error| &input[error.span().range()] == "'c");
        assert_eq!(at_bad_text.count(), 1, "{errors:#?}");
    }
}

#[test]
fn getting_a_token_further_at_a_later_error_is_no_merit() {
    // A field can stand only inside a record, so leaving `A` open would put the second error off.
    let fields = "  int c = 3;\n".repeat(6);
    let input = format!("record A {{\n  record B {{\n    int\n  }}\n{fields}}}\nint d = = 4;\n");
    for algorithm in FAMILIES {
        let errors = Parser::with(RECORDS, algorithm).recover(&input).1;
        assert!(errors[0].repair_span().unwrap().line_column(&input).0 == 3, "{errors:#?}");
        assert_eq!((errors.len(), errors[1].line()), (2, 12), "{errors:#?}");
    }
}
