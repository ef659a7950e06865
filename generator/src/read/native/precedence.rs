//! Gives terminals and `%prec` names their levels.

use std::collections::HashMap;

use super::syntax::{File, Mention};
use super::tokens::Tokens;
use crate::diagnostic::{Diagnostic, Source};
use crate::grammar::{Name, Precedence, PrecedenceLine};

pub struct Levels<'a> {
    pub lines: Vec<PrecedenceLine>,
    source: &'a Source,
    /// By [`key`].
    members: HashMap<String, (Name, Precedence)>,
}

/// What a `%prec` says.
#[derive(Clone, Debug)]
pub struct Mark {
    pub name: Name,
    pub precedence: Precedence,
}

impl<'a> Levels<'a> {
    pub fn new(
        file: &File,
        source: &'a Source,
        tokens: &mut Tokens<'_>,
        found: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut levels = Self { lines: Vec::new(), source, members: HashMap::new() };
        let rules: HashMap<_, _> = file.rules.iter().map(|r| (&r.name.text, r.name.span)).collect();
        for (level, line) in (0..).zip(&file.levels) {
            let precedence = Precedence { level, associativity: line.associativity };
            let mut names = Vec::new();
            for mention in &line.members {
                if let Mention::Name(name) = mention {
                    if let Some(&rule) = rules.get(&name.text) {
                        let message = format!("the rule `{}` cannot have a precedence", name.text);
                        let error =
                            Diagnostic::error(message).at(name.span).label(rule, "defined here");
                        found.push(
                            error.help("list tokens here, or a fresh name for use after `%prec`"),
                        );
                    } else if name.text == "error" {
                        tokens.error(name);
                    }
                }
                names.push(levels.add(mention, precedence, tokens, found));
            }
            levels.lines.push(PrecedenceLine { precedence, names, span: line.span });
        }
        levels
    }

    fn add(
        &mut self,
        mention: &Mention,
        precedence: Precedence,
        tokens: &mut Tokens<'_>,
        found: &mut Vec<Diagnostic>,
    ) -> Name {
        let name = self.spell(mention, tokens);
        if let Some((first, _)) =
            self.members.insert(key(mention, tokens), (name.clone(), precedence))
        {
            let error = Diagnostic::error(format!("`{}` has a precedence twice", name.text));
            let error = error.at(name.span).label(first.span, "first given here");
            found.push(error.help(
                "for a second use of an operator, list a fresh name and put it after `%prec`",
            ));
        }
        if let Some(id) = tokens.mentioned(mention) {
            tokens.terminals[id.index()].precedence = Some(precedence);
        }
        name
    }

    fn spell(&self, mention: &Mention, tokens: &Tokens<'_>) -> Name {
        let text = match (tokens.mentioned(mention), mention) {
            (Some(id), _) => &tokens.terminals[id.index()].name,
            (None, Mention::Name(name)) => &name.text,
            (None, Mention::Literal(literal)) => self.source.slice(literal.span),
        };
        Name { text: text.to_owned(), span: mention.span() }
    }

    pub fn has_name(&self, name: &str) -> bool {
        self.members.contains_key(name)
    }

    /// The meaning of `%prec mention`, after `earlier` errors.
    pub fn mark(
        &self,
        mention: &Mention,
        tokens: &Tokens<'_>,
        earlier: usize,
    ) -> Result<Mark, Diagnostic> {
        if let Some((Name { text, .. }, precedence)) = self.members.get(&key(mention, tokens)) {
            let name = Name { text: text.clone(), span: mention.span() };
            return Ok(Mark { name, precedence: *precedence });
        }
        let Name { text, span } = self.spell(mention, tokens);
        let names = self.members.values().map(|(name, _)| name.text.as_str());
        let error = Diagnostic::error(format!("`{text}` has no precedence"))
            .label(span, "no `%left`, `%right`, `%nonassoc` or `%precedence` lists it");
        Err(match mention {
            Mention::Name(_) => error.suggest_among_first(earlier, &text, names),
            Mention::Literal(_) => error,
        })
    }
}

/// The same for all spellings of one token.
fn key(mention: &Mention, tokens: &Tokens<'_>) -> String {
    match (tokens.mentioned(mention), mention) {
        (Some(id), _) => tokens.terminals[id.index()].name.clone(),
        (None, Mention::Name(name)) => name.text.clone(),
        (None, Mention::Literal(literal)) => format!("'{}", tokens.key(literal)),
    }
}
