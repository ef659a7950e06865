//! The rules as diagrams.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::diagrams::Drawing;
use super::html::{Escaped, Html, lazy, put, rule_anchor};
use crate::diagnostic::Source;
use crate::grammar::{NonterminalId, Notation, Specification};
use crate::read::native::{self, syntax::Rule};

/// With more rules than this, the section opens with an index.
const MOST_WITHOUT_INDEX: usize = 8;

/// What a card has beside its diagram, in pixels.
const TRIM: usize = 60;

struct Entry<'a> {
    name: &'a str,
    title: String,
    drawing: Drawing,
}

pub fn section(html: &Html<'_>, source: &Source, specification: &Specification) -> String {
    let grammar = html.grammar;
    let is_native = specification.notation == Notation::Native;
    let file = is_native.then(|| native::parse(source.text(), &mut Vec::new())).flatten();
    let entries: Vec<_> = match &file {
        Some(file) => {
            let names = file.rules.iter().map(|rule| rule.name.text.as_str()).collect();
            file.rules.iter().map(|rule| native_entry(source, &names, rule)).collect()
        }
        None => {
            let entry = |id: NonterminalId| {
                let name = &grammar[id].name;
                Entry { name, title: name.clone(), drawing: Drawing::of_productions(grammar, id) }
            };
            grammar.nonterminals().map(entry).collect()
        }
    };
    let mut section = String::new();
    if entries.len() > MOST_WITHOUT_INDEX {
        let mut names: Vec<_> = entries.iter().map(|entry| entry.name).collect();
        names.sort_by_cached_key(|name| name.to_lowercase());
        put!(section, "<p class=\"index code\">{}</p>\n", links(names, " "));
    }
    let starts: HashSet<_> =
        grammar.starts().iter().filter_map(|&id| html.written_name(id)).collect();
    let mut users = users(html);
    for Entry { name, title, drawing } in &entries {
        let badge = if starts.contains(name) { " <small>start rule</small>" } else { "" };
        let mut card = format!("<h3 class=\"code\">{}{badge}</h3>", Escaped(title));
        put!(card, "<div class=\"wide\">{}</div>", drawing.svg);
        if let Some(users) = users.remove(name) {
            put!(card, "<p class=\"aside\">Used by {}</p>", links(users, ", "));
        }
        section += &lazy("card", &rule_anchor(name), drawing.height + TRIM, &card);
    }
    section
}

fn native_entry<'a>(source: &Source, names: &HashSet<&str>, rule: &'a Rule) -> Entry<'a> {
    let name = rule.name.text.as_str();
    let parameters: Vec<_> = rule.parameters.iter().map(|name| name.text.as_str()).collect();
    let title = match parameters[..] {
        [] => name.to_owned(),
        _ => format!("{name}<{}>", parameters.join(", ")),
    };
    Entry { name, title, drawing: Drawing::of_syntax(source, names, rule) }
}

fn links<'a>(rules: impl IntoIterator<Item = &'a str>, glue: &str) -> String {
    let link = |name| format!("<a href=\"#{}\">{}</a>", rule_anchor(name), Escaped(name));
    rules.into_iter().map(link).collect::<Vec<_>>().join(glue)
}

/// By written rule, the other rules that mention it, directly or through helpers.
fn users<'a>(html: &Html<'a>) -> HashMap<&'a str, BTreeSet<&'a str>> {
    let grammar = html.grammar;
    let mut users = HashMap::<_, BTreeSet<_>>::new();
    for rule in grammar.nonterminals() {
        let Some(user) = html.written_name(rule) else { continue };
        let (mut pending, mut seen) = (vec![rule], HashSet::new());
        while let Some(inner) = pending.pop() {
            let symbols = grammar.alternatives(inner).iter().flat_map(|&id| &grammar[id].rhs);
            for used in
                symbols.filter_map(|symbol| symbol.nonterminal()).filter(|&id| seen.insert(id))
            {
                match html.written_name(used) {
                    Some(name) if name != user => _ = users.entry(name).or_default().insert(user),
                    Some(_) => {}
                    None => pending.push(used),
                }
            }
        }
    }
    users
}
