//! Finds what each name in a rule refers to.

use std::collections::{HashMap, HashSet};

use super::check::defined_twice;
use super::precedence::{Levels, Mark};
use super::syntax::{Alternative, Atom, File, Item, Mention, Purpose, Rule};
use super::term::{Form, List, ListStyle, Term};
use super::tokens::Tokens;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Name, TerminalId, define_id};

define_id! {
    /// A rule as written, perhaps with parameters.
    TemplateId
}

#[derive(Debug)]
pub enum Reference {
    Terminal(TerminalId),
    /// A parameter of the rule in which it stands, by position.
    Parameter(usize),
    Rule(TemplateId, Vec<Term<Reference>>),
}

pub struct Template<'a> {
    pub syntax: &'a Rule,
    pub bodies: Vec<Body<'a, Reference>>,
}

/// An alternative, with its items as a pass leaves them.
pub struct Body<'a, Leaf> {
    pub syntax: &'a Alternative,
    pub terms: Vec<Term<Leaf>>,
    pub mark: Option<Mark>,
}

pub fn rules<'a>(
    file: &'a File,
    tokens: &mut Tokens<'_>,
    levels: &Levels<'_>,
    found: &mut Vec<Diagnostic>,
) -> Vec<Template<'a>> {
    let skips = file.tokens.iter().filter(|token| token.purpose == Purpose::Skip);
    let mut resolver = Resolver {
        file,
        rules: HashMap::new(),
        skips: skips.filter_map(|skip| skip.name.as_ref()).map(|n| (&*n.text, n.span)).collect(),
        lost: file.lost_names.iter().map(|name| name.text.as_str()).collect(),
        tokens,
        levels,
        found,
    };
    resolver.define_rules();
    file.rules.iter().map(|rule| resolver.rule(rule)).collect()
}

struct Resolver<'a, 'p, 's> {
    file: &'a File,
    rules: HashMap<&'a str, TemplateId>,
    skips: HashMap<&'a str, Span>,
    lost: HashSet<&'a str>,
    tokens: &'p mut Tokens<'s>,
    levels: &'p Levels<'p>,
    found: &'p mut Vec<Diagnostic>,
}

impl<'a> Resolver<'a, '_, '_> {
    fn define_rules(&mut self) {
        let token_span =
            |name: &str| Some(self.tokens.terminals[self.tokens.named(name)?.index()].span);
        for (index, Rule { name, .. }) in self.file.rules.iter().enumerate() {
            let first = *self.rules.entry(&name.text).or_insert(TemplateId::new(index));
            if first.index() != index {
                let error = defined_twice("rule", name, self.file.rules[first.index()].name.span);
                self.found.push(
                    error.help("put all its alternatives in one place, with `|` between them"),
                );
                // The first definition alone would make for false reports of endless recursion.
                self.lost.insert(&name.text);
            } else if let Some(token) =
                token_span(&name.text).or(self.skips.get(&*name.text).copied())
            {
                let message = format!("`{}` is both a rule and a token", name.text);
                self.found.push(
                    Diagnostic::error(message)
                        .label(name.span, "the rule")
                        .label(token, "the token"),
                );
            }
        }
        for (name, &skip) in &self.skips {
            if let Some(token) = token_span(name) {
                let error = Diagnostic::error(format!("`{name}` is both skipped and a token"));
                self.found.push(error.at(skip).label(token, "the token"));
            }
        }
    }

    fn rule(&mut self, rule: &'a Rule) -> Template<'a> {
        let body = |alternative: &'a Alternative| Body {
            syntax: alternative,
            terms: alternative.items.iter().map(|item| self.item(item, rule)).collect(),
            mark: alternative.precedence.as_ref().and_then(|mention| self.mark(mention)),
        };
        Template { syntax: rule, bodies: rule.alternatives.iter().map(body).collect() }
    }

    fn mark(&mut self, mention: &Mention) -> Option<Mark> {
        if matches!(mention, Mention::Name(name) if self.lost.contains(&*name.text)) {
            return None;
        }
        let mark = self.levels.mark(mention, self.tokens, self.found.len());
        mark.map_err(|error| self.found.push(error)).ok()
    }

    fn item(&mut self, item: &Item, rule: &Rule) -> Term<Reference> {
        item.map(&mut |atom, span| {
            let form = match atom {
                Atom::Literal(literal) => self.tokens.literal(literal).map(terminal),
                Atom::Name(name, arguments) => {
                    let arguments = arguments.iter().map(|item| self.item(item, rule)).collect();
                    let form = self.name(name, arguments, rule);
                    form.map_err(|error| self.found.push(error)).ok().flatten()
                }
            };
            form.unwrap_or_else(|| terminal(self.tokens.stand_in(span)))
        })
    }

    /// `None` for a name whose definition has an error.
    fn name(
        &mut self,
        name: &Name,
        arguments: Vec<Term<Reference>>,
        rule: &Rule,
    ) -> Result<Option<Form<Reference>>, Diagnostic> {
        let text = name.text.as_str();
        let form = if let Some(index) = rule.parameters.iter().position(|p| p.text == text) {
            check_count(name, 0, arguments.len())?;
            Form::Leaf(Reference::Parameter(index))
        } else if self.lost.contains(text) {
            return Ok(None);
        } else if let Some(&id) = self.rules.get(text) {
            self.call(name, id, arguments)?
        } else if let Some(id) = self.tokens.named(text) {
            check_count(name, 0, arguments.len())?;
            terminal(id)
        } else if let Some(&skip) = self.skips.get(text) {
            return Err(Diagnostic::error(format!("`{text}` is skipped, so no rule ever sees it"))
                .at(name.span)
                .label(skip, "declared with `%skip` here"));
        } else if let Some(style) = ListStyle::from_name(text) {
            built_in_list(name, style, arguments)?
        } else if text == "error" {
            check_count(name, 0, arguments.len())?;
            terminal(self.tokens.error(name))
        } else {
            return Err(self.undefined(name, rule));
        };
        Ok(Some(form))
    }

    fn call(
        &self,
        name: &Name,
        id: TemplateId,
        arguments: Vec<Term<Reference>>,
    ) -> Result<Form<Reference>, Diagnostic> {
        let callee = &self.file.rules[id.index()];
        check_count(name, callee.parameters.len(), arguments.len())
            .map_err(|error| error.label(callee.name.span, "defined here"))?;
        if let Some(binder) = arguments.iter().find_map(|argument| argument.binder.as_ref()) {
            return Err(Diagnostic::error("an argument cannot be bound")
                .at(binder.name.span)
                .help(format!("bind the whole item: `{}:{}<…>`", binder.name.text, name.text)));
        }
        Ok(Form::Leaf(Reference::Rule(id, arguments)))
    }

    fn undefined(&self, Name { text, span }: &Name, rule: &Rule) -> Diagnostic {
        let error = Diagnostic::error(format!("no rule or token is named `{text}`")).at(*span);
        let advice = match text.as_str() {
            _ if self.levels.has_name(text) => {
                "a line of precedence declares no token: add a `%token`"
            }
            "EOF" | "EOI" | "SOI" => "leave it out: a `pub` rule always matches the whole input",
            "ε" | "λ" | "epsilon" | "empty" => "an empty alternative is written `%empty`",
            _ => {
                let parameters = rule.parameters.iter().map(|name| name.text.as_str());
                let built_in =
                    ListStyle::ALL.into_iter().map(|style| style.name()).chain(["error"]);
                let names = self.rules.keys().copied().chain(self.tokens.names());
                let names = names.chain(self.lost.iter().copied()).chain(parameters);
                return error.suggest_among_first(self.found.len(), text, names.chain(built_in));
            }
        };
        error.help(advice)
    }
}

fn terminal(id: TerminalId) -> Form<Reference> {
    Form::Leaf(Reference::Terminal(id))
}

fn built_in_list(
    name: &Name,
    style: ListStyle,
    mut arguments: Vec<Term<Reference>>,
) -> Result<Form<Reference>, Diagnostic> {
    check_count(name, 2, arguments.len()).map_err(|error| {
        error.help(format!("write `{}<item, \",\">`, or `item*` without separators", name.text))
    })?;
    let (separator, item) = (arguments.pop(), arguments.remove(0));
    Ok(Form::List(Box::new(List { item, separator, style })))
}

fn check_count(name: &Name, expected: usize, given: usize) -> Result<(), Diagnostic> {
    let arguments = |count| match count {
        0 => "no arguments".to_owned(),
        1 => "1 argument".to_owned(),
        _ => format!("{count} arguments"),
    };
    if expected == given {
        return Ok(());
    }
    Err(Diagnostic::error(format!("`{}` takes {}", name.text, arguments(expected)))
        .label(name.span, format!("here it has {}", arguments(given))))
}
