//! The tokens that can stand at a cursor.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::layout::{INDENTED, random_program};
use super::{FAMILIES, METHODS, Parser, random_grammar};
use crate::grammar::{Algorithm, TerminalId};
use crate::pack::Purpose;
use crate::workbench::methods::Earley;

impl Parser {
    fn completions(&self, input: &str, offset: usize) -> BTreeSet<String> {
        self.interpreter.complete(input, offset).iter().map(|it| it.name().to_owned()).collect()
    }

    /// The cursor is at the `|`. The tokens are sorted, and without quotes.
    #[track_caller]
    fn offers(&self, input: &str, expected: &str) {
        let found = self.completions(&input.replace('|', ""), input.find('|').unwrap());
        let found: Vec<_> = found.iter().map(|name| name.trim_matches('"')).collect();
        assert_eq!(found.join(" "), expected, "{input:?}");
    }
}

#[test]
fn every_method_offers_what_earley_expects_after_a_correct_prefix() {
    let mut compared = 0;
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let text = random_grammar(&mut rng, false);
        let suited = METHODS.map(|method| Parser::if_suited(&text, method, Purpose::Generated));
        let forking = Parser::build(&text, Some(Algorithm::Glr), Purpose::Generated).ok();
        for parser in suited.into_iter().chain([forking]).flatten() {
            let (grammar, mut prefix, mut input) = (&parser.grammar, Vec::new(), String::new());
            let earley = Earley::new(grammar, grammar.starts()[0]);
            for _ in 0..6 {
                // No rule has the end among its symbols, so it is rejected wherever it stands.
                let ended = [&prefix[..], &[TerminalId::END]].concat();
                let mut expected = earley.parse(&ended).err().unwrap().expected;
                let names: BTreeSet<_> =
                    expected.iter().map(|&id| grammar[id].name.clone()).collect();
                for (typed, rest) in [("", ""), ("", "d ? a"), ("b", ""), ("ax", "c c")] {
                    let found = parser
                        .completions(&format!("{input}{typed}{rest}"), input.len() + typed.len());
                    assert_eq!(found, names, "{input}{typed}|{rest} of\n{text}");
                }
                compared += 1;
                expected.retain(|&id| id != TerminalId::END);
                let Some(next) = rng.choice(expected) else { break };
                prefix.push(next);
                input += &format!("{} ", grammar[next].literal().unwrap());
            }
        }
    }
    assert!(compared > 1000, "{compared}");
}

const STATEMENTS: &str = r#"
    %token NAME = /[a-zé]+/; %token NUM = /[0-9]+(\.[0-9]+)?/; %token TEXT = /"[^"\n]*"/;
    %skip /\s+/; %skip /#.*/; %skip /\/\*[^*]*\*\//;
    pub file = statement*;
    statement = "let" NAME "=" value ";" | "{" statement* "}";
    value = NAME | NUM | TEXT | "(" value ")";"#;

#[test]
fn the_token_at_the_cursor_is_being_typed() {
    for parser in FAMILIES.map(|algorithm| Parser::with(STATEMENTS, algorithm)) {
        for input in ["|", "|let", "l|et", "let|", "le| x", "let a = 1;|", "/**/|", "# a\n|"] {
            parser.offers(input, "let { $");
        }
        for value in ["|", " 1.5|", " é|;", " \"a |b\";", " \"a |", " /* ; */ |", " ?|"] {
            parser.offers(&format!("let a ={value}"), "( NAME NUM TEXT");
        }
        parser.offers("let a = \"b\"|", ";");
        parser.offers("let a = ((1)|", ")");
        for comment in ["# |", "let # a|\nb", "let /* a | */", "let /* a| */"] {
            parser.offers(comment, "");
        }
        let inside_character = parser.completions("let a = é", 9);
        assert_eq!(inside_character, parser.completions("let a = ", usize::MAX));
    }
    Parser::new(r#"%skip /[^+-]+/; pub pair = "+" "-";"#).offers("+ a |", "-");
}

#[test]
fn earlier_errors_are_passed_by_every_way_of_recovery() {
    let with_error = STATEMENTS.replace(r#""}";"#, r#""}" | error ";";"#);
    let with_panic = format!("{STATEMENTS} %recovery panic;");
    for grammar in [STATEMENTS, &with_error, &with_panic] {
        for parser in FAMILIES.map(|algorithm| Parser::with(grammar, algorithm)) {
            parser.offers("let = = 1; let a |", "=");
            parser.offers("{ let a = 1 1; |", "let { }");
            parser.offers("let a = ? 1; let b = (2 | let", ")");
            parser.offers(&format!("{}let |", "let a 1; let b = 2; ".repeat(300)), "NAME");
        }
    }
    Parser::new(STATEMENTS).offers("{ let a = = (1 |", ")");
    Parser::new(&with_error).offers("let 1 2 |", ";");
}

#[test]
fn the_cursor_has_the_indentation_of_its_column() {
    for parser in FAMILIES.map(|algorithm| Parser::with(INDENTED, algorithm)) {
        parser.offers("if a:|", "NEWLINE");
        parser.offers("if a:\n|", "INDENT");
        parser.offers("if a:\n  |\nb", "( [ if NAME");
        parser.offers("if a:\n  b\n  i|", "( [ if DEDENT NAME");
        parser.offers("if a:\n  b\n|", "( [ if $ NAME");
        parser.offers("if a:\n  b (\n|", "( ) [ NAME");
        parser.offers("if :\n  b\nif c |", ":");
    }
}

#[test]
fn what_follows_an_implied_token_is_offered_too() {
    let grammar = r#"
        %token NAME = /[a-z]+/; %skip /\s+/;
        %implied END for: ";" closers: "}" after: "return";
        pub file = "{" statement* "}";
        statement = NAME ("in" NAME)? end | "return" NAME? end;
        %hidden end = ";" | END;"#;
    for parser in FAMILIES.map(|algorithm| Parser::with(grammar, algorithm)) {
        parser.offers("{ a |", "; in } END");
        for input in ["{ a\n|", "{ a\ni|", "{ a\nin|"] {
            parser.offers(input, "; in return } END NAME");
        }
        parser.offers("{ return\n|", "return } NAME");
    }
}

#[test]
fn every_reading_of_a_fork_has_its_say() {
    let grammar = r#"%token NAME = /[a-z]+/; %skip / +/; %soft "cast" = NAME %fork;
        pub file = (e ";")*; e = "cast" "(" NAME ")" NAME | NAME "(" NAME ")" "!"?;"#;
    let parser = Parser::new(grammar);
    parser.offers("cast (a) |", "! ; NAME");
    parser.offers("f (a; cast (a) b|", "! ; NAME");
}

#[test]
fn any_offset_of_any_input_is_answered() {
    let (mut rng, mut answers) = (Rng::with_seed(4), 0);
    let with_error = INDENTED.replace("-> if;", "-> if | error NEWLINE;");
    for grammar in [INDENTED, &with_error, &format!("{INDENTED} %recovery panic;")] {
        for parser in FAMILIES.map(|algorithm| Parser::with(grammar, algorithm)) {
            for _ in 0..150 {
                let mut input = random_program(&mut rng).replace('#', "");
                let piece = rng.choice(["(", ":", "\n ", "if ", "?", "]"]).unwrap();
                input.insert_str(rng.usize(..=input.len()), piece);
                answers += usize::from(
                    !parser.completions(&input, rng.usize(..input.len() + 2)).is_empty(),
                );
            }
        }
    }
    assert_eq!(answers, 900);
}
