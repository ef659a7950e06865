//! Random EBNF must lower to the language that the `regex` crate gives it, with values that fit.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::mutation::assert_sound;
use super::{read_well, run};
use crate::diagnostic::Source;
use crate::grammar::{Grammar, ProductionId, Symbol, Type};

const LONGEST: usize = 4;

/// An item as a grammar and as a regular expression.
fn random_item(rng: &mut Rng, depth: usize) -> (String, String) {
    let binder = if rng.usize(..4) == 0 { format!("v{}:", rng.u32(..)) } else { String::new() };
    if depth == 0 {
        let letter = rng.char('a'..='c');
        return (format!("{binder}\"{letter}\""), letter.to_string());
    }
    let mut part = || {
        let depth = rng.usize(..depth);
        random_item(rng, depth)
    };
    let ((x, rx), (y, ry)) = (part(), part());
    let (grammar, regex) = match rng.usize(..9) {
        0 => (format!("({x})?"), format!("({rx})?")),
        1 => (format!("({x})*"), format!("({rx})*")),
        2 => (format!("({x} {y})+"), format!("({rx}{ry})+")),
        3 => (format!("({x} | {y})"), format!("({rx}|{ry})")),
        4 => (format!("list<{x}, \"c\">"), format!("({rx}(c{rx})*)?")),
        5 => (format!("list1<{x}, ({y})>"), format!("({rx}({ry}{rx})*)")),
        6 => (format!("list_trailing<{x}, \"c\">"), format!("({rx}(c{rx})*c?)?")),
        7 => (format!("twice<({x})>"), format!("({rx}{rx})")),
        _ => (format!("({x} {y})"), format!("({rx}{ry})")),
    };
    (binder + &grammar, regex)
}

/// The short sentences of the first rule, as a least fixed point.
fn sentences(grammar: &Grammar) -> BTreeSet<String> {
    let mut sets = vec![BTreeSet::new(); grammar.nonterminal_count()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for id in grammar.productions() {
            let mut prefixes = BTreeSet::from([String::new()]);
            for symbol in &grammar[id].rhs {
                let tails: Vec<_> = match *symbol {
                    Symbol::Terminal(id) => grammar[id].literal().into_iter().collect(),
                    Symbol::Nonterminal(id) => {
                        sets[id.index()].iter().map(String::as_str).collect()
                    }
                };
                let longer = prefixes.iter().flat_map(|prefix| {
                    let fitting = tails.iter().filter(|tail| prefix.len() + tail.len() <= LONGEST);
                    fitting.map(move |tail| prefix.clone() + tail)
                });
                prefixes = longer.collect();
            }
            for sentence in prefixes {
                has_grown |= sets[grammar[id].lhs.index()].insert(sentence);
            }
        }
    }
    sets.swap_remove(0)
}

#[test]
fn random_expressions_keep_their_language() {
    let everything = sentences(&read_well(r#"pub s = ("a" | "b" | "c")*;"#).grammar);
    assert_eq!(everything.len(), 1 + 3 + 9 + 27 + 81);
    let mut typed_count = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let (items, regex): (Vec<_>, String) = (0..2).map(|_| random_item(rng, 3)).unzip();
        let regex = regex::Regex::new(&format!("^{regex}$")).unwrap();
        let expected: BTreeSet<_> =
            everything.iter().filter(|s| regex.is_match(s)).cloned().collect();
        let tree = format!("pub s = {}; twice<X> = X X;", items.join(" "));
        assert_eq!(sentences(&read_well(&tree).grammar), expected, "{tree}");
        let typed = tree.replacen(';', " {};", 1);
        // Random groups often disagree on their type.
        if let (Some(specification), _) = run(&Source::new("test.g", &typed)) {
            assert_sound(&specification, &typed);
            assert_eq!(sentences(&specification.grammar), expected, "{typed}");
            typed_count += 1;
        }
    }
    assert!(typed_count > 50, "{typed_count}");
}

#[test]
fn the_last_of_many_optional_parts_become_helpers() {
    let parts: String = (0..12).map(|index| format!("(\"k{index}\" v{index}:\"x\")? ")).collect();
    let text = format!("pub s = {parts} w:\"y\"? (a:\"a\" b:\"b\")? {{}};");
    let specification = read_well(&text);
    assert_sound(&specification, &text);
    let grammar = &specification.grammar;
    // The last group has two bindings, which no helper can carry.
    assert_eq!(grammar.alternatives(grammar.starts()[0]).len(), 2 * 256);
    assert_eq!(grammar.nonterminal_count(), 1 + 5);
    let bindings = &specification.actions.unwrap().blocks[0].bindings;
    assert_eq!(bindings.len(), 15);
    assert!(bindings.iter().all(|binding| binding.ty == Type::Option(Box::new(Type::Text))));
}

#[test]
fn symbols_point_into_the_users_text() {
    let text = r#"pub s = xs:list<pair<"a">, ","> ("b" | "c")?; pair<K> = K ":";"#;
    let grammar = read_well(text).grammar;
    let places = |id: ProductionId| {
        grammar[id].origin.symbols.iter().map(|span| &text[span.range()]).collect()
    };
    let places: Vec<Vec<_>> = grammar.productions().map(places).collect::<Vec<_>>();
    let list = r#"list<pair<"a">, ",">"#;
    assert_eq!(places[0], [list, r#""b""#]);
    assert_eq!(places[6], ["K", r#"":""#]);
    assert_eq!(places[8], [list, r#"",""#, r#"pair<"a">"#]);
}
