//! Which token or rule each name, character and string stands for.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use super::scanner::Text;
use super::syntax::{Element, File, Key, Level, Mention};
use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};
use crate::grammar::{
    GrammarBuilder, Name, Nonterminal, NonterminalId, Precedence, PrecedenceLine, Symbol, Terminal,
    TerminalId, TerminalKind,
};

const ERROR: Key = Key::Name("error");
const END: Key = Key::Name("YYEOF");

pub struct Symbols<'s, 'a> {
    source: &'s Source,
    pub builder: GrammarBuilder,
    pub diagnostics: &'a mut Diagnostics,
    /// From an alias to its token.
    aliases: HashMap<Key<'s>, Key<'s>>,
    known: HashMap<Key<'s>, Symbol>,
    precedences: HashMap<Key<'s>, (Precedence, Span)>,
    /// What stands after some `%prec`, which makes it a token.
    marks: HashSet<Key<'s>>,
    undefined: HashSet<Key<'s>>,
}

impl<'s, 'a> Symbols<'s, 'a> {
    /// Declares all that the file does. An alias counts even where it is used before its `%token`.
    pub fn new(source: &'s Source, file: &File<'s>, diagnostics: &'a mut Diagnostics) -> Self {
        let mut symbols = Self {
            source,
            builder: GrammarBuilder::default(),
            diagnostics,
            aliases: HashMap::from([(Key::Name("YYerror"), ERROR)]),
            known: HashMap::from([(END, Symbol::Terminal(TerminalId::END))]),
            precedences: HashMap::new(),
            marks: HashSet::new(),
            undefined: HashSet::new(),
        };
        symbols.declare_tokens(file);
        symbols.declare_levels(file);
        for name in file.alternatives.iter().map(|a| &a.lhs).chain(&file.nonterminals) {
            symbols.declare_rule(name);
        }
        symbols
    }

    fn key(&self, mention: &Mention<'s>) -> Key<'s> {
        self.aliases.get(&mention.key).unwrap_or(&mention.key).clone()
    }

    fn spelling(&self, mention: &Mention) -> &'s str {
        self.source.slice(mention.span)
    }

    fn declare_tokens(&mut self, file: &File<'s>) {
        for declaration in file.tokens.iter().filter(|declaration| declaration.is_end) {
            self.known.insert(declaration.token.key.clone(), Symbol::Terminal(TerminalId::END));
        }
        let mut with_alias = HashSet::new();
        for declaration in &file.tokens {
            let id = self.declare_terminal(&declaration.token);
            let Some((text, span)) = &declaration.alias else { continue };
            let token = self.key(&declaration.token);
            let objection = match self.aliases.entry(Key::Text(text.clone())) {
                Entry::Occupied(owner) if *owner.get() == token => None,
                Entry::Occupied(_) => Some("is already another token's alias"),
                Entry::Vacant(free) if with_alias.insert(token.clone()) => {
                    free.insert(token);
                    None
                }
                Entry::Vacant(_) => Some("is a token of its own, as a token has only one alias"),
            };
            if let Some(objection) = objection {
                let message = format!("{} {objection}", self.source.slice(*span));
                self.diagnostics.push(Diagnostic::warning(message).at(*span));
            }
            self.builder.terminals[id.index()].description.get_or_insert(text.value.clone());
        }
    }

    /// Rules are declared after all tokens, so a known name is a terminal's.
    fn declare_terminal(&mut self, mention: &Mention<'s>) -> TerminalId {
        let key = self.key(mention);
        if let Some(&Symbol::Terminal(id)) = self.known.get(&key) {
            return id;
        }
        let (name, kind) = match &key {
            Key::Name("error") => ("error", TerminalKind::Error),
            Key::Name(name) => (*name, TerminalKind::Named),
            Key::Character(text) | Key::Text(Text { value: text, .. }) => {
                (self.spelling(mention), TerminalKind::Literal(text.clone()))
            }
        };
        let id = self.builder.add_terminal(Terminal::new(name, kind, mention.span));
        self.known.insert(key, Symbol::Terminal(id));
        id
    }

    /// A name that only `%prec` uses gets a precedence, but is no terminal.
    fn declare_levels(&mut self, file: &File<'s>) {
        let marks = file.alternatives.iter().filter_map(|a| a.precedence_mark.as_ref());
        self.marks = marks.map(|mark| self.key(mark)).collect();
        let mut only_marks = self.marks.clone();
        for element in file.alternatives.iter().flat_map(|alternative| &alternative.elements) {
            if let Element::Symbol(mention) = element {
                only_marks.remove(&self.key(mention));
            }
        }
        for (index, level) in file.levels.iter().enumerate() {
            let precedence = precedence_of(index, level);
            for token in &level.tokens {
                let key = self.key(token);
                if self.known.contains_key(&key) || !only_marks.contains(&key) {
                    let id = self.declare_terminal(token);
                    self.builder.terminals[id.index()].precedence = Some(precedence);
                }
                if let Some((_, first)) = self.precedences.insert(key, (precedence, token.span)) {
                    let message = format!("`{}` has two precedences", self.spelling(token));
                    let error = Diagnostic::error(message).at(token.span);
                    self.diagnostics.push(error.label(first, "the first one"));
                }
            }
        }
    }

    fn declare_rule(&mut self, mention: &Mention<'s>) {
        let (key, name) = (self.key(mention), self.spelling(mention));
        let as_token = match self.known.get(&key) {
            Some(Symbol::Nonterminal(_)) => return,
            Some(Symbol::Terminal(id)) => Some(self.builder.terminals[id.index()].span),
            None => self.precedences.get(&key).map(|declared| declared.1),
        };
        if as_token.is_some() || key == ERROR {
            let error = Diagnostic::error(format!("`{name}` is a token, and cannot have rules"));
            let error = error.at(mention.span);
            self.diagnostics.push(match as_token.filter(|span| *span != Span::default()) {
                Some(declaration) => error.label(declaration, "declared here"),
                None => error,
            });
        }
        let id = self.builder.add_nonterminal(Nonterminal::new(name, mention.span));
        self.known.insert(key, Symbol::Nonterminal(id));
    }

    /// `None` for an undefined name, which is reported once.
    pub fn resolve(&mut self, mention: &Mention<'s>) -> Option<Symbol> {
        let key = self.key(mention);
        if let Some(&symbol) = self.known.get(&key) {
            return Some(symbol);
        }
        match key {
            Key::Name(name)
                if !matches!(name, "error" | "YYUNDEF") && !self.marks.contains(&key) =>
            {
                if self.undefined.insert(key) {
                    self.report_undefined(name, mention.span);
                }
                None
            }
            _ => Some(Symbol::Terminal(self.declare_terminal(mention))),
        }
    }

    fn report_undefined(&mut self, name: &str, span: Span) {
        let error = Diagnostic::error(format!("`{name}` is neither a token nor a rule")).at(span);
        let names = self.known.keys().filter_map(|key| match key {
            Key::Name(name) => Some(*name),
            _ => None,
        });
        let mut error = error.suggest_among_first(self.undefined.len(), name, names);
        if error.helps.is_empty() {
            error = error.help(format!("give it a rule, or declare it with `%token {name}`"));
        }
        self.diagnostics.push(error);
    }

    pub fn resolve_rule(&mut self, mention: &Mention<'s>) -> Option<NonterminalId> {
        let rule = self.resolve(mention)?.nonterminal();
        if rule.is_none() {
            let message = format!("`{}` is a token, not a rule", self.spelling(mention));
            self.diagnostics.push(Diagnostic::error(message).at(mention.span));
        }
        rule
    }

    /// The precedence after `%prec`. As in Bison, a token without one leaves the rule without one.
    pub fn marked_precedence(&mut self, mark: &Mention<'s>) -> Option<Precedence> {
        let (key, name) = (self.key(mark), self.spelling(mark));
        let precedence = self.precedences.get(&key).map(|declared| declared.0);
        if let Some(Symbol::Nonterminal(_)) = self.known.get(&key) {
            let message = format!("`{name}` is a rule; only tokens have a precedence");
            self.diagnostics.push(Diagnostic::error(message).at(mark.span));
        } else if precedence.is_none() {
            let message = format!("`{name}` has no precedence, so this alternative has none");
            self.diagnostics.push(Diagnostic::warning(message).at(mark.span));
        }
        precedence
    }

    /// The mention, spelt as its terminal is.
    pub fn name(&self, mention: &Mention<'s>) -> Name {
        let text = match self.known.get(&self.key(mention)) {
            Some(Symbol::Terminal(id)) => &self.builder.terminals[id.index()].name,
            _ => self.spelling(mention),
        };
        Name { text: text.to_owned(), span: mention.span }
    }

    pub fn precedence_lines(&self, levels: &[Level<'s>]) -> Vec<PrecedenceLine> {
        let line = |(index, level): (usize, &Level<'s>)| PrecedenceLine {
            precedence: precedence_of(index, level),
            names: level.tokens.iter().map(|token| self.name(token)).collect(),
            span: level.span,
        };
        levels.iter().enumerate().map(line).collect()
    }
}

fn precedence_of(index: usize, level: &Level) -> Precedence {
    Precedence { level: index as u32, associativity: level.associativity }
}
