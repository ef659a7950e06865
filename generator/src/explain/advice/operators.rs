//! Proposes precedence declarations, with the levels that most languages give their operators.

use std::collections::{BTreeMap, BTreeSet};

use super::spelling::{Level, Speller, merged};
use crate::diagnostic::{Edit, Help};
use crate::explain::cause::Group;
use crate::grammar::{
    Associativity, Grammar, NonterminalId, PrecedenceLine, Production, ProductionId, Symbol,
    Terminal, TerminalId,
};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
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
    BitAnd,
    Shift,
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
    fn of_infix(grammar: &Grammar, token: TerminalId) -> Self {
        let terminal = &grammar[token];
        if spelling(terminal) == "=" && compares_with_one_sign(grammar) {
            return Self::Comparison;
        }
        let usual = Self::usual(spelling(terminal)).or_else(|| Self::usual(&terminal.name));
        usual.unwrap_or(Self::Unknown)
    }

    fn usual(spelling: &str) -> Option<Self> {
        Some(match spelling.to_lowercase().as_str() {
            "," | ";" => Self::Sequence,
            "=" | ":=" | "+=" | "-=" | "*=" | "/=" | "->" | "=>" | "assign" => Self::Assignment,
            "?" | ":" | "if" | "else" => Self::Conditional,
            "||" | "or" => Self::Or,
            "&&" | "and" => Self::And,
            "not" => Self::Not,
            "==" | "!=" | "<>" | "~=" | "<" | "<=" | ">" | ">=" => Self::Comparison,
            "eq" | "ne" | "lt" | "le" | "gt" | "ge" => Self::Comparison,
            "in" | "is" | "like" | "between" | "instanceof" => Self::Comparison,
            "|" => Self::BitOr,
            "&" => Self::BitAnd,
            "<<" | ">>" => Self::Shift,
            "+" | "-" | "plus" | "minus" => Self::Sum,
            "*" | "/" | "%" | "times" | "star" | "mul" | "slash" | "div" | "mod" => Self::Product,
            "as" => Self::Cast,
            "^" | "**" | "pow" => Self::Power,
            "." => Self::Postfix,
            _ => return None,
        })
    }

    fn of_prefix(grammar: &Grammar, token: TerminalId) -> Self {
        match Self::of_infix(grammar, token) {
            Self::Not => Self::Not,
            Self::Sum | Self::Product | Self::BitAnd => Self::Prefix,
            Self::Unknown if !is_word(&grammar[token]) => Self::Prefix,
            _ => Self::Keyword,
        }
    }

    /// Words such as `is` in `e is null` bind as they would between two operands.
    fn of_postfix(grammar: &Grammar, token: TerminalId) -> Self {
        match Self::of_infix(grammar, token) {
            rank @ (Self::Not | Self::Comparison | Self::Cast) if is_word(&grammar[token]) => rank,
            _ => Self::Postfix,
        }
    }

    fn associativity(self) -> Associativity {
        use Rank::{Assignment, Conditional, Keyword, Not, Power, Prefix};
        match self {
            Keyword | Assignment | Conditional | Not | Prefix | Power => Associativity::Right,
            _ => Associativity::Left,
        }
    }
}

fn spelling(terminal: &Terminal) -> &str {
    terminal.literal().or(terminal.description.as_deref()).unwrap_or(&terminal.name)
}

fn is_word(terminal: &Terminal) -> bool {
    spelling(terminal).contains(char::is_alphabetic)
}

/// Whether `=` is likely to compare, as in SQL and Pascal, rather than to assign.
fn compares_with_one_sign(grammar: &Grammar) -> bool {
    let has = |text: &str| {
        grammar.terminals().any(|id| spelling(&grammar[id]).eq_ignore_ascii_case(text))
    };
    !has("==") && ["<>", ":=", "and", "or"].into_iter().any(has)
}

/// The `op` of `e op e`, if the group ends such an alternative.
pub fn rule_of_operators(grammar: &Grammar, group: &Group) -> Option<NonterminalId> {
    group.productions(1).into_iter().find_map(|id| match grammar[id].rhs[..] {
        [left, Symbol::Nonterminal(rule), right] if left == right => {
            let mut bodies = grammar.alternatives(rule).iter().map(|&it| &grammar[it].rhs);
            let is_tokens = bodies.all(|body| matches!(body[..], [Symbol::Terminal(_), ..]));
            is_tokens.then_some(rule)
        }
        _ => None,
    })
}

pub fn declare(speller: &Speller, grammar: &Grammar, group: &Group) -> Help {
    let mut plan = Plan { speller, grammar, tokens: BTreeMap::new(), marks: BTreeMap::new() };
    for clash in &group.clashes {
        let continued =
            clash.continued.iter().find(|item| item.dot == 1).unwrap_or(&clash.ways[0][0]);
        plan.rank_follower(clash.token, &grammar[continued.production]);
    }
    group.productions(1).into_iter().for_each(|id| plan.rank_ending(id));
    let mut edits = plan.associations(group);
    edits.extend(plan.new_levels());
    let message = if plan.marks.contains_key(&Rank::Adjacent) {
        "declare how to group; with no operator, the first token of what follows stands for one"
    } else {
        "declare how the operators group; later lines bind tighter"
    };
    Help { message: message.to_owned(), edits: merged(edits) }
}

struct Plan<'a> {
    speller: &'a Speller<'a>,
    grammar: &'a Grammar,
    /// The tokens that get a level.
    tokens: BTreeMap<TerminalId, Rank>,
    /// The productions that need a `%prec`, since they have no token or share it.
    marks: BTreeMap<Rank, BTreeSet<ProductionId>>,
}

impl Plan<'_> {
    /// Ranks a token with which `production` goes on after its first operand.
    fn rank_follower(&mut self, token: TerminalId, production: &Production) {
        let rank = match production.rhs[..] {
            [_, Symbol::Terminal(_), .., Symbol::Nonterminal(_)] => {
                Rank::of_infix(self.grammar, token)
            }
            [_, .., Symbol::Nonterminal(_)] => Rank::Adjacent,
            _ => Rank::of_postfix(self.grammar, token),
        };
        if self.grammar[token].precedence.is_none() {
            let known = self.tokens.entry(token).or_insert(rank);
            *known = rank.min(*known);
        }
    }

    fn rank_ending(&mut self, id: ProductionId) {
        let production = &self.grammar[id];
        if production.precedence.is_some() {
            return;
        }
        let last = production.last_terminal();
        let is_prefix = matches!(production.rhs.first(), Some(Symbol::Terminal(_)));
        let rank = match last {
            None => Rank::Adjacent,
            Some(last) if is_prefix => Rank::of_prefix(self.grammar, last),
            Some(last) => Rank::of_infix(self.grammar, last),
        };
        // A level for the bracket that closes a cast would puzzle whoever reads the grammar.
        let is_bracket = |&token: &TerminalId| matches!(spelling(&self.grammar[token]), ")" | "]");
        let last = last.filter(|token| !(is_prefix && is_bracket(token)));
        let own = last.map(|last| *self.tokens.entry(last).or_insert(rank));
        if own.is_none_or(|own| is_prefix && own != rank) {
            self.marks.entry(rank).or_default().insert(id);
        }
    }

    /// Gives an associativity to each `%precedence` line that meets itself.
    fn associations(&self, group: &Group) -> Vec<Edit> {
        let meets_itself = |line: &&PrecedenceLine| {
            group.clashes.iter().any(|clash| {
                let ending = self.grammar[clash.ways[1][0].production].precedence;
                [ending, self.grammar[clash.token].precedence] == [Some(line.precedence); 2]
            })
        };
        let edit = |line| {
            let rank = self.rank_of_line(line).unwrap_or(Rank::Unknown);
            self.speller.associate(line, rank.associativity())
        };
        self.speller.lines().iter().filter(meets_itself).map(edit).collect()
    }

    fn new_levels(&self) -> Vec<Edit> {
        let mut edits = Vec::new();
        let mut levels: BTreeMap<Rank, Vec<String>> = BTreeMap::new();
        for (&token, &rank) in &self.tokens {
            levels.entry(rank).or_default().push(self.grammar[token].name.clone());
        }
        for (&rank, productions) in &self.marks {
            let name = self.speller.fresh_name(match rank {
                Rank::Adjacent if productions.iter().all(|&id| self.grammar[id].rhs.len() == 2) => {
                    "ADJACENT"
                }
                Rank::Adjacent => "BINARY",
                Rank::Prefix => "UNARY",
                _ => "LOOSE",
            });
            edits.extend(self.speller.mark_precedence(productions, &name));
            levels.entry(rank).or_default().push(name);
        }
        let lines = self.speller.lines();
        let ranks: Vec<_> = lines.iter().map(|line| self.rank_of_line(line)).collect();
        for (rank, names) in levels {
            let position = ranks.iter().position(|&it| it >= Some(rank)).unwrap_or(lines.len());
            edits.push(if ranks.get(position) == Some(&Some(rank)) {
                self.speller.extend_line(&lines[position], &names)
            } else {
                let level = Level { associativity: rank.associativity(), names };
                self.speller.insert_level(&level, position)
            });
        }
        edits
    }

    /// The rank of the line's first well-known operator; a line of mere names is for prefixes.
    fn rank_of_line(&self, line: &PrecedenceLine) -> Option<Rank> {
        let terminals = self.grammar.terminals();
        let on_line = terminals.filter(|&id| self.grammar[id].precedence == Some(line.precedence));
        let mut ranks = on_line.map(|id| Rank::of_infix(self.grammar, id)).peekable();
        match ranks.peek() {
            None => Some(Rank::Prefix),
            Some(_) => ranks.find(|&rank| rank != Rank::Unknown),
        }
    }
}
