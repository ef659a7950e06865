use fastrand::Rng;

use super::import;
use super::names::Names;
use crate::diagnostic::{Diagnostics, Severity, Source};
use crate::grammar::{Grammar, Notation, ProductionId, Specification, Symbol, TerminalId};
use crate::lr::tests::support::{corpus_file, probes, random_yacc, run, table};
use crate::{pipeline, read};

/// Reads any notation, and also gives the faults that stop a deterministic parser.
fn read(text: &str) -> (Specification, Vec<String>) {
    let mut diagnostics = Diagnostics::default();
    let specification =
        read::read(&Source::new("test", text), Default::default(), &mut diagnostics);
    let specification = specification.unwrap_or_else(|| panic!("{text}: {diagnostics:?}"));
    read::check_deterministic(&specification, Severity::Error, &mut diagnostics);
    (specification, diagnostics.iter().map(|each| each.message.clone()).collect())
}

/// What `check` says of the import of `text`.
fn messages_of_check(text: &str) -> Vec<String> {
    let imported = import(&read(text).0);
    let (native, mut diagnostics) = (read(&imported).0, Diagnostics::default());
    let source = Source::new("test", imported);
    pipeline::compile(&source, &native, Default::default(), &mut |_| {}, &mut diagnostics);
    diagnostics.iter().map(|each| each.message.clone()).collect()
}

/// A tree without its hidden rules, as the names of its nodes in post-order.
fn shape(grammar: &Grammar, reductions: &[ProductionId]) -> Vec<String> {
    let nodes = reductions.iter().filter_map(|&id| grammar[grammar[id].lhs].node.clone());
    nodes.map(|name| name.replace(['.', '-'], "_")).collect()
}

/// Reads the import back, compares its parses with the original's, and gives its warnings.
fn round_trip(text: &str, probe_count: usize) -> Vec<String> {
    let original = read(text).0;
    let imported = import(&original);
    let (native, messages) = read(&imported);
    assert_eq!(native.notation, Notation::Native);
    let [before, after] =
        [&original, &native].map(|s| table(&s.grammar, s.settings.algorithm.unwrap()));
    let expected = [native.settings.expected_shift_reduce, native.settings.expected_reduce_reduce];
    let counts = [after.shift_reduce_count(), after.reduce_reduce_count()];
    assert_eq!(expected.map(|e| e.map_or(0, |e| e.count)), counts, "{imported}");
    if !imported.contains("NO_PRECEDENCE") {
        assert_eq!(
            [before.shift_reduce_count(), before.reduce_reduce_count()],
            counts,
            "{imported}"
        );
    }

    let names = Names::new(&original);
    let translate = |&id: &TerminalId| {
        let name = names.of(Symbol::Terminal(id));
        native.grammar.terminals().find(|&other| native.grammar[other].name == name)
    };
    for input in probes((&original.grammar, &before), 0, probe_count, &mut Rng::with_seed(1)) {
        let expected = run(&original.grammar, &before, 0, &input);
        let translated: Option<Vec<_>> = input.iter().map(translate).collect();
        let found = translated.and_then(|input| run(&native.grammar, &after, 0, &input).ok());
        assert_eq!(
            found.map(|reductions| shape(&native.grammar, &reductions)),
            expected.ok().map(|reductions| shape(&original.grammar, &reductions)),
            "{input:?}\n{text}\n{imported}"
        );
    }
    messages
}

#[test]
fn random_grammars_keep_their_parses_when_their_rules_are_scattered_and_repeated() {
    let mut stand_ins = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let text = random_yacc(rng);
        let (levels, rules) = text.split_once("%%\n").unwrap();
        let mut alternatives = Vec::new();
        for (lhs, rest) in rules.lines().filter_map(|line| line.split_once(':')) {
            alternatives.extend(rest.split('|').map(|rhs| format!("{lhs}:{rhs}\n")));
        }
        alternatives.extend(rng.choice(alternatives.clone()).filter(|_| seed % 4 == 0));
        rng.shuffle(&mut alternatives);
        let text = format!("{levels}%start s\n%%\n{}", alternatives.concat());
        let messages = round_trip(&text, 40);
        assert!(messages.iter().all(|message| !message.contains("twice")), "{text}");
        stand_ins += usize::from(import(&read(&text).0).contains("_2 ="));
    }
    assert!(stand_ins > 30, "{stand_ins}");
}

#[test]
#[ignore = "needs TABLEWRIGHT_CORPUS"]
fn the_corpus_is_imported_without_warnings() {
    for line in corpus_file("expected.tsv").lines().skip(1) {
        let name = line.split('\t').next().unwrap();
        let text = corpus_file(&format!("{name}.y"));
        assert_eq!(round_trip(&text, 3000), [""; 0], "{name}");
        assert_eq!(messages_of_check(&text), [""; 0], "{name}");
    }
}

#[test]
fn a_yacc_file_is_readable() {
    let text = r#"%token NUM "number" UNUSED IF ELSE
        %left '+' "+" '?'
        %right NEG
        %%
        stmt.list: %empty | stmt.list stmt_list '\n' | error;
        stmt_list: IF { a(); } stmt_list | IF { b(); } '"' | IF e stmt_list ELSE stmt_list | e;
        e: e '+' e | e "+" e | '+' e %prec NEG | "number" | '(' never;
        never: never 'x'"#;
    insta::assert_snapshot!(import(&read(text).0), @r#"
    %extern;
    %algorithm lalr;
    %expect 2;
    %expect-rr 2;

    %token NUM "number";
    %token IF;
    %token ELSE;
    %token TOKEN "+";
    // No rule uses these tokens: UNUSED

    %left "+" TOKEN;
    %right NEG;
    // The precedence of these decided nothing: '?'

    pub stmt_list_2
        = %empty
        | stmt_list_2 stmt_list "\n"
        | error
        ;

    %hidden action_1 = %empty;

    stmt_list
        = IF action_1 stmt_list
        | IF action_2 "\""
        | IF e stmt_list ELSE stmt_list
        | e
        ;

    %hidden action_2 = %empty;

    e
        = e "+" e
        | e TOKEN e
        | "+" e %prec NEG
        | NUM
        ;

    // Left out, as they derive no sentence:
    //   e -> '(' never
    //   never -> never 'x'
    "#);
}

#[test]
fn a_rule_that_yacc_leaves_without_precedence_still_loses_to_the_shift() {
    let text = "%no-default-prec\n%left '-'\n%%\ne: e '-' e | '-' e %prec '-' | 'n'";
    assert_eq!(round_trip(text, 60), [""; 0]);
    assert!(import(&read(text).0).contains(r#"e "-" e %prec NO_PRECEDENCE"#));
}

#[test]
fn precedence_that_decides_nothing_is_left_out() {
    let text = "%left '+' '('\n%right GROUP\n%%\ne: e '+' e | '(' e ')' %prec GROUP | 'n'";
    assert_eq!(round_trip(text, 60), [""; 0]);
    assert_eq!(messages_of_check(text), [""; 0]);
    let imported = import(&read(text).0);
    assert!(
        imported.contains("%left \"+\";\n// The precedence of these decided nothing: '(' GROUP\n")
    );
}

#[test]
fn a_plain_grammar_gets_valid_names_and_keeps_its_marks() {
    let text = "%left +\n%right NEG\n<if stmt> -> if E <if stmt> %longest | E' | 1\n\
        E -> E + E | + E %prec NEG | \\\nE' -> E_prime | ε\nE_prime -> Выр\nВыр -> x\n1 -> y";
    let imported = import(&read(text).0);
    insta::assert_snapshot!(imported, @r#"
    %skip /\s+/;

    %left "+";
    %right NEG;

    pub if_stmt
        = "if" E if_stmt %longest
        | E_prime_2
        | rule_1
        ;

    E
        = E "+" E
        | "+" E %prec NEG
        | "\\"
        ;

    E_prime_2 = E_prime | %empty;

    E_prime = Выр;

    Выр = "x";

    rule_1 = "y";
    "#);
    assert_eq!(read(&imported).1, [""; 0]);
}

#[test]
fn the_manuals_example_is_real_output() {
    let page = include_str!("../../../../docs/yacc.md");
    let block = |fence| page.split(fence).nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(import(&read(block("```text\n")).0), block("```tablewright\n"));
}
