//! Builds the grammar and its lexicon from the rules of an outline.

use std::collections::HashMap;

use super::directives::{Directives, Level};
use super::lines::{Outline, Rule};
use super::lints;
use super::words::{Cutter, Kind, RuleNames, Word, quote};
use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};
use crate::grammar::{
    Grammar, GrammarBuilder, LexRule, Lexicon, Matcher, Name, Nonterminal, NonterminalId, Notation,
    Origin, Outcome, Precedence, PrecedenceLine, Production, Specification, Symbol, Terminal,
    TerminalId, TerminalKind,
};

pub fn lower(
    source: &Source,
    outline: &Outline,
    compact: bool,
    diagnostics: &mut Diagnostics,
) -> Option<Specification> {
    let mut builder = GrammarBuilder::default();
    let mut rules = RuleNames::new();
    for Rule { name, .. } in &outline.rules {
        let new = || builder.add_nonterminal(Nonterminal::new(&name.text, name.span));
        rules.entry(name.text.clone()).or_insert_with(new);
    }
    let mut cutter = Cutter { source, rules: &rules, is_compact: false };
    let Directives { is_compact, starts, levels, mut settings } =
        Directives::read(&cutter, &outline.directives, diagnostics);
    if rules.is_empty() {
        if !diagnostics.has_errors() {
            diagnostics.push(Diagnostic::error("the grammar has no rules"));
        }
        return None;
    }
    cutter.is_compact = compact || is_compact;
    builder.starts = if starts.is_empty() { vec![NonterminalId::new(0)] } else { starts };

    let precedences = precedences(&levels, &rules, diagnostics);
    let terminals = HashMap::new();
    let mut lowering = Lowering { builder, rules: &rules, terminals, precedences, diagnostics };
    for rule in &outline.rules {
        lowering.add_rule(&cutter, rule);
    }
    settings.precedence_lines = levels.iter().map(|level| lowering.line(level)).collect();
    let grammar = lowering.builder.finish();
    if !cutter.is_compact {
        diagnostics.extend(lints::looks_compact(&grammar, &rules));
    }
    diagnostics.extend(lints::terminators(source, &outline.rules));
    let lexicon = Some(lexicon(&grammar));
    Some(Specification { notation: Notation::Plain, grammar, lexicon, actions: None, settings })
}

/// The declared precedence of each token's text or `%prec` name.
fn precedences<'a>(
    levels: &'a [Level],
    rules: &RuleNames,
    diagnostics: &mut Diagnostics,
) -> HashMap<&'a str, (Precedence, Span)> {
    let mut declared = HashMap::new();
    for level in levels {
        for word in &level.words {
            if word.kind == Kind::Bare && rules.contains_key(&word.spelling) {
                let message = format!("`{}` is a rule; only tokens have a precedence", word.text());
                diagnostics.push(Diagnostic::error(message).at(word.span));
            } else if let Some((_, first)) =
                declared.insert(word.text(), (level.precedence, word.span))
            {
                let error = Diagnostic::error(format!("`{}` has two precedences", word.text()));
                diagnostics.push(error.at(word.span).label(first, "the first one"));
            }
        }
    }
    declared
}

struct Lowering<'a> {
    builder: GrammarBuilder,
    rules: &'a RuleNames,
    /// By their text, so that `+` and `'+'` are one token.
    terminals: HashMap<String, TerminalId>,
    precedences: HashMap<&'a str, (Precedence, Span)>,
    diagnostics: &'a mut Diagnostics,
}

impl Lowering<'_> {
    fn add_rule(&mut self, cutter: &Cutter, rule: &Rule) {
        let lhs = self.rules[&rule.name.text];
        let words: Vec<_> =
            rule.pieces.iter().flat_map(|&piece| cutter.cut(piece, self.diagnostics)).collect();
        self.diagnostics.extend(lints::doubled_bars(&words));
        let mut start = rule.pieces[0].start;
        let mut bars = words.iter().filter(|word| word.kind == Kind::Bar);
        for alternative in words.split(|word| word.kind == Kind::Bar) {
            self.diagnostics.extend(lints::misread_words(alternative, self.rules));
            self.add_alternative(lhs, alternative, start);
            start = bars.next().map_or(start, |bar| bar.span.end);
        }
    }

    /// `start` is where an alternative that is written as nothing stands.
    fn add_alternative(&mut self, lhs: NonterminalId, words: &[Word], start: usize) {
        let is_mark = |word: &Word| word.is("%prec") || word.is("%longest");
        let (body, marks) = words.split_at(words.iter().position(is_mark).unwrap_or(words.len()));
        let span = body.iter().map(|word| word.span).reduce(Span::to).unwrap_or(Span::point(start));
        let number = self.builder.productions.len() + 1;
        let origin = Origin { number, span, ..Origin::default() };
        let mut production = Production::new(lhs, Vec::new(), origin);
        for word in body {
            if let Some(error) = reserved(word, body.len()) {
                self.diagnostics.push(error);
            } else if word.kind != Kind::Empty {
                production.rhs.push(self.symbol(word));
                production.origin.symbols.push(word.span);
            }
        }
        if let Err(error) = self.apply_marks(marks, &mut production) {
            self.diagnostics.push(error);
        }
        self.builder.add_production(production);
    }

    fn apply_marks(&self, marks: &[Word], production: &mut Production) -> Result<(), Diagnostic> {
        let mut marks = marks.iter();
        while let Some(mark) = marks.next() {
            if mark.is("%longest") {
                production.is_longest = true;
                continue;
            }
            if !mark.is("%prec") || production.precedence.is_some() {
                let message = "`%longest` and one `%prec` go after all symbols of an alternative";
                return Err(Diagnostic::error(message).at(mark.span));
            }
            let bare = || Diagnostic::error("`%prec` needs a name after it").at(mark.span);
            let word = marks.next().ok_or_else(bare)?;
            let (precedence, _) = self.precedences.get(word.text()).ok_or_else(|| {
                Diagnostic::error(format!("`{}` has no precedence", word.spelling))
                    .at(word.span)
                    .help(format!("declare one on a line such as `%right {}`", word.spelling))
            })?;
            production.precedence = Some(*precedence);
            production.origin.precedence_mark = Some(self.name(word));
        }
        Ok(())
    }

    fn symbol(&mut self, word: &Word) -> Symbol {
        if let (Kind::Bare, Some(&rule)) = (&word.kind, self.rules.get(&word.spelling)) {
            return Symbol::Nonterminal(rule);
        }
        let text = word.text();
        Symbol::Terminal(*self.terminals.entry(text.to_owned()).or_insert_with(|| {
            let kind = TerminalKind::Literal(text.to_owned());
            let precedence = self.precedences.get(text).map(|&(precedence, _)| precedence);
            let terminal = Terminal::new(&word.spelling, kind, word.span);
            self.builder.add_terminal(Terminal { precedence, ..terminal })
        }))
    }

    /// A word of a precedence line or mark, spelt as its terminal is.
    fn name(&self, word: &Word) -> Name {
        let terminal = self.terminals.get(word.text());
        let text = terminal.map_or(word.text(), |id| &self.builder.terminals[id.index()].name);
        Name { text: text.to_owned(), span: word.span }
    }

    fn line(&self, level: &Level) -> PrecedenceLine {
        let is_meant = |word: &&Word| !word.is(";") || self.terminals.contains_key(";");
        let names = level.words.iter().filter(is_meant).map(|word| self.name(word)).collect();
        PrecedenceLine { precedence: level.precedence, names, span: level.span }
    }
}

/// The error for a word that is a token only in quotes, in an alternative of `length` words.
fn reserved(word: &Word, length: usize) -> Option<Diagnostic> {
    let spelling = &word.spelling;
    let error = match word.kind {
        Kind::Arrow => Diagnostic::error("a second arrow in one rule")
            .help("each rule goes on a line of its own"),
        Kind::Empty if length > 1 => {
            Diagnostic::error(format!("`{spelling}` is the empty string, and must stand alone"))
        }
        Kind::Bare if spelling == "$" => Diagnostic::error("`$` is the end of the input")
            .help("leave it out: the input always ends after the start rule"),
        _ => return None,
    };
    Some(error.at(word.span).replace("if it is a token, quote it", word.span, quote(spelling)))
}

fn lexicon(grammar: &Grammar) -> Lexicon {
    let literals = grammar.terminals().filter_map(|id| {
        let text = grammar[id].literal()?.to_owned();
        let matcher = Matcher::Literal { text, ignores_case: false };
        Some(LexRule::new(matcher, Outcome::Token(id), grammar[id].span))
    });
    let mut rules: Vec<_> = literals.collect();
    // A longer run of white space must not swallow a token such as "\n".
    let starts_blank =
        |id: TerminalId| grammar[id].literal().is_some_and(|t| t.starts_with(char::is_whitespace));
    let blanks = if grammar.terminals().any(starts_blank) { r"\s" } else { r"\s+" };
    rules.push(LexRule::new(
        Matcher::Pattern(blanks.to_owned()),
        Outcome::Skip(None),
        Span::default(),
    ));
    Lexicon::new(1, rules)
}
