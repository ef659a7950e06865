//! Fragments, lookahead, escapes, comments in patterns, and modes that switch or inherit.

use regex::Regex;

use super::{Parser, generated, refusal};

#[test]
fn a_fragment_is_a_group_with_flags_of_its_own() {
    let parser = Parser::new(
        r#"%pattern DIGIT = /[0-9]/; %pattern SIGN = /\+|-/; %pattern WORD = /(?x) a b # two letters
        /; %pattern GAP = /x #/; %pattern INT = /{SIGN}?{DIGIT}{2}/;
        %token A = /{INT}(\.{DIGIT}+)?/; %token B = /(?i:{WORD}) c/; %token C = /(?x) {GAP} y/;
        %token D = /[{SIGN}]\{SIGN}\p{Greek}/; %skip /,/; pub s = (A | B | C | D)*;"#,
    );
    assert_eq!(parser.kinds("12,-34.5,Ab c,x #y,S{SIGN}λ"), "A A B C D");
}

#[test]
fn a_group_in_a_fragment_is_no_fence() {
    let parser = Parser::new(
        r#"%pattern KIND = /(b|c)/; %token RAW = /{KIND}(#*)</ ... ">\1"; pub s = RAW*;"#,
    );
    assert_eq!(parser.texts("b#<>b>#c<>"), ["b#<>b>#", "c<>"]);
}

#[test]
fn a_lookahead_tells_a_float_from_a_range_and_a_call() {
    let parser = Parser::new(
        r#"%token INT = /[0-9]+/; %token FLOAT = /[0-9]+\.([0-9]+|(?![.\p{L}]))/; %token NAME = /\p{L}+/;
        %skip / /; pub s = (INT | FLOAT | NAME | "." | "..")*;"#,
    );
    assert_eq!(
        parser.kinds("1..2 1.max 1.é 1.5.x 1. 1."),
        "INT .. INT INT . NAME INT . NAME FLOAT . NAME FLOAT FLOAT"
    );
    let parser = Parser::new(
        r#"%token LABEL = /[a-z]+(?=:|=)/ "a label"; %token NAME = /[a-m]+/; pub s = (LABEL | NAME | ":")*;"#,
    );
    assert_eq!(parser.kinds("ab:ab"), "LABEL : NAME");
    assert_eq!(
        parser.error("x").to_string(),
        "1:1: `x` would be a label, but the end of the input cannot follow it"
    );
}

#[test]
fn an_escape_keeps_a_delimited_token_open() {
    let parser = Parser::new(
        r#"%token A = "\"\"\"" ... "\"\"\"" %escape "\\"; %token B = "'" ... "'" %escape "'";
        %token C = "(" ... ")" %escape "§" %nested; %skip / /; pub s = (A | B | C)*;"#,
    );
    let tokens = [r#""""a\""" \\""""#, "'it''s'", "''", "(§( (é) §§)"];
    assert_eq!(parser.texts(&tokens.join(" ")), tokens);
    assert!(parser.error(r#""""a\"#).is_incomplete());
}

#[test]
fn a_mode_can_replace_the_current_one_and_inherit() {
    let parser = Parser::new(
        r#"%token NAME = /[a-z]+/; %skip / /; %token "<" %push tag; %token "!" %switch loud;
        %mode tag: main { %token "=" %switch value; %token ">" %pop; }
        %mode value { %token VALUE = /[^ >]+/ %switch tag; }
        %mode loud: main { %token SHOUT = /[a-z]+/; }
        pub s = (NAME | "if" | "<" (NAME | "if" | "=" VALUE)* ">")* ("!" SHOUT*)?;"#,
    );
    assert_eq!(parser.kinds("a <if b=c-d e> f ! g"), "NAME < if NAME = VALUE NAME > NAME ! SHOUT");
    assert_eq!(parser.error("a <b=c").to_string(), "1:3: this `<` is never closed");
}

#[test]
fn comments_in_patterns_are_read_as_the_regex_crate_reads_them() {
    let cases = [
        ("(?x) [0-9]+ # digits ", "12"),
        ("(?x: a b )#c", "ab#c"),
        ("(?x)a(?-x)#c", "a#c"),
        ("(?x) (?-x:#) a # b", "#a"),
        ("(?x) ((?-x)#) a # b / c\n d", "#ad"),
        ("(?x) a # as in /b/;\n c", "ac"),
        ("(?ix-s) a \\# # c", "A#"),
    ];
    for (pattern, input) in cases {
        assert_eq!(Regex::new(pattern).unwrap().find(input).unwrap().as_str(), input);
        for rest in [";\n", " \"it\"; // a note\n%skip /\"/;\n", ";\n// a note\n", "\n  \"it\";\n"]
        {
            let parser = Parser::new(&format!("%token T = /{pattern}/{rest}pub s = T;"));
            assert_eq!(parser.texts(input), [input], "{pattern}{rest}");
        }
    }
}

#[test]
fn a_caret_that_means_the_start_of_the_input_gets_a_warning() {
    for pattern in ["(?i)^rem", "(?x) ^ rem", "(?:^)rem", "{START}rem"] {
        let text = format!("%pattern START = /^/; %skip /{pattern}/; pub s = \"a\";");
        let (rust, report) = generated(&text, None);
        assert!(
            rust.is_some() && report.contains("this `^` is the start of the whole input"),
            "{report}"
        );
    }
    assert_eq!(generated(r#"%skip /(?i)\Arem[^\n]*\^/; pub s = "a";"#, None).1, "");
}

#[test]
fn mistakes_are_refused_at_their_place() {
    let cases = [
        "%pattern DIGIT = /[0-9]/; %token A = /{DIGT}+/; pub s = A;",
        "%pattern A = /a{B}/; %pattern B = /b{A}?/; %token T = /{A}/; pub s = T;",
        "%pattern A = /\\p{Geek}/; %token T = /a{A}/; %token U = /b{A}/; pub s = T U;",
        "%pattern A = /a/; %pattern A = /b/; %token T = /{A}/; pub s = T;",
        "%token T = /a(?!bc)/; pub s = T;",
        "%token T = /a(?=b)c/; pub s = T;",
        "%token T = /(a(?=b))+/; pub s = T;",
        "%token T = /(?=b)/; pub s = T;",
        "%token T = /(?<!a)b/; pub s = T;",
        "%token T = \"'\" ... \"'\" %escape \"ab\"; pub s = T;",
        "%token T = /a/ %escape \"b\"; pub s = T;",
        "%token \"a\" %switch b; %mode b: c { } %mode c: b { } pub s = \"a\";",
        "%token \"a\" %push b; %mode b: mian { } pub s = \"a\";",
        "%token NAME = /a/; %contextual NAMES \">>\"; pub s = NAME;",
        "%extern; %contextual; pub s = \"a\";",
    ];
    insta::assert_snapshot!(cases.map(refusal).concat());
}

#[test]
fn fragments_that_multiply_are_refused() {
    let doubling =
        (1..40).map(|level| format!("%pattern P{level} = /{{P{0}}}{{P{0}}}/;", level - 1));
    let text = format!(
        "%pattern P0 = /a/; {} %token T = /{{P39}}/; pub s = T;",
        doubling.collect::<String>()
    );
    assert!(refusal(&text).contains("too long when they are written out"));
}
