//! Each construct of the three notations keeps its meaning.
//!
//! In a notation's file in `cases`, a case is `== title`, a grammar, and a line `--`, which may
//! hold a [pattern](crate::pattern) for the generator's summary. Each further line is
//! `input => outcome`, where `\n` and `\t` stand for their characters. The outcome is the first
//! error, or the tree as `rule(child …)`. A token is its text, after `KIND:` if it has a name.

use serde_json::{Value, json};

use crate::pattern::assert_matches;
use crate::program::{Folder, json_lines};

#[test]
fn native() {
    run_cases(include_str!("../../cases/native.txt"));
}

#[test]
fn tokens() {
    run_cases(include_str!("../../cases/tokens.txt"));
}

#[test]
fn plain() {
    run_cases(include_str!("../../cases/plain.txt"));
}

#[test]
fn yacc() {
    run_cases(include_str!("../../cases/yacc.txt"));
}

#[test]
fn each_algorithm_can_be_declared() {
    let folder = Folder::new();
    for name in ["auto", "ll1", "slr", "lalr", "ielr", "lr1"] {
        let summary = json!({"algorithm": if name == "auto" { "slr" } else { name }});
        for grammar in
            [format!("%algorithm {name};\npub S = \"a\";"), format!("%algorithm {name}\nS -> a")]
        {
            assert_generates(&folder, grammar.as_bytes(), &summary, &grammar);
        }
    }
}

#[test]
fn encodings_and_line_breaks() {
    let folder = Folder::new();
    for (mark, line_break) in [("", "\r\n"), ("\u{FEFF}", "\r")] {
        let text = format!("{mark}// one{line_break}pub s = \"é\";");
        let utf_32 = || text.chars().map(u32::from);
        let encodings: [(&str, Vec<u8>); 5] = [
            ("UTF-8", text.bytes().collect()),
            ("UTF-16LE", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
            ("UTF-16BE", text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
            ("UTF-32LE", utf_32().flat_map(u32::to_le_bytes).collect()),
            ("UTF-32BE", utf_32().flat_map(u32::to_be_bytes).collect()),
        ];
        for (name, bytes) in encodings {
            folder.write(name, bytes);
            folder.run(&format!("parse {name} --text é"), 0);
        }
    }
    for latin_1 in
        [&b"// \xE9\npub s = \"a\";"[..], b"# \xE9\nS -> a", b"%%\ns: 'a' { \xE9 } /* \xE9 */;"]
    {
        assert_generates(&folder, latin_1, &json!({"rules": 1}), "Latin-1 in a comment");
    }
}

fn run_cases(file: &str) {
    let folder = Folder::new();
    for case in file.strip_prefix("== ").unwrap().split("\n== ") {
        let (title, rest) = case.split_once('\n').unwrap();
        let (grammar, rest) = rest.split_once("\n--").unwrap();
        let (summary, rows) = rest.split_once('\n').unwrap();
        let summary = if summary.trim().is_empty() { "{}" } else { summary };
        let summary = serde_json::from_str(summary).unwrap();
        assert_generates(&folder, grammar.as_bytes(), &summary, title);

        let rows = rows.trim_end().lines().map(|row| row.split_once(" => ").unwrap());
        let (inputs, expected): (Vec<_>, Vec<_>) =
            rows.map(|(input, outcome)| (unescape(input), unescape(outcome))).unzip();
        let mut command = folder.command("parse grammar --format json --show tree");
        command.args(inputs.iter().flat_map(|input| ["--text", input]));
        let outcomes: Vec<_> = json_lines(&command.output().unwrap()).iter().map(outcome).collect();
        assert_eq!(outcomes, expected, "{title}");
    }
}

/// The file has no extension, since the content alone tells the notation.
fn assert_generates(folder: &Folder, grammar: &[u8], summary: &Value, title: &str) {
    folder.write("grammar", grammar);
    let output = folder.command("grammar -o parser.rs --format json").output().unwrap();
    let result = &json_lines(&output)[0];
    assert!(output.status.success(), "{title}: {}", result["diagnostics"]);
    assert_matches(result, summary, title);
}

fn unescape(text: &str) -> String {
    text.replace("\\n", "\n").replace("\\t", "\t")
}

fn outcome(result: &Value) -> String {
    match result["errors"].get(0) {
        Some(error) => {
            let kind = error["kind"].as_str().unwrap();
            format!("{kind} error at {}:{}", error["line"], error["column"])
        }
        None => shape(result["tree"].as_array().unwrap()),
    }
}

/// `nodes` are whole subtrees of one depth, in pre-order.
fn shape(mut nodes: &[Value]) -> String {
    let mut parts = Vec::new();
    while let [node, rest @ ..] = nodes {
        let size = rest.iter().take_while(|below| below["depth"] != node["depth"]).count();
        let kind = node["kind"].as_str().unwrap();
        match node["text"].as_str() {
            None => parts.push(format!("{kind}({})", shape(&rest[..size]))),
            Some(_) if kind == "trivia" => {}
            Some(text) if kind == text || kind.starts_with(['"', '\'']) => {
                parts.push(text.to_owned())
            }
            Some(text) => parts.push(format!("{kind}:{text}")),
        }
        nodes = &rest[size..];
    }
    parts.join(" ")
}
