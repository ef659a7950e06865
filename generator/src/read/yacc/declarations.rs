//! The directives, which may stand before the rules or among them.

use super::parser::Parser;
use super::scanner::Kind;
use super::syntax::{Level, Mention, TokenDeclaration};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Algorithm, Associativity};

/// These shape only the code that yacc writes.
const FOR_HOST_CODE: [&str; 27] = [
    "code",
    "debug",
    "defines",
    "destructor",
    "error-verbose",
    "file-prefix",
    "fixed-output-files",
    "header",
    "ident",
    "initial-action",
    "language",
    "lex-param",
    "locations",
    "name-prefix",
    "no-lines",
    "output",
    "param",
    "parse-param",
    "printer",
    "pure-parser",
    "raw",
    "require",
    "token-table",
    "type",
    "union",
    "verbose",
    "yacc",
];

const OFTEN_MISSPELT: [&str; 9] = [
    "%token",
    "%left",
    "%right",
    "%nonassoc",
    "%precedence",
    "%start",
    "%expect",
    "%define",
    "%type",
];

impl<'s> Parser<'s, '_> {
    pub fn declaration(&mut self, name: &str) -> Result<(), Diagnostic> {
        let span = self.advance();
        let spelling = self.source.slice(span);
        match name {
            "token" | "term" => _ = self.tokens(true)?,
            "left" => self.level(Associativity::Left, span)?,
            "right" => self.level(Associativity::Right, span)?,
            "nonassoc" | "binary" => self.level(Associativity::Forbidden, span)?,
            "precedence" => self.level(Associativity::Unspecified, span)?,
            "nterm" => {
                let names = self.rule_names()?;
                self.file.nonterminals.extend(names);
            }
            "start" => {
                let names = self.rule_names()?;
                self.file.starts.extend(names);
            }
            "expect" => self.file.settings.expected_shift_reduce = self.expectation(span)?,
            "expect-rr" => self.file.settings.expected_reduce_reduce = self.expectation(span)?,
            "default-prec" => self.file.no_default_precedence = None,
            "no-default-prec" => self.file.no_default_precedence = Some(span),
            "define" => self.define()?,
            "glr-parser" | "nondeterministic-parser" => {
                self.file.settings.has_glr_parser |= name == "glr-parser";
                self.file.asks_for_glr = true;
            }
            "skeleton" => {
                self.file.asks_for_glr |= self.value().is_some_and(|it| it.contains("glr"))
            }
            "prec" | "empty" | "dprec" | "merge" => {
                let message = format!("`{spelling}` belongs inside an alternative");
                return Err(Diagnostic::error(message).at(span));
            }
            _ if FOR_HOST_CODE.contains(&name) => self.skip_arguments(),
            _ => self.unknown(span),
        }
        Ok(())
    }

    fn unknown(&mut self, span: Span) {
        let spelling = self.source.slice(span);
        self.skip_arguments();
        let ignored = span.to(self.previous_span());
        let warning = Diagnostic::warning(format!("the directive `{spelling}` is unknown"));
        let warning = warning.label(ignored, "this is ignored");
        self.diagnostics.push(warning.suggest(spelling, OFTEN_MISSPELT));
    }

    fn skip_tags(&mut self) {
        while self.eat(&Kind::Tag).is_some() {}
    }

    /// Declares a list of tokens. On a precedence line, a string is a token and not an alias.
    fn tokens(&mut self, takes_aliases: bool) -> Result<Vec<Mention<'s>>, Diagnostic> {
        let mut tokens = Vec::new();
        self.skip_tags();
        while let Some(token) = self.mention() {
            let is_end = self.number() == Some(0);
            let alias = match &self.peek().kind {
                Kind::Text(text) if takes_aliases => Some((text.clone(), self.advance())),
                _ => None,
            };
            if takes_aliases || is_end {
                self.file.tokens.push(TokenDeclaration { token: token.clone(), is_end, alias });
            }
            tokens.push(token);
            self.skip_tags();
        }
        if tokens.is_empty() { Err(self.expected("a token")) } else { Ok(tokens) }
    }

    fn level(&mut self, associativity: Associativity, start: Span) -> Result<(), Diagnostic> {
        let tokens = self.tokens(false)?;
        self.file.levels.push(Level {
            associativity,
            tokens,
            span: start.to(self.previous_span()),
        });
        Ok(())
    }

    fn rule_names(&mut self) -> Result<Vec<Mention<'s>>, Diagnostic> {
        let mut names = Vec::new();
        self.skip_tags();
        while self.peek().kind == Kind::Name {
            names.extend(self.mention());
            self.skip_tags();
        }
        if names.is_empty() { Err(self.expected("the name of a rule")) } else { Ok(names) }
    }

    /// A word, a string or a block, without its delimiters.
    fn value(&mut self) -> Option<&'s str> {
        use Kind::{Code, Name, Number, Text};
        let is_value = matches!(self.peek().kind, Name | Text(_) | Code | Number(_));
        is_value.then(|| self.source.slice(self.advance()).trim_matches(['"', '{', '}']).trim())
    }

    fn define(&mut self) -> Result<(), Diagnostic> {
        let variable = self.value().ok_or_else(|| self.expected("the name of a variable"))?;
        let value = self.value().unwrap_or_default();
        let span = self.previous_span();
        if variable == "lr.type" {
            self.file.settings.algorithm = Some(match value.to_ascii_lowercase().as_str() {
                "lalr" => Algorithm::Lalr,
                "ielr" => Algorithm::Ielr,
                "canonical-lr" | "canonical lr" => Algorithm::Lr1,
                _ => {
                    let message = "`lr.type` must be `lalr`, `ielr` or `canonical-lr`";
                    return Err(Diagnostic::error(message).at(span));
                }
            });
        } else if variable.replace('_', "-").starts_with("lr.keep-unreachable") && value != "false"
        {
            self.lacks(span, variable, "unreachable states and their conflicts are not counted");
        }
        Ok(())
    }
}
