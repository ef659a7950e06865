//! The rules made for EBNF.
//!
//! Two helpers that match the same symbols conflict wherever both can start, so helpers are
//! shared: a use that needs a value shares with those that need the same one, and a use that needs
//! none shares with any.

use std::collections::HashMap;

use super::expansion::Expansion;
use crate::diagnostic::Span;
use crate::grammar::{NonterminalId, Symbol, Type, Value};

pub struct Helper {
    pub name: String,
    pub span: Span,
    /// Its alternatives; for a list, those of an item.
    pub choices: Vec<Expansion>,
    /// For a list, the alternatives of what stands between two items.
    pub separators: Option<Vec<Expansion>>,
    pub yields: Yield,
}

/// What the users of a helper take from it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Yield {
    Nothing,
    /// In a typed grammar.
    Value(Type),
    /// In a tree grammar: which of its symbols are fields matters.
    Fields,
}

impl Helper {
    pub fn ty(&self) -> Type {
        match &self.yields {
            Yield::Value(ty) => ty.clone(),
            Yield::Nothing | Yield::Fields => Type::Unit,
        }
    }

    pub fn productions(&self, id: NonterminalId) -> Vec<Expansion> {
        let value = |make: fn(Box<Value>) -> Value, item: Value| match self.yields {
            Yield::Value(_) => make(Box::new(item)),
            Yield::Nothing | Yield::Fields => Value::Unit,
        };
        let first = if self.separators.is_some() { Value::List } else { |item: Box<Value>| *item };
        let start = |choice: &Expansion| Expansion {
            value: value(first, choice.value.clone()),
            ..choice.clone()
        };
        let mut productions: Vec<_> = self.choices.iter().map(start).collect();
        for separator in self.separators.iter().flatten() {
            for item in &self.choices {
                let mut longer = Expansion::of_symbol(Symbol::Nonterminal(id), self.span);
                longer.append(separator);
                longer.value = value(Value::Append, longer.append(item));
                productions.push(longer);
            }
        }
        productions
    }

    /// The choices and the separators, each described by `describe`, whatever their order.
    fn key<T>(&self, describe: impl Fn(&Expansion) -> (Vec<Symbol>, T)) -> Key<T> {
        let sorted = |expansions: &Vec<Expansion>| {
            let mut all: Vec<_> = expansions.iter().map(&describe).collect();
            all.sort_by(|one, other| one.0.cmp(&other.0));
            all
        };
        (sorted(&self.choices), self.separators.as_ref().map(sorted))
    }
}

type Key<T> = (Vec<(Vec<Symbol>, T)>, Option<Vec<(Vec<Symbol>, T)>>);

/// What an expansion yields.
#[derive(PartialEq, Eq, Hash)]
enum Meaning {
    Value(Value),
    Fields(Vec<Option<String>>),
}

pub struct Helpers {
    /// The nonterminal of the first helper.
    first: usize,
    all: Vec<Helper>,
    /// By helper, the first one that matches the same.
    originals: Vec<NonterminalId>,
    by_shape: HashMap<Key<()>, NonterminalId>,
    by_meaning: HashMap<Key<Meaning>, NonterminalId>,
    name_counts: HashMap<String, usize>,
}

impl Helpers {
    pub fn new(first: usize) -> Self {
        Self {
            first,
            all: Vec::new(),
            originals: Vec::new(),
            by_shape: HashMap::new(),
            by_meaning: HashMap::new(),
            name_counts: HashMap::new(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (NonterminalId, &Helper)> {
        (self.first..).map(NonterminalId::new).zip(&self.all)
    }

    /// A helper that does the work of `wanted`.
    pub fn share(&mut self, wanted: Helper) -> NonterminalId {
        let fresh = NonterminalId::new(self.first + self.all.len());
        let shape = wanted.key(|expansion| {
            (expansion.slots.iter().map(|slot| self.original(slot.symbol)).collect(), ())
        });
        let original = *self.by_shape.entry(shape).or_insert(fresh);
        let id = match wanted.yields {
            Yield::Nothing => original,
            _ => {
                let is_free = self
                    .all
                    .get(original.index() - self.first)
                    .is_some_and(|helper| helper.yields == Yield::Nothing);
                let meaning = wanted.key(|expansion| meaning(expansion, &wanted.yields));
                *self.by_meaning.entry(meaning).or_insert(if is_free { original } else { fresh })
            }
        };
        match self.all.get_mut(id.index() - self.first) {
            None => self.add(wanted, original),
            Some(helper) if helper.yields == Yield::Nothing && wanted.yields != Yield::Nothing => {
                *helper = Helper { name: std::mem::take(&mut helper.name), ..wanted };
            }
            Some(_) => {}
        }
        id
    }

    fn add(&mut self, mut helper: Helper, original: NonterminalId) {
        let count = self.name_counts.entry(helper.name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            helper.name += &format!("#{count}");
        }
        self.all.push(helper);
        self.originals.push(original);
    }

    fn original(&self, symbol: Symbol) -> Symbol {
        let helper = symbol.nonterminal().and_then(|id| id.index().checked_sub(self.first));
        helper.map_or(symbol, |index| Symbol::Nonterminal(self.originals[index]))
    }
}

fn meaning(expansion: &Expansion, yields: &Yield) -> (Vec<Symbol>, Meaning) {
    if *yields == Yield::Fields {
        let fields = expansion.slots.iter().map(|slot| Some(slot.field.as_ref()?.text.clone()));
        return (expansion.symbols(), Meaning::Fields(fields.collect()));
    }
    (expansion.symbols(), Meaning::Value(expansion.value.clone()))
}
