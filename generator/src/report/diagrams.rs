//! Railroad diagrams.

use std::collections::HashSet;

use railroad::{
    Choice, Comment, Diagram, Empty, Link, MultiChoice, Node, NodeGeometry, NonTerminal, Optional,
    Repeat, Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::html::rule_anchor;
use crate::diagnostic::{Source, visible};
use crate::grammar::{Grammar, Name, NonterminalId, Symbol};
use crate::read::native::syntax::{Alternative, Atom, Item, Rule};
use crate::read::native::term::{Form, List, ListStyle};

type Part = Box<dyn Node>;

/// In pixels. A longer sequence goes on in another row, and a longer choice in another column.
const WIDEST: i64 = 900;
const LONGEST_COLUMN: usize = 8;

/// The diagram's SVG, and its height.
pub struct Drawing {
    pub svg: String,
    pub height: usize,
}

impl Drawing {
    fn new(alternatives: Vec<Part>) -> Self {
        let parts: Vec<Part> =
            vec![Box::new(SimpleStart), choice(alternatives), Box::new(SimpleEnd)];
        let mut diagram = Diagram::new(Sequence::new(parts));
        let NodeGeometry { width, height, .. } = diagram.compute_geometry();
        diagram.attr("width".to_owned()).or_insert(width.to_string());
        Self { svg: diagram.to_string().replace(">\n", ">"), height: height as usize }
    }

    /// Of a rule without EBNF.
    pub fn of_productions(grammar: &Grammar, rule: NonterminalId) -> Self {
        let part = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(id) => token(&grammar[id].name),
            Symbol::Nonterminal(id) => link(&grammar[id].name, &grammar[id].name),
        };
        let alternatives = grammar.alternatives(rule).iter();
        Self::new(
            alternatives.map(|&id| sequence(grammar[id].rhs.iter().map(part).collect())).collect(),
        )
    }

    /// Of a native rule as it is written, given the names of all rules.
    pub fn of_syntax(source: &Source, rules: &HashSet<&str>, rule: &Rule) -> Self {
        let painter = Painter { source, rules, parameters: &rule.parameters };
        Self::new(rule.alternatives.iter().map(|each| painter.alternative(each)).collect())
    }
}

struct Painter<'a> {
    source: &'a Source,
    rules: &'a HashSet<&'a str>,
    parameters: &'a [Name],
}

impl Painter<'_> {
    fn alternative(&self, alternative: &Alternative) -> Part {
        let mut parts = self.items(&alternative.items);
        let label = alternative.label.as_ref().map(|label| Comment::new(label.text.clone()));
        parts.extend(label.map(|label| Box::new(label) as Part));
        sequence(parts)
    }

    fn items(&self, items: &[Item]) -> Vec<Part> {
        items.iter().map(|item| self.item(item)).collect()
    }

    fn item(&self, item: &Item) -> Part {
        match &item.form {
            Form::Leaf(Atom::Literal(_)) => token(self.source.slice(item.span)),
            Form::Leaf(Atom::Name(name, arguments)) => self.name(&name.text, arguments, item),
            Form::Optional(inner) => Box::new(Optional::new(self.item(inner))),
            Form::Group(choices) => {
                choice(choices.iter().map(|items| sequence(self.items(items))).collect())
            }
            Form::List(list) => {
                let List { item, separator, style } = &**list;
                self.list(item, separator.as_ref(), *style)
            }
            Form::Argument(inner) => self.item(inner),
        }
    }

    fn name(&self, name: &str, arguments: &[Item], whole: &Item) -> Part {
        if self.parameters.iter().any(|parameter| parameter.text == name) {
            return Box::new(NonTerminal::new(name.to_owned()));
        }
        if self.rules.contains(name) {
            return link(&self.text(whole), name);
        }
        match (ListStyle::from_name(name), arguments) {
            (Some(style), [item, separator]) => self.list(item, Some(separator), style),
            _ => token(name),
        }
    }

    fn text(&self, item: &Item) -> String {
        self.source.slice(item.span).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// It stands on the rail that leads back, where a sequence would read in reverse.
    fn separator(&self, item: &Item) -> Part {
        let is_plain = |item: &Item| match &item.form {
            Form::Leaf(Atom::Name(_, arguments)) => arguments.is_empty(),
            Form::Leaf(Atom::Literal(_)) => true,
            _ => false,
        };
        let has_no_order = match &item.form {
            Form::Group(choices) => choices.iter().all(|c| c.len() <= 1 && c.iter().all(is_plain)),
            Form::Optional(inner) => is_plain(inner),
            _ => is_plain(item),
        };
        if has_no_order {
            return self.item(item);
        }
        Box::new(NonTerminal::new(visible(&self.text(item)).into_owned()))
    }

    fn list(&self, item: &Item, separator: Option<&Item>, style: ListStyle) -> Part {
        let between = || separator.map_or(Box::new(Empty) as Part, |item| self.separator(item));
        let some: Part = Box::new(Repeat::new(self.item(item), between()));
        match style {
            ListStyle::OneOrMore => some,
            ListStyle::ZeroOrMore => Box::new(Optional::new(some)),
            ListStyle::Trailing => {
                Box::new(Optional::new(sequence(vec![some, Box::new(Optional::new(between()))])))
            }
        }
    }
}

fn token(text: &str) -> Part {
    Box::new(Terminal::new(visible(text).into_owned()))
}

fn link(text: &str, rule: &str) -> Part {
    Box::new(Link::new(
        NonTerminal::new(visible(text).into_owned()),
        format!("#{}", rule_anchor(rule)),
    ))
}

fn sequence(mut parts: Vec<Part>) -> Part {
    if parts.len() <= 1 {
        return parts.pop().unwrap_or(Box::new(Empty));
    }
    let (mut rows, mut row, mut width) = (Vec::new(), Vec::new(), 0);
    for part in parts {
        let more = part.compute_geometry().width;
        if width + more > WIDEST && !row.is_empty() {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            width = 0;
        }
        width += more;
        row.push(part);
    }
    if rows.is_empty() {
        return Box::new(Sequence::new(row));
    }
    rows.push(Sequence::new(row));
    Box::new(Stack::new(rows))
}

fn choice(mut parts: Vec<Part>) -> Part {
    if parts.len() == 1 {
        return parts.remove(0);
    }
    // The rails on both sides of a column take about this much.
    let widest = parts.iter().map(|part| part.compute_geometry().width).max().unwrap_or(0) + 80;
    let columns = parts.len().div_ceil(LONGEST_COLUMN).min((WIDEST / widest) as usize);
    if columns <= 1 {
        return Box::new(Choice::new(parts));
    }
    let length = parts.len().div_ceil(columns);
    let mut parts = parts.into_iter();
    Box::new(MultiChoice::new(
        (0..columns).map(|_| parts.by_ref().take(length).collect()).collect(),
    ))
}
