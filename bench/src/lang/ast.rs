//! The tree that every contestant builds.

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub name: &'a str,
    pub parameters: Vec<&'a str>,
    pub body: Vec<Statement<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Statement<'a> {
    Let(&'a str, Expr<'a>),
    Assign(&'a str, Expr<'a>),
    Expr(Expr<'a>),
    Return(Expr<'a>),
    While(Expr<'a>, Vec<Self>),
    If(Expr<'a>, Vec<Self>, Vec<Self>),
}

#[derive(Debug, PartialEq)]
pub enum Expr<'a> {
    Name(&'a str),
    Number(&'a str),
    String(&'a str),
    Bool(bool),
    Call(&'a str, Vec<Self>),
    Unary(Operator, Box<Self>),
    Binary(Operator, Box<(Self, Self)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Plus,
    Minus,
    Times,
    Over,
    Modulo,
    Not,
}

impl<'a> Expr<'a> {
    #[inline]
    pub fn unary(operator: Operator, operand: Self) -> Self {
        Self::Unary(operator, Box::new(operand))
    }

    #[inline]
    pub fn binary(left: Self, operator: Operator, right: Self) -> Self {
        Self::Binary(operator, Box::new((left, right)))
    }

    #[inline]
    pub fn name(self) -> Option<&'a str> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }
}
