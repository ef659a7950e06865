use fastrand::Rng;
use tablewright_runtime::__private::{self as runtime, LrAction, LrRows};

use super::{Options, PackedLr, pack};
use crate::grammar::{Algorithm, Grammar, ProductionId, Symbol, TerminalId};
use crate::lr::tests::support::{LOOP, Run, corpus_file, probes, random_yacc, run, table, yacc};
use crate::pack::terminal_id;

fn run_packed(grammar: &Grammar, packed: &PackedLr, start: usize, input: &[TerminalId]) -> Run {
    let (tables, mut reductions) = (packed.view(), Vec::new());
    let mut stack = vec![tables.start(runtime::StartId(start))];
    let (mut position, mut steps) = (0, 0);
    let mut goto = None;
    // Like the driver, this has a limit on depth and none on time.
    while stack.len() < LOOP {
        assert!(steps < 100 * LOOP, "endless reductions on {input:?}");
        let terminal = terminal_id(input.get(position).copied().unwrap_or(TerminalId::END));
        let top = stack[stack.len() - 1];
        let action = goto.unwrap_or_else(|| tables.action(top, terminal));
        let shifts = matches!(action, LrAction::Shift(_) | LrAction::ShiftReduce(_));
        if goto.take().is_none() && shifts && position < input.len() {
            (position, steps) = (position + 1, 0);
        }
        let (id, unpushed) = match action {
            LrAction::Accept => return Ok(reductions),
            LrAction::Error | LrAction::Fork(_) => break,
            LrAction::Shift(state) => {
                stack.push(state);
                continue;
            }
            LrAction::Reduce(production) => (ProductionId::new(production.0), 0),
            LrAction::ShiftReduce(production) => (ProductionId::new(production.0), 1),
        };
        stack.truncate(stack.len() + unpushed - grammar[id].rhs.len());
        goto = Some(tables.goto(stack[stack.len() - 1], runtime::RuleId(grammar[id].lhs.index())));
        reductions.push(id);
        steps += 1;
    }
    Err(position)
}

fn units(grammar: &Grammar) -> Vec<bool> {
    grammar
        .productions()
        .map(|id| matches!(grammar[id].rhs[..], [Symbol::Nonterminal(_)]))
        .collect()
}

/// Compares both layouts, with and without `silent`, and counts the reductions that were bypassed.
fn compare(
    grammar: &Grammar,
    algorithm: Algorithm,
    silent: &[bool],
    count: usize,
    name: &str,
) -> usize {
    let table = table(grammar, algorithm);
    let options = [(false, &[][..]), (true, &[]), (false, silent), (true, silent)];
    let options = options.map(|(prefers_speed, silent)| Options {
        prefers_speed,
        silent,
        forks_tokens: false,
    });
    let packs = options.map(|options| pack(grammar, &table, options));
    let mut bypassed = 0;
    for start in 0..grammar.starts().len() {
        for input in probes((grammar, &table), start, count, &mut Rng::with_seed(1)) {
            let expected = run(grammar, &table, start, &input);
            for (packed, options) in packs.iter().zip(options) {
                let found = run_packed(grammar, packed, start, &input);
                if let (Ok(all), Ok(left)) = (&expected, &found) {
                    bypassed += all.len() - left.len();
                }
                let is_heard = |id: &ProductionId| options.silent.get(id.index()) != Some(&true);
                let heard =
                    |run: Run| run.map(|ids| Vec::from_iter(ids.into_iter().filter(is_heard)));
                assert_eq!(heard(found), heard(expected.clone()), "{options:?} {input:?} {name}");
            }
        }
    }
    bypassed
}

#[test]
fn packed_tables_behave_as_unpacked_ones() {
    let mut bypassed = 0;
    for seed in 0..800 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = random_yacc(rng);
        if seed % 4 == 0 {
            text = text.replace("'b'", "error");
        }
        if seed % 5 == 0 && text.contains("t:") {
            text.insert_str(0, "%start s t\n");
        }
        let grammar = yacc(&text).grammar;
        let silent: Vec<_> =
            units(&grammar).iter().map(|&unit| unit && rng.usize(..5) > 0).collect();
        let algorithm = [Algorithm::Slr, Algorithm::Lalr, Algorithm::Lr1][seed as usize % 3];
        bypassed += compare(&grammar, algorithm, &silent, 50, &text);
    }
    assert!(bypassed > 1000, "{bypassed}");
}

#[test]
#[ignore = "needs TABLEWRIGHT_CORPUS"]
fn the_packed_corpus_behaves_as_unpacked() {
    for name in ["awk.y", "java.y", "mruby.y", "php.y", "postgres.y"] {
        let grammar = yacc(&corpus_file(name)).grammar;
        assert!(compare(&grammar, Algorithm::Lalr, &units(&grammar), 50_000, name) > 0, "{name}");
    }
}

fn words(grammar: &Grammar, text: &str) -> Vec<TerminalId> {
    let find = |word| grammar.terminals().find(|&id| grammar[id].name.trim_matches('\'') == word);
    text.split(' ').map(|word| find(word).unwrap()).collect()
}

#[test]
fn a_stratified_grammar_does_no_chain_reductions() {
    let grammar = yacc(
        "%% s: s stmt | %empty; stmt: 'n' '=' or ';' | or ';' | '?' '(' or ')' stmt;
         or: or '|' cmp | cmp; cmp: sum '<' sum | sum; sum: sum '+' term | term;
         term: term '*' unary | unary; unary: '-' unary | atom;
         atom: 'n' | '(' or ')' | 'n' '(' args ')'; args: or | args ',' or",
    )
    .grammar;
    let (table, silent) = (table(&grammar, Algorithm::Lalr), units(&grammar));
    let packed = pack(
        &grammar,
        &table,
        Options { prefers_speed: true, silent: &silent, forks_tokens: false },
    );
    assert!(matches!(packed.view().rows, LrRows::Dense { .. }));
    let input = words(&grammar, "n = n | n < - n * ( n + n ) ; ? ( n ) n ( n , n * n ) ;");
    let mut expected = run(&grammar, &table, 0, &input).unwrap();
    expected.retain(|id| !silent[id.index()]);
    assert_eq!(run_packed(&grammar, &packed, 0, &input), Ok(expected));
}

#[test]
fn a_nonassoc_error_survives_the_default_reduction() {
    let grammar = yacc("%nonassoc '<' %% s: e; e: e '<' e | 'n'").grammar;
    let (table, silent) = (table(&grammar, Algorithm::Lalr), units(&grammar));
    for prefers_speed in [false, true] {
        let packed =
            pack(&grammar, &table, Options { prefers_speed, silent: &silent, forks_tokens: false });
        assert_eq!(run_packed(&grammar, &packed, 0, &words(&grammar, "n < n < n")), Err(3));
    }
}

#[test]
fn a_state_that_shifts_error_has_no_default_reduction() {
    let grammar = yacc("%token OTHER %% s: list 'x' | error; list: %empty").grammar;
    let packed = pack(&grammar, &table(&grammar, Algorithm::Lalr), Options::default());
    let other = terminal_id(words(&grammar, "OTHER")[0]);
    assert_eq!(packed.view().action(runtime::StateId(0), other), LrAction::Error);
}

#[test]
fn rows_of_keywords_are_stored_as_differences() {
    let keywords: Vec<_> = (0..100).map(|index| format!("K{index}")).collect();
    let statements = keywords.iter().map(|word| format!("{word} name | {word} '(' {word}"));
    let special = keywords.iter().map(|word| format!("{word} {word} ';'"));
    let text = format!(
        "%token {} %% s: {}; name: {}",
        keywords.join(" "),
        statements.chain(special).collect::<Vec<_>>().join(" | "),
        keywords.join(" | ")
    );
    let grammar = yacc(&text).grammar;
    compare(&grammar, Algorithm::Lalr, &[], 3000, "keywords");
    let packed = pack(&grammar, &table(&grammar, Algorithm::Lalr), Options::default());
    // In full, the hundred different rows of a hundred cells would take 30,000 bytes.
    assert!(packed.bytes() < 6000, "{}", packed.bytes());
}

#[test]
fn a_cycle_that_wins_its_conflict_is_an_error() {
    let grammar = yacc("%start s %% a: b | 'x'; b: a; s: c | a 'y'; c: a").grammar;
    let packed = pack(&grammar, &table(&grammar, Algorithm::Lalr), Options::default());
    assert_eq!(run_packed(&grammar, &packed, 0, &words(&grammar, "x")), Err(1));
    assert_eq!(run_packed(&grammar, &packed, 0, &words(&grammar, "x x")), Err(1));
    assert!(run_packed(&grammar, &packed, 0, &words(&grammar, "x y")).is_ok());
}

#[test]
fn shifting_the_end_for_ever_is_an_error() {
    let grammar = yacc("%token END 0 %% s: ends 'x' END; ends: %empty | ends END").grammar;
    let packed = pack(&grammar, &table(&grammar, Algorithm::Lalr), Options::default());
    assert_eq!(run_packed(&grammar, &packed, 0, &[]), Err(0));
    assert!(run_packed(&grammar, &packed, 0, &words(&grammar, "x")).is_ok());
}
