//! Gives each token and literal its terminal, and the lexer its rules.

use std::collections::{HashMap, HashSet};

use super::syntax::{Atom, File, Item, Literal, Mention, Opening, Purpose, TokenDeclaration};
use crate::diagnostic::{Diagnostic, Source, Span};
use crate::grammar::{
    GrammarBuilder, LexRule, Lexicon, Matcher, ModeId, Name, Outcome, Terminal, TerminalId,
    TerminalKind, Type,
};

pub struct Tokens<'a> {
    pub terminals: Vec<Terminal>,
    /// By terminal; `None` for the stand-in of a name in error.
    pub types: Vec<Option<Type>>,
    /// The terminals whose values the user's lexer supplies.
    pub payloads: HashSet<TerminalId>,
    pub lexicon: Lexicon,
    source: &'a Source,
    by_name: HashMap<String, TerminalId>,
    /// By [`Self::key`]. Different modes may give one text different names; that of `main` is first.
    by_text: HashMap<String, Vec<(ModeId, TerminalId)>>,
    /// The folded texts of the literals that are marked `i` somewhere.
    caseless: HashSet<String>,
    /// The places of the lexer's rules for fixed texts.
    fixed: HashMap<(ModeId, String), Span>,
}

impl<'a> Tokens<'a> {
    pub fn new(file: &File, source: &'a Source, found: &mut Vec<Diagnostic>) -> Self {
        let used = used_literals(file);
        let declared = file.tokens.iter().filter_map(|token| match &token.opening {
            Some(Opening::Literal(literal)) => Some(literal),
            _ => None,
        });
        let ranked = file.levels.iter().flat_map(|level| literals_among(&level.members));
        let marked = declared.chain(ranked).chain(used.iter().copied()).filter(|l| l.ignores_case);
        let mut tokens = Self {
            terminals: GrammarBuilder::default().terminals,
            types: vec![Some(Type::Text)],
            payloads: HashSet::new(),
            lexicon: Lexicon {
                fragments: file.fragments.clone(),
                mode_names: file.modes.clone(),
                ..Lexicon::new(file.modes.len() + 1, Vec::new())
            },
            source,
            by_name: HashMap::new(),
            by_text: HashMap::new(),
            caseless: marked.map(|literal| fold(&literal.text)).collect(),
            fixed: HashMap::new(),
        };
        for token in file.tokens.iter().filter(|token| token.purpose == Purpose::Token) {
            tokens.declare_name(token, found);
        }
        for token in &file.tokens {
            tokens.declare_match(token, file, found);
        }
        for literal in used {
            tokens.use_literal(literal, found);
        }
        for (mention, description) in super::layout::supplied(file) {
            tokens.supply(mention, description);
        }
        tokens
    }

    pub fn named(&self, name: &str) -> Option<TerminalId> {
        self.by_name.get(name).copied()
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    /// Every literal of a rule has a terminal; one of a precedence line may not.
    pub fn literal(&self, literal: &Literal) -> Option<TerminalId> {
        self.by_text.get(&self.key(literal)).map(|meanings| meanings[0].1)
    }

    pub fn mentioned(&self, mention: &Mention) -> Option<TerminalId> {
        match mention {
            Mention::Literal(literal) => self.literal(literal),
            Mention::Name(name) => self.named(&name.text),
        }
    }

    /// As [`Self::mentioned`], with an error if there is no such token.
    pub fn known(
        &self,
        mention: &Mention,
        file: &File,
        found: &mut Vec<Diagnostic>,
    ) -> Option<TerminalId> {
        match mention {
            Mention::Name(name) => self.known_name(name, file, found),
            Mention::Literal(literal) => self.literal(literal).or_else(|| {
                let error = Diagnostic::error("no rule or token has this literal").at(literal.span);
                found.extend(file.lost_names.is_empty().then_some(error));
                None
            }),
        }
    }

    pub fn known_name(
        &self,
        name: &Name,
        file: &File,
        found: &mut Vec<Diagnostic>,
    ) -> Option<TerminalId> {
        let id = self.named(&name.text);
        if id.is_none() && file.lost_names.iter().all(|lost| lost.text != name.text) {
            let error =
                Diagnostic::error(format!("no token is named `{}`", name.text)).at(name.span);
            found.push(error.suggest_among_first(found.len(), &name.text, self.names()));
        }
        id
    }

    /// Declares a token of the layout, unless it has a text too.
    fn supply(&mut self, mention: &Mention, description: &str) {
        let Mention::Name(name) = mention else { return };
        let id = self.named_or_new(name, TerminalKind::Supplied, Some(Type::Text));
        if self.lexicon.rules.iter().all(|rule| rule.outcome != Outcome::Token(id)) {
            let terminal = &mut self.terminals[id.index()];
            terminal.kind = TerminalKind::Supplied;
            terminal.description.get_or_insert_with(|| description.to_owned());
        }
    }

    /// The terminal of `error`, made on its first use.
    pub fn error(&mut self, name: &Name) -> TerminalId {
        self.named_or_new(name, TerminalKind::Error, Some(Type::Text))
    }

    /// A terminal to take the place of a name that is in error.
    pub fn stand_in(&mut self, span: Span) -> TerminalId {
        self.add(Terminal::new(self.source.slice(span), TerminalKind::Named, span), None)
    }

    /// What tells one literal from another.
    pub fn key(&self, literal: &Literal) -> String {
        let folded = (!self.caseless.is_empty()).then(|| fold(&literal.text));
        folded.filter(|text| self.caseless.contains(text)).unwrap_or_else(|| literal.text.clone())
    }

    fn add(&mut self, terminal: Terminal, ty: Option<Type>) -> TerminalId {
        self.terminals.push(terminal);
        self.types.push(ty);
        TerminalId::new(self.terminals.len() - 1)
    }

    fn named_or_new(&mut self, name: &Name, kind: TerminalKind, ty: Option<Type>) -> TerminalId {
        self.named(&name.text).unwrap_or_else(|| {
            let id = self.add(Terminal::new(&name.text, kind, name.span), ty);
            self.by_name.insert(name.text.clone(), id);
            id
        })
    }

    fn add_literal(&mut self, literal: &Literal, mode: ModeId) -> TerminalId {
        let kind = TerminalKind::Literal(literal.text.clone());
        let terminal = Terminal::new(self.source.slice(literal.span), kind, literal.span);
        let id = self.add(terminal, Some(Type::Text));
        self.by_text.insert(self.key(literal), vec![(mode, id)]);
        id
    }

    fn declare_name(&mut self, token: &TokenDeclaration, found: &mut Vec<Diagnostic>) {
        let Some(name) = &token.name else { return };
        let text = token.fixed_text().map(|literal| literal.text.clone());
        let kind = text.map_or(TerminalKind::Named, TerminalKind::Literal);
        let id = self.named_or_new(name, kind.clone(), Some(Type::Text));
        let terminal = &mut self.terminals[id.index()];
        if terminal.span != name.span && token.opening.is_none() {
            found.push(super::check::defined_twice("token", name, terminal.span));
        }
        if terminal.kind != kind {
            terminal.kind = TerminalKind::Named;
        }
        if let Some(literal) = token.fixed_text() {
            let meanings = self.by_text.entry(self.key(literal)).or_default();
            meanings.insert(
                if token.mode == ModeId::MAIN { 0 } else { meanings.len() },
                (token.mode, id),
            );
        }
    }

    fn declare_match(
        &mut self,
        token: &TokenDeclaration,
        file: &File,
        found: &mut Vec<Diagnostic>,
    ) {
        let outcome = match token.purpose {
            Purpose::Token => Outcome::Token(self.declared_terminal(token, found)),
            Purpose::Skip => Outcome::Skip(token.name.as_ref().map(|name| name.text.clone())),
            Purpose::Reject => Outcome::Reject(token.description.clone().unwrap_or_default()),
        };
        let rule = match &token.opening {
            Some(Opening::Literal(literal)) => self.literal_rule(literal, outcome),
            Some(Opening::Pattern(span)) => {
                let pattern = self.source.slice(Span::new(span.start + 1, span.end - 1));
                LexRule::new(Matcher::Pattern(pattern.to_owned()), outcome, *span)
            }
            None => return,
        };
        let mode_change = token.transition.as_ref().and_then(|transition| {
            super::modes::change(transition, file).map_err(|error| found.push(error)).ok()
        });
        let rule =
            LexRule { mode: token.mode, closing: token.closing.clone(), mode_change, ..rule };
        // Where the parser cannot take a contextual token, its text is free for another.
        if file.is_contextual(token) {
            self.lexicon.rules.push(rule);
        } else {
            self.add_rule(rule, token.fixed_text(), found);
        }
    }

    fn declared_terminal(
        &mut self,
        token: &TokenDeclaration,
        found: &mut Vec<Diagnostic>,
    ) -> TerminalId {
        let id = match (&token.name, token.fixed_text()) {
            (Some(name), _) => self.by_name[&name.text],
            (None, Some(literal)) => {
                self.literal(literal).unwrap_or_else(|| self.add_literal(literal, token.mode))
            }
            (None, None) => unreachable!("the parser gives each `%token` a name or a literal"),
        };
        if let Some(ty) = token.ty.as_ref().map(|ty| ty.as_value(&[])) {
            if token.has_payload || !matches!(ty, Type::Text | Type::Unit) {
                self.payloads.insert(id);
            }
            self.types[id.index()] = Some(ty);
        }
        let terminal = &mut self.terminals[id.index()];
        match (&terminal.description, &token.description) {
            (Some(first), Some(second)) if first != second => found.push(
                Diagnostic::error(format!(
                    "the token `{}` has two names for messages",
                    terminal.name
                ))
                .label(token.span, format!("here it is \"{second}\""))
                .label(terminal.span, format!("before, it is \"{first}\"")),
            ),
            (None, _) => terminal.description.clone_from(&token.description),
            _ => {}
        }
        id
    }

    fn literal_rule(&self, literal: &Literal, outcome: Outcome) -> LexRule {
        let ignores_case = self.caseless.contains(&fold(&literal.text));
        let matcher = Matcher::Literal { text: literal.text.clone(), ignores_case };
        LexRule::new(matcher, outcome, literal.span)
    }

    fn add_rule(&mut self, rule: LexRule, fixed: Option<&Literal>, found: &mut Vec<Diagnostic>) {
        let first = fixed.map(|literal| {
            *self.fixed.entry((rule.mode, self.key(literal))).or_insert(literal.span)
        });
        match first.filter(|&first| first != rule.span) {
            Some(first) => found.push(
                Diagnostic::error(format!(
                    "the text {} has two meanings",
                    self.source.slice(first)
                ))
                .at(rule.span)
                .label(first, "it is already declared here")
                .note("in one mode, a text is one token, or is skipped, or is rejected"),
            ),
            None => self.lexicon.rules.push(rule),
        }
    }

    fn use_literal(&mut self, literal: &Literal, found: &mut Vec<Diagnostic>) {
        let Some(meanings) = self.by_text.get(&self.key(literal)) else {
            let outcome = Outcome::Token(self.add_literal(literal, ModeId::MAIN));
            return self.add_rule(self.literal_rule(literal, outcome), Some(literal), found);
        };
        let (mode, first) = meanings[0];
        let is_rival = |meaning: &&(ModeId, _)| mode != ModeId::MAIN || meaning.0 == mode;
        let is_lexed =
            |id| self.lexicon.rules.iter().any(|rule| rule.outcome == Outcome::Token(id));
        let other = meanings
            .iter()
            .filter(is_rival)
            .find(|it| it.1 != first && (it.0 != mode || is_lexed(it.1) && is_lexed(first)));
        if let Some(&(_, other)) = other {
            let [first, other] = [first, other].map(|id| &self.terminals[id.index()].name);
            let message = match meanings.iter().all(|meaning| meaning.0 == mode) {
                true => "this literal is the text of two tokens",
                false => "this literal is a different token in different modes",
            };
            let error = Diagnostic::error(message);
            found.push(error.at(literal.span).help(format!("write `{first}` or `{other}`")));
        }
    }
}

/// Lower case, except where that would turn another letter into an ASCII one.
fn fold(text: &str) -> String {
    let lower = |character: char| {
        let lower = character.to_lowercase().next();
        lower.filter(|lower| lower.is_ascii() == character.is_ascii()).unwrap_or(character)
    };
    text.chars().map(lower).collect()
}

fn literals_among(mentions: &[Mention]) -> impl Iterator<Item = &Literal> {
    mentions.iter().filter_map(|mention| match mention {
        Mention::Literal(literal) => Some(literal),
        Mention::Name(_) => None,
    })
}

/// The literals that are tokens without being declared.
fn used_literals(file: &File) -> Vec<&Literal> {
    fn collect<'a>(item: &'a Item, literals: &mut Vec<&'a Literal>) {
        item.for_each_leaf(&mut |atom| match atom {
            Atom::Literal(literal) => literals.push(literal),
            Atom::Name(_, arguments) => arguments.iter().for_each(|item| collect(item, literals)),
        });
    }
    let mut literals = Vec::new();
    let alternatives = file.rules.iter().flat_map(|rule| &rule.alternatives);
    alternatives.flat_map(|each| &each.items).for_each(|item| collect(item, &mut literals));
    literals.extend(file.soft_keywords.iter().flat_map(|soft| literals_among(&soft.keywords)));
    literals
}
