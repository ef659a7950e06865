//! Recursive descent, with precedence climbing for expressions.

mod lexer;

use std::marker::PhantomData;

use super::build::{Build, List, Simple};
use super::{Expr, Operator};
use lexer::{Kind, Lexer};

pub fn parse<'a, B: Build<'a>>(text: &'a str) -> Option<B::Program> {
    let mut parser = Parser::<B> { lexer: Lexer::new(text), build: PhantomData };
    let mut program = B::Program::default();
    while parser.lexer.kind != Kind::End {
        program.add(parser.function()?);
    }
    Some(program)
}

struct Parser<'a, B> {
    lexer: Lexer<'a>,
    build: PhantomData<B>,
}

fn strength(operator: Operator) -> u8 {
    use Operator::*;
    match operator {
        Not => 0,
        Or => 1,
        And => 2,
        Equal | Unequal => 3,
        Less | AtMost | Greater | AtLeast => 4,
        Plus | Minus => 5,
        Times | Over | Modulo => 6,
    }
}

impl<'a, B: Build<'a>> Parser<'a, B> {
    #[inline(always)]
    fn expect(&mut self, kind: Kind) -> Option<&'a str> {
        (self.lexer.kind == kind).then(|| self.lexer.take())
    }

    /// What stands between `(`, which has been read, and `)`.
    #[inline(always)]
    fn list<T, L: List<T>>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<L> {
        let mut list = L::default();
        if self.lexer.kind != Kind::CloseParen {
            list.add(item(self)?);
            while self.expect(Kind::Comma).is_some() {
                list.add(item(self)?);
            }
        }
        self.expect(Kind::CloseParen).map(|_| list)
    }

    fn function(&mut self) -> Option<B::Function> {
        self.expect(Kind::Fn)?;
        let name = self.expect(Kind::Name)?;
        self.expect(Kind::OpenParen)?;
        let parameters = self.list(|parser| parser.expect(Kind::Name))?;
        Some(B::function(name, parameters, self.block()?))
    }

    fn block(&mut self) -> Option<B::Block> {
        self.expect(Kind::OpenBrace)?;
        let mut block = B::Block::default();
        while self.expect(Kind::CloseBrace).is_none() {
            block.add(self.statement()?);
        }
        Some(block)
    }

    fn statement(&mut self) -> Option<B::Statement> {
        let (form, value) = match self.lexer.kind {
            Kind::If => return self.branch(),
            Kind::While => return Some(B::repetition(self.condition()?, self.block()?)),
            Kind::Let => {
                self.lexer.advance();
                let name = self.expect(Kind::Name)?;
                self.expect(Kind::Assign)?;
                (Simple::Let(name), self.expr(1)?)
            }
            Kind::Return => {
                self.lexer.advance();
                (Simple::Return, self.expr(1)?)
            }
            Kind::Name => {
                let name = self.lexer.take();
                if self.expect(Kind::Assign).is_some() {
                    (Simple::Assign(name), self.expr(1)?)
                } else {
                    let first = self.after_name(name)?;
                    (Simple::Expr, self.operations(first, 1)?)
                }
            }
            _ => (Simple::Expr, self.expr(1)?),
        };
        self.expect(Kind::Semicolon).map(|_| B::simple(form, value))
    }

    /// A keyword and an expression in parentheses.
    fn condition(&mut self) -> Option<B::Expr> {
        self.lexer.advance();
        self.group()
    }

    fn group(&mut self) -> Option<B::Expr> {
        self.expect(Kind::OpenParen)?;
        let inner = self.expr(1)?;
        self.expect(Kind::CloseParen).map(|_| inner)
    }

    fn branch(&mut self) -> Option<B::Statement> {
        let (test, yes) = (self.condition()?, self.block()?);
        let mut no = B::Block::default();
        if self.expect(Kind::Else).is_some() {
            if self.lexer.kind == Kind::If {
                no.add(self.branch()?);
            } else {
                no = self.block()?;
            }
        }
        Some(B::branch(test, yes, no))
    }

    fn expr(&mut self, weakest: u8) -> Option<B::Expr> {
        let first = self.operand()?;
        self.operations(first, weakest)
    }

    #[inline(always)]
    fn operations(&mut self, mut left: B::Expr, weakest: u8) -> Option<B::Expr> {
        while let Kind::Operator(operator) = self.lexer.kind
            && strength(operator) >= weakest
        {
            self.lexer.advance();
            left = B::binary(left, operator, self.expr(strength(operator) + 1)?);
        }
        Some(left)
    }

    fn operand(&mut self) -> Option<B::Expr> {
        Some(match self.lexer.kind {
            Kind::Name => {
                let name = self.lexer.take();
                self.after_name(name)?
            }
            Kind::Number => B::leaf(Expr::Number(self.lexer.take())),
            Kind::String => B::leaf(Expr::String(self.lexer.take())),
            kind @ (Kind::True | Kind::False) => {
                self.lexer.advance();
                B::leaf(Expr::Bool(kind == Kind::True))
            }
            Kind::Operator(operator @ (Operator::Minus | Operator::Not)) => {
                self.lexer.advance();
                B::unary(operator, self.operand()?)
            }
            _ => self.group()?,
        })
    }

    #[inline(always)]
    fn after_name(&mut self, name: &'a str) -> Option<B::Expr> {
        Some(match self.expect(Kind::OpenParen) {
            Some(_) => B::call(name, self.list(|parser| parser.expr(1))?),
            None => B::leaf(Expr::Name(name)),
        })
    }
}
