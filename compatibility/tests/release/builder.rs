//! The crate `tablewright`. `build.rs` uses it too, without its default features.

use std::error::Error as _;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::path::{Path, PathBuf};

use tablewright::{Algorithm, Builder, Error};

use crate::program::Folder;

#[test]
fn signatures_and_traits() {
    let _: (fn(&'static str), fn(PathBuf)) = (tablewright::build, tablewright::build);
    let _: (fn(String) -> Builder, fn(&'static Path) -> Builder) = (Builder::new, Builder::new);
    let _: fn(Builder, Algorithm) -> Builder = Builder::algorithm;
    let _: fn(Builder, bool) -> Builder = Builder::standalone;
    let _: fn(Builder, &'static str) -> Builder = Builder::module;
    let _: fn(Builder, String) -> Builder = Builder::module;
    let _: fn(Builder, &'static str) -> Builder = Builder::output;
    let _: fn(Builder, PathBuf) -> Builder = Builder::output;
    let _: fn(&Builder) -> Result<(), Error> = Builder::generate;
    let _: fn(&Builder) -> Result<bool, Error> = Builder::is_up_to_date;

    implements!(Builder: Clone + Debug + Send + Sync + 'static);
    implements!(Error: std::error::Error + Send + Sync + 'static);
    implements!(Algorithm: Copy + Debug + Display + Eq + Hash + Send + Sync);
    assert_eq!(Algorithm::default(), Algorithm::Auto);
}

#[test]
fn only_canonical_and_ielr_tables_suit_this_grammar() {
    let folder = Folder::new();
    folder.write("lr1.g", "S -> a A d | b B d | a B e | b A e\nA -> c\nB -> c");
    let builder = Builder::new(folder.path("lr1.g")).output(folder.path("parser.rs"));
    for algorithm in [Algorithm::Auto, Algorithm::Ielr, Algorithm::Lr1] {
        builder.clone().algorithm(algorithm).generate().unwrap();
    }
    for algorithm in [Algorithm::Slr, Algorithm::Lalr] {
        builder.clone().algorithm(algorithm).generate().unwrap_err();
    }
}

#[test]
fn an_output_file_is_written_and_checked() {
    let folder = Folder::new();
    let builder = |grammar| Builder::new(folder.path(grammar)).output(folder.path("parser.rs"));
    assert!(!builder("sums.g").is_up_to_date().unwrap());
    builder("sums.g").generate().unwrap();
    assert!(!builder("sums.g").standalone(true).is_up_to_date().unwrap());

    assert!(builder("broken.g").generate().unwrap_err().to_string().contains("missing"));
    let unreadable = builder("absent.g").generate().unwrap_err();
    assert!(unreadable.source().unwrap().is::<io::Error>());
    assert!(builder("sums.g").is_up_to_date().unwrap());
}
