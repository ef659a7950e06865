//! Recovery on real files as they are while someone types, beside tree-sitter.
//!
//! The arguments are a language, the number of copies for each kind of edit, and folders of files.

mod corpus;
mod edits;
mod ours;
mod outline;
mod peer;
mod score;

use std::time::Duration;

use corpus::{Broken, File};
use score::{Reading, Score, first_loss};
use tree_sitter::Language;

type Reader = fn(&str) -> Reading;

/// The extension of a language's files, and the two parsers for it.
fn language(name: &str) -> (&'static str, Reader, Language) {
    match name {
        "lua" => ("lua", ours::lua, tree_sitter_lua::LANGUAGE.into()),
        "go" => ("go", ours::go, tree_sitter_go::LANGUAGE.into()),
        "java" => ("java", ours::java, tree_sitter_java::LANGUAGE.into()),
        "javascript" => ("js", ours::javascript, tree_sitter_javascript::LANGUAGE.into()),
        "python" => ("py", ours::python, tree_sitter_python::LANGUAGE.into()),
        "toml" => ("toml", ours::toml, tree_sitter_toml_ng::LANGUAGE.into()),
        _ => panic!("there is no grammar for {name}"),
    }
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [name, count, folders @ ..] = &arguments[..] else {
        panic!("usage: typing LANGUAGE COPIES FOLDER…")
    };
    let (extension, read, peer_language) = language(name);
    let peer_language = Box::leak(Box::new(peer_language));
    let files = corpus::sample(folders, extension, read);
    assert!(!files.is_empty(), "the folders have no correct .{extension} file");

    let (mut own, mut other) = (Score::default(), Score::default());
    let mut worst = (0, None);
    for Broken { file, kind, edit, text, reading } in
        corpus::broken(&files, count.parse().expect("the count is a number"), read)
    {
        let is_clean = first_loss(&file.outline, &edit, &reading.outline).is_none();
        own.add(kind, is_clean, &reading, text.len());
        if reading.errors > worst.0 {
            worst = (reading.errors, Some((&file.path, edit.removed.start)));
        }
        let (old, new) = (peer::read(peer_language, &file.text), peer::read(peer_language, &text));
        if old.errors == 0 {
            other.add(
                kind,
                first_loss(&old.outline, &edit, &new.outline).is_none(),
                &new,
                text.len(),
            );
        }
    }
    println!("{}\n{}\n{}", Score::HEADER, own.row(name), other.row("tree-sitter"));
    if let (errors @ 2.., Some((path, offset))) = worst {
        println!("{errors} errors: {}, edited at byte {offset}", path.display());
    }
    println!(
        "{} files; ten times the text takes {:.1} times as long",
        files.len(),
        growth(&files, read)
    );
}

/// The median ratio of the times for an edited file at twenty and at two times its size, to which
/// it is filled with copies of a statement from its middle.
fn growth(files: &[File], read: Reader) -> f64 {
    let ratio = |Broken { file, edit, text, reading, .. }: Broken<'_>| {
        let outermost: Vec<_> =
            file.outline.statements.iter().filter(|it| it.nesting == 0).collect();
        let span = edit.moved(outermost.get(outermost.len() / 2)?)?.span;
        let unit = format!("{}\n", &text[span.clone()]);
        let time = |times: usize| {
            let padding = unit.repeat((text.len() * (times - 1)).div_ceil(unit.len()));
            let long = [&text[..span.start], &padding, &text[span.start..]].concat();
            let runs = [read(&long), read(&long), read(&long)];
            let best = runs.iter().map(|it| it.time).min().unwrap_or(Duration::ZERO);
            (runs[0].errors == reading.errors).then_some(best)
        };
        Some(time(20)?.div_duration_f64(time(2)?))
    };
    let mut ratios: Vec<_> = corpus::broken(files, 25, read).filter_map(ratio).collect();
    ratios.sort_by(f64::total_cmp);
    ratios.get(ratios.len() / 2).copied().unwrap_or(f64::NAN)
}
