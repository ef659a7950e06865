//! Proves that a table accepts its grammar's whole language, although declarations drop actions.
//!
//! Take any tree, and the first dropped action that its parse needs. If the tree can always be
//! rebuilt so that the parse is the same up to there and then takes an action that is kept, it ends
//! as a tree that the table follows. Three such rebuildings are known here.

use std::collections::BTreeSet;

use super::recogniser::Recogniser;
use crate::analysis::Sets;
use crate::explain::clash::augment;
use crate::explain::reach::Reach;
use crate::grammar::{Grammar, Item, NonterminalId, Production, ProductionId, Symbol, TerminalId};
use crate::lr::{self, Action, StateId};

pub fn accepts_all(parser: &Recogniser) -> bool {
    let (grammar, table) = (augment(parser.grammar), parser.table);
    let prover = Prover::new(&grammar, table);
    let (mut yielding, mut rotating) = (BTreeSet::new(), BTreeSet::new());
    let mut is_needless = |state, token, dropped, kept: &[Action]| {
        kept.iter().any(|&kept| match (dropped, kept) {
            (Action::Reduce(id), Action::Shift(_)) => {
                yielding.contains(&(id, token))
                    || prover.can_read_on(id, token) && yielding.insert((id, token))
            }
            (Action::Shift(_), Action::Reduce(id)) => {
                rotating.contains(&(id, state))
                    || prover.can_end_first(id, state) && rotating.insert((id, state))
            }
            (Action::Reduce(one), Action::Reduce(other)) => {
                grammar[one].lhs == grammar[other].lhs && grammar[one].rhs == grammar[other].rhs
            }
            _ => false,
        })
    };
    let is_proved = table.states().all(|state| {
        table.contested_cells(state).all(|(token, _)| {
            let kept = parser.actions(state, token);
            let mut competing = table.competing_actions(state, token).into_iter();
            competing
                .all(|action| kept.contains(&action) || is_needless(state, token, action, &kept))
        })
    });
    is_proved && prover.enders.is_exact() && prover.first_symbols.is_exact()
}

struct Prover<'a> {
    grammar: &'a Grammar,
    table: &'a lr::Table,
    sets: Sets,
    /// By rule, the items that stand after it.
    uses: Vec<Vec<Item>>,
    /// From a rule to those that can end with it.
    enders: Reach,
    first_symbols: Reach,
    units: Reach,
}

impl<'a> Prover<'a> {
    fn new(grammar: &'a Grammar, table: &'a lr::Table) -> Self {
        let sets = Sets::as_written(grammar);
        let mut uses = vec![Vec::new(); grammar.nonterminal_count()];
        let mut enders = vec![Vec::new(); grammar.nonterminal_count()];
        for production in grammar.productions() {
            let mut is_last = true;
            for (index, &symbol) in grammar[production].rhs.iter().enumerate().rev() {
                if let Symbol::Nonterminal(rule) = symbol {
                    uses[rule.index()].push(Item { production, dot: index + 1 });
                    enders[rule.index()].extend(is_last.then_some(grammar[production].lhs));
                }
                is_last &= sets.is_nullable(symbol);
            }
        }
        let (first_symbols, units) = (Reach::along(grammar, <[_]>::first), Reach::units(grammar));
        Self { grammar, table, sets, uses, enders: Reach::new(enders), first_symbols, units }
    }

    /// As with a dangling `else`: whatever follows `ending` from `token` on, in a production further
    /// out, that production can do without, and `ending` can take.
    fn can_read_on(&self, ending: ProductionId, token: TerminalId) -> bool {
        let (grammar, ending) = (self.grammar, &self.grammar[ending]);
        let outer = self.enders.from(ending.lhs).iter().flat_map(|rule| &self.uses[rule.index()]);
        let mut readers = outer.filter(|it| super::can_begin(&self.sets, it.rest(grammar), token));
        readers.all(|reader| {
            let (head, tail) = grammar[reader.production].rhs.split_at(reader.dot);
            let can_do_without = tail.iter().all(|&symbol| self.sets.is_nullable(symbol))
                || self.derives(grammar[reader.production].lhs, head);
            let last = ending.rhs.last().and_then(|symbol| symbol.nonterminal());
            let can_take = self.derives(ending.lhs, &[&ending.rhs, tail].concat())
                || last.is_some_and(|it| {
                    self.derives(it, &[&[Symbol::Nonterminal(it)], tail].concat())
                });
            can_do_without && can_take && self.begins_by_reading(tail)
        })
    }

    /// By unit productions and at most one other.
    fn derives(&self, rule: NonterminalId, symbols: &[Symbol]) -> bool {
        self.units.from(rule).iter().any(|&inner| {
            symbols == [Symbol::Nonterminal(inner)]
                || self
                    .grammar
                    .alternatives(inner)
                    .iter()
                    .any(|&id| self.grammar[id].rhs == symbols)
        })
    }

    /// Whether no empty rule can end before the first token of `symbols`.
    fn begins_by_reading(&self, symbols: &[Symbol]) -> bool {
        let is_solid = |symbols: &[Symbol]| symbols.len() < 2 || !self.sets.is_nullable(symbols[0]);
        let rules = symbols[0].nonterminal().into_iter().flat_map(|it| self.first_symbols.from(it));
        let mut inner = rules.flat_map(|&rule| self.grammar.alternatives(rule));
        is_solid(symbols) && inner.all(|&id| is_solid(&self.grammar[id].rhs))
    }

    /// As with operators: what is read in `state` can only extend the last operand of `ending`, and
    /// can as well extend the whole of it.
    fn can_end_first(&self, ending: ProductionId, state: StateId) -> bool {
        let (grammar, table) = (self.grammar, self.table);
        let Production { lhs, rhs, .. } = &grammar[ending];
        let [_, .., Symbol::Nonterminal(operand)] = rhs[..] else { return false };
        let is_just_operand = |item: &Item| {
            grammar[item.production].lhs == operand && grammar[item.production].rhs.len() == 1
        };
        let is_own = |item: &lr::Item| {
            let next = item.next(grammar).and_then(Symbol::nonterminal);
            next.is_none_or(|next| !self.first_symbols.leads(next, operand))
                || item.production() == Some(ending) && item.dot + 1 == rhs.len()
        };
        let mut before = table.states().filter(|&it| table.goto(it, operand) == Some(state));
        (*lhs == operand || self.uses[lhs.index()].iter().all(is_just_operand))
            && before.all(|it| table[it].kernel.iter().all(is_own))
    }
}
