//! The conflicts with their trees, and the messages of `check`.

use super::html::{self, Escaped, Html, prose, put};
use super::tree;
use crate::diagnostic::{Diagnostics, Source, Style};
use crate::explain::{Conflict, Sentence};
use crate::grammar::{Symbol, TerminalId};
use crate::lr;

const MOST_DRAWN: usize = 200;

/// `table` is that of the conflicts, if it is an LR table.
pub fn section(html: &Html<'_>, conflicts: &[Conflict], table: Option<&lr::Table>) -> String {
    let mut section = state_index(table.map_or(&[], lr::Table::conflicts));
    section.extend(conflicts.iter().take(MOST_DRAWN).map(|conflict| card(html, conflict)));
    if conflicts.len() > MOST_DRAWN {
        put!(section, "<p>{} more are not drawn.</p>\n", conflicts.len() - MOST_DRAWN);
    }
    section
}

pub fn forks(table: &lr::Table) -> String {
    let index = state_index(table.forks());
    let legend = "<p>At a fork the parser follows every choice, until one reading is left.</p>\n";
    if index.is_empty() { index } else { format!("{legend}{index}") }
}

/// Links to the states of these cells, if there are any.
fn state_index(cells: &[lr::Conflict]) -> String {
    let mut links: Vec<_> = cells.iter().map(|cell| html::state_number(cell.state)).collect();
    links.dedup();
    match &links[..] {
        [] => String::new(),
        [only] => format!("<p class=\"index\">In state {only}.</p>\n"),
        _ => format!("<p class=\"index\">In states {}.</p>\n", links.join(", ")),
    }
}

fn card(html: &Html<'_>, conflict: &Conflict) -> String {
    let mut card =
        format!("<div class=\"card conflicted\"><h3>{}</h3>\n", prose(&conflict.message));
    if let Some(sentence) = &conflict.sentence {
        let claim =
            if conflict.ambiguous { "This input has two trees" } else { "This input leads there" };
        put!(card, "<p>{claim}; the parser must choose at the dot:</p>\n");
        put!(card, "<p class=\"code\">{}</p>\n", marked(html, sentence));
    }
    card += "<div class=\"readings\">\n";
    for reading in &conflict.readings {
        put!(card, "<figure><figcaption>{}</figcaption>", prose(&reading.description));
        put!(card, "<div class=\"wide\">{}</div></figure>\n", tree::draw(&reading.tree));
    }
    card + "</div></div>\n"
}

fn marked(html: &Html<'_>, sentence: &Sentence) -> String {
    let name = |&id: &TerminalId| html.symbol(Symbol::Terminal(id));
    let mut words: Vec<_> = sentence.tokens.iter().map(name).collect();
    words.insert(sentence.mark.min(words.len()), "<b class=\"no\">•</b>".to_owned());
    words.join(" ")
}

pub fn messages(source: &Source, diagnostics: &Diagnostics) -> String {
    let mut section = String::new();
    for diagnostic in diagnostics.iter().take(MOST_DRAWN) {
        let (class, word) =
            if diagnostic.is_error() { ("no", "error") } else { ("unknown", "warning") };
        put!(
            section,
            "<details><summary><b class=\"{class}\">{word}</b> {}",
            prose(&diagnostic.message)
        );
        let text = diagnostic.render(source, Style::Plain);
        put!(section, "</summary><pre class=\"wide\">{}</pre></details>\n", Escaped(&text));
    }
    if let Some(rest @ 1..) = diagnostics.iter().count().checked_sub(MOST_DRAWN) {
        put!(section, "<p>{rest} more are not shown.</p>\n");
    }
    section
}
