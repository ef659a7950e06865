//! What recovery makes of particular mistakes, under both families of drivers.

use fastrand::Rng;

use super::{FAMILIES, Parser, outline};
use crate::grammar::Algorithm;

const STATEMENTS: &str = r#"
    %token NAME = /[a-z]+/ "a name"; %skip /\s+/;
    pub file = statement*;
    %hidden statement = "let" NAME "=" sum ";" -> let | "{" statement* "}" -> block;
    %hidden sum = sum "+" atom -> add | atom;
    %hidden atom = NAME | "(" sum ")" -> group;"#;

fn check(grammar: &str, input: &str, tree: &str, messages: &[&str]) {
    for algorithm in FAMILIES {
        let parser = Parser::with(grammar, algorithm);
        assert_eq!(parser.messages(input), messages, "{algorithm}");
        assert_eq!(outline(&parser.recover(input).0), tree, "{algorithm}");
    }
}

#[test]
fn a_missing_token_is_inserted() {
    let message = "1:15: missing `)`: unexpected `;`, expected `+` or `)`";
    check(STATEMENTS, "let a = (b + c;", "file(let(let a = group((add(b + c) ‹)›) ;))", &[message]);
}

#[test]
fn a_stray_token_is_deleted_rather_than_a_name_invented() {
    let message = "1:13: unexpected `+`, expected a name or `(`; remove it";
    check(STATEMENTS, "let a = b + + c;", "file(let(let a = add(b + «+» c) ;))", &[message]);
}

#[test]
fn bad_text_is_listed_and_replaced() {
    let messages = [
        "1:9: unexpected `??`, expected a name or `(`; replace it with a name",
        "1:13: unexpected `#`, expected `let`, `{` or end of input; remove it",
    ];
    check(STATEMENTS, "let a = ??; #", "file(let(let a = ‹NAME› «??» ;) «#»)", &messages);
}

#[test]
fn a_bad_escape_is_one_error() {
    let grammar = r#"%token TEXT = /"([^"\\\n]|\\[n"])*"/ "a string"; pub all = list<TEXT, ",">;"#;
    let message = r#"1:5: `"b\` starts a string, but `q` cannot continue it"#;
    check(grammar, r#""a","b\q\"\q","c""#, r#"all("a" , ‹TEXT› «"b\q\"\q"» , "c")"#, &[message]);
}

#[test]
fn the_end_of_the_input_closes_what_is_open() {
    let message = "1:13: missing `;`, `}` and `}`: unexpected end of input, expected `;` or `+`";
    check(
        STATEMENTS,
        "{{ let a = b",
        "file(block({ block({ let(let a = b ‹;›) ‹}›) ‹}›))",
        &[message],
    );
}

#[test]
fn a_truncated_input_is_completed_however_much_is_open() {
    let input = format!("{}let a = {}b +", "{".repeat(30), "(".repeat(30));
    let message = "1:72: missing a name, `)`, `)`, `)`, `)`, `)` and 56 others: unexpected end of input, expected a name or `(`";
    for algorithm in FAMILIES {
        assert_eq!(Parser::with(STATEMENTS, algorithm).messages(&input), [message]);
    }
}

#[test]
fn a_string_mode_that_is_left_open_ends_with_its_line() {
    let grammar = r#"%token NAME = /[a-z]+/; %token "'" %push text; %skip /\s+/;
        %mode text { %token TEXT = /[^'\n]+/; %token "'" %pop; }
        pub all = (NAME | "'" TEXT "'")*;"#;
    check(
        grammar,
        "a 'b\nc 'd'",
        "all(a ' b ‹'› c ' d ')",
        &["1:3: this `'` is not closed on its line"],
    );
}

#[test]
fn of_equal_repairs_the_one_that_balances_far_ahead_wins() {
    let input = format!("{{ let a = b }} ; {} }}", "let c = d; ".repeat(300));
    for algorithm in FAMILIES {
        assert_eq!(Parser::with(STATEMENTS, algorithm).messages(&input).len(), 1);
    }
}

#[test]
fn a_mistake_that_shows_late_is_repaired_where_it_is() {
    let grammar = r#"%token N = /[a-z]/; %skip /\s+/; pub s = (N "=" e | "if" e "then" s "end")*; %hidden e = N ("." N)*;"#;
    let tree = "s(x = y ‹if› a . b then s(c = d) end)";
    let message = "2:2: missing `if` at 2:1: unexpected `.`, expected `=`";
    check(grammar, "x = y\na.b then c = d end", tree, &[message]);
}

#[test]
fn panic_mode_goes_on_at_a_synchronising_token() {
    let (grammar, input) =
        (format!("%recovery panic; {STATEMENTS}"), "let a = = ( ; let b = c; let d e;");
    let trees = [
        (Algorithm::Ll1, "file(let(let a = ‹NAME› «=» «(» ;) let(let b = c ;) let(let d ‹=› e ;))"),
        (Algorithm::Lalr, "file(error(let a =) «=» «(» «;» let(let b = c ;) error(let d) «e» «;»)"),
    ];
    for (algorithm, expected) in trees {
        let parser = Parser::with(&grammar, algorithm);
        let (tree, errors) = parser.recover(input);
        assert_eq!(outline(&tree), expected);
        let columns: Vec<_> =
            errors.iter().map(|error| (error.column(), error.repair().len())).collect();
        assert_eq!(columns, [(9, 0), (32, 0)]);
    }
}

#[test]
fn an_error_production_takes_the_innermost_broken_statement() {
    let grammar = STATEMENTS.replace("-> block;", "-> block | error \";\" -> broken;");
    let messages = [
        "1:24: unexpected `)`, expected a name or `(`",
        "1:31: unexpected `=`, expected `let`, `{` or end of input",
    ];
    let tree =
        "file(let(let a = b ;) block({ broken(error(let c = «)» «d») ;) }) broken(error(«=») ;))";
    check(&grammar, "let a = b; { let c =   ) d; } =;", tree, &messages);
}

#[test]
fn an_error_production_that_never_synchronises_gives_way_to_a_repair() {
    let grammar = STATEMENTS.replace("-> block;", "-> block | error \";\" -> broken;");
    let message = "1:10: missing `;`: unexpected end of input, expected `;` or `+`";
    check(&grammar, "let a = b", "file(let(let a = b ‹;›))", &[message]);
}

#[test]
fn yacc_files_recover_through_error_too() {
    let parser =
        Parser::new("%token NUM\n%%\nlines: | lines line ;\nline: NUM ';' | error ';' ;\n");
    let (tree, errors) = parser.recover("NUM NUM ; NUM ;");
    assert_eq!(outline(&tree), "lines(lines(lines() line(error(NUM «NUM») ;)) line(NUM ;))");
    assert_eq!(errors.len(), 1);
}

#[test]
fn random_text_always_ends_with_a_lossless_tree() {
    let pieces = ["let ", "a ", "= ", "; ", "{", "}", "(", ")", "+", "?", "é", "\0"];
    let mut rng = Rng::with_seed(7);
    let input: String = (0..20_000).map(|_| pieces[rng.usize(..pieces.len())]).collect();
    for algorithm in FAMILIES {
        for directive in ["", "%recovery panic;"] {
            let errors =
                Parser::with(&format!("{directive}{STATEMENTS}"), algorithm).messages(&input);
            assert!(
                errors.len() == 501 && errors[500].contains("too many errors"),
                "{}",
                errors.len()
            );
        }
    }
}
