//! Lets one hand-written parser build a tree or count its nodes.

use super::{Expr, Function, Operator, Statement};

/// A list, or the sum that stands for it.
pub trait List<T>: Default {
    fn add(&mut self, item: T);
}

impl<T> List<T> for Vec<T> {
    fn add(&mut self, item: T) {
        self.push(item);
    }
}

impl List<usize> for usize {
    fn add(&mut self, item: usize) {
        *self += item;
    }
}

impl List<&str> for () {
    fn add(&mut self, _: &str) {}
}

/// The statements that hold one expression.
pub enum Simple<'a> {
    Let(&'a str),
    Assign(&'a str),
    Expr,
    Return,
}

pub trait Build<'a> {
    type Expr;
    type Statement;
    type Function;
    type Names: List<&'a str>;
    type Arguments: List<Self::Expr>;
    type Block: List<Self::Statement>;
    type Program: List<Self::Function>;

    fn leaf(leaf: Expr<'a>) -> Self::Expr;
    fn call(name: &'a str, arguments: Self::Arguments) -> Self::Expr;
    fn unary(operator: Operator, operand: Self::Expr) -> Self::Expr;
    fn binary(left: Self::Expr, operator: Operator, right: Self::Expr) -> Self::Expr;
    fn simple(form: Simple<'a>, value: Self::Expr) -> Self::Statement;
    fn repetition(test: Self::Expr, body: Self::Block) -> Self::Statement;
    fn branch(test: Self::Expr, yes: Self::Block, no: Self::Block) -> Self::Statement;
    fn function(name: &'a str, parameters: Self::Names, body: Self::Block) -> Self::Function;
}

pub struct Tree;

impl<'a> Build<'a> for Tree {
    type Expr = Expr<'a>;
    type Statement = Statement<'a>;
    type Function = Function<'a>;
    type Names = Vec<&'a str>;
    type Arguments = Vec<Expr<'a>>;
    type Block = Vec<Statement<'a>>;
    type Program = Vec<Function<'a>>;

    fn leaf(leaf: Expr<'a>) -> Expr<'a> {
        leaf
    }
    fn call(name: &'a str, arguments: Self::Arguments) -> Expr<'a> {
        Expr::Call(name, arguments)
    }
    fn unary(operator: Operator, operand: Expr<'a>) -> Expr<'a> {
        Expr::unary(operator, operand)
    }
    fn binary(left: Expr<'a>, operator: Operator, right: Expr<'a>) -> Expr<'a> {
        Expr::binary(left, operator, right)
    }

    #[inline]
    fn simple(form: Simple<'a>, value: Expr<'a>) -> Statement<'a> {
        match form {
            Simple::Let(name) => Statement::Let(name, value),
            Simple::Assign(name) => Statement::Assign(name, value),
            Simple::Expr => Statement::Expr(value),
            Simple::Return => Statement::Return(value),
        }
    }

    fn repetition(test: Expr<'a>, body: Self::Block) -> Statement<'a> {
        Statement::While(test, body)
    }
    fn branch(test: Expr<'a>, yes: Self::Block, no: Self::Block) -> Statement<'a> {
        Statement::If(test, yes, no)
    }
    fn function(name: &'a str, parameters: Self::Names, body: Self::Block) -> Function<'a> {
        Function { name, parameters, body }
    }
}

pub struct Count;

impl<'a> Build<'a> for Count {
    type Expr = usize;
    type Statement = usize;
    type Function = usize;
    type Names = ();
    type Arguments = usize;
    type Block = usize;
    type Program = usize;

    #[inline(always)]
    fn leaf(leaf: Expr<'a>) -> usize {
        std::mem::forget(leaf);
        1
    }
    fn call(_: &'a str, arguments: usize) -> usize {
        arguments + 1
    }
    fn unary(_: Operator, operand: usize) -> usize {
        operand + 1
    }
    fn binary(left: usize, _: Operator, right: usize) -> usize {
        left + right + 1
    }
    fn simple(_: Simple<'a>, value: usize) -> usize {
        value + 1
    }
    fn repetition(test: usize, body: usize) -> usize {
        test + body + 1
    }
    fn branch(test: usize, yes: usize, no: usize) -> usize {
        test + yes + no + 1
    }
    fn function(_: &'a str, (): (), body: usize) -> usize {
        body + 1
    }
}
