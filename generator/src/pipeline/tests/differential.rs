//! All methods against each other and against Earley's algorithm, on random grammars.

use std::collections::BTreeSet;

use fastrand::Rng;
use tablewright_runtime::{ParseError, Repair};

use super::{FAMILIES, METHODS, Parser, random_grammar};
use crate::grammar::{Grammar, TerminalId};
use crate::pack::Purpose;
use crate::testing::all_inputs;
use crate::workbench::methods::Earley;

/// Each token takes two bytes.
fn spell(grammar: &Grammar, input: &[TerminalId]) -> String {
    input.iter().map(|&id| format!("{} ", grammar[id].literal().unwrap_or("?"))).collect()
}

fn expected(error: &ParseError) -> BTreeSet<&str> {
    error.expected().iter().map(|token| token.name()).collect()
}

#[test]
fn every_method_gives_the_trees_and_the_expected_tokens_of_earley() {
    let mut accepted_by = [0; METHODS.len()];
    for seed in 0..250 {
        let text = random_grammar(&mut Rng::with_seed(seed), false);
        let mut reference: Option<Vec<Option<String>>> = None;
        for (method, algorithm) in METHODS.into_iter().enumerate() {
            let Some(parser) = Parser::if_suited(&text, algorithm, Purpose::Inspection) else {
                continue;
            };
            let generated = Parser::build(&text, Some(algorithm), Purpose::Generated).unwrap();
            accepted_by[method] += 1;
            let check = |input: Vec<TerminalId>| {
                let context =
                    format!("{algorithm} on {:?} of\n{text}", spell(&parser.grammar, &input));
                let tree = check_against_earley(&parser, &input, &context);
                assert_eq!(check_against_earley(&generated, &input, &context), tree, "{context}");
                tree
            };
            let trees: Vec<_> = all_inputs(&parser.grammar, 3).into_iter().map(check).collect();
            assert_eq!(
                reference.get_or_insert_with(|| trees.clone()),
                &trees,
                "{algorithm}\n{text}"
            );
        }
    }
    assert!(accepted_by.iter().all(|&count| count > 40), "{accepted_by:?}");
}

/// Gives the printed tree of an accepted input.
fn check_against_earley(parser: &Parser, input: &[TerminalId], context: &str) -> Option<String> {
    let (grammar, text) = (&parser.grammar, spell(&parser.grammar, input));
    match (Earley::new(grammar, grammar.starts()[0]).parse(input), parser.parse(&text)) {
        (Ok(_), Ok(tree)) => Some(format!("{tree:#}")),
        (Err(rejection), Err(error)) => {
            let names = rejection.expected.iter().map(|&id| grammar[id].name.as_str()).collect();
            assert_eq!(
                (error.span().start / 2, expected(&error)),
                (rejection.position, names),
                "{context}"
            );
            None
        }
        (oracle, ours) => panic!("{oracle:?} but {ours:?}: {context}"),
    }
}

#[test]
fn the_expected_tokens_are_those_that_can_be_tried_under_precedence_too() {
    let text = r#"
        %skip / +/; %nonassoc "<"; %left "+"; %right "^"; %precedence NEG;
        pub e = e "<" e | e "+" e | e "^" e | "-" e %prec NEG | "(" e ")" | "x";"#;
    for algorithm in METHODS {
        let parser = Parser::with(text, algorithm);
        let grammar = &parser.grammar;
        let mut prefix = Vec::new();
        let mut rng = Rng::with_seed(1);
        for _ in 0..150 {
            let text = spell(grammar, &prefix);
            let continues = |&id: &TerminalId| match id {
                TerminalId::END => parser.parse(&text).is_ok(),
                _ => parser
                    .parse(&(text.clone() + &spell(grammar, &[id])))
                    .map_or_else(|e| e.is_incomplete(), |_| true),
            };
            let mut viable: Vec<_> = grammar.terminals().filter(continues).collect();
            let names = viable.iter().map(|&id| grammar[id].name.as_str()).collect();
            assert_eq!(
                expected(&parser.error(&format!("{text}?"))),
                names,
                "{algorithm} after {text}"
            );
            viable.retain(|&id| id != TerminalId::END);
            prefix.push(viable[rng.usize(..viable.len())]);
        }
    }
}

#[test]
fn recovery_is_lossless_and_its_repairs_make_the_input_correct() {
    let mut repaired = 0;
    for seed in 0..700 {
        let mut rng = Rng::with_seed(seed);
        let directive = ["", "", "%recovery panic;"][seed as usize % 3];
        let text = random_grammar(&mut rng, seed % 2 == 0) + directive;
        for algorithm in FAMILIES {
            let Some(parser) = Parser::if_suited(&text, algorithm, Purpose::Generated) else {
                continue;
            };
            for _ in 0..12 {
                let input: String =
                    (0..rng.usize(..9)).flat_map(|_| [rng.char('a'..='e'), ' ']).collect();
                let context = format!("{algorithm} on {input:?} of\n{text}");
                let (_, errors) = parser.recover(&input);
                let first = parser.parse(&input).err().map(|error| error.span());
                assert_eq!(errors.first().map(ParseError::span), first, "{context}");
                if !errors.is_empty() && errors.iter().all(|error| !error.repair().is_empty()) {
                    let mended = mend(&input, &errors);
                    assert!(parser.parse(&mended).is_ok(), "{mended:?} {errors:?}: {context}");
                    repaired += 1;
                }
            }
        }
    }
    assert!(repaired > 1000, "{repaired}");
}

fn mend(input: &str, errors: &[ParseError]) -> String {
    let mut mended = input.to_owned();
    for step in errors.iter().flat_map(ParseError::repair).rev() {
        match step {
            Repair::Insert(token, at) => {
                mended.insert_str(at.start, token.name().trim_matches('"'))
            }
            Repair::Delete(_, span) => mended.replace_range(span.range(), ""),
            _ => unreachable!("there are two kinds of step"),
        }
    }
    mended
}
