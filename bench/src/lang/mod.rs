//! The statement language by every contestant.

mod ast;
mod build;
mod by_hand;
mod by_pest;
mod token;

pub use ast::{Expr, Function, Operator, Statement};
pub use by_pest::pairs;
pub use token::Token;

use crate::race::{Contestant, HAND, PEST};
use build::{Build, Count, Tree};

const UNICODE: &str = "Tablewright, Unicode names";

tablewright_runtime::include_parser!(pub lang_lossless);
tablewright_runtime::include_parser!(lang_tree_unicode);
tablewright_runtime::include_parser!(lang_count_unicode);

pub fn trees<'a>() -> Vec<Contestant<'a, Vec<Function<'a>>>> {
    let mut all = crate::generated!(
        parse_program,
        lang_tree_lr,
        lang_tree_ll,
        lang_tree_own,
        lang_tree_logos,
        lang_tree_ascent
    );
    all.insert(1, Contestant::new(UNICODE, |text| lang_tree_unicode::parse_program(text).unwrap()));
    with_others::<Tree>(all)
}

pub fn counts<'a>() -> Vec<Contestant<'a, usize>> {
    let mut all = crate::generated!(
        parse_program,
        lang_count_lr,
        lang_count_ll,
        lang_count_own,
        lang_count_logos,
        lang_count_ascent
    );
    all.insert(
        1,
        Contestant::new(UNICODE, |text| lang_count_unicode::parse_program(text).unwrap()),
    );
    with_others::<Count>(all)
}

fn with_others<'a, B: Build<'a> + 'a>(
    mut all: Vec<Contestant<'a, B::Program>>,
) -> Vec<Contestant<'a, B::Program>> {
    all.push(Contestant::new(HAND, |text| by_hand::parse::<B>(text).unwrap()));
    all.push(Contestant::new(PEST, by_pest::parse::<B>));
    all
}
