//! pest's pairs, and the values made from them.

use pest::Parser;
use pest::iterators::{Pair, Pairs};

use super::{Build, Value};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/pest/json.pest"]
struct Json;

pub fn pairs(text: &str) -> Pairs<'_, Rule> {
    Json::parse(Rule::file, text).unwrap()
}

pub(super) fn parse<'a, B: Build<'a>>(text: &'a str) -> B {
    value(pairs(text).next().unwrap())
}

fn value<'a, B: Build<'a>>(pair: Pair<'a, Rule>) -> B {
    match pair.as_rule() {
        Rule::object => {
            let mut members = B::Members::default();
            for mut parts in pair.into_inner().map(Pair::into_inner) {
                let key = parts.next().unwrap().as_str();
                B::push_member(&mut members, key, value(parts.next().unwrap()));
            }
            B::object(members)
        }
        Rule::array => {
            let mut items = B::Items::default();
            pair.into_inner().for_each(|item| B::push_item(&mut items, value(item)));
            B::array(items)
        }
        Rule::string => B::leaf(Value::String(pair.as_str())),
        Rule::number => B::leaf(Value::Number(pair.as_str())),
        Rule::null => B::leaf(Value::Null),
        rule => B::leaf(Value::Bool(rule == Rule::yes)),
    }
}
