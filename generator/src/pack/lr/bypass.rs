//! Bypass of unit productions, after Pager (1977).
//!
//! After a goto from state `p` on `B`, reducing `A -> B` only replaces the top of the stack by the
//! goto from `p` on `A`. So the goto on `B` can lead to one merged state that, on each terminal,
//! acts as the last state of that chain of reductions would. It works on resolved rows with their
//! defaults, and so repeats every decision of precedence and every error.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::rows::{Action, Row};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::StateId;

const LONGEST_CHAIN: usize = 64;
/// The merged states may be twice as many as the others, with twice their cells, plus these.
const SPARE_STATES: usize = 256;
const SPARE_CELLS: usize = 32_768;

/// The states that one merged state stands for, each with the nonterminal that leads to it.
/// The first is where the chain starts.
type Chain = Vec<(NonterminalId, StateId)>;

/// Redirects gotos, and appends the merged states that they now lead to.
pub fn bypass(grammar: &Grammar, rows: &mut Vec<Row>, silent: &[bool]) {
    let is_unit = |id: ProductionId| matches!(grammar[id].rhs[..], [Symbol::Nonterminal(_)]);
    let is_bypassed = |id: &ProductionId| is_unit(*id) && silent.get(id.index()) == Some(&true);
    let lhs = |id| Some(id).filter(is_bypassed).map(|id| grammar[id].lhs);
    let silent_lhs: Vec<_> = grammar.productions().map(lhs).collect();
    if silent_lhs.iter().all(Option::is_none) {
        return;
    }
    let mut merger = Merger::new(rows, silent_lhs, grammar.error_terminal());
    let mut redirect = |row: &Row| -> Vec<_> {
        row.gotos.iter().map(|&goto| (goto.0, merger.destination(row, goto))).collect()
    };
    let redirected: Vec<_> = rows.iter().map(&mut redirect).collect();
    let merged = merger.merged;
    for (row, gotos) in rows.iter_mut().zip(redirected) {
        row.gotos = gotos;
    }
    for (chain, mut row) in merged {
        let gotos = chain.iter().flat_map(|member| rows[member.1.index()].gotos.iter().copied());
        row.gotos = gotos.collect::<BTreeMap<_, _>>().into_iter().collect();
        rows.push(row);
    }
}

struct Merger<'r> {
    rows: &'r [Row],
    /// By production, its left side if it is to be bypassed.
    silent_lhs: Vec<Option<NonterminalId>>,
    /// By state, the left sides of the silent productions that it reduces.
    onward: Vec<BTreeSet<NonterminalId>>,
    error: Option<TerminalId>,
    merged: Vec<(Chain, Row)>,
    known: HashMap<Chain, StateId>,
    cells_left: usize,
}

impl<'r> Merger<'r> {
    fn new(
        rows: &'r [Row],
        silent_lhs: Vec<Option<NonterminalId>>,
        error: Option<TerminalId>,
    ) -> Self {
        let cells: usize = rows.iter().map(|row| row.cells.len() + row.gotos.len()).sum();
        let mut merger = Self {
            rows,
            silent_lhs,
            onward: Vec::new(),
            error,
            merged: Vec::new(),
            known: HashMap::new(),
            cells_left: 2 * cells + SPARE_CELLS,
        };
        for row in rows {
            let actions = row.cells.iter().map(|cell| cell.1).chain([row.default]);
            merger.onward.push(actions.filter_map(|action| merger.bypassed(action)).collect());
        }
        merger
    }

    /// The left side, if the action reduces a silent production.
    fn bypassed(&self, action: Action) -> Option<NonterminalId> {
        match action {
            Action::Reduce(production) => self.silent_lhs[production.index()],
            _ => None,
        }
    }

    fn destination(&mut self, from: &Row, goto: (NonterminalId, StateId)) -> StateId {
        let head = self.skip_pure_reductions(from, goto);
        let chain = self.chain(from, head);
        if chain.len() == 1 {
            return head.1;
        }
        if let Some(&state) = self.known.get(&chain) {
            return state;
        }
        if self.cells_left == 0 || self.merged.len() >= 2 * self.rows.len() + SPARE_STATES {
            return head.1;
        }
        let state = StateId::new(self.rows.len() + self.merged.len());
        let row = self.merge(&chain);
        let gotos: usize = chain.iter().map(|member| self.row(member.1).gotos.len()).sum();
        self.cells_left = self.cells_left.saturating_sub(row.cells.len() + gotos);
        self.known.insert(chain.clone(), state);
        self.merged.push((chain, row));
        state
    }

    /// Passes over states that do nothing but reduce a silent production, which costs no state.
    fn skip_pure_reductions(
        &self,
        from: &Row,
        goto: (NonterminalId, StateId),
    ) -> (NonterminalId, StateId) {
        let next = |&(_, state): &(NonterminalId, StateId)| {
            let row = self.row(state);
            let lhs = self.bypassed(row.default).filter(|_| row.cells.is_empty())?;
            Some((lhs, from.goto(lhs)?))
        };
        std::iter::successors(Some(goto), next).take(LONGEST_CHAIN).last().unwrap_or(goto)
    }

    fn chain(&self, from: &Row, head: (NonterminalId, StateId)) -> Chain {
        let mut chain = vec![head];
        let mut done = 0;
        while let Some(&(_, member)) = chain.get(done) {
            for &lhs in &self.onward[member.index()] {
                let Some(next) = from.goto(lhs) else { continue };
                let can_join = |&(_, other): &(_, StateId)| self.can_merge(other, next);
                if chain.len() < LONGEST_CHAIN && chain.iter().all(can_join) {
                    chain.push((lhs, next));
                }
            }
            done += 1;
        }
        chain
    }

    /// A merged state has one goto for each nonterminal. Recovery looks on the stack for states
    /// that shift `error`, so those stay apart.
    fn can_merge(&self, one: StateId, other: StateId) -> bool {
        let (first, second) = (self.row(one), self.row(other));
        let agrees = |&(id, target): &(_, _)| second.goto(id).is_none_or(|other| other == target);
        one != other
            && !first.shifts(self.error)
            && !second.shifts(self.error)
            && first.gotos.iter().all(agrees)
    }

    /// The merged actions, without gotos.
    fn merge(&self, chain: &Chain) -> Row {
        let default = self.last_action(chain, |row| row.default);
        let cells = chain.iter().flat_map(|member| &self.row(member.1).cells);
        let terminals: BTreeSet<_> = cells.map(|cell| cell.0).collect();
        let cell = |terminal| (terminal, self.last_action(chain, |row| row.action(terminal)));
        let cells = terminals.into_iter().map(cell).filter(|cell| cell.1 != default).collect();
        Row { default, cells, gotos: Vec::new() }
    }

    /// Follows silent reductions while they stay in the chain. In a cycle, any stop will do.
    fn last_action(&self, chain: &Chain, action_of: impl Fn(&Row) -> Action) -> Action {
        let mut action = action_of(self.row(chain[0].1));
        for _ in 1..chain.len() {
            let lhs = self.bypassed(action);
            let Some(member) = chain.iter().find(|member| Some(member.0) == lhs) else { break };
            action = action_of(self.row(member.1));
        }
        action
    }

    fn row(&self, state: StateId) -> &'r Row {
        &self.rows[state.index()]
    }
}
