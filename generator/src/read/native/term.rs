//! EBNF expressions. The passes change only the leaves: from names as written, to what they refer
//! to, to the symbols of the finished grammar.

use std::rc::Rc;

use crate::diagnostic::Span;
use crate::grammar::Name;

#[derive(Debug)]
pub struct Term<Leaf> {
    pub binder: Option<Binder>,
    pub form: Form<Leaf>,
    /// Without the binder.
    pub span: Span,
}

/// The `name:` or `mut name:` before an item.
#[derive(Clone, Debug)]
pub struct Binder {
    pub name: Name,
    pub is_mutable: bool,
}

#[derive(Debug)]
pub enum Form<Leaf> {
    Leaf(Leaf),
    Optional(Box<Term<Leaf>>),
    Group(Vec<Vec<Term<Leaf>>>),
    List(Box<List<Leaf>>),
    /// What took the place of a parameter. The bindings in it reach no action.
    Argument(Rc<Term<Leaf>>),
}

/// `x*`, `x+`, or one of the built-in lists.
#[derive(Debug)]
pub struct List<Leaf> {
    pub item: Term<Leaf>,
    pub separator: Option<Term<Leaf>>,
    pub style: ListStyle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListStyle {
    ZeroOrMore,
    OneOrMore,
    /// Zero or more, with an optional separator after the last item.
    Trailing,
}

impl ListStyle {
    pub const ALL: [Self; 3] = [Self::ZeroOrMore, Self::OneOrMore, Self::Trailing];

    /// The name of the built-in rule for such a list with separators.
    pub fn name(self) -> &'static str {
        match self {
            Self::ZeroOrMore => "list",
            Self::OneOrMore => "list1",
            Self::Trailing => "list_trailing",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|style| style.name() == name)
    }
}

impl<Leaf> Term<Leaf> {
    pub fn unbound(form: Form<Leaf>, span: Span) -> Self {
        Self { binder: None, form, span }
    }

    /// The same expression with something else in the place of each leaf.
    pub fn map<New>(&self, replace: &mut dyn FnMut(&Leaf, Span) -> Form<New>) -> Term<New> {
        let form = match &self.form {
            Form::Leaf(leaf) => replace(leaf, self.span),
            Form::Optional(inner) => Form::Optional(Box::new(inner.map(replace))),
            Form::Group(choices) => {
                let mut map_all =
                    |terms: &Vec<Self>| terms.iter().map(|t| t.map(replace)).collect();
                Form::Group(choices.iter().map(&mut map_all).collect())
            }
            Form::List(list) => Form::List(Box::new(List {
                item: list.item.map(replace),
                separator: list.separator.as_ref().map(|separator| separator.map(replace)),
                style: list.style,
            })),
            Form::Argument(inner) => Form::Argument(Rc::new(inner.map(replace))),
        };
        Term { binder: self.binder.clone(), form, span: self.span }
    }

    /// The expressions directly inside this one.
    pub fn parts(&self) -> Vec<&Self> {
        match &self.form {
            Form::Leaf(_) => Vec::new(),
            Form::Optional(inner) => vec![inner],
            Form::Group(choices) => choices.iter().flatten().collect(),
            Form::List(list) => std::iter::once(&list.item).chain(&list.separator).collect(),
            Form::Argument(inner) => vec![inner],
        }
    }

    pub fn for_each_leaf<'a>(&'a self, visit: &mut dyn FnMut(&'a Leaf)) {
        match &self.form {
            Form::Leaf(leaf) => visit(leaf),
            _ => self.parts().into_iter().for_each(|part| part.for_each_leaf(visit)),
        }
    }

    pub fn depth(&self) -> usize {
        self.parts().into_iter().map(|part| 1 + part.depth()).max().unwrap_or(0)
    }

    /// The first binder on it or in it, other than those in arguments.
    pub fn first_binder(&self) -> Option<&Binder> {
        self.binder.as_ref().or_else(|| match self.form {
            Form::Argument(_) => None,
            _ => self.parts().into_iter().find_map(Self::first_binder),
        })
    }
}

/// Writes expressions as a grammar would.
pub struct Speller<'a, Leaf> {
    pub name_of: &'a dyn Fn(&Leaf) -> &'a str,
    pub shows_binders: bool,
}

impl<Leaf> Speller<'_, Leaf> {
    pub fn term(&self, term: &Term<Leaf>) -> String {
        let form = match &term.form {
            Form::Leaf(leaf) => (self.name_of)(leaf).to_owned(),
            Form::Optional(inner) => self.operand(inner) + "?",
            Form::Group(choices) => {
                let choices = choices.iter().map(|terms| self.joined(terms, " "));
                format!("({})", choices.collect::<Vec<_>>().join(" | "))
            }
            Form::List(list) => self.list(list, list.style),
            Form::Argument(inner) => self.term(inner),
        };
        match &term.binder {
            Some(binder) if self.shows_binders => format!("{}:{form}", binder.name.text),
            _ => form,
        }
    }

    pub fn list(&self, list: &List<Leaf>, style: ListStyle) -> String {
        match (&list.separator, style) {
            (Some(separator), _) => {
                format!("{}<{}, {}>", style.name(), self.term(&list.item), self.term(separator))
            }
            (None, ListStyle::OneOrMore) => self.operand(&list.item) + "+",
            (None, _) => self.operand(&list.item) + "*",
        }
    }

    pub fn joined<'t>(&self, terms: impl IntoIterator<Item = &'t Term<Leaf>>, glue: &str) -> String
    where
        Leaf: 't,
    {
        terms.into_iter().map(|term| self.term(term)).collect::<Vec<_>>().join(glue)
    }

    fn operand(&self, term: &Term<Leaf>) -> String {
        let text = self.term(term);
        if text.ends_with(['?', '*', '+']) { format!("({text})") } else { text }
    }
}
