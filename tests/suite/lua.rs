//! The Lua grammar on other people's code, with `luac5.3` as the oracle.
//!
//! `TABLEWRIGHT_LUA` lists the folders to search, as `PATH` does.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use fastrand::Rng;

tablewright_runtime::include_parser!(lua);

/// What `luac` checks beyond the syntax.
const SEMANTIC_CHECKS: [&str; 6] = [
    "no visible label",
    "not inside a loop",
    "outside a vararg function",
    "already defined",
    "jumps into",
    "too many",
];

fn find_files(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            find_files(&path, found);
        } else if path.extension().is_some_and(|extension| extension == "lua") {
            found.push(path.canonicalize().unwrap());
        }
    }
}

fn files() -> Vec<(PathBuf, String)> {
    let folders =
        env::var_os("TABLEWRIGHT_LUA").expect("TABLEWRIGHT_LUA names folders of Lua files");
    let mut paths = Vec::new();
    env::split_paths(&folders).for_each(|folder| find_files(&folder, &mut paths));
    paths.sort();
    paths.dedup();
    assert!(paths.len() >= 100, "only {} files", paths.len());
    paths.into_iter().map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Whether the syntax is right; `None` if another check stopped `luac` before it could tell.
fn luac_accepts(text: &str) -> Option<bool> {
    let mut luac = Command::new("luac5.3")
        .args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // It stops reading at the first error.
    let _ = luac.stdin.take().unwrap().write_all(text.as_bytes());
    let output = luac.wait_with_output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    (!SEMANTIC_CHECKS.iter().any(|check| complaint.contains(check)))
        .then_some(output.status.success())
}

fn leaves(tree: &lua::Tree<'_>) -> String {
    tree.walk().filter(|node| node.is_leaf()).map(lua::Node::text).collect()
}

#[test]
#[ignore = "needs TABLEWRIGHT_LUA"]
fn real_files_parse_without_loss() {
    for (path, text) in files() {
        let tree =
            lua::parse_chunk(&text).unwrap_or_else(|error| panic!("{}:{error}", path.display()));
        assert!(leaves(&tree) == text, "{}", path.display());
    }
}

#[test]
#[ignore = "needs TABLEWRIGHT_LUA and luac5.3"]
fn damaged_files_get_the_verdict_of_luac() {
    let (mut rng, mut verdicts) = (Rng::with_seed(53), [0, 0]);
    for (path, text) in files() {
        let tree = lua::parse_chunk(&text).unwrap();
        let tokens: Vec<_> =
            tree.walk().filter(|node| node.is_leaf() && !node.is_trivia()).collect();
        for round in 0..6 {
            let Some((place, other)) = rng.choice(&tokens).zip(rng.choice(&tokens)) else { break };
            let (span, other) = (place.span(), other.text());
            let mut damaged = text.clone();
            // Without spaces, neighbours fuse into new tokens and try the lexer too.
            let space = if rng.bool() { " " } else { "" };
            match round % 3 {
                0 => damaged.replace_range(span.range(), space),
                1 => damaged.insert_str(span.start, &format!("{other}{space}")),
                _ => damaged.replace_range(span.range(), &format!("{space}{other}{space}")),
            }
            let (tree, errors) = lua::recover_chunk(&damaged);
            let context =
                format!("{} at {span:?}, round {round} with {other:?}: {errors:?}", path.display());
            assert!(leaves(&tree) == damaged, "{context}");
            let Some(is_correct) = luac_accepts(&damaged) else { continue };
            assert_eq!(errors.is_empty(), is_correct, "{context}");
            verdicts[usize::from(is_correct)] += 1;
        }
    }
    assert!(verdicts[0] > 500 && verdicts[1] > 30, "{verdicts:?}");
}

#[test]
#[ignore = "needs luac5.3"]
fn odd_lexemes_get_the_verdict_of_luac() {
    let pieces = [
        "0", "1", "9", "x", "e", "p", "z", "u", ".", "-", "+", "\\", "\"", "'", "[", "]", "=", "{",
        "}", " ", "\n", "\r", "--", "255", "256", "0x", "[[", "]]",
    ];
    let mut rng = Rng::with_seed(31);
    for _ in 0..1500 {
        let lexeme: String = (0..rng.usize(1..7)).map(|_| rng.choice(pieces).unwrap()).collect();
        let text =
            if rng.bool() { format!("return {lexeme}") } else { format!("return \"\\{lexeme}\"") };
        if let Some(is_correct) = luac_accepts(&text) {
            assert_eq!(lua::parse_chunk(&text).is_ok(), is_correct, "{text:?}");
        }
    }
}

#[test]
fn a_first_line_with_a_hash_is_trivia() {
    let tree = lua::parse_chunk("#!/usr/bin/lua\nreturn #t").unwrap();
    assert_eq!(tree.root().children().next().unwrap().kind(), lua::Kind::Shebang);
    assert!(lua::parse_chunk("\n#!/usr/bin/lua").is_err());
}

#[test]
#[ignore = "needs TABLEWRIGHT_LUA"]
fn completion_offers_the_token_that_a_real_file_has_there() {
    let mut rng = Rng::with_seed(17);
    for (path, text) in files() {
        let tree = lua::parse_chunk(&text).unwrap();
        let tokens: Vec<_> =
            tree.walk().filter(|node| node.is_leaf() && !node.is_trivia()).collect();
        // A word right before the cursor would be the one that is being typed.
        let is_free =
            |token: &&lua::Node<'_>| token.previous_leaf().is_none_or(lua::Node::is_trivia);
        let free: Vec<_> = tokens.iter().filter(is_free).collect();
        for token in rng.choose_multiple(free, 3) {
            let offered = lua::complete_chunk(&text, token.span().start);
            let is_offered = offered.iter().any(|it| it.name() == token.kind().name());
            assert!(is_offered, "{token:?} of {}: {offered:?}", path.display());
        }
    }
}
