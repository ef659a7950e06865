//! Gives the layout directives their tokens, and the lexer the rules that they need.

use std::collections::HashMap;

use super::syntax::{File, LayoutDeclaration, Mention};
use super::tokens::Tokens;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Implied, Layout, LexRule, Matcher, Newline, Outcome, Pair, TerminalId};

const LINE_BREAK: &str = r"\r\n?|\n";

/// The tokens that the directives supply, each with its name in messages.
pub fn supplied(file: &File) -> impl Iterator<Item = (&Mention, &'static str)> {
    let described: [(_, &[_]); 3] = [
        (&file.newline, &["end of line"]),
        (&file.indent, &["indentation", "end of block"]),
        (&file.implied, &["a line break"]),
    ];
    described.into_iter().flat_map(|(declaration, descriptions)| {
        let tokens = declaration.iter().flat_map(|declaration| &declaration.tokens);
        tokens.zip(descriptions.iter().copied())
    })
}

pub fn declare(file: &File, tokens: &mut Tokens<'_>, found: &mut Vec<Diagnostic>) {
    let Some(first) = file.layout_declarations().next() else { return };
    let mut reader = Reader { file, tokens, found };
    reader.check_supplied();
    let newline = file.newline.as_ref().and_then(|declaration| {
        let after = reader.list(declaration, "after");
        Some(Newline { token: reader.token(&declaration.tokens[0])?, after })
    });
    let blocks = file.indent.as_ref().and_then(|declaration| reader.pair(&declaration.tokens));
    let implied = file.implied.as_ref().and_then(|declaration| {
        let [spellings, closers, after, before, never_after, never_before] =
            ["for", "closers", "after", "before", "never_after", "never_before"]
                .map(|label| reader.list(declaration, label));
        Some(Implied {
            token: reader.token(&declaration.tokens[0])?,
            spellings,
            closers,
            after,
            before,
            never_after,
            never_before,
        })
    });
    let layout = Layout { newline, blocks, implied, brackets: reader.brackets() };
    let joins = reader.joins();

    let lexicon = &mut tokens.lexicon;
    // `%newline "\n"` means the line break that ends a line, and no longer every one.
    let supplied = layout.newline.as_ref().map(|newline| Outcome::Token(newline.token));
    lexicon.rules.retain(|rule| {
        let is_break = matches!(&rule.matcher, Matcher::Literal { text, .. } if text == "\n");
        !(is_break && Some(&rule.outcome) == supplied.as_ref())
    });
    lexicon.rules.extend(joins);
    lexicon.rules.push(implicit(LINE_BREAK.to_owned(), Outcome::Skip(None), first.span));
    lexicon.layout = Some(layout);
}

fn implicit(pattern: String, outcome: Outcome, span: Span) -> LexRule {
    LexRule { is_implicit: true, ..LexRule::new(Matcher::Pattern(pattern), outcome, span) }
}

struct Reader<'r, 'a> {
    file: &'r File,
    tokens: &'r Tokens<'a>,
    found: &'r mut Vec<Diagnostic>,
}

impl Reader<'_, '_> {
    fn token(&mut self, mention: &Mention) -> Option<TerminalId> {
        self.tokens.known(mention, self.file, self.found)
    }

    fn pair(&mut self, mentions: &[Mention]) -> Option<Pair> {
        let (opening, closing) = (self.token(&mentions[0]), self.token(&mentions[1]));
        Some(Pair { opening: opening?, closing: closing? })
    }

    fn list(&mut self, declaration: &LayoutDeclaration, label: &str) -> Vec<TerminalId> {
        declaration.lists(label).flatten().filter_map(|mention| self.token(mention)).collect()
    }

    /// Recovery keeps blocks balanced, so nothing else may yield their tokens.
    fn check_supplied(&mut self) {
        let mut places = HashMap::new();
        for (mention, _) in supplied(self.file) {
            let Some(id) = self.tokens.mentioned(mention) else { continue };
            let is_of_block = self
                .file
                .indent
                .iter()
                .flat_map(|it| &it.tokens)
                .any(|it| it.span() == mention.span());
            let rules = &self.tokens.lexicon.rules;
            let lexed = rules.iter().find(|rule| is_of_block && rule.outcome == Outcome::Token(id));
            let error = |message| Diagnostic::error(message).at(mention.span());
            if let Some(rule) = lexed {
                let error = error("the tokens of `%indent` cannot have a text");
                self.found
                    .push(error.label(rule.span, "this gives it one").help("give it a new name"));
            }
            let first = *places.entry(id).or_insert(mention.span());
            if is_of_block && first != mention.span() {
                self.found.push(error("this token is supplied twice").label(first, "first here"));
            }
        }
    }

    fn brackets(&mut self) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for list in self.file.layout_declarations().flat_map(|it| it.lists("brackets")) {
            for mentions in list.chunks(2) {
                let error = |message| Diagnostic::error(message).at(mentions[0].span());
                let help =
                    "list each opening and then its closing: `brackets: \"(\" \")\" \"[\" \"]\"`";
                if mentions.len() == 1 {
                    self.found.push(error("this bracket has no closing").help(help));
                } else if let Some(pair) = self.pair(mentions) {
                    pairs.push(pair);
                    if pairs
                        .iter()
                        .any(|it| it.opening == pair.closing || it.closing == pair.opening)
                    {
                        self.found.push(error("a bracket cannot both open and close").help(help));
                    }
                }
            }
        }
        pairs
    }

    fn joins(&mut self) -> Vec<LexRule> {
        let mentions = self.file.layout_declarations().flat_map(|it| it.lists("join")).flatten();
        let rule = |mention: &Mention| match mention {
            Mention::Literal(literal) => {
                let pattern = format!("{}(?:{LINE_BREAK})", regex_syntax::escape(&literal.text));
                Some(implicit(pattern, Outcome::Join, literal.span))
            }
            Mention::Name(name) => {
                let error =
                    Diagnostic::error("`join:` takes the text that stands before the line break");
                self.found
                    .push(error.at(name.span).help("for a backslash, write `join: \"\\\\\"`"));
                None
            }
        };
        mentions.filter_map(rule).collect()
    }
}
