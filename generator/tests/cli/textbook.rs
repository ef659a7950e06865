//! Every fact of the classroom grammars, through the command line.

use serde_json::{Value, json};

use crate::support::{Folder, classroom, textbook};

fn each_grammar(check: impl Fn(&str, &Folder, &Value)) {
    let paths = std::fs::read_dir(textbook("")).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|end| end == "json")).collect();
    assert_eq!(paths.len(), 29);
    for path in paths {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let facts = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        check(name, &classroom(name), &facts);
    }
}

/// Sorts each list of strings or numbers, as those are sets.
fn unordered(value: &Value) -> Value {
    match value {
        Value::Object(map) => map.iter().map(|(key, value)| (key, unordered(value))).collect(),
        Value::Array(rows) if rows.iter().any(Value::is_object) => {
            rows.iter().map(unordered).collect()
        }
        Value::Array(members) => {
            let mut members = members.clone();
            members.sort_by_key(Value::to_string);
            members.into()
        }
        other => other.clone(),
    }
}

#[test]
fn sets_and_tables() {
    each_grammar(|name, folder, facts| {
        for (line, keys) in [
            ("sets", &[("first", "first"), ("follow", "follow")][..]),
            ("sets -k 2", &[("first", "first_2"), ("follow", "follow_2")]),
            ("table --algorithm ll1", &[("predict", "predict")]),
            ("table --algorithm slr", &[("action", "slr_action"), ("goto", "slr_goto")]),
        ] {
            let run = folder.run(&format!("{line} test.g --format json")).expect(0);
            assert_eq!(run.err, "", "{name}");
            for (key, fact) in keys {
                assert_eq!(unordered(&run.json()[key]), unordered(&facts[fact]), "{name}: {fact}");
            }
        }
    });
}

#[test]
fn classes() {
    each_grammar(|name, folder, facts| {
        let found = folder.run("classify test.g --format json").expect(0).json();
        for (class, fact) in facts["classes"].as_object().unwrap() {
            assert_eq!(&found[class], fact, "{name}: {class}");
            assert_eq!(found["reasons"][class].is_string(), *fact == false || fact.is_null());
        }
    });
    for (name, lr0, weak) in
        [("assignment", false, true), ("nested", true, true), ("parens", false, false)]
    {
        let found = classroom(name).run("classify test.g --format json").json();
        assert_eq!([&found["lr0"], &found["weak_precedence"]], [lr0, weak], "{name}");
    }
}

/// Checks the listed parses, and tells whether the method took the grammar.
fn check_parses(name: &str, folder: &Folder, facts: &Value, method: &str) -> bool {
    let parses = facts["parses"].as_array().unwrap();
    let texts: Vec<_> = parses.iter().map(|parse| parse["text"].as_str().unwrap()).collect();
    let run = folder.parse_each(&format!("--algorithm {method} --show left,right"), &texts);
    let lines = run.json_lines();
    assert_eq!(lines.len(), parses.len(), "{name} by {method}");
    if lines[0]["diagnostics"].as_array().unwrap().iter().any(|each| each["severity"] == "error") {
        run.expect(1);
        return false;
    }
    run.expect(i32::from(parses.iter().any(|parse| parse["trees"] == 0)));
    for (found, parse) in lines.iter().zip(parses) {
        let context = format!("{name} by {method}: {found}");
        assert_eq!(found["accepted"], parse["trees"] != 0, "{context}");
        if matches!(method, "earley" | "cyk") {
            assert_eq!(found["trees"], parse["trees"], "{context}");
            assert_eq!(found["second"].is_object(), parse["trees"].as_u64() > Some(1), "{context}");
            assert_ne!(
                found["second"]["left_parse"],
                found["left_parse"].as_array().map_or(json!(0), |it| json!(it))
            );
        }
        for tree in
            [found, &found["second"]].into_iter().filter(|tree| tree["left_parse"].is_array())
        {
            assert!(
                parse["left_parses"].as_array().unwrap().contains(&tree["left_parse"]),
                "{context}"
            );
            assert!(
                parse["right_parses"].as_array().unwrap().contains(&tree["right_parse"]),
                "{context}"
            );
        }
        assert_eq!(found["left_parse"].is_array(), parse["trees"] != 0, "{context}");
    }
    true
}

#[test]
fn table_methods_take_their_classes_and_give_the_listed_parses() {
    each_grammar(|name, folder, facts| {
        let classes = &facts["classes"];
        for method in ["slr", "lalr"] {
            assert_eq!(
                check_parses(name, folder, facts, method),
                classes[method],
                "{name} by {method}"
            );
        }
        // Explaining the conflicts of the others again would only take time.
        for method in ["ielr", "lr1", "auto"].into_iter().filter(|_| classes["lr1"] == true) {
            assert!(check_parses(name, folder, facts, method), "{name} by {method}");
        }
        assert!(check_parses(name, folder, facts, "ll1") || classes["ll1"] == false, "{name}");
    });
}

#[test]
fn workbench_methods_give_the_listed_parses() {
    each_grammar(|name, folder, facts| {
        let takes = |method| check_parses(name, folder, facts, method);
        assert!(takes("earley") && takes("cyk"), "{name}");
        let (descent, down, up) =
            (takes("descent"), takes("backtrack-down"), takes("backtrack-up"));
        assert!(descent || facts["classes"]["ll1"] == false, "{name}");
        assert!(down || facts["classes"]["ll_k"].is_null(), "{name}");
        assert_eq!(up, !folder.read("test.g").contains('ε'), "{name}");
        assert!(takes("precedence") || name != "assignment");
    });
    let found = classroom("cyk").feed("parse test.g -a cyk --show left", "a b a a b");
    assert!(
        found.out.starts_with("13 trees\n\ntree 1\nleft parse: 1 6 4 3 5 6 2 6 3\n"),
        "{}",
        found.out
    );
}

#[test]
fn rewrites() {
    let rewritten =
        |name, flags| classroom(name).run(&format!("transform test.g {flags}")).expect(0).out;
    assert_eq!(rewritten("expr", "--remove-left-recursion"), classroom("expr-ll").read("test.g"));
    assert_eq!(
        rewritten("indirect-left", "--remove-left-recursion --order S,A"),
        "S -> A a | b\nA -> b d A' | f A'\nA' -> c A' | a d A' | ε\n"
    );
    assert_eq!(
        rewritten("indirect-left", "--remove-left-recursion --order A,S"),
        "S -> f A' a S' | b S'\nS' -> d A' a S' | ε\nA -> S d A' | f A'\nA' -> c A' | ε\n"
    );
    assert_eq!(
        rewritten("prefixes", "--left-factor"),
        "A -> a A' | b\nA' -> d | ε | b A''\nA'' -> ε | c\n"
    );
    let normal = rewritten("equal-counts", "--cnf");
    assert_eq!(
        (normal.lines().count(), normal.lines().flat_map(|line| line.split('|')).count()),
        (7, 12)
    );
}
