//! Counts against GNU Bison's: those recorded with the corpus, and those of an installed `bison`.

use std::collections::BTreeMap;
use std::process::Command;

use fastrand::Rng;

use super::support::{corpus_file, random_yacc, table, yacc};
use crate::analysis::Usefulness;
use crate::grammar::{Algorithm, Grammar};
use crate::lr::{self, Table};
use crate::pack::{self, Array};

/// States, counted as Bison does, and conflicts.
fn counts(table: &Table) -> [usize; 3] {
    [table.state_count() + 1, table.shift_reduce_count(), table.reduce_reduce_count()]
}

/// Each grammar of the corpus, with its figures by column.
fn corpus() -> Vec<(String, Grammar, BTreeMap<String, usize>)> {
    let text = corpus_file("expected.tsv");
    let (heading, rows) = text.split_once('\n').unwrap();
    let read_row = |row: &str| {
        let name = row.split('\t').next().unwrap();
        let columns = heading.split('\t').zip(row.split('\t'));
        let figures = columns.filter_map(|(key, value)| Some((key.into(), value.parse().ok()?)));
        (name.to_owned(), yacc(&corpus_file(&format!("{name}.y"))).grammar, figures.collect())
    };
    let corpus: Vec<_> = rows.lines().map(read_row).collect();
    assert_eq!(corpus.len(), 10);
    corpus
}

#[test]
#[ignore = "needs TABLEWRIGHT_CORPUS"]
fn the_corpus_has_bisons_counts() {
    for (name, grammar, figures) in corpus() {
        let usefulness = Usefulness::new(&grammar);
        let rules = grammar.productions().filter(|&id| usefulness.keeps_production(id));
        assert_eq!(rules.count(), figures["rules"], "{name}");
        for algorithm in [Algorithm::Lalr, Algorithm::Ielr] {
            let expected =
                ["states", "sr", "rr"].map(|key| figures[&format!("{}_{key}", algorithm.name())]);
            assert_eq!(counts(&table(&grammar, algorithm)), expected, "{name} {algorithm}");
        }
        let auto_states = counts(&table(&grammar, Algorithm::Auto))[0];
        assert!(auto_states * 100 <= figures["ielr_states"] * 102, "{name}: {auto_states}");
        if let Some(&states) = figures.get("lr1_states") {
            assert_eq!(counts(&table(&grammar, Algorithm::Lr1))[0], states, "{name}");
        }
    }
}

#[test]
#[ignore = "needs TABLEWRIGHT_CORPUS"]
fn the_corpus_packs_smaller_than_bisons_tables() {
    for (name, grammar, figures) in corpus() {
        let packed =
            pack::lr::pack(&grammar, &table(&grammar, Algorithm::Lalr), Default::default());
        let lengths: Array = grammar.productions().map(|id| grammar[id].rhs.len()).collect();
        let rules: Array = grammar.productions().map(|id| grammar[id].lhs.index()).collect();
        let bytes = packed.bytes() + lengths.bytes() + rules.bytes();
        let most = figures["table_bytes"] / if name == "postgres" { 2 } else { 1 };
        println!("{name}: {bytes} bytes; Bison {}", figures["table_bytes"]);
        assert!(bytes <= most, "{name}: {bytes}");
    }
}

#[test]
#[ignore = "needs TABLEWRIGHT_CORPUS"]
fn canonical_lr1_gives_up_on_postgres_with_advice() {
    let (grammar, mut reports) = (yacc(&corpus_file("postgres.y")).grammar, 0);
    let error = lr::build(&grammar, Algorithm::Lr1, &mut |_| reports += 1).unwrap_err();
    assert!(error.diagnostic().helps[0].message.contains("`ielr`"));
    assert!(reports > 10);
}

/// Runs Bison, and adds up the lines `State N` and `State N conflicts: …` of its report.
fn bisons_counts(text: &str, lr_type: &str) -> [usize; 3] {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("g.y"), text).unwrap();
    let arguments = ["-Wnone", "-v", &format!("-Dlr.type={lr_type}"), "g.y"];
    // With no m4 to run, Bison still writes its report, and takes a tenth of the time.
    let mut bison = Command::new("bison");
    bison.args(arguments).env("LC_ALL", "C").env("M4", "true").current_dir(&folder);
    let output = bison.output().expect("bison is installed");
    let report = std::fs::read_to_string(folder.path().join("g.output"));
    let report = report.unwrap_or_else(|_| panic!("{text}{output:?}"));
    let mut counts = [0; 3];
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<_> = line.split([' ', ',']).collect();
        counts[0] += usize::from(words.len() == 2);
        for pair in words.windows(2) {
            if let Some(kind) = ["shift/reduce", "reduce/reduce"].iter().position(|k| *k == pair[1])
            {
                counts[1 + kind] += pair[0].parse::<usize>().unwrap();
            }
        }
    }
    counts
}

#[test]
#[ignore = "needs bison"]
fn random_grammars_have_an_installed_bisons_counts() {
    let (mut own_ielr_states, mut bisons_ielr_states) = (0, 0);
    for seed in 0..1500 {
        let text = random_yacc(&mut Rng::with_seed(seed));
        let grammar = yacc(&text).grammar;
        let usefulness = Usefulness::new(&grammar);
        if !usefulness.is_productive(grammar.starts()[0]) {
            continue;
        }
        let own = |algorithm| counts(&table(&grammar, algorithm));
        assert_eq!(own(Algorithm::Lalr), bisons_counts(&text, "lalr"), "{text}");
        // After a useless rule, Bison 3.8.2's other methods can lose lookaheads, or abort.
        if grammar.productions().all(|id| usefulness.keeps_production(id)) {
            assert_eq!(own(Algorithm::Lr1), bisons_counts(&text, "canonical-lr"), "{text}");
            // Which compatible states get merged depends on the order of the search.
            own_ielr_states += own(Algorithm::Ielr)[0];
            bisons_ielr_states += bisons_counts(&text, "ielr")[0];
        }
    }
    println!("IELR(1) states: {own_ielr_states}; Bison {bisons_ielr_states}");
    assert!(own_ielr_states * 100 <= bisons_ielr_states * 102);
}
