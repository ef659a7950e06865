//! Messages, places and limits.

use tablewright_runtime::{ErrorKind, Span};

use super::{FAMILIES, METHODS, Parser, refusal};

const LISTS: &str = r#"
    %token NAME = /\p{L}+/ "a name"; %skip /\s+/;
    pub value = NAME | "[" list<value, ","> "]";"#;

#[test]
fn an_error_names_the_place_the_token_and_the_choices() {
    for algorithm in METHODS {
        let parser = Parser::with(LISTS, algorithm);
        let error = parser.error("[a,\n b c]");
        assert_eq!(error.to_string(), "2:4: unexpected `c`, expected `,` or `]`");
        assert_eq!((error.span(), error.found().unwrap().name()), (Span::new(7, 8), "NAME"));
        assert!(!error.is_incomplete());
        let error = parser.error("[a,");
        assert_eq!(error.to_string(), "1:4: unexpected end of input, expected a name or `[`");
        assert!(error.is_incomplete());
        assert_eq!(parser.error("a ]").to_string(), "1:3: unexpected `]`, expected end of input");
    }
}

#[test]
fn a_large_set_is_cut_short_in_the_message_only() {
    let literals: Vec<_> = ('a'..='y').map(|letter| format!("\"{letter}\"")).collect();
    let error = Parser::new(&format!("pub s = {} | \")\";", literals.join(" | "))).error("");
    assert_eq!(
        error.message(),
        "unexpected end of input, expected `)`, `a`, `b`, `c`, `d`, `e` or one of 20 others"
    );
    assert_eq!(error.expected().len(), 26);
}

#[test]
fn the_caret_follows_tabs_wide_characters_and_crlf() {
    let input = "[a,\r\n\té, 日本 語彙]\r\n";
    let error = Parser::new(LISTS).error(input);
    assert_eq!((error.line(), error.column()), (2, 8));
    let lines = [
        "error: unexpected `語彙`, expected `,` or `]`",
        " --> list.txt:2:8",
        "  |",
        "2 |     é, 日本 語彙]",
        "  |             ^^^^",
    ];
    assert_eq!(error.render("list.txt", input), lines.join("\n"));
}

#[test]
fn a_long_line_is_shown_around_the_error() {
    let input = format!("[{0}?{0}]", "a,".repeat(10_000));
    let rendered = Parser::new(LISTS).error(&input).render("long", &input);
    let lines: Vec<_> = rendered.lines().collect();
    let column = |line: &str, mark| line.chars().position(|each| each == mark);
    assert!(lines[3].len() < 140, "{rendered}");
    assert_eq!(column(lines[3], '?'), column(lines[4], '^'));
}

#[test]
fn invisible_text_is_named() {
    let error = Parser::new(LISTS).error("\u{FEFF}[]");
    assert_eq!(
        error.to_string(),
        "1:1: unexpected `\\u{feff}` (a byte-order mark), expected a name or `[`"
    );
}

#[test]
fn nonassoc_survives_compression() {
    for algorithm in METHODS {
        let parser = Parser::with(r#"%nonassoc "<"; pub e = e "<" e | "a";"#, algorithm);
        assert!(parser.parse("a<a").is_ok());
        assert_eq!(parser.error("a<a<a").to_string(), "1:4: unexpected `<`, expected end of input");
    }
}

#[test]
fn depth_is_limited_and_length_is_not() {
    for algorithm in FAMILIES {
        let parser = Parser::with(LISTS, algorithm);
        let brackets = "[".repeat(100_000);
        let message = "1:10001: the input is nested too deeply: the depth limit is 10000";
        assert_eq!(parser.error(&brackets).to_string(), message);
        assert_eq!(parser.messages(&brackets), [message]);
        let flat = format!("[{}a]", "a,".repeat(500_000));
        assert_eq!(parser.parse(&flat).unwrap().root().children().len(), 1_000_003);
    }
}

#[test]
fn the_grammar_can_change_the_limits() {
    let parser = Parser::new(&format!("%depth-limit 200000; %error-limit 2; {LISTS}"));
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    assert_eq!(parser.parse(&deep).unwrap().walk().count(), 300_000);
    let (_, errors) = parser.recover("[a ? , b, c ? , d, e ? , f, g ?]");
    let kinds: Vec<_> = errors.iter().map(|error| error.kind()).collect();
    assert_eq!(kinds, [ErrorKind::Lexical, ErrorKind::Lexical, ErrorKind::Limit]);
    assert_eq!(
        errors[2].to_string(),
        "1:22: too many errors: the limit is 2, so the rest is not parsed"
    );
}

#[test]
fn a_grammar_beyond_a_limit_is_refused_by_name() {
    let chain = |length: usize, rule: fn(usize) -> String| {
        format!("pub s = r0; {} r{length} = x:\"a\";", (0..length).map(rule).collect::<String>())
    };
    let cases = [
        (format!("%token A = /{}/; pub s = A;", r"\w".repeat(10_001)), "the tokens are too long"),
        (
            chain(1100, |n| format!("%hidden r{n} = r{} | k{n}; k{n} = \"{n}\";", n + 1)),
            "typed views",
        ),
        (
            chain(3200, |n| format!("r{n} = \"{n}\" r{};", n + 1)) + "%algorithm ll1;",
            "10000000 cells",
        ),
    ];
    for (grammar, words) in cases {
        assert!(refusal(&grammar).contains(words), "{words}");
    }
}

#[test]
fn a_cyclic_yacc_grammar_does_not_hang() {
    let parser = Parser::new("%start s\n%%\nb: a ;\ns: a ;\na: b | 'x' ;\n");
    assert_eq!(parser.error("'x'").kind(), ErrorKind::Syntax);
}
