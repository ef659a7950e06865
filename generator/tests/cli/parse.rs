//! The `parse` command.

use serde_json::json;

use crate::support::{CALC, CALLS, YACC, classroom, grammar};

#[test]
fn one_input_gives_its_tree_and_several_give_verdicts() {
    let folder = grammar(CALC);
    let tree = folder.feed("parse test.g", "1 + 2").expect(0).out;
    insta::assert_snapshot!(tree);
    folder.write("good", "1");
    folder.write("bad", "1 +\n* 2");
    let run = folder.run("parse test.g good bad --text 2").complains(1, "bad:2:1");
    assert_eq!(run.out, "good: accepted\nbad: rejected\n<text>: accepted\n");
    let run = folder.run("parse test.g gone good").complains(2, "cannot read `gone`");
    assert_eq!(run.out, "good: accepted\n");
}

#[test]
fn errors_spell_symbols_as_the_grammar_does() {
    let folder = grammar(CALC);
    for method in ["auto", "ll1", "earley", "cyk", "backtrack-up"] {
        let run =
            folder.parse_each(&format!("-a {method}"), &["1 +\n * ?", "(1 ", "1 é"]).expect(1);
        let errors = run.json_lines().into_iter().map(|line| {
            let error = &line["errors"][0];
            json!([
                error["line"],
                error["column"],
                error["found"],
                error["expected"],
                error["repair"]
            ])
        });
        let expected = [
            json!([2, 2, "\"*\"", ["NUM", "\"(\""], null]),
            json!([1, 4, "$", ["\"+\"", "\"*\"", "\")\""], null]),
            json!([1, 3, "é", ["\"+\"", "\"*\"", "$"], null]),
        ];
        assert_eq!(errors.collect::<Vec<_>>(), expected, "{method}");
    }
}

#[test]
fn recovery_lists_repairs_and_keeps_a_tree() {
    let folder = grammar(CALC);
    let found = folder
        .feed("parse test.g --recover --format json", "1 + ) 2 * 3 * (4 + 5")
        .expect(1)
        .json();
    assert_eq!(found["errors"][0]["repair"], json!([{ "delete": "\")\"" }]));
    assert_eq!(found["errors"][1]["repair"], json!([{ "insert": "\")\"" }]));
    let places = [&found["errors"][1]["repair_at"], &found["errors"][1]["unclosed"][0]];
    assert_eq!(json!(places), json!([{ "line": 1, "column": 21 }, { "line": 1, "column": 15 }]));
    assert!(folder.feed("parse test.g --recover", "(1").expect(1).out.contains("(missing)"));
}

#[test]
fn inputs_are_never_normalised() {
    for (folder, word) in [(grammar(CALC), "1"), (grammar(YACC), "NUM")] {
        let wide: Vec<_> = word.bytes().flat_map(|byte| [byte, 0]).collect();
        for (input, cause) in [
            (format!("\u{FEFF}{word}").into_bytes(), "byte-order mark"),
            ([&[0xFF, 0xFE], &wide[..]].concat(), "UTF-16"),
            (wide, "UTF-16"),
            (b"\n \xE9".to_vec(), "not valid UTF-8: the byte 0xE9"),
        ] {
            for method in ["auto", "earley"] {
                let run = folder.feed(&format!("parse test.g -a {method} --format json"), &input);
                assert_eq!(run.complains(1, cause).json()["accepted"], false);
            }
        }
    }
}

#[test]
fn all_methods_show_the_same_tree_of_ebnf() {
    let (folder, text) = (grammar(CALLS), " f(); DO g(a, \"b\", c);\n");
    let shown = |method: &str| {
        let line = format!(
            "parse test.g -a {method} --show tokens,tree,left,right,derivation --format json"
        );
        let found = folder.feed(&line, text).expect(0).json();
        ["tokens", "tree", "left_parse", "right_parse", "derivation"].map(|key| found[key].clone())
    };
    let expected = shown("lalr");
    assert_eq!(expected[2], json!([1, 2, 2, 3, 4, 3]));
    for method in ["ll1", "earley", "cyk", "descent", "backtrack-down", "backtrack-up"] {
        assert_eq!(shown(method), expected, "{method}");
    }
}

#[test]
fn yacc_tokens_are_words_and_any_rule_can_start() {
    let folder = grammar(YACC);
    for method in ["lalr", "earley"] {
        folder.feed(&format!("parse test.g -a {method}"), "NUM '+' number ';'").expect(0);
        folder.feed(&format!("parse test.g -a {method} --start sum"), "NUM + NUM").expect(0);
        let run = folder.feed(&format!("parse test.g -a {method} --format json"), "';'").expect(1);
        assert_eq!(run.json()["errors"][0]["expected"], json!(["NUM", "$"]));
    }
}

#[test]
fn another_start_rule_lifts_a_yacc_file_s_counts_of_conflicts() {
    let folder = grammar("%expect 0\n%%\ns: 'x';\ne: e '+' e %expect 0 | 'n';");
    folder.feed("parse test.g --start e", "n + n + n").expect(0);
}

#[test]
fn all_methods_word_an_error_alike() {
    let folder = grammar(CALLS);
    for text in ["f(a b);", "f(a,", "f(?);", "f();\n\t)"] {
        let error =
            |method: &str| folder.feed(&format!("parse test.g -a {method}"), text).expect(1).err;
        for method in ["earley", "descent"] {
            assert_eq!(error(method), error("lalr"), "{method}");
        }
    }
}

#[test]
fn white_space_is_in_the_tree_only_if_it_has_a_name() {
    let folder = grammar(r#"%skip / /; %skip BREAK = /\n/; pub s = "a" "b";"#);
    let tree = folder.feed("parse test.g", "a \nb").expect(0).out;
    assert_eq!(tree, "s 0..4\n  \"a\" 0..1 \"a\"\n  BREAK 2..3 \"\\n\"\n  \"b\" 3..4 \"b\"\n");
}

#[test]
fn soft_keywords_reach_every_method() {
    let folder = grammar("%token N = /[a-z]+/; %skip / /; %soft \"as\" = N; pub s = N \"as\" N;");
    for method in ["slr --show trace", "earley", "cyk", "descent"] {
        let run = folder.feed(&format!("parse test.g -a {method}"), "as as as").expect(0);
        assert!(!run.out.contains("error"), "{}", run.out);
    }
}

#[test]
fn the_classic_slr_trace() {
    let run = classroom("expr").feed("parse test.g -a slr --show trace", "id * id + id");
    insta::assert_snapshot!(run.expect(0).out);
}

#[test]
fn traces_and_derivations() {
    let shown = |name, flags, text| {
        classroom(name).feed(&format!("parse test.g {flags}"), text).expect(0).out
    };
    let all = [
        shown("abba", "-a ll1 --show trace", "a b a"),
        shown("sums", "-a ll1 --show trace", "num + num"),
        shown("abba", "-a descent --show trace", "a b a"),
        shown("cad", "-a backtrack-down --show trace", "c a d"),
        shown("cad", "-a backtrack-up --show trace", "c a b d"),
        shown("nested", "-a precedence --show trace", "a c b"),
        shown("nested", "-a earley --show trace", "a c b"),
        shown("cyk", "-a cyk --show trace", "a b a a b"),
        shown("sums", "--show derivation", "num + num"),
    ];
    insta::assert_snapshot!(all.join("\n"));
}

#[test]
fn counts_saturate_and_cycles_are_infinite() {
    let trees = |text: &str, input: &str, method: &str| {
        grammar(text)
            .feed(&format!("parse test.g -a {method} --format json"), input)
            .expect(0)
            .json()["trees"]
            .clone()
    };
    for method in ["earley", "cyk"] {
        // The Catalan number C(19).
        assert_eq!(trees("S -> S S | a", &"a".repeat(20), method), 1_767_263_190_u64);
        assert_eq!(trees("S -> S S | a", &"a".repeat(40), method), 1_u64 << 53);
        assert_eq!(trees("S -> S | a", "a", method), json!(null));
        assert_eq!(trees("S -> a | B b\nB -> B | ε", "a", method), 1);
    }
}

#[test]
fn methods_refuse_with_a_reason_and_give_up_at_a_limit() {
    for (name, method, reason) in [
        ("indirect-left", "backtrack-down", "`S` is left-recursive: `S -> A a`, `A -> S d`"),
        ("expr", "descent", "`E` is left-recursive"),
        ("dangling-else", "descent", "`else` does not tell two paths apart"),
        ("parens", "backtrack-up", "a production is empty: `S -> ε`"),
        ("expr-ambiguous", "precedence", "both a shift and a reduction"),
        ("lr1-not-lalr", "precedence", "two right sides are equal"),
    ] {
        classroom(name).run(&format!("parse test.g -a {method}")).complains(1, reason);
    }
    let folder = classroom("nested");
    for method in ["earley", "cyk", "precedence", "backtrack-down", "backtrack-up", "descent"] {
        let input = format!("{}c{}", "a".repeat(100), "b".repeat(100));
        folder
            .feed(&format!("parse test.g -a {method} --max-steps 100"), input)
            .complains(1, "work limit");
    }
}

#[test]
fn deep_inputs_do_not_overflow_the_stack() {
    let input = format!("{}c{}", "a".repeat(20_000), "b".repeat(20_000));
    for method in ["earley", "precedence", "backtrack-down", "backtrack-up", "descent"] {
        let run =
            classroom("nested").feed(&format!("parse test.g -a {method} --show tree,left"), &input);
        assert!(run.expect(0).out.ends_with("1 1 2\n"), "{method}");
    }
    classroom("nested").feed("parse test.g -a cyk", &input).complains(1, "work limit");
}
