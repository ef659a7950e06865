//! The syntax tree of PL/0, which prints itself as a program again.

use std::fmt::{self, Display, Formatter};

tablewright_runtime::include_parser!(pl0);

pub use pl0::recover_program;

pub struct Block<'text> {
    constants: Vec<(&'text str, i64)>,
    variables: Vec<&'text str>,
    procedures: Vec<(&'text str, Self)>,
    body: Statement<'text>,
}

enum Statement<'text> {
    Assign(&'text str, Expression<'text>),
    Call(&'text str),
    Read(&'text str),
    Write(Expression<'text>),
    Sequence(Vec<Self>),
    If(Condition<'text>, Box<Self>),
    While(Condition<'text>, Box<Self>),
}

enum Condition<'text> {
    Odd(Expression<'text>),
    Compare(Expression<'text>, &'text str, Expression<'text>),
}

enum Expression<'text> {
    Name(&'text str),
    Number(i64),
    Binary(Box<Self>, &'text str, Box<Self>),
}

impl<'text> Expression<'text> {
    fn binary(left: Self, operator: &'text str, right: Self) -> Self {
        Self::Binary(Box::new(left), operator, Box::new(right))
    }
}

fn indented(lines: &str) -> String {
    lines.lines().map(|line| format!("  {line}\n")).collect()
}

impl Display for Block<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if !self.constants.is_empty() {
            let constants = self.constants.iter().map(|(name, value)| format!("{name} = {value}"));
            writeln!(f, "const {};", constants.collect::<Vec<_>>().join(", "))?;
        }
        if !self.variables.is_empty() {
            writeln!(f, "var {};", self.variables.join(", "))?;
        }
        for (name, block) in &self.procedures {
            write!(f, "procedure {name};\n{}", indented(&format!("{block};")))?;
        }
        self.body.fmt(f)
    }
}

impl Display for Statement<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Assign(name, value) => write!(f, "{name} := {value}"),
            Self::Call(name) => write!(f, "call {name}"),
            Self::Read(name) => write!(f, "? {name}"),
            Self::Write(value) => write!(f, "! {value}"),
            Self::Sequence(body) if body.is_empty() => Ok(()),
            Self::Sequence(body) => {
                let body: Vec<_> = body.iter().map(Self::to_string).collect();
                write!(f, "begin\n{}end", indented(&body.join(";\n")))
            }
            Self::If(test, body) => write!(f, "if {test} then {body}"),
            Self::While(test, body) => write!(f, "while {test} do {body}"),
        }
    }
}

impl Display for Condition<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Odd(value) => write!(f, "odd {value}"),
            Self::Compare(left, relation, right) => write!(f, "{left} {relation} {right}"),
        }
    }
}

impl Display for Expression<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Number(value) => value.fmt(f),
            Self::Binary(left, operator, right) => write!(f, "({left} {operator} {right})"),
        }
    }
}
