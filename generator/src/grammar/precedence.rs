//! Precedence, and how it chooses between ending a production and reading on.

use std::cmp::Ordering;

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    /// `%nonassoc`: two in a row are a syntax error.
    Forbidden,
    /// `%precedence`: two in a row stay a conflict.
    Unspecified,
}

impl Associativity {
    /// The directive that declares such a level, in every notation.
    pub fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::Forbidden => "%nonassoc",
            Self::Unspecified => "%precedence",
        }
    }

    pub fn from_directive(directive: &str) -> Option<Self> {
        let all = [Self::Left, Self::Right, Self::Forbidden, Self::Unspecified];
        all.into_iter().find(|associativity| associativity.directive() == directive)
    }
}

/// A level of precedence. Higher levels bind tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precedence {
    pub level: u32,
    pub associativity: Associativity,
}

/// What precedence makes of a shift/reduce conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    Shift,
    Reduce,
    Error,
}

impl Precedence {
    /// Chooses, as yacc does, between reducing `production` and shifting `token`.
    pub fn resolve(production: Option<Self>, token: Option<Self>) -> Option<Resolution> {
        let (production, token) = (production?, token?);
        match (production.level.cmp(&token.level), token.associativity) {
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => {
                Some(Resolution::Shift)
            }
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => {
                Some(Resolution::Reduce)
            }
            (Ordering::Equal, Associativity::Forbidden) => Some(Resolution::Error),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }
}
