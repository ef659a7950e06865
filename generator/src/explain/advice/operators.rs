//! Proposes precedence declarations. They keep the levels that the grammar has, and put new ones
//! among them by `ranks`.

use std::collections::{BTreeMap, BTreeSet};

use super::ranks::{Rank, is_word, spelling};
use super::spelling::{Level, Speller, merged};
use crate::diagnostic::Edit;
use crate::explain::cause::Group;
use crate::grammar::{
    Associativity, Grammar, NonterminalId, PrecedenceLine, Production, ProductionId, Symbol,
    TerminalId,
};

/// The first token of each alternative, if the rule is made of operators alone.
fn operators_of(grammar: &Grammar, rule: NonterminalId) -> Option<Vec<TerminalId>> {
    let first = |&id: &ProductionId| {
        let rhs = &grammar[id].rhs;
        rhs.first()?.terminal().filter(|_| rhs.iter().all(|it| it.terminal().is_some()))
    };
    grammar.alternatives(rule).iter().map(first).collect()
}

/// The `op` of `e op e` or of `op e`, with its operators.
fn wrapper(grammar: &Grammar, production: &Production) -> Option<(NonterminalId, Vec<TerminalId>)> {
    let ([Symbol::Nonterminal(_), Symbol::Nonterminal(rule), _] | [Symbol::Nonterminal(rule), _]) =
        production.rhs[..]
    else {
        return None;
    };
    Some((rule, operators_of(grammar, rule).filter(|tokens| !tokens.is_empty())?))
}

/// The `op` of an `e op e` that the group ends, if its operators belong on several levels.
pub fn mixed_rule(grammar: &Grammar, group: &Group) -> Option<NonterminalId> {
    let level = |&token: &TerminalId| {
        grammar[token].precedence.ok_or_else(|| Rank::of_infix(grammar, token))
    };
    let endings = group.productions(1).into_iter().map(|id| &grammar[id]);
    let infix = endings.filter(|it| it.rhs.len() == 3 && it.precedence.is_none());
    let mut wrappers = infix.filter_map(|production| wrapper(grammar, production));
    let mixed = wrappers.find(|(_, tokens)| tokens.iter().any(|it| level(it) != level(&tokens[0])));
    mixed.map(|(rule, _)| rule)
}

/// Whether the group's tokens are well-known operators of several levels.
pub fn span_levels(grammar: &Grammar, group: &Group) -> bool {
    let ranks = group.tokens().into_iter().map(|token| Rank::of_infix(grammar, token));
    ranks.filter(|&rank| rank != Rank::Unknown).collect::<BTreeSet<_>>().len() > 1
}

pub struct Plan<'a> {
    speller: &'a Speller<'a>,
    grammar: &'a Grammar,
    group: &'a Group<'a>,
    /// The tokens that get a level.
    tokens: BTreeMap<TerminalId, Rank>,
    /// The productions that need a `%prec` with a new name, since they have no token or share it.
    marks: BTreeMap<Rank, BTreeSet<ProductionId>>,
    /// Those that take the level of a token that stands in a rule of its own.
    borrowers: BTreeMap<TerminalId, BTreeSet<ProductionId>>,
    /// The rule of operators that another edit writes in place.
    inlined: Option<NonterminalId>,
    /// The new levels whose operators cannot be chained.
    unchained: BTreeSet<Rank>,
}

impl<'a> Plan<'a> {
    /// Begins with the tokens on which the group's conflicts arise.
    pub fn new(speller: &'a Speller, grammar: &'a Grammar, group: &'a Group) -> Self {
        let (tokens, marks, borrowers, unchained) = Default::default();
        let mut plan =
            Self { speller, grammar, group, tokens, marks, borrowers, inlined: None, unchained };
        for clash in &group.clashes {
            let continued =
                clash.continued.iter().find(|item| item.dot == 1).unwrap_or(&clash.ways[0][0]);
            plan.rank_follower(clash.token, &grammar[continued.production]);
        }
        plan
    }

    pub fn inline(&mut self, rule: NonterminalId) {
        self.inlined = Some(rule);
    }

    pub fn rank_endings(&mut self) {
        self.group.productions(1).into_iter().for_each(|id| self.rank_ending(id));
    }

    /// Makes `%nonassoc` each new level for which that raises the `merit` of the edits.
    pub fn forbid_chains(&mut self, merit: impl Fn(&[Edit]) -> Option<usize>) -> bool {
        let mut ranks = Vec::from_iter(self.tokens.values().copied().collect::<BTreeSet<_>>());
        ranks.sort_by_key(|&rank| rank != Rank::Comparison);
        let mut best = merit(&self.edits());
        for rank in ranks {
            self.unchained.insert(rank);
            match merit(&self.edits()) {
                better if better > best => best = better,
                _ => _ = self.unchained.remove(&rank),
            }
        }
        !self.unchained.is_empty()
    }

    pub fn message(&self) -> &'static str {
        if self.marks.contains_key(&Rank::Adjacent) {
            "declare how to group; with no operator, the first token of what follows stands for one"
        } else if self.marks.is_empty() && self.tokens.is_empty() && !self.borrowers.is_empty() {
            "give each alternative the level that its operator has"
        } else {
            "declare how the operators group; later lines bind tighter"
        }
    }

    pub fn edits(&self) -> Vec<Edit> {
        let mut edits = self.associations();
        edits.extend(self.new_levels());
        for (&token, productions) in &self.borrowers {
            edits.extend(self.speller.mark_precedence(productions, &self.grammar[token].name));
        }
        merged(edits)
    }

    /// Ranks a token with which `production` goes on after its first operand.
    fn rank_follower(&mut self, token: TerminalId, production: &Production) {
        let rank = match production.rhs[..] {
            [_, Symbol::Terminal(_), .., Symbol::Nonterminal(_)] => {
                Rank::of_infix(self.grammar, token)
            }
            [_, _, _] if wrapper(self.grammar, production).is_some() => {
                Rank::of_infix(self.grammar, token)
            }
            [_, Symbol::Nonterminal(rule)] if rule != production.lhs && self.is_suffix(rule) => {
                Rank::of_postfix(self.grammar, token)
            }
            [_, .., Symbol::Nonterminal(_)] => Rank::Adjacent,
            _ => Rank::of_postfix(self.grammar, token),
        };
        if self.grammar[token].precedence.is_none() {
            let known = self.tokens.entry(token).or_insert(rank);
            *known = rank.min(*known);
        }
    }

    /// Whether the rule is closed by a token, as a list of arguments is.
    fn is_suffix(&self, rule: NonterminalId) -> bool {
        let mut bodies = self.grammar.alternatives(rule).iter().map(|&id| &self.grammar[id].rhs);
        bodies.all(|body| matches!(body[..], [.., Symbol::Terminal(_)]))
    }

    fn rank_ending(&mut self, id: ProductionId) {
        let (grammar, production) = (self.grammar, &self.grammar[id]);
        if production.precedence.is_some() {
            return;
        }
        if let Some((rule, tokens)) = wrapper(grammar, production) {
            let token = tokens[0];
            let has_own_level =
                grammar[token].precedence.is_some() && !self.group.tokens().contains(&token);
            match production.rhs.len() {
                3 if self.inlined == Some(rule) => {}
                2 if !has_own_level => {
                    _ = self.marks.entry(Rank::of_prefix(grammar, token)).or_default().insert(id)
                }
                _ => _ = self.borrowers.entry(token).or_default().insert(id),
            }
            return;
        }
        let (first, last) = (production.rhs[0].terminal(), production.last_terminal());
        let rank = match (first, last) {
            (_, None) => Rank::Adjacent,
            // Such a form, as `fn (x) e`, reads on whatever its last token is.
            (Some(first), _) if production.rhs.len() > 2 && is_word(&grammar[first]) => {
                Rank::Keyword
            }
            (Some(_), Some(last)) => Rank::of_prefix(grammar, last),
            (None, Some(last)) => Rank::of_infix(grammar, last),
        };
        // A level for the bracket that closes a cast would puzzle whoever reads the grammar.
        let is_bracket = |&token: &TerminalId| matches!(spelling(&grammar[token]), ")" | "]");
        let last = last.filter(|token| !(first.is_some() && is_bracket(token)));
        let own = last.map(|last| *self.tokens.entry(last).or_insert(rank));
        if own.is_none_or(|own| first.is_some() && own != rank) {
            self.marks.entry(rank).or_default().insert(id);
        }
    }

    fn associativity(&self, rank: Rank) -> Associativity {
        if self.unchained.contains(&rank) { Associativity::Forbidden } else { rank.associativity() }
    }

    /// Gives an associativity to each `%precedence` line that meets itself.
    fn associations(&self) -> Vec<Edit> {
        let meets_itself = |line: &&PrecedenceLine| {
            self.group.clashes.iter().any(|clash| {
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
            // What is open to the right reads on over operators of any spelling.
            let is_tighter = |&it: &Option<Rank>| it.map_or(rank <= Rank::Keyword, |it| it >= rank);
            let position = ranks.iter().position(is_tighter).unwrap_or(lines.len());
            let joins = ranks.get(position) == Some(&Some(rank)) && !self.unchained.contains(&rank);
            edits.push(if joins {
                self.speller.extend_line(&lines[position], &names)
            } else {
                let level = Level { associativity: self.associativity(rank), names };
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
