//! JSON by every contestant.

mod by_hand;
mod by_pest;
mod token;

pub use by_pest::pairs;
pub use token::Token;

use crate::race::{Contestant, HAND, PEST};

tablewright_runtime::include_parser!(pub json_lossless);

#[derive(Debug, PartialEq)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(&'a str),
    String(&'a str),
    Array(Vec<Self>),
    Object(Vec<(&'a str, Self)>),
}

pub fn trees<'a>() -> Vec<Contestant<'a, Value<'a>>> {
    let generated = crate::generated!(
        parse_value,
        json_tree_lr,
        json_tree_ll,
        json_tree_own,
        json_tree_logos,
        json_tree_ascent
    );
    with_others(generated)
}

pub fn counts<'a>() -> Vec<Contestant<'a, usize>> {
    let generated = crate::generated!(
        parse_value,
        json_count_lr,
        json_count_ll,
        json_count_own,
        json_count_logos,
        json_count_ascent
    );
    with_others(generated)
}

fn with_others<'a, B: Build<'a> + 'a>(mut all: Vec<Contestant<'a, B>>) -> Vec<Contestant<'a, B>> {
    all.push(Contestant::new(HAND, |text| by_hand::parse(text).unwrap()));
    all.push(Contestant::new(PEST, by_pest::parse));
    all
}

/// Lets one hand-written parser build a tree or count its values.
trait Build<'a>: Sized {
    type Items: Default;
    type Members: Default;

    fn leaf(value: Value<'a>) -> Self;
    fn push_item(items: &mut Self::Items, item: Self);
    fn push_member(members: &mut Self::Members, key: &'a str, value: Self);
    fn array(items: Self::Items) -> Self;
    fn object(members: Self::Members) -> Self;
}

impl<'a> Build<'a> for Value<'a> {
    type Items = Vec<Self>;
    type Members = Vec<(&'a str, Self)>;

    fn leaf(value: Self) -> Self {
        value
    }
    fn push_item(items: &mut Self::Items, item: Self) {
        items.push(item);
    }
    fn push_member(members: &mut Self::Members, key: &'a str, value: Self) {
        members.push((key, value));
    }
    fn array(items: Self::Items) -> Self {
        Self::Array(items)
    }
    fn object(members: Self::Members) -> Self {
        Self::Object(members)
    }
}

impl<'a> Build<'a> for usize {
    type Items = usize;
    type Members = usize;

    #[inline(always)]
    fn leaf(value: Value<'a>) -> Self {
        std::mem::forget(value);
        1
    }
    fn push_item(items: &mut usize, item: usize) {
        *items += item;
    }
    fn push_member(members: &mut usize, _: &'a str, value: usize) {
        *members += value;
    }
    fn array(items: usize) -> Self {
        items + 1
    }
    fn object(members: usize) -> Self {
        members + 1
    }
}
