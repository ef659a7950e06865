//! The corners of yacc files. Each case has the verdict and the counts of GNU Bison 3.8.2, which
//! one test compares with an installed `bison`.

use std::process::Command;

use crate::support::grammar;

/// Rules, shift/reduce conflicts and reduce/reduce conflicts; `None` if the file is refused.
type Verdict = Option<[u64; 3]>;
type Cases = Vec<(String, Verdict)>;

const SHIFT_REDUCE: &str = "%%\ne: e '+' e | 'n';\n";
const REDUCE_REDUCE: &str = "%%\ns: a | b; a: 'x'; b: 'x';\n";

/// Four rules, of which two lie between these actions.
fn actions(first: &str, second: &str) -> String {
    format!("%%\ns: 'a' {{ {first} }}\n | 'b'\n | 'c' {{ {second} }}\n | 'd';\n")
}

fn host_code() -> Cases {
    let in_actions = [
        (r#"printf("%"PRIxPTR"(%s)\n", p, s);"#, r#"puts("(x)");"#),
        ("\n#if 0\n`\n#endif\n", "\n#if 0\n`\n#endif\n"),
        (r#"puts(ERR"x(");"#, r#"puts(")x");"#),
        (r#"puts(R"(");"#, r#"puts(")");"#),
        ("f(a<'b}');", ""),
        ("/* *\\\n/", "/* */"),
        ("/\\\n* } */", "/\\\n/ }\n"),
        ("// \\ \n }\n", "puts(\"a\\ \n}\");"),
        ("puts(\"a\\\\\nn}\");", "x = 1 <\\\n<% 2;"),
        ("<\\\n% }", "{ %\\\n>"),
        ("a %> b", ""),
    ];
    let in_actions = in_actions.map(|(first, second)| (actions(first, second), Some([4, 0, 0])));
    let elsewhere = [
        format!("%{{ ` %}}\n%left '+'\n%{{ ` %}}\n{SHIFT_REDUCE}"),
        format!("%code {{ PRIxPTR\"(\" }}\n%left '+'\n%code {{ \")\" }}\n{SHIFT_REDUCE}"),
        "%%\ns: 'a' { ` } | 'b';\n%%\n` }".into(),
        "%code { ` }\n%%\ns: 'a' { ` } | 'b';".into(),
    ];
    in_actions.into_iter().chain(elsewhere.map(|text| (text, Some([2, 0, 0])))).collect()
}

fn precedence_marks() -> Cases {
    vec![
        ("%%\ns: 'a' %prec X | X;".into(), Some([2, 0, 0])),
        ("%%\ns: X | 'a' %prec X;".into(), Some([2, 0, 0])),
        ("%type <t> X\n%%\ns: s X s %prec X | 'n';".into(), Some([2, 1, 0])),
        ("%%\ns: 'a' %prec X | X; X: 'b';".into(), None),
        ("%start X\n%%\ns: 'a' %prec X;".into(), None),
    ]
}

fn expectations() -> Cases {
    vec![
        (format!("%expect-rr 0\n{SHIFT_REDUCE}"), Some([2, 1, 0])),
        (format!("%expect-rr 0\n{REDUCE_REDUCE}"), Some([4, 0, 1])),
        (format!("%expect 1 %expect-rr 3\n{SHIFT_REDUCE}"), Some([2, 1, 0])),
        ("%%\ns: a | b; a: 'x' %expect-rr 0; b: 'x';".into(), Some([4, 0, 1])),
        (format!("%expect 0 %expect-rr 0\n{SHIFT_REDUCE}"), None),
        (format!("%expect 0 %expect-rr 2\n{REDUCE_REDUCE}"), None),
        (format!("%expect 0\n{REDUCE_REDUCE}"), None),
        (format!("%glr-parser %expect-rr 0\n{SHIFT_REDUCE}"), None),
        (format!("%glr-parser %expect-rr 2\n{REDUCE_REDUCE}"), None),
        ("%glr-parser\n%%\ns: a | b; a: 'x' %expect-rr 0; b: 'x';".into(), None),
    ]
}

fn strings() -> Cases {
    [
        (r#"%% s: "\x61" | "a";"#, [2, 0, 0]),
        (r#"%% s: "\n" | "\012";"#, [2, 0, 0]),
        (r"%% s: '\x61' | 'a';", [2, 0, 1]),
        (r#"%token A "a" %% s: A | "\x61";"#, [2, 0, 0]),
        (r#"%token A _("\x61") %% s: A | "\x61";"#, [2, 0, 1]),
        (r#"%left "a" %left "\x61" %% s: s "a" s | s "\x61" s | 'n';"#, [3, 0, 0]),
        (r#"%token A "a" %token A "b" %% s: "a" | "b";"#, [2, 0, 0]),
        (r#"%token A "a" %token A "a" %% s: "a" | A;"#, [2, 0, 1]),
        (r#"%token A "a" B "a" B "b" %% s: B | "b";"#, [2, 0, 1]),
    ]
    .map(|(text, counts)| (text.into(), Some(counts)))
    .into()
}

fn named_references() -> Cases {
    [
        ("%%\ns: 'a'[x /* c */] 'b';", Some([1, 0, 0])),
        ("%%\ns: 'a'[/* ] */ x // ]\n] 'b';", Some([1, 0, 0])),
        ("%%\ns: 'a'[x,\n#line 3\n] 'b';", Some([1, 0, 0])),
        ("%%\ns: 'a' {}[x /**/] 'b';", Some([2, 0, 0])),
        ("%token A %% s[/* : */ x]: | A s;", Some([2, 0, 0])),
        ("%%\ns: 'a'[/* x */] 'b';", None),
        ("%%\ns: 'a'[x /**/ y] 'b';", None),
        ("%%\ns: 'a'[x /* ] 'b';", None),
    ]
    .map(|(text, verdict)| (text.into(), verdict))
    .into()
}

fn own_verdict(text: &str) -> Verdict {
    let run = grammar(text).run("check test.g --format json");
    let count = |key| run.json()[key].as_u64().unwrap();
    (run.status == 0).then(|| ["rules", "shift_reduce", "reduce_reduce"].map(count))
}

fn bisons_verdict(text: &str) -> Verdict {
    let folder = grammar(text);
    let mut bison = Command::new("bison");
    bison.args(["-v", "-o", "test.c", "test.g"]).env("LC_ALL", "C").current_dir(folder.path(""));
    bison.output().expect("bison is installed").status.success().then_some(())?;
    let report = folder.read("test.output");
    let (heading, rest) = report.split_once("Grammar\n").unwrap();
    let listing = rest.split_once("\nTerminals").unwrap().0;
    let last_rule = listing.split_whitespace().rev().find_map(|word| word.parse().ok()).unwrap();
    let words: Vec<_> = heading.split([' ', ',', '\n']).collect();
    let conflicts = |kind| {
        let counts = words.windows(2).filter(|pair| pair[1] == kind);
        counts.map(|pair| pair[0].parse::<u64>().unwrap()).sum()
    };
    Some([last_rule, conflicts("shift/reduce"), conflicts("reduce/reduce")])
}

#[track_caller]
fn compare(cases: Cases, judge: fn(&str) -> Verdict) {
    let wrong: Vec<_> = cases.iter().filter(|(text, verdict)| judge(text) != *verdict).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn host_code_ends_where_bison_ends_it() {
    compare(host_code(), own_verdict);
}

#[test]
fn prec_declares_a_token() {
    compare(precedence_marks(), own_verdict);
}

#[test]
fn expect_rr_binds_as_in_bison() {
    compare(expectations(), own_verdict);
    let miscounted = grammar(format!("%expect-rr 2\n{REDUCE_REDUCE}"));
    miscounted.run("check test.g").complains(0, "warning: the grammar has 1 reduce/reduce");
}

#[test]
fn strings_are_told_apart_by_their_spelling() {
    compare(strings(), own_verdict);
    let folder = grammar(r#"%% s: "\x61" "a";"#);
    let imported = folder.run("import test.g").expect(0).out;
    assert!(imported.contains(r#"pub s = "a" TOKEN_a;"#), "{imported}");
    folder.feed("parse test.g", r#""\x61" "a""#).expect(0);
    folder.feed("parse test.g", r#""a" "a""#).expect(1);
}

#[test]
fn a_named_reference_may_hold_comments() {
    compare(named_references(), own_verdict);
}

#[test]
#[ignore = "needs bison"]
fn an_installed_bison_gives_these_verdicts() {
    let cases = [host_code(), precedence_marks(), expectations(), strings(), named_references()];
    compare(cases.concat(), bisons_verdict);
}

/// Bison refuses these, or takes rules for code.
#[test]
fn the_literals_of_other_languages_hide_no_rules() {
    for (first, second) in [
        ("s = `{`", "s = `}`"),
        ("s = `} word {`", "s = `\n}`"),
        ("s = u8R\"(\n})\";", "s = R\"x(\"})x\";"),
        ("s = R\"(\n})\"; puts(PRIxPTR\"(\");", "puts(\")\");"),
        ("x = 1'000; f('}');", "f::<'a>('{')"),
        ("\n#error can't\n`\n", "`"),
    ] {
        let folder = grammar(actions(first, second));
        let run = folder.run("check test.g --format json").expect(0);
        assert_eq!((run.json()["rules"].as_u64(), &*run.err), (Some(4), ""), "{first}");
    }
}

#[test]
fn rules_that_only_a_literal_can_hide_get_a_warning() {
    let folder = grammar(actions("`", "`").replace("'b'", "undefined"));
    folder.run("check test.g").complains(0, "Bison would read this as part of the grammar");
}
