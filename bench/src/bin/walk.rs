//! What a walk over a lossless tree adds to parsing it. The first argument is a folder of Lua
//! files, and a second one sets the number of rounds.

use std::{env, fs};

use bench::race::{self, Runner};
use bench::{json, lang, workload};
use tablewright_runtime::Tree;

tablewright_runtime::include_parser!(lua);

const BYTES: usize = 5_000_000;

fn main() {
    let folder = env::args().nth(1).expect("a folder of Lua files");
    let rounds = env::args().nth(2).map_or(9, |rounds| rounds.parse().expect("a number of rounds"));
    println!("{:<12}{:>12}{:>16}{:>12}", "MB/s", "parse", "parse and walk", "time ratio");
    report("JSON", &workload("json_text", BYTES), rounds, |text| {
        json::json_lossless::parse_file(text).unwrap()
    });
    report("statements", &workload("statements", BYTES), rounds, |text| {
        lang::lang_lossless::parse_program(text).unwrap()
    });
    report("Lua", &lua_program(&folder), rounds, |text| lua::parse_chunk(text).unwrap());
}

fn report<'a, K: Copy + PartialEq + 'a>(
    name: &str,
    text: &'a str,
    rounds: usize,
    parse: fn(&'a str) -> Tree<'a, K>,
) {
    assert_eq!(walk(&parse(text)).bytes, text.len(), "the walk meets every leaf");
    let both = move |text| {
        let tree = parse(text);
        (walk(&tree), tree)
    };
    let runners = [Runner::new("parse", text, parse), Runner::new("both", text, both)];
    let speeds = race::speeds(&runners, rounds);
    println!("{name:<12}{:>12.0}{:>16.0}{:>12.2}", speeds[0], speeds[1], speeds[0] / speeds[1]);
}

#[derive(Default)]
struct Tally {
    bytes: usize,
    /// Nodes of the root's kind.
    roots: usize,
}

/// Asks every node for its kind, and every leaf for its span.
fn walk<K: Copy + PartialEq>(tree: &Tree<'_, K>) -> Tally {
    let (mut tally, root) = (Tally::default(), tree.root().kind());
    for node in tree.walk() {
        tally.roots += usize::from(node.kind() == root);
        if node.is_leaf() {
            tally.bytes += node.span().end - node.span().start;
        }
    }
    tally
}

/// The files of `folder` as the blocks of one program, repeated to the size of the other workloads.
fn lua_program(folder: &str) -> String {
    let entries = fs::read_dir(folder).expect("the folder can be read");
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("an entry").path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "lua"));
    paths.sort();
    assert!(!paths.is_empty(), "{folder} has no Lua file");
    let block = |path| format!("do\n{}\nend\n", fs::read_to_string(path).expect("it is UTF-8"));
    let blocks: String = paths.iter().map(block).collect();
    blocks.repeat(BYTES.div_ceil(blocks.len()))
}
