//! Fixes as data, and `check --fix`.

use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Folder, grammar};

fn case(name: &str) -> Folder {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/advice");
    grammar(std::fs::read(folder.join(format!("{name}.g"))).unwrap())
}

fn diagnostics(folder: &Folder) -> Vec<Value> {
    folder.run("check test.g --format json").json()["diagnostics"].as_array().unwrap().clone()
}

/// After `--fix`, the rules' texts in the tree of `input`.
fn phrases(folder: &Folder, input: &str) -> Vec<String> {
    folder.run("check test.g --fix").expect(0);
    let answer = folder.parse_each("--show tree", &[input]).expect(0).json();
    let offset = |node: &Value, key: &str| node[key].as_u64().unwrap() as usize;
    let nodes = answer["tree"].as_array().unwrap().iter();
    nodes.map(|node| input[offset(node, "start")..offset(node, "end")].to_owned()).collect()
}

#[track_caller]
fn assert_groups(folder: &Folder, input: &str, phrase: &str) {
    let phrases = phrases(folder, input);
    assert!(phrases.iter().any(|it| it == phrase), "{phrases:?}\n{}", folder.read("test.g"));
}

#[test]
fn an_open_construct_gets_one_report_and_reads_on() {
    for (name, line, column, input, body) in [
        ("cast-of-lambda", 5, 33, "(T) x -> a || b", "a || b"),
        ("open-ended-atom", 8, 26, "a * fn x => x + y || z", "x + y || z"),
    ] {
        let folder = case(name);
        let [report] = &diagnostics(&folder)[..] else { panic!("{name}") };
        assert_eq!([&report["line"], &report["column"]], [line, column]);
        assert_groups(&folder, input, body);
    }
}

#[test]
fn layers_written_as_repetitions_are_not_blamed() {
    let folder = grammar(
        r#"%skip / /; pub less = sum ("<" sum)?; sum = atom ("+" atom)*;
        atom = "n" | "fn" less;"#,
    );
    let [report] = &diagnostics(&folder)[..] else { panic!("several reports") };
    assert!(
        report["message"].as_str().unwrap().ends_with("`atom` is open to the right"),
        "{report}"
    );
    assert_groups(&folder, "n + fn n + n < n", "fn n + n < n");
}

#[test]
fn a_fork_comes_before_a_fix_that_loses_input() {
    for (name, input) in [("array-with-line-breaks", "[1,\n]"), ("with-items", "with (a, b as c):")]
    {
        let folder = case(name);
        let fixes = &diagnostics(&folder)[0]["fixes"];
        assert_eq!(
            [&fixes[0]["edits"][0]["text"], &fixes[0]["loses"]],
            [&json!(" %fork"), &json!(null)]
        );
        assert!(fixes[1]["loses"].is_array(), "{fixes}");
        assert_groups(&folder, input, input);
    }
}

#[test]
fn two_words_become_one_operator() {
    assert!(!phrases(&case("is-not"), "a is not b").contains(&"not b".to_owned()));
}

#[test]
fn operators_in_rules_of_their_own_keep_their_levels() {
    let folder = case("wrapped-operators");
    assert_groups(&folder, "1 + 2 * 3", "2 * 3");
    assert_groups(&folder, "1 * 2 + 3", "1 * 2");
    let folder = grammar("%skip / /;\npub e = e op e | \"n\";\nop = \"*\" | \"+\";\n");
    assert_groups(&folder, "n + n * n", "n * n");
}

#[test]
fn an_alternative_goes_back_to_its_level() {
    let rules = r#"%skip / /; pub sum = sum "-" product | product;
        product = product "*" atom | sum "+" product | atom; atom = "n" | sum "!";"#;
    let folder = grammar(rules.replace(r#" | sum "!""#, ""));
    assert_eq!(diagnostics(&folder).len(), 1);
    assert_groups(&folder, "n + n * n", "n * n");
    assert_groups(&grammar(rules.replace(r#" | sum "+" product"#, "")), "n - n !", "n !");
}

#[test]
fn the_grammars_own_examples_are_respected() {
    let folder = grammar("e -> e < e | e + e | n\n// rejects: n < n < n\n// accepts: n + n + n\n");
    folder.run("check test.g --fix").expect(0);
    assert!(
        folder.read("test.g").starts_with("%nonassoc <\n%left +\n"),
        "{}",
        folder.read("test.g")
    );

    let folder = case("with-items");
    folder.write("test.g", folder.read("test.g") + "// accepts: with (a, b as c):\n");
    assert_eq!(diagnostics(&folder)[0]["fixes"].as_array().unwrap().len(), 1);
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let [before, after] =
        ["", "%left +\n"].map(|level| format!("// é 😀\n\n{level}e -> e + e | n\n"));
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r")).into(),
        |text| [b"// \xE9\n", text.as_bytes()].concat(),
        |text| {
            format!("\u{FEFF}{}", text.replace('\n', "\r\n"))
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| text.chars().flat_map(|it| u32::from(it).to_be_bytes()).collect(),
    ];
    for encode in encodings {
        let (folder, [before, after]) =
            (grammar(encode(&before)), [&before, &after].map(|it| encode(it)));
        let shared =
            before.iter().rev().zip(after.iter().rev()).take_while(|it| it.0 == it.1).count();
        let edit = &diagnostics(&folder)[0]["fixes"][0]["edits"][0];
        let start = edit["start"].as_u64().unwrap() as usize;
        assert!(before.len() - start <= shared && before[..start] == after[..start], "{edit}");
        folder.run("check test.g --fix").complains(0, "fixed: shift/reduce conflict");
        assert_eq!(std::fs::read(folder.path("test.g")).unwrap(), after);
    }
}

#[test]
fn only_what_is_safe_is_applied() {
    let text = "%%\ne: e op e | 'n';\nop: '+' | '*';\n";
    let folder = grammar(text);
    assert_eq!(folder.run("check test.g --fix --format json").json()["applied"], json!([]));
    assert_eq!(folder.read("test.g"), text);
    folder.feed("check - --fix", text).complains(2, "needs a file");
}

#[test]
fn a_slip_of_notation_is_mended_too() {
    let folder = grammar("%skip / /;\npub s = t;\nt ::= \"a\";\n");
    folder.run("check test.g --fix").expect(0);
    assert!(folder.read("test.g").ends_with("t = \"a\";\n"));
}

#[test]
fn a_first_draft_of_java_begins_with_its_largest_mistakes() {
    let folder = case("java-draft");
    let run = folder.run("check test.g --format json").expect(1);
    let answer = run.json();
    let first = answer["diagnostics"][0]["notes"][0].as_str().unwrap();
    assert!(
        ["class_modifier", "field_modifier", "constant_modifier"]
            .iter()
            .all(|it| first.contains(it))
    );
    assert_eq!(run.err.matches("_modifier` before").count(), 2, "{}", run.err);
    let counts: Vec<_> =
        answer["conflicts"].as_array().unwrap().iter().map(|it| it["count"].as_u64()).collect();
    assert!(counts.is_sorted_by(|one, other| one >= other), "{counts:?}");
    assert!(run.err.contains(r#"⟨"if" "(" NUMBER ")" ";" "else" ";"⟩"#), "{}", run.err);
    assert_eq!(run.err, folder.run("check test.g").err);
}
