//! The rules that the passes hand on, and what the passes share.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Index;

use crate::analysis::{Sets, TerminalSet};
use crate::diagnostic::Span;
use crate::grammar::{
    Grammar, GrammarBuilder, Item, Nonterminal, NonterminalId, Origin, Production, ProductionId,
    Symbol, TerminalId, define_id,
};

/// The most steps that one pass may write.
pub const MOST_STEPS: usize = 1_000_000;

define_id! {
    /// A rewritten rule.
    RuleId
}

impl RuleId {
    /// The rule's id in [`Rules::without_markers`].
    pub(super) fn as_nonterminal(self) -> NonterminalId {
        NonterminalId::new(self.index())
    }
}

/// One element of a rewritten alternative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    Match(TerminalId),
    Call(RuleId),
    /// This production of the user's ends here.
    Reduce(ProductionId),
}

impl Step {
    fn symbol(self) -> Option<Symbol> {
        match self {
            Self::Match(terminal) => Some(Symbol::Terminal(terminal)),
            Self::Call(rule) => Some(Symbol::Nonterminal(rule.as_nonterminal())),
            Self::Reduce(_) => None,
        }
    }
}

/// A step, traced to the user's productions.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Traced {
    pub step: Step,
    /// The items that stand before it; none for the call of a rule that a pass made up.
    pub items: Vec<Item>,
}

impl Traced {
    pub fn made_up(rule: RuleId) -> Self {
        Self { step: Step::Call(rule), items: Vec::new() }
    }
}

pub type Sequence = Vec<Traced>;

#[derive(Clone, Debug)]
pub struct Draft {
    /// The user's rule that it is a part of.
    pub owner: NonterminalId,
    pub alternatives: Vec<Sequence>,
    /// Made of EBNF helpers alone, so it reaches itself only through its last steps.
    pub is_helper: bool,
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub drafts: Vec<Draft>,
    pub starts: Vec<RuleId>,
}

impl Index<RuleId> for Rules {
    type Output = Draft;

    fn index(&self, rule: RuleId) -> &Draft {
        &self.drafts[rule.index()]
    }
}

/// A pass wrote more than it may, the last of it for this rule.
pub struct TooLarge(pub NonterminalId);

impl Rules {
    /// Writes the rule for each of `starts` and for every key that writing asks an id for.
    pub fn generate<K: Clone + Eq + Hash>(
        starts: impl IntoIterator<Item = K>,
        most_steps: usize,
        mut write: impl FnMut(K, &mut Worklist<K>) -> Draft,
    ) -> Result<Self, TooLarge> {
        let mut worklist = Worklist::default();
        let starts = starts.into_iter().map(|key| worklist.id(key)).collect();
        let (mut drafts, mut steps) = (Vec::new(), 0);
        while let Some(key) = worklist.key(drafts.len()) {
            let draft = write(key, &mut worklist);
            steps += draft.alternatives.iter().map(Vec::len).sum::<usize>();
            if steps > most_steps {
                return Err(TooLarge(draft.owner));
            }
            drafts.push(draft);
        }
        Ok(Self { drafts, starts })
    }

    pub fn ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.drafts.len()).map(RuleId::new)
    }

    /// The rules as an ordinary grammar, for the analyses: a production for each alternative.
    pub fn without_markers(&self, grammar: &Grammar) -> Grammar {
        let mut builder = GrammarBuilder {
            terminals: grammar.terminals().map(|id| grammar[id].clone()).collect(),
            starts: self.starts.iter().map(|start| start.as_nonterminal()).collect(),
            ..GrammarBuilder::default()
        };
        for draft in &self.drafts {
            let lhs = builder.add_nonterminal(Nonterminal::new("", Span::default()));
            for sequence in &draft.alternatives {
                builder.add_production(Production::new(lhs, symbols(sequence), Origin::default()));
            }
        }
        builder.finish()
    }

    /// The least set of rules that holds each rule with an alternative that `passes`, which is
    /// told the members so far.
    pub fn least_set(&self, passes: impl Fn(&[Traced], &[bool]) -> bool) -> Vec<bool> {
        let mut members = vec![false; self.drafts.len()];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            // Backwards, since a rule is numbered after its first caller.
            for (index, draft) in self.drafts.iter().enumerate().rev() {
                if !members[index] && draft.alternatives.iter().any(|each| passes(each, &members)) {
                    (members[index], has_grown) = (true, true);
                }
            }
        }
        members
    }
}

fn symbols(sequence: &[Traced]) -> Vec<Symbol> {
    sequence.iter().filter_map(|traced| traced.step.symbol()).collect()
}

/// FIRST of a sequence, and whether it can be empty, from the sets of [`Rules::without_markers`].
pub fn first_of(sets: &Sets, sequence: &[Traced]) -> (TerminalSet, bool) {
    let is_solid = |traced: &Traced| traced.step.symbol().is_some_and(|it| !sets.is_nullable(it));
    let length = sequence.iter().position(is_solid).map_or(sequence.len(), |last| last + 1);
    sets.first_of(&symbols(&sequence[..length]))
}

/// Numbers the rules of a pass in the order in which it asks for them.
pub struct Worklist<K> {
    ids: HashMap<K, RuleId>,
    keys: Vec<K>,
}

impl<K> Default for Worklist<K> {
    fn default() -> Self {
        Self { ids: HashMap::new(), keys: Vec::new() }
    }
}

impl<K: Clone + Eq + Hash> Worklist<K> {
    pub fn id(&mut self, key: K) -> RuleId {
        *self.ids.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            RuleId::new(self.keys.len() - 1)
        })
    }

    pub fn key(&self, index: usize) -> Option<K> {
        self.keys.get(index).cloned()
    }
}
