//! Forks: against Earley's algorithm and against stacks that share nothing, and at their limits.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;
use tablewright_runtime::ErrorKind;

use super::context::{Rule, next_token, random_input, with_overlaps};
use super::{Parser, generated, outline};
use crate::grammar::{Algorithm, Grammar, NonterminalId, Symbol, TerminalId};
use crate::lr::{self, Action, StateId};
use crate::pack::Purpose;
use crate::testing::{all_inputs, rounds};
use crate::workbench::methods::Earley;

/// Plain productions over few letters, so that most grammars are ambiguous. Each has a label, but
/// for some unit productions, which the tables then bypass.
fn ambiguous_grammar(rng: &mut Rng, letters: char, shortest: usize) -> String {
    let (rules, mut labels) = (rng.usize(1..=4), 0..);
    let mut text = "%skip / +/; pub s = r0;\n".to_owned();
    for rule in 0..rules {
        let alternative = |_| {
            let length = [0, 1, 1, 1, 2, 2, 2, 3][rng.usize(shortest..8)];
            let mut symbol = |_| match rng.bool() {
                true => format!("\"{}\" ", rng.char('a'..=letters)),
                false => format!("r{} ", rng.usize(..rules)),
            };
            let symbols: String = (0..length).map(&mut symbol).collect();
            let is_bare = length == 1 && symbols.starts_with('r') && rng.usize(..4) > 0;
            if is_bare { symbols } else { format!("{symbols}-> p{}", labels.next().unwrap()) }
        };
        let alternatives: Vec<_> = (0..3).map(alternative).collect();
        text += &format!("%hidden r{rule} = {};\n", alternatives.join(" | "));
    }
    text
}

/// Picks by the documented rule among the trees that Earley's algorithm finds.
struct Chooser<'a> {
    grammar: &'a Grammar,
    earleys: Vec<Earley<'a>>,
    known: HashMap<(NonterminalId, Vec<TerminalId>), bool>,
}

impl Chooser<'_> {
    fn derives(&mut self, symbol: Symbol, input: &[TerminalId]) -> bool {
        let Symbol::Nonterminal(rule) = symbol else {
            return matches!(*input, [only] if Symbol::Terminal(only) == symbol);
        };
        *self
            .known
            .entry((rule, input.to_vec()))
            .or_insert_with(|| self.earleys[rule.index()].parse(input).is_ok())
    }

    /// The lengths of the symbols, each as long as it can be.
    fn lengths(&mut self, symbols: &[Symbol], input: &[TerminalId]) -> Option<Vec<usize>> {
        let Some((&first, rest)) = symbols.split_first() else {
            return input.is_empty().then(Vec::new);
        };
        (0..=input.len()).rev().find_map(|length| {
            let others = self
                .derives(first, &input[..length])
                .then(|| self.lengths(rest, &input[length..]))??;
            Some([vec![length], others].concat())
        })
    }

    fn outline(&mut self, symbol: Symbol, mut input: &[TerminalId]) -> String {
        let grammar = self.grammar;
        let Symbol::Nonterminal(rule) = symbol else {
            return format!(" {}", grammar.name(symbol).trim_matches('"'));
        };
        let mut alternatives = grammar.alternatives(rule).iter().map(|&id| &grammar[id]);
        let (production, lengths) =
            alternatives.find_map(|it| Some((it, self.lengths(&it.rhs, input)?))).unwrap();
        let child = |(&symbol, length)| self.outline(symbol, input.split_off(..length).unwrap());
        let children: String = production.rhs.iter().zip(lengths).map(child).collect();
        match production.label.as_ref().map(|label| &label.text).or(grammar[rule].node.as_ref()) {
            Some(name) => format!(" {name}({})", children.trim_start()),
            None => children,
        }
    }
}

#[test]
fn glr_accepts_what_earley_does_and_picks_the_documented_tree() {
    let (mut grammars, mut ambiguous) = (0, 0);
    for seed in 0..rounds(800) {
        let text = ambiguous_grammar(&mut Rng::with_seed(seed), 'b', 0);
        let Ok(parser) = Parser::build(&text, Some(Algorithm::Glr), Purpose::Generated) else {
            continue;
        };
        let unbypassed = Parser::with(&text, Algorithm::Glr);
        let (grammar, start) = (&parser.grammar, parser.grammar.starts()[0]);
        let earleys = grammar.nonterminals().map(|rule| Earley::new(grammar, rule)).collect();
        let mut chooser = Chooser { grammar, earleys, known: HashMap::new() };
        grammars += 1;
        for input in all_inputs(grammar, 5) {
            let spelt: String = input.iter().map(|&id| grammar[id].literal().unwrap()).collect();
            let answer = match chooser.earleys[start.index()].parse(&input) {
                Ok(parses) => {
                    ambiguous += usize::from(parses.trees.len() > 1);
                    Ok(chooser.outline(Symbol::Nonterminal(start), &input).trim_start().to_owned())
                }
                Err(it) => Err((
                    it.position,
                    it.expected.iter().map(|&id| grammar[id].name.clone()).collect::<BTreeSet<_>>(),
                )),
            };
            for parser in [&parser, &unbypassed] {
                let ours = parser.parse(&spelt).map(|tree| outline(&tree));
                let ours = ours.map_err(|it| {
                    (it.span().start, it.expected().iter().map(|it| it.name().to_owned()).collect())
                });
                assert_eq!(ours, answer, "{spelt:?} of\n{text}");
            }
            // A wrong token at the end sends all the rest through the careful driver.
            if input.len() % 2 == 0 {
                let longer = format!("{spelt}?");
                let errors = parser.recover(&longer).1;
                assert_eq!(
                    errors[0].span().start,
                    answer.as_ref().map_or_else(|it| it.0, |_| spelt.len()),
                    "{spelt:?} of\n{text}"
                );
            }
        }
    }
    assert!(
        grammars > 120 && ambiguous > 1000,
        "{grammars} grammars, {ambiguous} ambiguous inputs"
    );
}

/// The stacks after `terminal`, by every way through the forks; an empty one has accepted.
fn feed(
    grammar: &Grammar,
    table: &lr::Table,
    stack: &[StateId],
    terminal: TerminalId,
) -> Vec<Vec<StateId>> {
    let act = |action| match action {
        Action::Shift(state) => vec![[stack, &[state]].concat()],
        Action::Reduce(id) => {
            let rest = &stack[..stack.len() - grammar[id].rhs.len()];
            let goto = table.goto(rest[rest.len() - 1], grammar[id].lhs).unwrap();
            feed(grammar, table, &[rest, &[goto]].concat(), terminal)
        }
        Action::Accept => vec![Vec::new()],
        Action::Error => Vec::new(),
    };
    table.competing_actions(stack[stack.len() - 1], terminal).into_iter().flat_map(act).collect()
}

fn any_reading_accepts(grammar: &Grammar, table: &lr::Table, rules: &[Rule], input: &str) -> bool {
    let (mut pending, mut seen) = (vec![(vec![table.start(0)], input)], BTreeSet::new());
    while let Some((stack, rest)) = pending.pop() {
        if stack.is_empty() {
            return true;
        }
        let rest = rest.trim_start();
        let can_take = |id| !feed(grammar, table, &stack, id).is_empty();
        let Some((id, length)) = next_token(grammar, rules, rest, can_take) else { continue };
        let readings =
            feed(grammar, table, &stack, id).into_iter().map(|stack| (stack, &rest[length..]));
        pending.extend(readings.filter(|reading| seen.insert(reading.clone())));
    }
    false
}

#[test]
fn each_reading_gets_the_tokens_that_it_can_take() {
    let mut accepted = 0;
    for seed in 0..rounds(400) {
        let rng = &mut Rng::with_seed(seed);
        let rules = ambiguous_grammar(rng, 'd', 1);
        let (text, rules) = with_overlaps(rng, &rules);
        let Ok(parser) = Parser::build(&text, Some(Algorithm::Glr), Purpose::Generated) else {
            continue;
        };
        let table = lr::build(&parser.grammar, Algorithm::Glr, &mut |_| {}).unwrap();
        for _ in 0..40 {
            let input = random_input(rng);
            let answer = any_reading_accepts(&parser.grammar, &table, &rules, &input);
            assert_eq!(parser.parse(&input).is_ok(), answer, "{input:?} of\n{text}");
            assert_eq!(parser.recover(&input).1.is_empty(), answer, "{input:?} of\n{text}");
            accepted += usize::from(answer);
        }
    }
    assert!(accepted > 500, "{accepted}");
}

const CASTS: &str = r#"
    %token NAME = /[a-z]+/ "a name"; %contextual ">>"; %skip /\s+/; %skip NOTE = /#[a-z]*/;
    %left "<"; %left ">>"; %precedence CAST;
    pub file = (e ";")*;
    %hidden e = "(" type ")" e %prec CAST -> cast | "(" e ")" -> group | NAME %fork | e ("<" | ">>") e -> binary;
    type = NAME ("<" type ">")? %fork;"#;

#[test]
fn a_cast_and_a_comparison_split_the_same_text_differently() {
    for algorithm in [Algorithm::Auto, Algorithm::Slr, Algorithm::Lr1, Algorithm::Glr] {
        let parser = Parser::with(CASTS, algorithm);
        let tree = parser.parse("(a #x\n<b<c #y\n>>) x; (a < b >> c #z\n);").unwrap();
        let notes: Vec<_> =
            tree.walk().filter(|node| node.kind() == "NOTE").map(|node| node.text()).collect();
        assert_eq!(notes, ["#x", "#y", "#z"]);
        assert_eq!(
            outline(&tree),
            "file(cast((type(a < type(b < type(c) >) >) ) x) ; group((binary(a < binary(b >> c)) )) ;)"
        );
    }
}

#[test]
fn an_error_in_a_fork_expects_what_any_reading_could_take() {
    let parser = Parser::new(CASTS);
    assert_eq!(
        parser.error("(a < b ;").to_string(),
        "1:8: unexpected `;`, expected `)`, `<`, `>>` or `>`"
    );
    for (input, tree) in [
        ("(a < b ;", "file(group((binary(a < b) ‹)›) ;)"),
        ("(a < b ? >) c;", "file(cast((type(a < type(b) «?» >) ) c) ;)"),
    ] {
        let (ours, errors) = parser.recover(input);
        assert_eq!((outline(&ours).as_str(), errors.len()), (tree, 1));
    }
}

#[test]
fn a_soft_keyword_can_be_read_both_ways() {
    let text = r#"%token NAME = /[a-z]+/; %skip / /; %soft "match" = NAME %fork;
        pub s = "match" e ":" -> match | e -> value; %hidden e = NAME | "(" e ")" | e "(" e ")" -> call;"#;
    let parser = Parser::new(text);
    assert_eq!(parser.kinds("match (match)"), "NAME ( NAME )");
    assert_eq!(parser.kinds("match (match) :"), "match ( NAME ) :");
    assert_eq!(parser.messages("match (a) (:").len(), 1);
}

#[test]
fn within_one_alternative_the_first_longer_part_wins() {
    let parser =
        Parser::new(r#"%skip / /; pub s = "if" s ("else" s)? %fork | s "+" s %fork | "x";"#);
    let tree = |input| outline(&parser.parse(input).unwrap());
    assert_eq!(tree("if if x else x"), "s(if s(if s(x) else s(x)))");
    assert_eq!(tree("x + x + x"), "s(s(s(x) + s(x)) + s(x))");
}

#[test]
fn only_marked_conflicts_fork() {
    let text = r#"pub s = a "x" "1" | b "x" "2" | c "y" "1" | d "y" "2"; a = "a" %fork; b = "a"; c = "c"; d = "c";"#;
    let (rust, report) = generated(text, None);
    assert!(
        rust.is_none() && report.matches("error").count() == 1 && report.contains("`c` and `d`"),
        "{report}"
    );
    let report = generated(text, Some(Algorithm::Ll1)).1;
    assert!(report.contains("an LL(1) parser cannot fork") && report.contains("`glr`"), "{report}");
}

#[test]
fn reading_on_into_a_part_of_a_marked_alternative_is_one_of_its_choices() {
    let text = r#"pub s = name "*" "x" "1" | decl; name = "a"; decl = "a" pointer "2" %fork; pointer = "*" "x";"#;
    assert_eq!(outline(&Parser::new(text).parse("a*x2").unwrap()), "s(decl(a pointer(* x) 2))");
}

const NESTED: &str = r#"pub e = "(" a "=" e ")" "!" -> one | "(" b "=" e ")" -> other | "x";
    %hidden a = "x" %fork; %hidden b = "x";"#;

/// Exponential time would make this run for ever.
#[test]
fn nested_forks_share_their_stacks() {
    let input = format!("{}x{}", "(x=".repeat(1000), ")!)".repeat(500));
    let tree = Parser::new(NESTED)
        .parse(&input)
        .map(|tree| tree.walk().filter(|it| it.kind() == "one").count());
    assert_eq!(tree.unwrap(), 500);
}

#[test]
fn limits_hold_inside_forks() {
    let error = Parser::new(&format!("%depth-limit 100; {NESTED}")).error(&"(x=".repeat(1000));
    assert_eq!(error.to_string(), "1:101: the input is nested too deeply: the depth limit is 100");

    let parser = Parser::new(r#"pub s = a "x"* "1" | b "x"* "2"; a = "y" %fork; b = "y";"#);
    let input = format!("y{}1", "x".repeat(500_001));
    let message =
        "1:2: from here on, the input stays undecided for too long: the limit is 500000 tokens";
    assert_eq!(
        (parser.error(&input).kind(), parser.messages(&input)),
        (ErrorKind::Limit, vec![message.to_owned()])
    );
}

#[test]
#[ignore = "takes a hundred million steps"]
fn endless_ambiguity_ends_in_an_error() {
    let error =
        Parser::with(r#"pub s = s s s s s | s s | "x";"#, Algorithm::Glr).error(&"x".repeat(1000));
    assert!(error.message().contains("has too many readings"), "{error}");
}

#[test]
fn a_tie_is_broken_where_the_readings_differ_however_late_they_meet() {
    let parser = Parser::new(
        r#"%token N = /[a-z]+/; %skip /\s+/; %soft "await" = N %fork; pub p = s*;
        %hidden s = e ";" | "if" s ("else" s)? %longest -> if;
        %hidden e = "await" "(" N ")" -> keyword | N "(" N ")" -> call;"#,
    );
    for before in ["", "b(b);", "if b(b);", "if if if b(b); else if b(b);"] {
        let input = format!("{before} await(a);");
        let tree = parser.parse(&input).unwrap();
        assert_eq!(tree.walk().filter(|node| node.kind() == "keyword").count(), 1, "{input}");
    }
}

#[test]
fn a_mark_covers_a_choice_that_starts_a_rule_inside_its_alternative() {
    let parser = Parser::new(
        r#"%skip / /; pub s = name "*" "x" "1" | declaration;
        name = "a"; declaration = "a" pointer "2" %fork; pointer = "*" "x";"#,
    );
    assert_eq!(outline(&parser.parse("a * x 1").unwrap()), "s(name(a) * x 1)");
    assert_eq!(outline(&parser.parse("a * x 2").unwrap()), "s(declaration(a pointer(* x) 2))");
}
