//! pest's pairs, and the tree made from them.

use std::sync::LazyLock;

use pest::Parser;
use pest::iterators::{Pair, Pairs};
use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::build::{Build, List, Simple};
use super::{Expr, Operator};

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/pest/lang.pest"]
struct Language;

static OPERATORS: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    PrattParser::new()
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(left(Rule::equal) | left(Rule::unequal))
        .op(left(Rule::less) | left(Rule::at_most) | left(Rule::greater) | left(Rule::at_least))
        .op(left(Rule::plus) | left(Rule::minus))
        .op(left(Rule::times) | left(Rule::over) | left(Rule::modulo))
        .op(Op::prefix(Rule::negative) | Op::prefix(Rule::not))
});

pub fn pairs(text: &str) -> Pairs<'_, Rule> {
    Language::parse(Rule::program, text).unwrap()
}

pub fn parse<'a, B: Build<'a>>(text: &'a str) -> B::Program {
    list(pairs(text).filter(|pair| pair.as_rule() == Rule::function).map(|pair| {
        let mut parts = pair.into_inner();
        let (name, body) = (parts.next().unwrap().as_str(), parts.next_back().unwrap());
        B::function(name, list(parts.map(|name| name.as_str())), block::<B>(body))
    }))
}

fn list<T, L: List<T>>(items: impl Iterator<Item = T>) -> L {
    let mut list = L::default();
    items.for_each(|item| list.add(item));
    list
}

/// A block, or the `if` after an `else`.
fn block<'a, B: Build<'a>>(pair: Pair<'a, Rule>) -> B::Block {
    match pair.as_rule() {
        Rule::block => list(pair.into_inner().map(statement::<B>)),
        _ => list(std::iter::once(statement::<B>(pair))),
    }
}

fn statement<'a, B: Build<'a>>(pair: Pair<'a, Rule>) -> B::Statement {
    let (rule, mut parts) = (pair.as_rule(), pair.into_inner());
    let mut next = || parts.next().unwrap();
    let form = match rule {
        Rule::binding => Simple::Let(next().as_str()),
        Rule::assignment => Simple::Assign(next().as_str()),
        Rule::result => Simple::Return,
        Rule::evaluation => Simple::Expr,
        Rule::repetition => return B::repetition(expr::<B>(next()), block::<B>(next())),
        _ => {
            let (test, yes) = (expr::<B>(next()), block::<B>(next()));
            return B::branch(test, yes, parts.next().map(block::<B>).unwrap_or_default());
        }
    };
    B::simple(form, expr::<B>(next()))
}

fn expr<'a, B: Build<'a>>(pair: Pair<'a, Rule>) -> B::Expr {
    (OPERATORS.map_primary(primary::<B>))
        .map_prefix(|sign, operand| B::unary(operator(sign.as_rule()), operand))
        .map_infix(|left, sign, right| B::binary(left, operator(sign.as_rule()), right))
        .parse(pair.into_inner())
}

fn primary<'a, B: Build<'a>>(pair: Pair<'a, Rule>) -> B::Expr {
    match pair.as_rule() {
        Rule::number => B::leaf(Expr::Number(pair.as_str())),
        Rule::string => B::leaf(Expr::String(pair.as_str())),
        Rule::boolean => B::leaf(Expr::Bool(pair.as_str() == "true")),
        Rule::expr => expr::<B>(pair),
        _ => {
            let mut parts = pair.into_inner();
            let name = parts.next().unwrap().as_str();
            match parts.next() {
                Some(arguments) => B::call(name, list(arguments.into_inner().map(expr::<B>))),
                None => B::leaf(Expr::Name(name)),
            }
        }
    }
}

fn operator(rule: Rule) -> Operator {
    match rule {
        Rule::or => Operator::Or,
        Rule::and => Operator::And,
        Rule::equal => Operator::Equal,
        Rule::unequal => Operator::Unequal,
        Rule::less => Operator::Less,
        Rule::at_most => Operator::AtMost,
        Rule::greater => Operator::Greater,
        Rule::at_least => Operator::AtLeast,
        Rule::plus => Operator::Plus,
        Rule::minus | Rule::negative => Operator::Minus,
        Rule::times => Operator::Times,
        Rule::over => Operator::Over,
        Rule::modulo => Operator::Modulo,
        _ => Operator::Not,
    }
}
