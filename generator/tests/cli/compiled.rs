//! Standalone parsers, compiled by bare `rustc` and run.

use std::path::Path;
use std::process::Command;

use crate::support::{CALLS, Folder, grammar};

/// Compiles a file of the folder with warnings denied, and gives rustc's messages if that fails.
fn try_rustc(folder: &Folder, arguments: &str) -> Result<(), String> {
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(arguments.split(' ')).args(["-D", "warnings"]).current_dir(folder.path(""));
    let output = rustc.output().unwrap();
    output.status.success().then_some(()).ok_or_else(|| String::from_utf8(output.stderr).unwrap())
}

fn rustc(folder: &Folder, arguments: &str) {
    try_rustc(folder, arguments).unwrap_or_else(|messages| panic!("{arguments}: {messages}"));
}

/// Builds a program around `parser.rs`, whose `main` is `body`.
fn program(folder: &Folder, body: &str) -> impl Fn(&str) -> String + use<> {
    let input = "let input = std::env::args().nth(1).unwrap();";
    folder.write("main.rs", format!("mod parser;\nfn main() {{ {input} {body} }}"));
    rustc(folder, "main.rs --edition 2021 -o main.exe");
    let path = folder.path("main.exe");
    move |input| String::from_utf8(Command::new(&path).arg(input).output().unwrap().stdout).unwrap()
}

#[test]
fn a_standalone_parser_compiles_in_every_edition_and_without_std() {
    let folder = grammar(
        r#"%use tablewright_runtime::Span; %token N = /[0-9]+/;
        pub numbers: (u8, Span) = first:N ("," N)* { (first.parse()?, span!()) };
        pub exits: u8 = n:N {
            macro_rules! fail { () => { return Err("macro") } }
            match n { "0" => fail!(), "1" => return Err("own"), "2" => return true.into(), _ => {} }
            return n.parse()?
        };"#,
    );
    folder.run("test.g --standalone -o parser.rs").expect(0);
    assert!(!folder.read("parser.rs").contains("```"), "it brings no documentation tests");
    rustc(&folder, "parser.rs --crate-type lib --emit metadata");
    folder.write(
        "lib.rs",
        "//! Strict.\n#![no_std]\n#![forbid(unsafe_code)]\n#![deny(missing_docs)]\n/// Parses.\npub mod parser;",
    );
    rustc(&folder, "lib.rs --edition 2024 --crate-type lib --emit metadata");
}

#[test]
fn a_standalone_parser_embeds_forks_and_layout_only_if_it_uses_them() {
    let folder = grammar(
        r#"%token N = /[a-z]/; %skip / /; %newline NL; %indent IN OUT;
        pub s = (e NL (IN s OUT)?)*; e = e e %fork | N;"#,
    );
    let parts = |folder: &Folder| {
        folder.run("test.g --standalone -o parser.rs").expect(0);
        ["struct Readings", "struct Declared"].map(|part| folder.read("parser.rs").contains(part))
    };
    assert_eq!((parts(&folder), parts(&grammar(CALLS))), ([true; 2], [false; 2]));
    rustc(&folder, "parser.rs --crate-type lib --emit metadata");
    let parse = program(&folder, r#"print!("{}", parser::recover_s(&input).0);"#);
    for input in ["a b c\n  d\ne", "a b ? c\n  d\n e"] {
        assert_eq!(parse(input), folder.feed("parse test.g --recover --show tree", input).out);
    }
}

#[test]
fn each_line_that_rustc_quotes_for_a_forgotten_use_leads_to_the_grammar() {
    let folder = grammar(
        r#"%use std::collections::*; // It keeps the generator from seeing what is missing.
        %extern;
        %token NUM(Number);
        %param scope: &Names;
        pub list: Vec<(Expr, BTreeMap<Identifier, Vec<Expr>>, BTreeMap<Identifier, Vec<Statement>>)> = { vec![] };
        pub expr: Expr = n:NUM { Expr::new(n, scope) } | "(" expr ")" | "[" all:expr+ "]" { join(all) };"#,
    );
    folder.run("test.g --standalone -o parser.rs").expect(0);
    let messages = try_rustc(&folder, "parser.rs --crate-type lib --emit metadata").unwrap_err();
    let parser = folder.read("parser.rs");
    let lines: Vec<_> = parser.lines().collect();
    let quoted = messages.lines().filter_map(|line| line.split_once(" |")?.0.trim().parse().ok());
    let quoted: Vec<_> = quoted.map(|number: usize| lines[number - 1]).collect();
    let strays: Vec<_> = quoted.iter().filter(|line| !line.contains("// test.g:")).collect();
    assert!(quoted.len() > 10 && strays.is_empty(), "{strays:#?}");
    assert!(messages.contains("%use"), "{messages}");
}

#[test]
fn views_that_hide_the_prelude_get_a_warning_and_work() {
    let folder = grammar(
        r#"pub s = first:option string (some | vec) clone;
        option = "o"; string = "s"; some = "m"; vec = "v" -> result; %hidden clone = "c";"#,
    );
    let warning = "`use views::*` would hide the prelude's `Option`, `Result`, `String`\n";
    folder.run("check test.g").complains(0, warning);
    folder.run("test.g --standalone -o parser.rs").complains(0, warning);
    let first = program(
        &folder,
        r#"let tree = parser::parse_s(&input).unwrap();
        print!("{}", parser::views::S::cast(tree.root()).unwrap().first().node().text());"#,
    );
    assert_eq!(first("osvc"), "o");
    let without_views = grammar(r#"pub option = string; string = "s";"#);
    assert_eq!(without_views.run("check test.g").expect(0).err, "");
}

#[test]
fn a_generated_parser_and_the_parse_command_give_the_same_tree() {
    let folder = grammar(CALLS);
    for algorithm in ["ll1", "lalr"] {
        folder.run(&format!("test.g --standalone -o parser.rs --algorithm {algorithm}")).expect(0);
        let parse = program(&folder, r#"print!("{}", parser::recover_program(&input).0);"#);
        for input in ["", " DO f(a, \"b\"); /* c */ g();\n", "f(a b; ? g("] {
            assert_eq!(parse(input), folder.feed("parse test.g --recover --show tree", input).out);
        }
    }
}

#[test]
#[ignore = "needs the corpus that TABLEWRIGHT_CORPUS names"]
fn the_generated_postgresql_parser_tells_sql_from_nonsense() {
    let corpus = std::env::var("TABLEWRIGHT_CORPUS").expect("TABLEWRIGHT_CORPUS names the corpus");
    let folder = grammar(std::fs::read(Path::new(&corpus).join("yacc/postgres.y")).unwrap());
    folder.run("test.g --standalone -o parser.rs").expect(0);
    let verdict = program(
        &folder,
        r#"let tokens = input.split(' ').map(|word| (parser::Terminal::from_name(word).unwrap(), 0..0));
        match parser::parse_parse_toplevel("", tokens) {
            Ok(_) => print!("ok"),
            Err(error) => print!("{}", error.found().unwrap().name()),
        }"#,
    );
    let cases = [
        (
            "SELECT IDENT ',' IDENT '(' '*' ')' FROM IDENT WHERE IDENT '>' ICONST GROUP_P BY IDENT ';'",
            "ok",
        ),
        (
            "INSERT INTO IDENT '(' IDENT ')' VALUES '(' SCONST ')' ON CONFLICT DO NOTHING RETURNING '*'",
            "ok",
        ),
        ("CREATE TABLE IDENT '(' IDENT INTEGER PRIMARY KEY ',' NAME_P TEXT_P NOT NULL_P ')'", "ok"),
        (
            "WITH IDENT AS '(' SELECT ICONST ')' UPDATE IDENT SET IDENT '=' IDENT '+' ICONST FROM IDENT",
            "ok",
        ),
        (
            "SELECT IDENT FROM IDENT LEFT JOIN IDENT USING '(' IDENT ')' ORDER BY ICONST DESC LIMIT ICONST",
            "ok",
        ),
        ("SELECT IDENT FROM WHERE IDENT", "WHERE"),
        ("SELECT ICONST '<' ICONST '<' ICONST", "'<'"),
        ("INSERT INTO IDENT VALUES '(' ICONST", "$"),
        ("DELETE_P IDENT", "IDENT"),
    ];
    for (tokens, expected) in cases {
        assert_eq!(verdict(tokens), expected, "{tokens}");
    }
}
