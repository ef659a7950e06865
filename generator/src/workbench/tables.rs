//! The parsing tables as textbooks print them, a row at a time: some have a million cells.

use std::collections::BTreeMap;

use super::{Relation, Relations};
use crate::analysis::{Sets, Usefulness};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::ll;
use crate::lr::{self, Action, StateId};

/// What the tables call each production: its written number, with a second one (`3.1`, `3.2`)
/// where EBNF made several productions of one alternative.
pub struct Numbering(Vec<String>);

impl Numbering {
    pub fn new(grammar: &Grammar) -> Self {
        let mut by_number = BTreeMap::<_, Vec<_>>::new();
        for id in grammar.productions() {
            by_number.entry(grammar[id].origin.number).or_default().push(id);
        }
        let mut labels = vec![String::new(); grammar.production_count()];
        for (number, ids) in by_number {
            for (place, id) in ids.iter().enumerate() {
                labels[id.index()] = if ids.len() == 1 {
                    number.to_string()
                } else {
                    format!("{number}.{}", place + 1)
                };
            }
        }
        Self(labels)
    }

    pub fn of(&self, production: ProductionId) -> &str {
        &self.0[production.index()]
    }

    /// An action as `s4`, `r2`, `acc` or `err`.
    pub fn spell(&self, action: Action) -> String {
        match action {
            Action::Shift(state) => format!("s{}", state.index()),
            Action::Reduce(production) => format!("r{}", self.of(production)),
            Action::Accept => "acc".to_owned(),
            Action::Error => "err".to_owned(),
        }
    }
}

/// The terminals in the order of a table's columns, with the end last.
pub fn terminal_columns(grammar: &Grammar) -> impl Iterator<Item = TerminalId> + Clone + use<> {
    grammar.terminals().skip(1).chain([TerminalId::END])
}

/// The terminals, and the useful rules.
pub fn action_and_goto_columns(grammar: &Grammar) -> [Vec<Symbol>; 2] {
    let rules = Usefulness::new(grammar).nonterminals().map(Symbol::Nonterminal).collect();
    [terminal_columns(grammar).map(Symbol::Terminal).collect(), rules]
}

/// The cells of ACTION that are not empty, in the order of the columns. A conflict or a fork has
/// all its actions; a cell that a declaration settles has only the winner.
pub fn action_row(
    grammar: &Grammar,
    table: &lr::Table,
    state: StateId,
) -> Vec<(TerminalId, Vec<Action>)> {
    let mut cells = vec![Vec::new(); grammar.terminal_count()];
    for &(terminal, target) in &table[state].shifts {
        cells[terminal.index()] = vec![Action::Shift(target)];
    }
    if table[state].accepts {
        cells[TerminalId::END.index()] = vec![Action::Accept];
    }
    for reduction in &table[state].reductions {
        let action = Action::Reduce(reduction.production);
        reduction.lookaheads.iter().for_each(|terminal| cells[terminal.index()].push(action));
    }
    for (terminal, winner) in table.contested_cells(state) {
        let open = table.open_cell(state, terminal);
        cells[terminal.index()] = open.map_or(vec![winner], |cell| table.choices(cell));
    }
    let cells = terminal_columns(grammar).map(|id| (id, std::mem::take(&mut cells[id.index()])));
    cells.filter(|(_, actions)| !actions.is_empty()).collect()
}

/// By nonterminal, the cells of the LL(1) table of the grammar as written. With `synchronises`,
/// an empty cell is listed too where panic mode would give the rule up: on its FOLLOW set.
pub fn predict_rows(
    grammar: &Grammar,
    synchronises: bool,
) -> Vec<BTreeMap<TerminalId, Vec<ProductionId>>> {
    let mut rows = ll::textbook_table(grammar);
    if synchronises {
        let sets = Sets::as_written(grammar);
        for (rule, row) in grammar.nonterminals().zip(&mut rows) {
            sets.follow(rule).iter().for_each(|token| _ = row.entry(token).or_default());
        }
    }
    rows
}

/// The symbols of the precedence relations: the useful rules, then the terminals.
pub fn relation_symbols(grammar: &Grammar) -> Vec<Symbol> {
    let [terminals, rules] = action_and_goto_columns(grammar);
    [rules, terminals].concat()
}

/// A cell of the table of relations.
pub fn relation_signs(relation: Relation) -> Vec<&'static str> {
    let signs = [(relation.yields, "⋖"), (relation.equals, "≐"), (relation.takes, "⋗")];
    signs.into_iter().filter_map(|(holds, sign)| holds.then_some(sign)).collect()
}

/// A cell of the shift/reduce matrix.
pub fn matrix_moves(relations: &Relations, top: Symbol, next: TerminalId) -> Vec<&'static str> {
    let relation = relations.between(top, Symbol::Terminal(next));
    let moves = [(relation.shifts(), "shift"), (relation.takes, "reduce")];
    moves.into_iter().filter_map(|(holds, word)| holds.then_some(word)).collect()
}
