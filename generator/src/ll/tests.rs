use fastrand::Rng;

use super::{ConflictKind, Obstacle, Step, Table, build, textbook_table};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Algorithm, Grammar, ProductionId, Symbol, TerminalId};
use crate::testing::{all_inputs, listing, random_grammar, random_grammar_with_precedence};
use crate::{lr, read};

fn try_grammar(text: &str) -> Option<Grammar> {
    let source = Source::new("test.g", text);
    Some(read::read(&source, read::Options::default(), &mut Diagnostics::default())?.grammar)
}

fn grammar(text: &str) -> Grammar {
    try_grammar(text).unwrap_or_else(|| panic!("unreadable: {text}"))
}

/// The reductions of an accepted input.
fn parse(table: &Table, input: &[TerminalId]) -> Option<Vec<ProductionId>> {
    let (mut stack, mut reductions, mut rest) =
        (vec![Step::Call(table.starts[0])], Vec::new(), input);
    while let Some(step) = stack.pop() {
        match step {
            Step::Match(token) => rest = rest.strip_prefix(&[token])?,
            Step::Reduce(production) => reductions.push(production),
            Step::Call(rule) => {
                let rule = &table.rules[rule.index()];
                let chosen = rule.predict(rest.first().copied().unwrap_or(TerminalId::END))?;
                stack.extend(rule.alternatives[chosen].iter().rev());
            }
        }
    }
    rest.is_empty().then_some(reductions)
}

fn parse_lr(
    grammar: &Grammar,
    table: &lr::Table,
    mut rest: &[TerminalId],
) -> Option<Vec<ProductionId>> {
    let (mut stack, mut reductions) = (vec![table.start(0)], Vec::new());
    loop {
        match table.action(*stack.last()?, rest.first().copied().unwrap_or(TerminalId::END))? {
            lr::Action::Shift(state) => {
                stack.push(state);
                rest = &rest[1..];
            }
            lr::Action::Reduce(production) => {
                stack.truncate(stack.len() - grammar[production].rhs.len());
                stack.push(table.goto(*stack.last()?, grammar[production].lhs)?);
                reductions.push(production);
            }
            lr::Action::Accept => return Some(reductions),
            lr::Action::Error => return None,
        }
    }
}

/// A sentence of the grammar as written, or `None` if it grows long.
fn random_sentence(grammar: &Grammar, rng: &mut Rng) -> Option<Vec<TerminalId>> {
    let (mut sentence, mut pending) = (Vec::new(), vec![Symbol::Nonterminal(grammar.starts()[0])]);
    for _ in 0..40 {
        match pending.pop() {
            None => return Some(sentence),
            Some(Symbol::Terminal(token)) => sentence.push(token),
            Some(Symbol::Nonterminal(rule)) => {
                pending.extend(grammar[*rng.choice(grammar.alternatives(rule))?].rhs.iter().rev());
            }
        }
    }
    None
}

/// Compares a table that has no conflicts with that of canonical LR(1), and tells if there was one.
fn compare_with_lr(grammar: &Grammar, description: &str, rng: &mut Rng) -> bool {
    let Some(table) = build(grammar).ok().filter(|table| table.conflicts.is_empty()) else {
        return false;
    };
    let canonical = lr::build(grammar, Algorithm::Lr1, &mut |_| {}).unwrap();
    let sentences = (0..60).filter_map(|_| random_sentence(grammar, rng));
    for input in sentences.chain(all_inputs(grammar, 3)) {
        let expected = parse_lr(grammar, &canonical, &input);
        assert_eq!(parse(&table, &input), expected, "{input:?}\n{description}");
    }
    true
}

fn assert_as_lr(text: &str) {
    assert!(compare_with_lr(&grammar(text), text, &mut Rng::with_seed(1)), "conflicts in {text}");
}

#[cfg(feature = "cli")]
#[test]
fn a_table_without_conflicts_finds_the_one_tree_that_earley_finds() {
    let (mut rng, mut rewritten) = (Rng::with_seed(1), 0);
    for _ in 0..1200 {
        let grammar = random_grammar(&mut rng);
        let Some(table) = build(&grammar).ok().filter(|it| it.conflicts.is_empty()) else {
            continue;
        };
        let earley = crate::workbench::methods::Earley::new(&grammar, grammar.starts()[0]);
        let sentences = (0..10).filter_map(|_| random_sentence(&grammar, &mut rng));
        for input in sentences.chain(all_inputs(&grammar, 3)) {
            let trees = earley.parse(&input).map_or(Vec::new(), |parses| parses.trees);
            let expected: Vec<_> = trees.into_iter().map(|tree| tree.reductions).collect();
            assert_eq!(Vec::from_iter(parse(&table, &input)), expected, "{}", listing(&grammar));
        }
        rewritten += usize::from(!is_ll1_as_written(&grammar));
    }
    assert!(rewritten > 100, "{rewritten}");
}

fn is_ll1_as_written(grammar: &Grammar) -> bool {
    textbook_table(grammar).iter().flat_map(|row| row.values()).all(|cell| cell.len() == 1)
}

#[test]
fn rewriting_adds_no_conflict_and_shortest_completions_are_sentences() {
    let (mut rng, mut plain) = (Rng::with_seed(2), 0);
    for _ in 0..1500 {
        let grammar = random_grammar(&mut rng);
        let table = build(&grammar);
        if is_ll1_as_written(&grammar) {
            plain += 1;
            assert_eq!(table.as_ref().unwrap().conflicts, [], "{}", listing(&grammar));
        }
        let shortest = crate::analysis::Shortest::new(&grammar).length(grammar.starts()[0]);
        let (Ok(table), Some(shortest)) = (table, shortest) else { continue };
        let (mut pending, mut length) = (vec![Step::Call(table.starts[0])], 0);
        while let Some(step) = pending.pop() {
            length += usize::from(matches!(step, Step::Match(_)));
            if let Step::Call(rule) = step {
                let rule = &table.rules[rule.index()];
                pending.extend(&rule.alternatives[rule.shortest]);
            }
        }
        assert_eq!(length, shortest, "{}", listing(&grammar));
    }
    assert!(plain > 200, "{plain}");
}

#[test]
fn precedence_decides_as_under_lr() {
    let (mut rng, mut decided) = (Rng::with_seed(3), 0);
    for _ in 0..3000 {
        let grammar = random_grammar_with_precedence(&mut rng);
        if build(&grammar).is_ok_and(|table| !table.decided_by_precedence.is_empty()) {
            decided += usize::from(compare_with_lr(&grammar, &format!("{grammar:?}"), &mut rng));
        }
    }
    assert!(decided > 30, "{decided}");
}

#[test]
fn operators_of_any_order_group_as_under_lr() {
    let forms = [
        "e + e",
        "e - e",
        "e * e",
        "- e %prec N",
        "~ e",
        "e !",
        "e ? e : e",
        "e [ e ]",
        "if e do e",
        "if e do e else e",
    ];
    let mut rng = Rng::with_seed(4);
    for _ in 0..150 {
        let mut names = ["+", "-", "*", "N", "~", "!", "?", ":", "[", "do", "else"];
        rng.shuffle(&mut names);
        let mut text = String::new();
        for level in names.chunks(rng.usize(1..4)) {
            let keyword = ["%left", "%right", "%nonassoc"][rng.usize(..3)];
            text += &format!("{keyword} {}\n", level.join(" "));
        }
        let chosen = rng.choose_multiple(forms, 4).join(" | ");
        assert_as_lr(&format!("{text}e -> {chosen} | ( e ) | n | m | k"));
    }
}

#[test]
fn a_token_is_refused_only_where_it_can_follow() {
    assert_as_lr("%left a b\nS -> x A b | y A\nA -> a | a b");
    assert_as_lr("%left +\nE -> B | n\nB -> E + E");
}

#[test]
fn prefixes_hidden_by_ebnf_are_factored() {
    for body in [
        r#""x"+ "y" | "x" "z""#,
        r#"list1<"x", ","> ";" | "x" "z""#,
        r#""(" list<"x", ","> ")" | "(" "x" ":" ")""#,
        r#""[" ("x" ("," "x")* ","?)? "]""#,
        r#""[" list_trailing<s, ","> "]" | "x""#,
        r#"("x" ",")* "x""#,
        r#"("x" ",")* "x"? ";""#,
        r#""x" ("." "x")* ("." "*")?"#,
        r#""x"* "y" | "x"* "z""#,
    ] {
        assert_as_lr(&format!("pub s = {body};"));
    }
}

#[test]
fn random_ebnf_parses_as_under_lr() {
    fn sequence(rng: &mut Rng, depth: usize) -> String {
        let items = (0..rng.usize(1..=3)).map(|_| {
            let atom = match rng.usize(..9) {
                0 if depth < 2 => format!("({})", sequence(rng, depth + 1)),
                1 => "t".to_owned(),
                _ => format!("\"{}\"", rng.char('a'..='d')),
            };
            atom + ["", "", "", "?", "*", "+"][rng.usize(..6)]
        });
        items.collect::<Vec<_>>().join(" ")
    }
    let (mut rng, mut compared) = (Rng::with_seed(5), 0);
    for _ in 0..500 {
        let [a, b, c] = [(); 3].map(|()| sequence(&mut rng, 0) + ["", " %longest"][rng.usize(..2)]);
        let text = format!("pub s = {a} | {b}; t = \"d\" | \"c\" {c};");
        let Some(grammar) = try_grammar(&text) else { continue };
        compared += usize::from(compare_with_lr(&grammar, &text, &mut rng));
    }
    assert!(compared > 80, "{compared}");
}

#[test]
fn the_longer_match_wins_where_it_is_asked_for() {
    assert_as_lr("S -> i S %longest | i S e S | x");
    assert_as_lr("S -> i S T | x\nT -> e S %longest | ε");
    assert_as_lr("S -> i S T | x\nT -> e S | ε %longest");
    assert_as_lr(r#"pub s = word*; word = "x"+ %longest | "y";"#);
    assert_as_lr(r#"pub s = "x"? "x"? %longest;"#);
}

#[test]
fn a_conflict_is_traced_to_the_written_productions_and_reads_by_default() {
    let grammar = grammar("S -> i S | i S e S | x");
    let table = build(&grammar).unwrap();
    let [conflict] = &table.conflicts[..] else { panic!("{:?}", table.conflicts) };
    let places =
        [&conflict.taken, &conflict.rejected].map(|it| (it[0].production.index(), it[0].dot));
    assert_eq!((conflict.kind, places), (ConflictKind::FirstFollow, [(1, 2), (0, 2)]));
    let [i, e, x] = [1, 2, 3].map(TerminalId::new);
    assert_eq!(parse(&table, &[i, i, x, e, x]).unwrap(), [2, 2, 1, 0].map(ProductionId::new));
}

#[test]
fn what_cannot_be_rewritten_is_named() {
    let obstacle = |text: &str| build(&grammar(text)).unwrap_err().remove(0);
    let item =
        |production, dot| crate::grammar::Item { production: ProductionId::new(production), dot };
    let hidden = obstacle("S -> O T x | y\nT -> S z\nO -> o | ε");
    assert_eq!(hidden, Obstacle::HiddenLeftRecursion(vec![item(0, 1), item(2, 0)]));
    assert_eq!(obstacle("S -> S O | y\nO -> o | ε"), Obstacle::Cycle(vec![item(0, 0)]));
}

#[test]
fn the_textbook_grammars_are_accepted_as_their_facts_say() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/textbook");
    let load =
        |name: &str| grammar(&std::fs::read_to_string(format!("{folder}/{name}.g")).unwrap());
    let rewritable =
        "abbcde assignment cad expr expr-right indirect-left indirect-left-empty prefixes sums";
    for name in rewritable.split(' ').chain(["abba", "abbab", "addop", "expr-ll", "parens"]) {
        assert!(compare_with_lr(&load(name), name, &mut Rng::with_seed(6)), "{name}");
    }
    for name in ["caviar", "dangling-else", "dangling-else-factored", "ll2", "nullable"] {
        assert_ne!(build(&load(name)).unwrap().conflicts, [], "{name}");
    }
}
