//! Control characters that a grammar holds unescaped.

use crate::support::grammar;

/// Each has `¤` where the character goes.
const GRAMMARS: [&str; 3] = [
    r##"%token N = /[0-9]¤/ "a¤n"; %skip "#¤" ... "¤#";
        pub e = e "+¤" e | N | ("a¤" | "b")* "c" | list<"d", "¤"> "q"; idle = "¤z";"##,
    "%token N \"n¤\"\n%%\ne: e '¤' e | N | \"a¤\" | 'b' 'c'; useless: useless \"¤\";",
    "E -> E \"+¤\" E | b c | \"a¤\"",
];

const COMMANDS: [&str; 12] = [
    "check",
    "check --color always",
    "sets",
    "table --color always",
    "table -a ll1",
    "table -a precedence",
    "states",
    "states --format dot",
    "classify",
    "report",
    "parse -a earley -t ?",
    "parse -a earley -t b --show trace",
];

#[test]
fn control_characters_are_shown_escaped() {
    for control in ["\u{1}", "\u{1b}c", "\t", "\u{9b}", "\u{202e}"] {
        for text in GRAMMARS {
            // The `c` tells that escape from a colour code, but single quotes hold one character.
            let text = text.replace("'¤'", &format!("'{}'", control.trim_end_matches('c')));
            let folder = grammar(text.replace('¤', control));
            let escaped = control.trim_end_matches('c').escape_default().to_string();
            for command in COMMANDS {
                let run = folder.run(&format!("{command} test.g"));
                let all = run.out + &run.err;
                assert!(!all.contains(control), "{command} shows {control:?} in {all}");
                assert!(all.contains(&escaped) || command.starts_with("parse"), "{command}: {all}");
            }
        }
    }
}

#[test]
fn so_they_are_in_long_tables_trees_and_comments() {
    let tokens: String = (0..50).map(|number| format!(" | t{number}")).collect();
    let folder = grammar(format!("S\u{1} -> \"\u{1}\"{tokens}"));
    for command in ["table -", "table - -a ll1", "parse - -t \u{1} --show tokens,tree,derivation"] {
        let out = folder.feed(command, folder.read("test.g")).expect(0).out;
        assert!(!out.contains('\u{1}') && out.contains(r"S\u{1}"), "{out}");
    }
    let imported = grammar(GRAMMARS[1].replace('¤', "\u{1}")).run("import test.g").expect(0).out;
    assert!(!imported.contains('\u{1}'), "{imported}");
}

#[test]
fn escapes_keep_columns_and_brackets_in_line() {
    let shown = |literal: &str| {
        let folder = grammar(format!("pub e = e \"{literal}\" e | \"n\";"));
        let report = folder.run("check test.g").err;
        let brackets = report.lines().filter(|line| line.contains(['•', '└']));
        String::from_iter(brackets) + &folder.run("table test.g").out
    };
    assert_eq!(shown("\u{1}"), shown(r"\u{1}"));
}

#[test]
fn what_is_read_back_keeps_them() {
    let folder = grammar("S -> \"\u{1}\"");
    assert_eq!(folder.run("sample test.g -n 1").out, "\u{1}\n");
    assert_eq!(folder.run("sets test.g --format json").json()["first"]["S"][0], "\"\u{1}\"");
    grammar(folder.run("transform test.g").out).feed("parse test.g", "\u{1}").expect(0);
}
