//! Commands, flags and exit statuses. The flags that shape a JSON result are in `json`.

use crate::program::{Folder, json_lines};

const COMMANDS: [&str; 11] = [
    "",
    "check",
    "parse -t n",
    "sets",
    "table",
    "states",
    "classify",
    "transform",
    "sample",
    "report",
    "import",
];

#[test]
fn every_command_takes_the_common_options() {
    let folder = Folder::new();
    for command in COMMANDS {
        let options = "--algorithm lalr --compact --format text --color never";
        assert_ne!(folder.text(&format!("{command} - {options} < sums.g")), "", "{command}");
        let rejected = folder.run(&format!("{command} broken.g"), 1);
        assert!(rejected.stdout.is_empty() && !rejected.stderr.is_empty(), "{command}");
        folder.run(&format!("{command} absent.g"), 2);
    }
}

#[test]
fn exit_statuses() {
    let folder = Folder::new();
    for (line, status) in [
        ("--help", 0),
        ("-h", 0),
        ("--version", 0),
        ("-V", 0),
        ("-a LALR check sums.g", 0),
        ("check sums.y --color auto", 0),
        ("parse sums.g sum.txt --text n -t n+n", 0),
        ("parse sums.g < sum.txt", 0),
        ("parse compact.g --compact -t acb", 0),
        ("parse words.g --start twice -t a/**/b", 0),
        ("table ambiguous.g", 0),
        ("check ambiguous.g", 1),
        ("parse compact.g -t acb", 1),
        ("parse sums.g sum.txt -t n+", 1),
        ("parse sums.g --recover -t n+", 1),
        ("parse sums.g -a descent -t n", 1),
        ("parse sums.g -a earley --max-steps 1 -t n+n", 1),
        ("", 2),
        ("check", 2),
        ("check sums.g --no-such-flag", 2),
        ("check sums.g --algorithm no-such-method", 2),
        ("parse sums.g absent.txt", 2),
        ("sums.g --check", 2),
        ("sums.g -o sums.g", 2),
        ("sums.g -o sums.g/parser.rs", 2),
    ] {
        folder.run(line, status);
    }
}

#[test]
fn a_closed_pipe_is_fine() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let folder = Folder::new();
    let output = folder.command("sums.g").stdout(writer).output().unwrap();
    assert_eq!(output.status.code(), Some(0));
}

#[test]
fn output_files_are_written_and_checked() {
    let folder = Folder::new();
    for command in ["", "--standalone", "transform", "report", "import"] {
        folder.write("out", "stale");
        folder.run(&format!("{command} sums.g -o out --check"), 1);
        folder.run(&format!("{command} broken.g -o out"), 1);
        assert_eq!(folder.read("out"), "stale", "{command}");
        assert_eq!(folder.text(&format!("{command} sums.g --output out")), "");
        folder.run(&format!("{command} sums.g -o out --check"), 0);
        assert_eq!(folder.text(&format!("{command} sums.g -o -")), folder.read("out"));
    }
}

#[test]
fn each_output_is_in_its_language() {
    let folder = Folder::new();
    for (line, part) in [
        ("sums.g", "fn parse_e"),
        ("sums.g --standalone", "mod tablewright_runtime"),
        ("report sums.g", "</html>"),
        ("states sums.g --format dot", "digraph"),
        ("completions bash", "complete -F"),
        ("completions zsh", "#compdef tablewright"),
        ("completions fish", "complete -c tablewright"),
        ("completions elvish", "edit:completion"),
        ("completions powershell", "Register-ArgumentCompleter"),
    ] {
        assert!(folder.text(line).contains(part), "tablewright {line}");
    }
}

#[test]
fn colour() {
    let folder = Folder::new();
    for (when, is_coloured) in [("always", true), ("never", false), ("auto", false)] {
        let messages = folder.run(&format!("check broken.g --color {when}"), 1).stderr;
        assert_eq!(messages.contains(&0x1B), is_coloured, "{when}");
    }
}

#[test]
fn printed_grammars_keep_the_language() {
    let folder = Folder::new();
    for (line, method, sentence, other) in [
        ("transform sums.g --remove-left-recursion", "backtrack-down", "n+n", "n+"),
        ("transform prefix.g --left-factor", "descent", "ac", "a"),
        ("transform nested.g --cnf", "cyk", "aabb", "aab"),
        ("import sums.g", "auto", "n+n", "n+"),
        ("import sums.y", "auto", "NUM", "+"),
    ] {
        folder.write("printed.g", folder.text(line));
        folder.run(&format!("parse printed.g -a {method} -t {sentence}"), 0);
        folder.run(&format!("parse printed.g -a {method} -t {other}"), 1);
    }
}

#[test]
fn rewrites_do_their_job() {
    let folder = Folder::new();
    let alternatives = |line| -> Vec<Vec<String>> {
        folder.write("printed.g", folder.text(line));
        let table = &json_lines(&folder.run("table printed.g --format json", 0))[0];
        let productions = table["productions"].as_array().unwrap().iter();
        productions.map(|each| serde_json::from_value(each["rhs"].clone()).unwrap()).collect()
    };
    let factored = alternatives("transform prefix.g --left-factor");
    assert_eq!(factored.iter().filter(|symbols| symbols[0] == "a").count(), 1);
    assert!(alternatives("transform sums.g --cnf").iter().all(|symbols| symbols.len() <= 2));

    // The rule that is treated first keeps its alternatives.
    let of_a = vec!["S".to_owned(), "c".to_owned()];
    assert!(!alternatives("transform indirect.g --remove-left-recursion").contains(&of_a));
    assert!(
        alternatives("transform indirect.g --remove-left-recursion --order A,S").contains(&of_a)
    );
}

#[test]
fn samples() {
    let folder = Folder::new();
    let sample = |flags: &str| folder.text(&format!("sample sums.g {flags}"));
    assert_eq!(sample(""), sample("--count 10 --seed 0 --max-tokens 30 --start E"));
    assert_ne!(sample(""), sample("--seed 1"));
    assert_eq!(sample("-n 2 --max-tokens 1"), "n\nn\n");
    assert_eq!(sample("--start T"), "n\n".repeat(10));
}
