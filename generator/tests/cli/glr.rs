//! Yacc files with `%glr-parser` and `%dprec`, beside Bison's own compiled parsers.

use std::process::Command;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::{Folder, grammar};

/// `t ( x ) ;` is a declaration by `%dprec`, though the expression comes first.
const STATEMENTS: &str = "%%
s: e ';' %dprec 1 | 't' d ';' %dprec 2 ;
e: 'x' | 't' '(' e ')' ;
d: 'x' | '(' d ')' ;";
const DECLARATION: &str = "'t' '(' 'x' ')' ';'";
const NEEDS_TWO_TOKENS: &str = "%%\ns: a 'x' 'y' | b 'x' 'z'; a: 'n'; b: 'n';";

fn right_parses(folder: &Folder, flags: &str, texts: &[&str]) -> Vec<Value> {
    let lines = folder.parse_each(&format!("--show right {flags}"), texts).json_lines();
    lines.iter().map(|line| line["right_parse"].clone()).collect()
}

#[test]
fn the_file_asks_for_glr_unless_the_flag_overrides_it() {
    for directive in ["%glr-parser", "%skeleton \"glr.c\"", "%glr-parser %define lr.type ielr"] {
        let folder = grammar(format!("{directive}\n{NEEDS_TWO_TOKENS}"));
        assert_eq!(folder.feed("parse test.g", "'n' 'x' 'z'").expect(0).err, "");
        folder.feed("parse test.g -a lalr", "'n' 'x' 'z'").expect(1);
        folder.write("native.g", folder.run("import test.g").expect(0).out);
        assert_eq!(folder.feed("parse native.g", "n x z").expect(0).err, "");
    }
}

#[test]
fn the_higher_dprec_wins_and_then_the_earlier_alternative() {
    let winner = |text: &str, flags| right_parses(&grammar(text), flags, &[DECLARATION]);
    assert_eq!(winner(&format!("%glr-parser\n{STATEMENTS}"), ""), [json!([5, 6, 2])]);
    assert_eq!(winner(STATEMENTS, "-a glr"), [json!([5, 6, 2])]);
    assert_eq!(winner(&STATEMENTS.replace("%dprec 2", "%dprec 1"), "-a glr"), [json!([3, 4, 1])]);
    grammar(STATEMENTS).run("check test.g").complains(0, "`%dprec` applies only to GLR");
}

#[test]
fn forks_count_as_conflicts_do_in_bison() {
    let folder = grammar(format!("%glr-parser %expect-rr 1\n{NEEDS_TWO_TOKENS}"));
    let summary = folder.run("check test.g --format json").expect(0).json();
    let values = ["algorithm", "shift_reduce", "reduce_reduce", "forks"].map(|key| &summary[key]);
    assert_eq!(json!(values), json!(["glr", 0, 1, 1]));
    grammar("%glr-parser\n%%\ne: e '+' e %expect 1 | 'n';").run("check test.g").expect(0);
    grammar("%expect 1\n%%\ne: e '+' e | 'n';").run("check test.g -a glr").expect(0);
    let rules = "%%\ns: 'a' x 'c' | 'a' y 'd' | 'b' y 'c' | 'b' x 'd'; x: 'n'; y: 'n';";
    grammar(format!("%glr-parser %expect 0\n{rules}")).run("check test.g").expect(1);
    let split = grammar(format!("%glr-parser %expect 0 %define lr.type ielr\n{rules}"));
    split.run("check test.g").expect(0);
}

#[test]
fn a_cycle_keeps_the_parser_deterministic() {
    for (directive, flags) in [("%glr-parser", ""), ("", "-a glr")] {
        let folder = grammar(format!("{directive}\n%%\ns: 'x' | a; a: s | 'y';"));
        for command in ["check", "table"] {
            let run = folder.run(&format!("{command} test.g --format json {flags}"));
            let run = run.complains(0, "the parser cannot fork, as `s` derives itself");
            assert_eq!(run.json()["algorithm"], "lalr");
        }
        folder.feed(&format!("parse test.g {flags}"), "'y'").expect(0);
    }
}

#[test]
fn import_orders_the_alternatives_by_dprec() {
    let folder = grammar(format!("%glr-parser\n{STATEMENTS}"));
    let imported = folder.run("import test.g").expect(0).out;
    assert!(imported.contains("%algorithm glr;") && !imported.contains("%expect"), "{imported}");
    assert_eq!(right_parses(&grammar(imported), "", &["t ( x ) ;"]), [json!([5, 6, 1])]);
    let unranked =
        "%glr-parser %no-default-prec %left '+'\n%%\ne: e '+' e | '-' e %prec '+' | 'n';";
    grammar(unranked).run("import test.g").complains(0, "precedence may settle a fork");
}

/// Reads a sentence from each line, and prints its right parse or the reason that it has none.
const HARNESS: &str = r#"%glr-parser
%define api.value.type {char *}
%code top {
#define _GNU_SOURCE
#define YYMAXDEPTH 200
#include <stdio.h>
static char line[99], *next, *parse;
static int yylex(void) { return *next == '\n' ? 0 : *next++; }
static void yyerror(const char *message) { puts(message); }
}
%start top
"#;
const MAIN: &str = r#"top: s { parse = $1; };
%%
int main(void) {
    while ((next = fgets(line, sizeof line, stdin)))
        if (yyparse() == 0) printf("[%s]\n", parse);
}
"#;

/// A grammar in one character a symbol: a rule's name, its right side and its `%dprec`. Tokens are
/// `x`, `y` and `z`, and the first rule is `s`.
struct Case {
    declarations: &'static str,
    productions: Vec<(char, String, u32)>,
}

impl Case {
    fn new(declarations: &'static str, productions: &[(char, &str, u32)]) -> Self {
        let productions = productions.iter().map(|&(lhs, rhs, dprec)| (lhs, rhs.into(), dprec));
        Self { declarations, productions: productions.collect() }
    }

    fn random(rng: &mut Rng) -> Self {
        let (mut productions, mut dprecs) = (Vec::new(), Vec::from_iter(1..=12));
        rng.shuffle(&mut dprecs);
        for lhs in "sab".chars() {
            // The first alternative makes the rule productive.
            for symbols in ["xy", "xysab", "xyzsab", "xsab"].iter().take(rng.usize(2..=4)) {
                let length = [0, 1, 1, 1, 2, 2, 2, 3][rng.usize(..8)];
                let rhs = (0..length).map(|_| char::from(rng.choice(symbols.bytes()).unwrap()));
                productions.push((lhs, rhs.collect(), dprecs.pop().unwrap()));
            }
        }
        Self { declarations: ["", "", "%left 'x'"][rng.usize(..3)], productions }
    }

    fn rules(&self) -> String {
        let mut text = format!("{}\n%%\n", self.declarations);
        for (index, (lhs, rhs, dprec)) in self.productions.iter().enumerate() {
            let (mut symbols, mut format, mut arguments) =
                (String::new(), String::new(), String::new());
            for (place, symbol) in rhs.chars().enumerate() {
                if symbol >= 'x' {
                    symbols += &format!(" '{symbol}'");
                } else {
                    symbols += &format!(" {symbol}");
                    format += "%s,";
                    arguments += &format!(", ${}", place + 1);
                }
            }
            let action = format!("asprintf(&$$, \"{format}{}\"{arguments});", index + 1);
            text += &format!("{lhs}:{symbols} %dprec {dprec} {{ {action} }};\n");
        }
        text
    }

    /// How many parses were compared, and how many of those inputs are ambiguous.
    fn compare(&self, inputs: &[String]) -> [usize; 2] {
        let rules = self.rules();
        let folder = grammar(format!("%glr-parser\n{rules}"));
        if folder.run("check test.g").expect(0).err.contains("derives itself") {
            return [0, 0];
        }
        folder.write("oracle.y", [HARNESS, &rules, MAIN].concat());
        folder.write("inputs", inputs.iter().map(|input| format!("{input}\n")).collect::<String>());
        let script = "bison -Wnone -o oracle.c oracle.y && cc -w -o oracle oracle.c && timeout 20 ./oracle <inputs";
        let output =
            Command::new("sh").args(["-c", script]).current_dir(folder.path("")).output().unwrap();
        assert!(output.status.success(), "{}\n{rules}", String::from_utf8_lossy(&output.stderr));
        let answers = String::from_utf8(output.stdout).unwrap();
        assert_eq!(answers.lines().count(), inputs.len(), "{rules}");
        let spell = |input: &String| input.chars().map(|it| format!("'{it}' ")).collect::<String>();
        let texts: Vec<_> = inputs.iter().map(spell).collect();
        let texts: Vec<_> = texts.iter().map(String::as_str).collect();
        let own = right_parses(&folder, "", &texts);
        let forests = folder.parse_each("-a earley", &texts).json_lines();
        let mut counts = [0, 0];
        for (index, answer) in answers.lines().enumerate() {
            let context = format!("`{}` in\n{rules}", inputs[index]);
            match answer {
                "memory exhausted" | "syntax is ambiguous" => {}
                "syntax error" => assert_eq!(own[index], Value::Null, "{context}"),
                parse => {
                    assert_eq!(own[index].to_string(), parse, "{context}");
                    counts = [counts[0] + 1, counts[1] + usize::from(forests[index]["trees"] != 1)];
                }
            }
        }
        counts
    }
}

#[test]
#[ignore = "needs bison and cc"]
fn parses_are_those_of_bisons_glr_parser() {
    let mut inputs = vec![String::new()];
    for shorter in 0..121 {
        inputs.extend(['x', 'y', 'z'].map(|token| format!("{}{token}", inputs[shorter])));
    }
    let classics = [
        // A dangling else, bound to the outer and to the inner statement.
        Case::new("", &[('s', "xs", 1), ('s', "xsys", 2), ('s', "z", 3)]),
        Case::new("", &[('s', "xs", 2), ('s', "xsys", 1), ('s', "z", 3)]),
        // Two operators, ranked by `%dprec` and by precedence.
        Case::new("", &[('s', "sxs", 1), ('s', "sys", 2), ('s', "z", 3)]),
        Case::new("%left 'x'", &[('s', "sxs", 1), ('s', "sys", 2), ('s', "z", 3)]),
        // A declaration or an expression.
        Case::new(
            "",
            &[('s', "a", 1), ('s', "b", 2), ('a', "xa", 1), ('a', "y", 1), ('b', "xy", 1)],
        ),
        // Palindromes, for which no lookahead is enough.
        Case::new("", &[('s', "xsx", 1), ('s', "ysy", 1), ('s', "x", 1), ('s', "", 1)]),
    ];
    for case in classics {
        assert!(case.compare(&inputs)[0] > 0, "{}", case.rules());
    }
    let mut rng = Rng::with_seed(1);
    let counts: Vec<_> = (0..80).map(|_| Case::random(&mut rng).compare(&inputs)).collect();
    let [parses, ambiguous] = [0, 1].map(|at| counts.iter().map(|it| it[at]).sum::<usize>());
    println!("{parses} parses agree, {ambiguous} of them of ambiguous inputs");
    assert!(parses > 300 && ambiguous > 50);
}
