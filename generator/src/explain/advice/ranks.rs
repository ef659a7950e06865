//! The levels that most languages give their operators, by spelling.

use crate::grammar::{Associativity, Grammar, Terminal, TerminalId};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Sequence,
    /// Of a form that begins with a word, such as `if … else e`.
    Keyword,
    Assignment,
    Conditional,
    Or,
    And,
    Not,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Concatenation,
    Unknown,
    Sum,
    Product,
    Cast,
    Prefix,
    Power,
    /// Of two operands with no token of their own between them.
    Adjacent,
    Postfix,
}

impl Rank {
    pub fn of_infix(grammar: &Grammar, token: TerminalId) -> Self {
        let terminal = &grammar[token];
        if spelling(terminal) == "=" && compares_with_one_sign(grammar) {
            return Self::Comparison;
        }
        let has = |text| has(grammar, text);
        if spelling(terminal) == "^" && (has("**") || has("^=") || has("&") && has("!=")) {
            return Self::BitXor;
        }
        let usual = Self::usual(spelling(terminal)).or_else(|| Self::usual(&terminal.name));
        usual.unwrap_or(Self::Unknown)
    }

    fn usual(spelling: &str) -> Option<Self> {
        Some(match spelling.to_lowercase().as_str() {
            "," | ";" => Self::Sequence,
            "=" | ":=" | "+=" | "-=" | "*=" | "/=" | "->" | "=>" | "assign" => Self::Assignment,
            "%=" | "&=" | "|=" | "^=" | "<<=" | ">>=" | ">>>=" | "**=" => Self::Assignment,
            "?" | ":" | "if" | "else" => Self::Conditional,
            "||" | "??" | "or" => Self::Or,
            "&&" | "and" => Self::And,
            "not" => Self::Not,
            "==" | "!=" | "<>" | "~=" | "<" | "<=" | ">" | ">=" => Self::Comparison,
            "===" | "!==" | "eq" | "ne" | "lt" | "le" | "gt" | "ge" => Self::Comparison,
            "in" | "is" | "like" | "between" | "instanceof" => Self::Comparison,
            "|" => Self::BitOr,
            "~" | "xor" => Self::BitXor,
            "&" => Self::BitAnd,
            "<<" | ">>" | ">>>" => Self::Shift,
            ".." => Self::Concatenation,
            "+" | "-" | "plus" | "minus" => Self::Sum,
            "*" | "/" | "%" | "times" | "star" | "mul" | "slash" | "div" | "mod" => Self::Product,
            "//" | "@" => Self::Product,
            "as" => Self::Cast,
            "^" | "**" | "pow" => Self::Power,
            "." => Self::Postfix,
            _ => return None,
        })
    }

    pub fn of_prefix(grammar: &Grammar, token: TerminalId) -> Self {
        let word = spelling(&grammar[token]).to_lowercase();
        match Self::of_infix(grammar, token) {
            _ if ["typeof", "sizeof", "await", "delete", "void", "new"].contains(&&*word) => {
                Self::Prefix
            }
            Self::Not => Self::Not,
            Self::Sum | Self::Product | Self::BitAnd | Self::BitXor => Self::Prefix,
            Self::Unknown if !is_word(&grammar[token]) => Self::Prefix,
            _ => Self::Keyword,
        }
    }

    /// Words such as `is` in `e is null` bind as they would between two operands.
    pub fn of_postfix(grammar: &Grammar, token: TerminalId) -> Self {
        match Self::of_infix(grammar, token) {
            rank @ (Self::Not | Self::Comparison | Self::Cast) if is_word(&grammar[token]) => rank,
            _ => Self::Postfix,
        }
    }

    pub fn associativity(self) -> Associativity {
        use Rank::{Assignment, Concatenation, Conditional, Keyword, Not, Power, Prefix};
        match self {
            Keyword | Assignment | Conditional | Not | Concatenation | Prefix | Power => {
                Associativity::Right
            }
            _ => Associativity::Left,
        }
    }
}

pub fn spelling(terminal: &Terminal) -> &str {
    terminal.literal().or(terminal.description.as_deref()).unwrap_or(&terminal.name)
}

pub fn is_word(terminal: &Terminal) -> bool {
    spelling(terminal).contains(char::is_alphabetic)
}

fn has(grammar: &Grammar, text: &str) -> bool {
    grammar.terminals().any(|id| spelling(&grammar[id]).eq_ignore_ascii_case(text))
}

/// Whether `=` is likely to compare, as in SQL and Pascal, rather than to assign.
fn compares_with_one_sign(grammar: &Grammar) -> bool {
    !has(grammar, "==") && ["<>", ":=", "and", "or"].into_iter().any(|text| has(grammar, text))
}
