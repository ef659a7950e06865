//! Grammars, inputs and a naive driver, for the tests of LR tables and of what is built on them.

use std::fmt::Write;

use fastrand::Rng;

use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Algorithm, Grammar, ProductionId, Specification, TerminalId};
use crate::lr::{self, Action, Table};

/// More reductions in a row than this are taken for a loop, which resolved conflicts can cause.
pub const LOOP: usize = 200;

/// The reductions of an accepted input, or the position of the token that stops it.
pub type Run = Result<Vec<ProductionId>, usize>;

pub fn table(grammar: &Grammar, algorithm: Algorithm) -> Table {
    lr::build(grammar, algorithm, &mut |_| {}).unwrap()
}

pub fn yacc(text: &str) -> Specification {
    let mut diagnostics = Diagnostics::default();
    let specification = crate::read::yacc::read(&Source::new("test.y", text), &mut diagnostics);
    specification.unwrap_or_else(|| panic!("{text}: {diagnostics:?}"))
}

/// A file of the yacc corpus.
pub fn corpus_file(name: &str) -> String {
    let corpus = std::env::var("TABLEWRIGHT_CORPUS").expect("TABLEWRIGHT_CORPUS names the corpus");
    std::fs::read_to_string(format!("{corpus}/yacc/{name}")).unwrap()
}

/// A yacc file with precedence, `%prec`, mid-rule actions, and many unit and empty productions.
pub fn random_yacc(rng: &mut Rng) -> String {
    let mut tokens = ["'a'", "'b'", "'c'", "'d'", "'e'"][..rng.usize(2..=5)].to_vec();
    let rules = &["s", "t", "u", "v", "w", "x"][..rng.usize(1..=6)];
    rng.shuffle(&mut tokens);
    let (mut text, ranked) = (String::new(), &tokens[..rng.usize(..=tokens.len())]);
    for level in ranked.chunks(rng.usize(1..=2)) {
        let kind = ["left", "left", "right", "nonassoc", "precedence"][rng.usize(..5)];
        writeln!(text, "%{kind} {}", level.join(" ")).unwrap();
    }
    text.push_str("%%\n");
    for rule in rules {
        let mut alternatives: Vec<String> = Vec::new();
        for _ in 0..rng.usize(1..=4) {
            let length = [0, 1, 1, 1, 2, 2, 3, 3, 3, 4][rng.usize(..10)];
            let symbols = (0..length).map(|position| match rng.usize(..30) {
                0 if position + 1 < length => "{}",
                0..14 => rules[rng.usize(..rules.len())],
                _ => tokens[rng.usize(..tokens.len())],
            });
            let symbols = symbols.collect::<Vec<_>>().join(" ");
            if !alternatives.contains(&symbols) {
                alternatives.push(symbols);
            }
        }
        for alternative in &mut alternatives {
            if let Some(token) = rng.choice(ranked).filter(|_| rng.usize(..6) == 0) {
                write!(alternative, " %prec {token}").unwrap();
            }
        }
        writeln!(text, "{rule}: {};", alternatives.join(" | ")).unwrap();
    }
    text
}

/// Parses from the start rule at position `start`.
pub fn run(grammar: &Grammar, table: &Table, start: usize, input: &[TerminalId]) -> Run {
    let (mut stack, mut reductions) = (vec![table.start(start)], Vec::new());
    'tokens: for (position, &terminal) in input.iter().chain([&TerminalId::END]).enumerate() {
        for _ in 0..LOOP {
            match table.action(stack[stack.len() - 1], terminal) {
                Some(Action::Shift(next)) => {
                    stack.push(next);
                    continue 'tokens;
                }
                Some(Action::Reduce(id)) => {
                    stack.truncate(stack.len() - grammar[id].rhs.len());
                    stack.push(table.goto(stack[stack.len() - 1], grammar[id].lhs).unwrap());
                    reductions.push(id);
                }
                Some(Action::Accept) => return Ok(reductions),
                Some(Action::Error) | None => break,
            }
        }
        return Err(position);
    }
    Err(input.len())
}

/// Up to about `count` inputs: every way to add a token to some that the table has not yet refused.
pub fn probes(
    (grammar, table): (&Grammar, &Table),
    start: usize,
    count: usize,
    rng: &mut Rng,
) -> Vec<Vec<TerminalId>> {
    let (mut inputs, mut open) = (vec![Vec::new()], vec![0]);
    while inputs.len() < count && !open.is_empty() {
        // Taking the latest half of the time reaches deep states as well as shallow ones.
        let chosen = if rng.bool() { open.len() - 1 } else { rng.usize(..open.len()) };
        let prefix = inputs[open.swap_remove(chosen)].clone();
        for terminal in grammar.terminals().skip(1) {
            let input = [&prefix[..], &[terminal]].concat();
            if run(grammar, table, start, &input) != Err(prefix.len()) {
                open.insert(rng.usize(..=open.len()), inputs.len());
            }
            inputs.push(input);
        }
    }
    inputs
}
