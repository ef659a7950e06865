//! Layout, contextual tokens and the richer patterns in `sample`, `transform`, `parse` and `report`.

use serde_json::Value;

use crate::support::{Folder, grammar};

const INDENTED: &str = r#"
    %pattern LETTER = /[a-z]/; %token NAME = /{LETTER}+/; %skip / +/;
    %newline NEWLINE brackets: "(" ")" join: "\\"; %indent INDENT DEDENT;
    pub file = statement+;
    statement = value NEWLINE | "if" value ":" NEWLINE INDENT statement+ DEDENT;
    value = NAME | "(" value* ")";"#;
const TERMINATED: &str = r#"
    %token NAME = /[a-z]+/; %skip / +/; %newline ";" after: NAME "}";
    pub file = (statement ";")+; statement = NAME "=" NAME | "{" (statement ";")* "}";"#;
const IMPLIED: &str = r#"
    %token NAME = /[a-z]+/; %token REGEX = /\/[a-z]+\//; %contextual REGEX; %greedy REGEX; %skip / +/;
    %implied BREAK for: ";" closers: "}" after: "return" before: "++" never_after: "{";
    pub file = statement+; %hidden end = ";" | BREAK;
    statement = e end | "return" e? end | "{" statement* "}";
    e = NAME | REGEX | e "/" NAME | NAME "++" | "++" NAME;"#;
const MODES: &str = r#"
    %token CALL = /[a-z]+(?=\()/; %token NAME = /[a-z]+/; %token TEXT = "'" ... "'" %escape "\\";
    %token NUMBER = /[0-9]+(?![a-z])/; %skip / +/; %token "<" %push head; %token "goto";
    %mode head: main { %token "|" %switch raw; %token WORD = /[a-z]+/; }
    %mode raw { %token RAW = /[A-Z]+/; %token ">" %pop; }
    pub file = item+;
    item = CALL "(" NAME NAME ")" | TEXT | NUMBER | "<" WORD NUMBER "|" RAW ">";"#;
const KEYS: &str = r#"
    %token KEY = /[a-z0-9]+/; %token NUMBER = /[0-9]+/; %token NAME = /[a-z]+/; %contextual;
    %soft "on" = NAME %fork; %skip / +/;
    pub file = (KEY "=" value ";")+; value = NUMBER | "on" "!" "!" | NAME "!";"#;

fn samples(folder: &Folder) -> Vec<String> {
    let json = folder.run("sample test.g -n 40 --format json").expect(0).json();
    serde_json::from_value(json["sentences"].clone()).unwrap()
}

fn parse(folder: &Folder, flags: &str, texts: &[String], key: &str) -> Vec<Value> {
    let texts: Vec<_> = texts.iter().map(String::as_str).collect();
    let lines = folder.parse_each(flags, &texts).json_lines();
    assert_eq!(lines.len(), texts.len());
    lines.iter().map(|line| line[key].clone()).collect()
}

#[test]
fn samples_are_accepted_and_use_every_feature() {
    for (text, features) in [
        (INDENTED, &[":\n    ", "\n        "][..]),
        (TERMINATED, &["\n", ";"]),
        (IMPLIED, &["\n", ";", "/"]),
        (MODES, &["( ", "\\'", " |", ">"]),
        (KEYS, &["on ! !"]),
    ] {
        let (folder, sentences) = (grammar(text), samples(&grammar(text)));
        assert_eq!(parse(&folder, "", &sentences, "accepted"), [true; 40]);
        for feature in features {
            assert!(sentences.iter().any(|it| it.contains(feature)), "{feature:?}: {sentences:?}");
        }
    }
}

#[test]
fn an_empty_line_parts_samples_with_layout() {
    let folder = grammar(INDENTED);
    assert_eq!(folder.run("sample test.g -n 40").out, samples(&folder).join("\n\n") + "\n");
}

#[test]
fn earley_reads_the_tokens_of_the_real_parser() {
    for text in [INDENTED, TERMINATED, IMPLIED, MODES, KEYS] {
        let (folder, sentences) = (grammar(text), samples(&grammar(text)));
        for (show, key) in [("tokens", "tokens"), ("left", "left_parse")] {
            let of =
                |method| parse(&folder, &format!("-a {method} --show {show}"), &sentences, key);
            assert_eq!(of("earley"), of("auto"), "{text}");
        }
    }
}

#[test]
fn a_transformed_grammar_has_the_same_language() {
    for text in [INDENTED, TERMINATED, IMPLIED, MODES, KEYS] {
        let folder = grammar(text);
        let mut texts = samples(&folder);
        for (from, to) in [(" ", "\n"), ("\n", " "), (" ", " \\\n"), (" ", ""), ("(", "(\n")] {
            let changed: Vec<_> = texts[..40].iter().map(|it| it.replacen(from, to, 2)).collect();
            texts.extend(changed);
        }
        let verdicts = parse(&folder, "", &texts, "accepted");
        assert!(verdicts.contains(&false.into()));
        let transformed = grammar(folder.run("transform test.g --left-factor").expect(0).out);
        assert_eq!(parse(&transformed, "", &texts, "accepted"), verdicts, "{text}");
    }
    let reserving =
        grammar(r#"%token N = /[a-z]+/; %token "goto"; %algorithm glr; pub s = s s | N;"#);
    let transformed = grammar(reserving.run("transform test.g").expect(0).out);
    assert_eq!(parse(&transformed, "", &["go".into(), "goto".into()], "accepted"), [true, false]);
}

#[test]
fn the_report_lists_fragments_context_and_layout() {
    for (text, line) in [
        (INDENTED, "%pattern LETTER = /[a-z]/;"),
        (INDENTED, r#"%newline NEWLINE brackets: "(" ")" join: "\\";"#),
        (IMPLIED, "%contextual REGEX;\n%greedy REGEX;"),
        (
            IMPLIED,
            r#"%implied BREAK for: ";" closers: "}" after: "return" before: "++" never_after: "{";"#,
        ),
    ] {
        assert!(grammar(text).run("report test.g").expect(0).out.contains(line), "{line}");
    }
}
