//! Contextual tokens: against a lexer that asks Earley's algorithm, and in the classic cases.

use fastrand::Rng;
use regex::Regex;

use super::{FAMILIES, METHODS, Parser, outline, random_grammar, refusal};
use crate::grammar::{Grammar, TerminalId};
use crate::pack::Purpose;
use crate::testing::rounds;
use crate::workbench::methods::Earley;

/// Each with a pattern for its text, and the characters that must not follow.
const MATCHERS: [(&str, &str, &str); 12] = [
    ("\"a\"", "a", ""),
    ("\"b\"", "b", ""),
    ("\"aa\"", "aa", ""),
    ("\"ab\"", "ab", ""),
    ("/a+/", "a+", ""),
    ("/[ab]+/", "[ab]+", ""),
    ("/a+b/", "a+b", ""),
    ("/ba*/", "ba*", ""),
    ("/[ab]/", "[ab]", ""),
    ("/b[a ]*b/", "b[a ]*b", ""),
    ("/a+(?!b)/", "a+", "b"),
    ("/b(?![a ])/", "b", "a "),
];

pub struct Rule {
    name: String,
    text: Regex,
    not_before: &'static str,
    is_contextual: bool,
}

/// Gives the tokens `"a"` to `"d"` of a grammar overlapping matchers. They come literals first.
pub fn with_overlaps(rng: &mut Rng, grammar: &str) -> (String, Vec<Rule>) {
    let mut picks: Vec<_> = rng.choose_multiple(0..MATCHERS.len(), 4);
    picks.sort();
    let mut letters = ['a', 'b', 'c', 'd'];
    rng.shuffle(&mut letters);
    let (mut text, mut declarations, mut rules) = (grammar.to_owned(), String::new(), Vec::new());
    for (letter, pick) in letters.into_iter().zip(picks) {
        let ((matcher, pattern, not_before), name) =
            (MATCHERS[pick], letter.to_uppercase().to_string());
        text = text.replace(&format!("\"{letter}\""), &name);
        declarations += &format!("%token {name} = {matcher};\n");
        let is_contextual = rng.usize(..4) > 0;
        if is_contextual {
            declarations += &format!("%contextual {name};\n");
        }
        let text = Regex::new(&format!("^(?:{pattern})$")).unwrap();
        rules.push(Rule { name, text, not_before, is_contextual });
    }
    (declarations + &text, rules)
}

/// The token at the start of `rest` and its length, by trying every length with every rule.
pub fn next_token(
    grammar: &Grammar,
    rules: &[Rule],
    rest: &str,
    can_take: impl Fn(TerminalId) -> bool,
) -> Option<(TerminalId, usize)> {
    if rest.is_empty() {
        return Some((TerminalId::END, 0));
    }
    (1..=rest.len()).rev().find_map(|length| {
        let (text, after) = rest.split_at(length);
        let matching = rules.iter().filter(|rule| {
            rule.text.is_match(text) && !after.starts_with(|it| rule.not_before.contains(it))
        });
        let mut ids = matching.map(|rule| {
            (rule, grammar.terminals().find(|&id| grammar[id].name == rule.name).unwrap())
        });
        ids.find(|&(rule, id)| !rule.is_contextual || can_take(id)).map(|(_, id)| (id, length))
    })
}

/// The tokens of a correct input, or the offset of the error.
fn oracle(grammar: &Grammar, rules: &[Rule], input: &str) -> Result<Vec<(String, String)>, usize> {
    let earley = Earley::new(grammar, grammar.starts()[0]);
    let (mut ids, mut tokens, mut rest) = (Vec::new(), Vec::new(), input);
    loop {
        rest = rest.trim_start();
        let expected = earley.parse(&[&ids[..], &[TerminalId::END]].concat()).unwrap_err().expected;
        let next = next_token(grammar, rules, rest, |id| expected.contains(&id));
        let (id, length) =
            next.filter(|(id, _)| expected.contains(id)).ok_or(input.len() - rest.len())?;
        if id == TerminalId::END {
            return Ok(tokens);
        }
        ids.push(id);
        tokens.push((grammar[id].name.clone(), rest[..length].to_owned()));
        rest = &rest[length..];
    }
}

pub fn random_input(rng: &mut Rng) -> String {
    (0..rng.usize(..8)).map(|_| ['a', 'a', 'b', 'b', ' '][rng.usize(..5)]).collect()
}

#[test]
fn every_method_reads_the_tokens_that_earley_can_take() {
    let (mut accepted, mut parsers) = (0, [0; METHODS.len()]);
    for seed in 0..rounds(600) {
        let rng = &mut Rng::with_seed(seed);
        let rules = random_grammar(rng, false);
        let (text, rules) = with_overlaps(rng, &rules);
        let inputs: Vec<_> = (0..30).map(|_| random_input(rng)).collect();
        let mut answers = None;
        for (method, algorithm) in METHODS.into_iter().enumerate() {
            let Some(parser) = Parser::if_suited(&text, algorithm, Purpose::Generated) else {
                continue;
            };
            parsers[method] += 1;
            let answers: &Vec<_> = answers.get_or_insert_with(|| {
                inputs.iter().map(|it| oracle(&parser.grammar, &rules, it)).collect()
            });
            for (input, answer) in inputs.iter().zip(answers) {
                let ours = parser.parse(input).map_err(|error| error.span().start).map(|tree| {
                    let tokens = tree.walk().filter(|node| node.is_leaf() && !node.is_trivia());
                    tokens.map(|token| (token.kind().to_owned(), token.text().to_owned())).collect()
                });
                assert_eq!(&ours, answer, "{algorithm} on {input:?} of\n{text}");
                let first_error = parser.recover(input).1.first().map(|error| error.span().start);
                assert_eq!(
                    first_error,
                    answer.clone().err(),
                    "{algorithm} on {input:?} of\n{text}"
                );
                accepted += usize::from(answer.as_ref().is_ok_and(|tokens| tokens.len() > 1));
            }
        }
    }
    assert!(accepted > 400 && parsers.iter().all(|&count| count > 50), "{accepted} {parsers:?}");
}

const DIVISIONS: &str = r#"
    %token NAME = /[a-z]+/ "a name";
    %token REGEX = /\/([^\/\[\n]|\[[^\]\n]*\])+\// "a regular expression";
    %contextual REGEX; %skip / +/;
    pub e = atom ("/" atom)*;
    %hidden atom = NAME | REGEX | "[" | "]";"#;

#[test]
fn a_slash_is_what_can_stand_there() {
    for algorithm in FAMILIES {
        let parser = Parser::with(DIVISIONS, algorithm);
        assert_eq!(parser.texts("a / b / /c/ / d"), ["a", "/", "b", "/", "/c/", "/", "d"]);
    }
}

/// Quadratic time would make these run for hours.
#[test]
fn scans_for_tokens_that_cannot_stand_take_linear_time() {
    let parser = Parser::new(DIVISIONS);
    assert_eq!(parser.texts(&("a / ".repeat(250_000) + "a")).len(), 500_001);
    assert_eq!(parser.texts(&("[ / ".repeat(250_000) + "] / a")).len(), 500_003);
    // Two tokens share the long scan, so neither can be ruled out at its start.
    let parser = Parser::new(
        r#"%token X = /a+x/; %token Y = /a+y/; %contextual X Y; pub s = "a"* "x" | "," X Y;"#,
    );
    assert_eq!(parser.texts(&("a".repeat(200_000) + "x")).len(), 200_001);
}

#[test]
fn a_token_that_fits_nowhere_is_named_as_it_would_be_without_context() {
    let text = r#"%token KEY = /[a-z0-9]+/ "a key"; %token INT = /[0-9]+/ "an integer";
        %contextual; %skip / /; pub pair = KEY "=" INT;"#;
    for algorithm in FAMILIES {
        let parser = Parser::with(text, algorithm);
        assert_eq!(parser.kinds("1 = 1"), "KEY = INT");
        assert_eq!(
            parser.error("a = b").to_string(),
            "1:5: unexpected `b` (read as a key), expected an integer"
        );
        assert_eq!(parser.error("a = 1 1").found().unwrap().name(), "KEY");
    }
}

#[test]
fn an_error_says_what_text_that_two_patterns_match_was_read_as() {
    let text = r#"%token KEY = /[a-z0-9]+/ "a key"; %token INT = /[+-]?[0-9]+/ "an integer"; %token TEXT = /'.*'/;
        %skip / /; pub pair = KEY "=" (INT | "[" TEXT "]");"#;
    let parser = Parser::new(text);
    assert_eq!(
        parser.error("a = 1").to_string(),
        "1:5: unexpected `1` (read as a key), expected an integer or `[`"
    );
    assert_eq!(
        parser.error("a = ''").to_string(),
        "1:5: unexpected `''`, expected an integer or `[`"
    );
    assert_eq!(parser.error("a 1").to_string(), "1:3: unexpected `1`, expected `=`");
}

#[test]
fn recovery_reads_the_text_again_for_each_stack() {
    let text = r#"%token NAME = /[a-z]+/; %contextual ">>"; %skip / /;
        pub s = (type NAME "=" NAME ">>" NAME ";")*; %hidden type = NAME ("<" type ">")?;"#;
    for algorithm in FAMILIES {
        let parser = Parser::with(text, algorithm);
        let (tree, errors) = parser.recover("a<b c>> x = y >> z;");
        assert_eq!((outline(&tree).as_str(), errors.len()), ("s(a < b ‹<› c > > x = y >> z ;)", 1));
    }
}

#[test]
fn unmarked_keywords_stay_reserved() {
    let parser = Parser::new(
        r#"%token NAME = /[a-z]+/; %contextual NAME "of"; %skip / /; pub s = "for" NAME "of" NAME;"#,
    );
    assert_eq!(parser.kinds("for of of of"), "for NAME of NAME");
    assert_eq!(parser.error("for for of x").found().unwrap().name(), "\"for\"");
}

#[test]
fn one_text_can_be_two_contextual_tokens() {
    let tokens = r#"%token OPEN = "<"; %token LESS = "<"; %contextual OPEN;"#;
    assert_eq!(
        Parser::new(&format!(r#"{tokens} pub s = OPEN "x" LESS;"#)).kinds("<x<"),
        "OPEN x LESS"
    );
    assert!(
        refusal(&format!(r#"{tokens} pub s = OPEN "<" LESS;"#)).contains("the text of two tokens")
    );
}

#[test]
fn a_contextual_opening_competes_only_where_it_can_stand() {
    let text = r#"%token LONG = "[[" ... "]]"; %token REST = /\[[^\n]*/; %contextual; %skip /\s/;
        pub s = "1" (LONG | REST) "." | "2" REST;"#;
    let parser = Parser::new(text);
    assert_eq!(parser.texts("1 [[a]] ."), ["1", "[[a]]", "."]);
    assert_eq!(parser.texts("1 [a\n."), ["1", "[a", "."]);
    assert_eq!(parser.texts("2 [[a ."), ["2", "[[a ."]);
    let parser = Parser::new(&text.replace("(LONG | REST)", "LONG+"));
    assert_eq!(parser.texts(&format!("1{}.", "[[a]]".repeat(200_000))).len(), 200_002);
}

#[test]
fn comments_inside_a_token_that_is_tried_leave_no_trace() {
    let text = format!("{DIVISIONS} %skip NOTE = /#[a-z]*#/;");
    let parser = Parser::new(&text);
    let (tree, errors) = parser.recover("#a# /b #c# d/ e #f#");
    let notes: Vec<_> =
        tree.walk().filter(|node| node.kind() == "NOTE").map(|node| node.text()).collect();
    assert_eq!((notes, errors.len()), (vec!["#a#", "#f#"], 1));
}
