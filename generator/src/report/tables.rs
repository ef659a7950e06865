//! The tabular parts of the page: classes, sets, productions and the parsing tables.

use std::collections::HashMap;

use super::html::{self, Escaped, Html, lazy, prose, put};
use super::lists::Lists;
use crate::analysis::Sets;
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::lr::{self, StateId};
use crate::workbench::Classes;
use crate::workbench::tables::{
    action_and_goto_columns, action_row, predict_rows, terminal_columns,
};

/// A larger grid is nearly all blank, and slows the browser.
const MOST_CELLS: usize = 40_000;

/// Long tables are cut into pieces of this many rows, of about this many pixels each.
const PIECE: (usize, usize) = (100, 26);

/// The cells that are not empty. One with several entries is a conflict.
type Row = HashMap<Symbol, Vec<String>>;

pub fn classes(classes: &Classes) -> String {
    let mut section = String::from("<p>Of the grammar as written, without its declarations.</p>\n");
    section += "<table class=\"rows\">\n";
    for class in &classes.classes {
        let (word, reason) =
            (class.verdict.word(), prose(class.verdict.reason().unwrap_or_default()));
        put!(section, "<tr><th>{}</th><td class=\"{word}\">{word}</td>", class.name);
        put!(section, "<td>{reason}</td></tr>\n");
    }
    section += "</table>\n";
    classes.notes.iter().for_each(|note| put!(section, "<p>{}</p>\n", prose(note)));
    section
}

pub fn sets(html: &Html<'_>, lists: &mut Lists) -> String {
    let sets = Sets::as_written(html.grammar);
    let row = |id: NonterminalId| {
        let rule = Symbol::Nonterminal(id);
        let [first, follow] = [sets.first(id), sets.follow(id)].map(|set| match html.tokens(set) {
            tokens if tokens.is_empty() => "∅".to_owned(),
            tokens => lists.cite(&tokens, " ", "tokens"),
        });
        let nullable = if sets.is_nullable(rule) { "yes" } else { "no" };
        let name = html.symbol(rule);
        format!("<tr><th>{name}</th><td>{nullable}</td><td>{first}</td><td>{follow}</td></tr>\n")
    };
    let rows: Vec<_> = html.grammar.nonterminals().map(row).collect();
    let head =
        "<tr class=\"head\"><th>rule</th><th>nullable</th><th>FIRST</th><th>FOLLOW</th></tr>\n";
    in_pieces("sets", head, &rows)
}

pub fn productions(html: &Html<'_>) -> String {
    let grammar = html.grammar;
    let row = |id: ProductionId| {
        let (number, text) = (html.numbering.of(id), grammar.spell(&grammar[id].rhs));
        let lhs = html.symbol(Symbol::Nonterminal(grammar[id].lhs));
        format!(
            "<tr id=\"p{number}\"><th>{number}</th><td>{lhs} -&gt; {}</td></tr>\n",
            Escaped(&text)
        )
    };
    in_pieces("productions", "", &grammar.productions().map(row).collect::<Vec<_>>())
}

fn in_pieces(class: &str, head: &str, rows: &[String]) -> String {
    let piece = |(index, rows): (usize, &[String])| {
        let table = format!("<table class=\"rows code {class}\">\n{head}{}</table>", rows.concat());
        lazy("piece", &format!("{class}-{index}"), rows.len() * PIECE.1, &table)
    };
    rows.chunks(PIECE.0).enumerate().map(piece).collect()
}

pub fn predict(html: &Html<'_>) -> String {
    let grammar = html.grammar;
    let columns: Vec<_> = terminal_columns(grammar).map(Symbol::Terminal).collect();
    if grammar.nonterminal_count() * columns.len() > MOST_CELLS {
        return "<p>Too large for a grid; <code>tablewright table</code> lists it.</p>\n"
            .to_owned();
    }
    let link = |&id: &ProductionId| html.production(id, html.numbering.of(id));
    let rows = grammar.nonterminals().zip(predict_rows(grammar, false)).map(|(rule, row)| {
        let cells =
            row.iter().map(|(&id, cell)| (Symbol::Terminal(id), cell.iter().map(link).collect()));
        (html.symbol(Symbol::Nonterminal(rule)), cells.collect())
    });
    "<p>The production to take for each rule and next token, in the grammar as written.</p>\n"
        .to_owned()
        + &grid(html, "rule", &columns, rows)
}

pub fn action_and_goto(html: &Html<'_>, table: &lr::Table) -> String {
    let grammar = html.grammar;
    let columns = action_and_goto_columns(grammar).concat();
    let (algorithm, states) = (table.algorithm(), table.state_count());
    if states * columns.len() > MOST_CELLS {
        return format!(
            "<p>ACTION and GOTO of {algorithm} have {states} rows and {} columns, too many for a \
             grid. Each of the <a href=\"#states\">states</a> lists its own row.</p>\n",
            columns.len()
        );
    }
    let row = |state: StateId| {
        let actions = action_row(grammar, table, state).into_iter().map(|(id, cell)| {
            let entries: Vec<_> = cell.into_iter().map(|action| html.action(action)).collect();
            let fork = table
                .fork_at(state, id)
                .map(|_| format!("<b class=\"fork\">{}</b>", entries.join(" | ")));
            (Symbol::Terminal(id), fork.map_or(entries, |fork| vec![fork]))
        });
        let gotos = table[state].gotos.iter();
        let gotos = gotos.map(|&(id, to)| (Symbol::Nonterminal(id), vec![html::state_number(to)]));
        (html::state_number(state), actions.chain(gotos).collect())
    };
    let forks =
        if table.forks().is_empty() { "" } else { " A cell with <code>|</code> is a fork." };
    format!(
        "<p>ACTION and GOTO of {algorithm}: <code>s4</code> shifts to state 4, and <code>r2</code> \
         reduces by production 2.{forks}</p>\n{}",
        grid(html, "state", &columns, table.states().map(row))
    )
}

fn grid(
    html: &Html<'_>,
    corner: &str,
    columns: &[Symbol],
    rows: impl Iterator<Item = (String, Row)>,
) -> String {
    let mut grid = String::from("<div class=\"grid\"><table class=\"code\">\n");
    let tokens = columns.iter().filter(|symbol| symbol.terminal().is_some()).count();
    put!(grid, "<colgroup span=\"{}\"></colgroup>\n<thead><tr><th>{corner}</th>", tokens + 1);
    columns.iter().for_each(|&symbol| put!(grid, "<th>{}</th>", html.symbol(symbol)));
    grid += "</tr></thead>\n<tbody>\n";
    for (heading, row) in rows {
        put!(grid, "<tr><th>{heading}</th>");
        for entries in columns.iter().map(|symbol| row.get(symbol).map_or(&[][..], Vec::as_slice)) {
            let class = if entries.len() > 1 { " class=\"conflict\"" } else { "" };
            put!(grid, "<td{class}>{}</td>", entries.join(" / "));
        }
        grid += "</tr>\n";
    }
    grid + "</tbody>\n</table></div>\n"
}
