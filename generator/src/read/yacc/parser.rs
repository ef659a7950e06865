//! Tokens to syntax: the two sections, and the rules. After an error it goes on at the next
//! declaration or rule.

use super::scanner::{Kind, Token};
use super::syntax::{Alternative, Element, Expected, File, Key, Mention};
use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};
use crate::grammar::Expectation;

const ONE_READING: &str =
    "of two readings one is kept: that of the higher `%dprec`, or else of the earlier alternative";

pub struct Parser<'s, 'a> {
    pub source: &'s Source,
    tokens: &'a [Token],
    position: usize,
    pub file: File<'s>,
    pub diagnostics: &'a mut Diagnostics,
}

pub fn parse<'s>(source: &'s Source, tokens: &[Token], diagnostics: &mut Diagnostics) -> File<'s> {
    let mut parser = Parser { source, tokens, position: 0, file: File::default(), diagnostics };
    parser.section(false);
    parser.eat(&Kind::Separator);
    parser.section(true);
    parser.file
}

/// An alternative while it is read.
struct Draft<'s> {
    alternative: Alternative<'s>,
    /// The latest action, which is a mid-rule one if an element follows.
    action: Option<Span>,
    empty: Option<Span>,
}

impl<'s> Draft<'s> {
    fn settle_action(&mut self) {
        if let Some(span) = self.action.take() {
            let expected = std::mem::take(&mut self.alternative.expected);
            self.push(Element::MidRuleAction(span, expected), span);
        }
    }

    fn push(&mut self, element: Element<'s>, span: Span) {
        let Alternative { elements, span: whole, .. } = &mut self.alternative;
        *whole = if elements.is_empty() { span } else { whole.to(span) };
        elements.push(element);
    }
}

impl<'s, 'a> Parser<'s, 'a> {
    pub fn peek(&self) -> &'a Token {
        &self.tokens[self.position]
    }

    pub fn advance(&mut self) -> Span {
        let span = self.peek().span;
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn eat(&mut self, kind: &Kind) -> Option<Span> {
        (self.peek().kind == *kind).then(|| self.advance())
    }

    pub fn previous_span(&self) -> Span {
        self.tokens[self.position.saturating_sub(1)].span
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let Token { kind, span } = self.peek();
        let found = match kind {
            Kind::End => "the end of the file".to_owned(),
            Kind::Code | Kind::Predicate | Kind::Prologue => "a block of code".to_owned(),
            Kind::RuleName => format!("the rule `{}`", self.source.slice(*span)),
            _ => format!("`{}`", self.source.slice(*span)),
        };
        Diagnostic::error(format!("expected {what}, found {found}")).at(*span)
    }

    pub fn mention(&mut self) -> Option<Mention<'s>> {
        let key = match &self.peek().kind {
            Kind::Name => Key::Name(self.source.slice(self.peek().span)),
            Kind::Character(value) => Key::Character(value.clone()),
            Kind::Text(value) => Key::Text(value.clone()),
            _ => return None,
        };
        Some(Mention { key, span: self.advance() })
    }

    pub fn number(&mut self) -> Option<usize> {
        let Kind::Number(value) = self.peek().kind else { return None };
        self.advance();
        Some(value)
    }

    /// The number after the `%expect` or `%expect-rr` at `directive`.
    pub fn expectation(&mut self, directive: Span) -> Result<Option<Expectation>, Diagnostic> {
        let count = self.number().ok_or_else(|| self.expected("a number of conflicts"))?;
        Ok(Some(Expectation { count, span: directive.to(self.previous_span()) }))
    }

    /// Passes all that could belong to a declaration.
    pub fn skip_arguments(&mut self) {
        use Kind::{Directive, End, Prologue, RuleName, Semicolon, Separator};
        while !matches!(
            self.peek().kind,
            Directive(_) | Prologue | RuleName | Semicolon | Separator | End
        ) {
            self.advance();
        }
    }

    fn section(&mut self, holds_rules: bool) {
        loop {
            let result = match &self.peek().kind {
                Kind::Separator | Kind::End => return,
                Kind::Semicolon | Kind::Prologue => {
                    self.advance();
                    continue;
                }
                Kind::Directive(name) => self.declaration(name),
                Kind::RuleName if holds_rules => self.rule(),
                _ if holds_rules => Err(self.expected("a rule, as in `name: …`")),
                _ => Err(self.expected("a declaration or `%%`")),
            };
            if let Err(error) = result {
                self.diagnostics.push(error);
                self.recover(holds_rules);
            }
        }
    }

    fn recover(&mut self, holds_rules: bool) {
        loop {
            match self.peek().kind {
                Kind::Separator | Kind::End => return,
                Kind::RuleName if holds_rules => return,
                Kind::Directive(_) if !holds_rules => return,
                _ => self.advance(),
            };
        }
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        let span = self.advance();
        self.eat(&Kind::Colon);
        let lhs = Mention { key: Key::Name(self.source.slice(span)), span };
        loop {
            self.alternative(lhs.clone())?;
            while self.eat(&Kind::Semicolon).is_some() {}
            if self.eat(&Kind::Bar).is_none() {
                return Ok(());
            }
        }
    }

    fn alternative(&mut self, lhs: Mention<'s>) -> Result<(), Diagnostic> {
        let alternative = Alternative {
            lhs,
            elements: Vec::new(),
            precedence_mark: None,
            preference: None,
            expected: Expected::default(),
            span: Span::point(self.previous_span().end),
        };
        let mut draft = Draft { alternative, action: None, empty: None };
        let mut goes_on = Ok(true);
        while let Ok(true) = goes_on {
            goes_on = self.element(&mut draft);
        }
        let Draft { mut alternative, empty, .. } = draft;
        if let Some(empty) = empty {
            if !alternative.elements.is_empty() {
                let message = "`%empty` stands in an alternative that is not empty";
                self.diagnostics.push(Diagnostic::error(message).at(empty));
            }
            alternative.span = empty;
        }
        // A faulty alternative is kept too, so that its rule is not also reported as undefined.
        self.file.alternatives.push(alternative);
        goes_on.map(drop)
    }

    /// Reads one part of an alternative, and tells whether there was one.
    fn element(&mut self, draft: &mut Draft<'s>) -> Result<bool, Diagnostic> {
        if let Some(mention) = self.mention() {
            draft.settle_action();
            let span = mention.span;
            draft.push(Element::Symbol(mention), span);
            return Ok(true);
        }
        match &self.peek().kind {
            // The type of a mid-rule action, or the `=` that the first yacc put before actions.
            Kind::Tag | Kind::Equals => {
                self.advance();
                if self.peek().kind != Kind::Code {
                    return Err(self.expected("an action"));
                }
            }
            kind @ (Kind::Code | Kind::Predicate) => {
                if *kind == Kind::Predicate {
                    self.lacks(self.peek().span, "%?", "the predicate is taken to hold");
                }
                draft.settle_action();
                draft.action = Some(self.advance());
            }
            Kind::Directive(name) => return self.mark(name, draft),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Reads a directive if it is one that belongs to an alternative.
    fn mark(&mut self, name: &str, draft: &mut Draft<'s>) -> Result<bool, Diagnostic> {
        if !matches!(name, "empty" | "prec" | "expect" | "expect-rr" | "dprec" | "merge") {
            return Ok(false);
        }
        let (span, alternative) = (self.advance(), &mut draft.alternative);
        match name {
            "empty" => draft.empty = Some(span),
            "prec" => {
                let token = self.mention().ok_or_else(|| self.expected("a token after `%prec`"))?;
                if alternative.precedence_mark.replace(token).is_some() {
                    return Err(Diagnostic::error("an alternative takes one `%prec`").at(span));
                }
            }
            "expect" => alternative.expected.shift_reduce = self.expectation(span)?,
            "expect-rr" => alternative.expected.reduce_reduce = self.expectation(span)?,
            _ => match self.number() {
                Some(number) if name == "dprec" => {
                    let number = u32::try_from(number).unwrap_or(u32::MAX);
                    alternative.preference = Some((number, span.to(self.previous_span())));
                }
                None if self.eat(&Kind::Tag).is_none() => {
                    return Err(self.expected("a number or a `<function>`"));
                }
                _ => self.lacks(span, self.source.slice(span), ONE_READING),
            },
        }
        Ok(true)
    }

    /// Names a feature of Bison that could change the language, and says what happens instead.
    pub fn lacks(&mut self, span: Span, feature: &str, consequence: &str) {
        let warning = Diagnostic::warning(format!("`{feature}` is not supported, and is ignored"));
        self.diagnostics.push(warning.at(span).note(consequence));
    }
}
