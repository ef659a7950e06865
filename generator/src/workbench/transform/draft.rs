//! A grammar while it is being rewritten.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Index, IndexMut};

use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{
    Grammar, GrammarBuilder, Nonterminal, NonterminalId, Notation, Origin, Production, Symbol,
    TerminalId,
};

/// The most symbols that one pass may write.
const MOST_SYMBOLS: usize = 3_000_000;
const MOST_PRIMES: usize = 3;

pub type Alternatives = Vec<Vec<Symbol>>;

#[derive(Clone)]
struct Rule {
    name: String,
    /// None for a rule that has been removed.
    alternatives: Alternatives,
    /// The rules of one family are printed together.
    family: usize,
}

/// The original rules keep their ids.
#[derive(Clone)]
pub struct Draft<'g> {
    pub original: &'g Grammar,
    pub starts: Vec<NonterminalId>,
    notation: Notation,
    rules: Vec<Rule>,
    taken_names: BTreeSet<String>,
    /// By stem, the last number tried after it.
    numbers: BTreeMap<String, usize>,
}

impl<'g> Draft<'g> {
    pub fn new(original: &'g Grammar, notation: Notation) -> Self {
        let tokens = original.terminals().map(|id| &original[id].name);
        let names = original.nonterminals().map(|id| &original[id].name).chain(tokens).cloned();
        let starts = original.starts().to_vec();
        let mut draft = Self {
            original,
            starts,
            notation,
            rules: Vec::new(),
            taken_names: names.collect(),
            numbers: BTreeMap::new(),
        };
        for id in original.nonterminals() {
            let alternatives = original.alternatives(id).iter().map(|&p| original[p].rhs.clone());
            let name = draft.writable(&original[id].name);
            draft.rules.push(Rule {
                name,
                alternatives: distinct(alternatives),
                family: id.index(),
            });
        }
        draft
    }

    /// Turns the name of a helper or of an instance, such as `list<x, ",">`, into an identifier.
    fn writable(&mut self, name: &str) -> String {
        let is_yacc_sign = |c| self.notation == Notation::Yacc && ".-".contains(c);
        if self.notation == Notation::Plain || name.chars().all(|c| is_wordy(c) || is_yacc_sign(c))
        {
            return name.to_owned();
        }
        let words = name.split(|c| !is_wordy(c)).filter(|word| !word.is_empty()).take(3);
        let words: Vec<_> = words.chain(name.ends_with('+').then_some("list")).collect();
        let mut stem = words.join("_");
        if !stem.starts_with(char::is_alphabetic) || words.len() == 1 {
            stem = format!("part_{stem}").trim_end_matches('_').to_owned();
        }
        self.claim_name(&stem, [String::new()])
    }

    /// The stem with the first of `suffixes`, or else the first number, that makes it new.
    fn claim_name(&mut self, stem: &str, suffixes: impl IntoIterator<Item = String>) -> String {
        let bracketed = stem.strip_suffix('>').filter(|_| stem.starts_with('<'));
        let number = self.numbers.entry(stem.to_owned()).or_default();
        let suffixes = suffixes.into_iter().chain(std::iter::repeat_with(|| {
            *number += 1;
            format!("_{number}")
        }));
        let mut names = suffixes.map(|suffix| match bracketed {
            Some(open) => format!("{open}{suffix}>"),
            None => format!("{stem}{suffix}"),
        });
        let name =
            names.find(|name| !self.taken_names.contains(name)).expect("numbers never run out");
        self.taken_names.insert(name.clone());
        name
    }

    fn add(&mut self, name: String, family: usize, alternatives: Alternatives) -> NonterminalId {
        self.rules.push(Rule { name, alternatives, family });
        NonterminalId::new(self.rules.len() - 1)
    }

    /// A new rule named after `parent`: `A'` in the plain notation, `a_rest` in the others.
    pub fn add_primed(
        &mut self,
        parent: NonterminalId,
        alternatives: Alternatives,
    ) -> NonterminalId {
        let suffixes = match self.notation {
            Notation::Plain => (1..=MOST_PRIMES).map(|count| "'".repeat(count)).collect(),
            _ => vec!["_rest".to_owned()],
        };
        self.add_relative(parent, suffixes, alternatives)
    }

    /// A new rule named after `parent`, as `A_1`.
    pub fn add_numbered(
        &mut self,
        parent: NonterminalId,
        alternatives: Alternatives,
    ) -> NonterminalId {
        self.add_relative(parent, Vec::new(), alternatives)
    }

    fn add_relative(
        &mut self,
        parent: NonterminalId,
        suffixes: Vec<String>,
        alternatives: Alternatives,
    ) -> NonterminalId {
        let family = self.rules[parent.index()].family;
        let stem = self.rules.get(family).unwrap_or(&self.rules[parent.index()]).name.clone();
        let name = self.claim_name(&stem, suffixes);
        self.add(name, family, alternatives)
    }

    /// A new rule that stands for one terminal, as `T_a`.
    pub fn add_stand_in(&mut self, terminal: TerminalId) -> NonterminalId {
        let word: String = self.original[terminal].name.chars().filter(|&c| is_wordy(c)).collect();
        let name = self.claim_name("T", (!word.is_empty()).then(|| format!("_{word}")));
        self.add(name, usize::MAX, vec![vec![Symbol::Terminal(terminal)]])
    }

    pub fn swap_names(&mut self, one: NonterminalId, other: NonterminalId) {
        let name = self.name(one).to_owned();
        self.rules[one.index()].name = std::mem::replace(&mut self.rules[other.index()].name, name);
    }

    pub fn name(&self, rule: NonterminalId) -> &str {
        &self.rules[rule.index()].name
    }

    /// The rules that there are now.
    pub fn ids(&self) -> impl Iterator<Item = NonterminalId> + Clone + use<> {
        (0..self.rules.len()).map(NonterminalId::new)
    }

    /// The rules that have not been removed, each new one after the rule that it came from.
    pub fn in_print_order(&self) -> Vec<NonterminalId> {
        let mut ids: Vec<_> = self.ids().filter(|&id| !self[id].is_empty()).collect();
        ids.sort_by_key(|id| (self.rules[id.index()].family, !self.starts.contains(id)));
        ids
    }

    /// A copy for the analyses, with the same ids for rules and the productions in their order.
    pub fn to_grammar(&self) -> Grammar {
        let terminals = self.original.terminals().map(|id| self.original[id].clone()).collect();
        let mut builder =
            GrammarBuilder { terminals, starts: self.starts.clone(), ..GrammarBuilder::default() };
        for rule in &self.rules {
            let lhs = builder.add_nonterminal(Nonterminal::new(&rule.name, Span::default()));
            for rhs in &rule.alternatives {
                builder.add_production(Production::new(lhs, rhs.clone(), Origin::default()));
            }
        }
        builder.finish()
    }
}

impl Index<NonterminalId> for Draft<'_> {
    type Output = Alternatives;

    fn index(&self, rule: NonterminalId) -> &Alternatives {
        &self.rules[rule.index()].alternatives
    }
}

impl IndexMut<NonterminalId> for Draft<'_> {
    fn index_mut(&mut self, rule: NonterminalId) -> &mut Alternatives {
        &mut self.rules[rule.index()].alternatives
    }
}

fn is_wordy(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The alternatives in their order, each only once.
pub fn distinct(alternatives: impl IntoIterator<Item = Vec<Symbol>>) -> Alternatives {
    let mut seen = BTreeSet::new();
    alternatives.into_iter().filter(|rhs| seen.insert(rhs.clone())).collect()
}

/// Counts what a pass writes, as some of them can multiply a grammar's size without end.
#[derive(Default)]
pub struct Growth(usize);

impl Growth {
    pub fn write(&mut self, rhs: Vec<Symbol>) -> Result<Vec<Symbol>, Diagnostic> {
        self.0 += 1 + rhs.len();
        if self.0 > MOST_SYMBOLS {
            let message =
                format!("the rewritten grammar would have more than {MOST_SYMBOLS} symbols");
            return Err(Diagnostic::error(message));
        }
        Ok(rhs)
    }
}
