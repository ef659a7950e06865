//! The states of the LR automaton, each with its items, its row of the table, and the ways to it.

use super::html::{self, Escaped, Html, lazy, put};
use super::lists::Lists;
use crate::grammar::Symbol;
use crate::lr::{self, Action, StateId};
use crate::workbench::states::States;
use crate::workbench::tables::action_row;

/// With more items than this in all closures, the states show only their kernels.
const MOST_ITEMS_IN_FULL: usize = 2000;
const MOST_STATES: usize = 20_000;
const MOST_ORIGINS: usize = 12;

/// A transition that this many states have goes in the part of a long row that rows can share.
const COMMON: usize = 8;

/// The height of a line in pixels.
const LINE: usize = 21;

pub fn section(html: &Html<'_>, table: &lr::Table, lists: &mut Lists) -> String {
    let mut items = 0;
    let is_brief = table.states().any(|state| {
        items += table.closure(state).len();
        items > MOST_ITEMS_IN_FULL
    });
    let (states, legend) = if is_brief {
        (States::in_brief(html.grammar, table), "Each shows its kernel and its complete items")
    } else {
        (States::in_full(html.grammar, table), "The items that closure adds are dimmed")
    };
    let cards = Cards { html, table, states, origins: origins(table) };
    let mut section = format!("<p>{legend}; lookaheads stand in brackets.</p>\n");
    if table.state_count() > MOST_STATES {
        put!(section, "<p>Only the first {MOST_STATES} are here; <code>tablewright states</code> ");
        put!(section, "lists all.</p>\n");
    }
    section.extend(table.states().take(MOST_STATES).map(|state| cards.card(state, lists)));
    section
}

fn origins(table: &lr::Table) -> Vec<Vec<StateId>> {
    let mut origins = vec![Vec::new(); table.all_states().len()];
    for state in table.states() {
        table[state].transitions().for_each(|(_, target)| origins[target.index()].push(state));
    }
    origins
}

struct Cards<'a> {
    html: &'a Html<'a>,
    table: &'a lr::Table,
    states: States<'a>,
    /// By state, those with a transition to it.
    origins: Vec<Vec<StateId>>,
}

impl Cards<'_> {
    fn card(&self, state: StateId, lists: &mut Lists) -> String {
        let mut lines = Vec::new();
        for item in self.states.items(state) {
            let mut line = Escaped(&item.text).to_string();
            if let Some(set) = item.lookaheads {
                let tokens = lists.cite(&self.html.tokens(set), " ", "tokens");
                put!(line, " <small>[{tokens}]</small>");
            }
            lines.push(if item.is_kernel { line } else { format!("<i>{line}</i>") });
        }
        let moves = self.moves(state, lists);
        let (forks, conflicts) = (self.states.forks(state), self.states.conflicts(state));
        let mut card = format!("<h3>State {}{}</h3>", state.index(), self.origins(state));
        put!(card, "<pre>{}</pre><dl>{}</dl>", lines.join("\n"), moves.concat());
        forks.iter().for_each(|line| put!(card, "<p class=\"fork\">{}</p>", Escaped(line)));
        conflicts.iter().for_each(|line| put!(card, "<p class=\"no\">{}</p>", Escaped(line)));
        let class = if conflicts.is_empty() { "card" } else { "card conflicted" };
        let height = (2 + lines.len() + moves.len() + forks.len() + conflicts.len()) * LINE;
        lazy(class, &format!("s{}", state.index()), height, &card)
    }

    fn origins(&self, state: StateId) -> String {
        let origins = &self.origins[state.index()];
        let links: Vec<_> =
            origins.iter().take(MOST_ORIGINS).map(|&id| html::state_number(id)).collect();
        match origins.len() - links.len() {
            _ if links.is_empty() => " <small>a start state</small>".to_owned(),
            0 => format!(" <small>from {}</small>", links.join(", ")),
            rest => format!(" <small>from {} and {rest} more</small>", links.join(", ")),
        }
    }

    /// The state's row of ACTION and GOTO, grouped by what is done.
    fn moves(&self, state: StateId, lists: &mut Lists) -> Vec<String> {
        let html = self.html;
        let mut shifts = Vec::new();
        let mut others: Vec<(Action, Vec<String>)> = Vec::new();
        for (token, actions) in action_row(html.grammar, self.table, state) {
            for action in actions {
                let name = || html.symbol(Symbol::Terminal(token));
                match (action, others.iter_mut().find(|other| other.0 == action)) {
                    (Action::Shift(target), _) => shifts.push((Symbol::Terminal(token), target)),
                    (_, Some((_, tokens))) => tokens.push(name()),
                    (_, None) => others.push((action, vec![name()])),
                }
            }
        }
        let gotos = self.table[state].gotos.iter().map(|&(id, to)| (Symbol::Nonterminal(id), to));
        let mut moves = vec![("shift".to_owned(), self.transitions(shifts, lists))];
        moves.extend(others.iter().map(|(action, tokens)| {
            let what = match *action {
                Action::Reduce(id) => {
                    format!("reduce {}", html.production(id, html.numbering.of(id)))
                }
                Action::Accept => "accept".to_owned(),
                Action::Shift(_) | Action::Error => "error".to_owned(),
            };
            (what, lists.cite(tokens, " ", "tokens"))
        }));
        moves.push(("go to".to_owned(), self.transitions(gotos.collect(), lists)));
        moves.retain(|(_, details)| !details.is_empty());
        moves.iter().map(|(what, details)| format!("<dt>{what}</dt><dd>{details}</dd>")).collect()
    }

    fn transitions(&self, all: Vec<(Symbol, StateId)>, lists: &mut Lists) -> String {
        let is_long = Lists::is_long(&all);
        let is_common =
            |(_, to): &(Symbol, StateId)| is_long && self.origins[to.index()].len() >= COMMON;
        let (common, own): (Vec<_>, Vec<_>) = all.into_iter().partition(is_common);
        let spell = |(symbol, target): (Symbol, StateId)| {
            format!(
                "{}\u{A0}{}",
                Escaped(self.html.grammar.name(symbol)),
                html::state_number(target)
            )
        };
        let parts = [own, common].into_iter().filter(|part| !part.is_empty()).map(|part| {
            lists.cite(&part.into_iter().map(spell).collect::<Vec<_>>(), ", ", "transitions")
        });
        parts.collect::<Vec<_>>().join(", ")
    }
}
