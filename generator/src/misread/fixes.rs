//! Edits that may mend a finding, and their trial: the grammar must build with the edit, and read
//! the sentence as it is meant.

use std::collections::BTreeSet;

use super::parser::Parser;
use super::suspects::{Kind, Suspect};
use super::vocabulary::Vocabulary;
use super::{Budget, Finding, Request, patterns};
use crate::diagnostic::{Diagnostics, Edit, Source, Span};
use crate::grammar::{LexRule, Matcher, TerminalId};
use crate::{lexer, read};

/// What all trials together may read and build, counted in productions and lexer states.
const SIZE_FOR_TRIALS: usize = 20_000;

/// An edit, and the words that recommend it.
pub struct Fix {
    pub advice: String,
    /// In the order of the source.
    pub edits: Vec<Edit>,
}

impl Fix {
    fn new(advice: impl Into<String>, span: Span, replacement: String) -> Self {
        Self { advice: advice.into(), edits: vec![Edit { span, replacement }] }
    }

    /// Adds a line at the end, the one place that is sure to be outside every other statement.
    pub fn declaring(advice: impl Into<String>, source: &Source, line: &str) -> Self {
        let end = source.text().trim_end().len();
        Self::new(advice, Span::point(end), format!("\n{line}"))
    }
}

pub struct Trials<'a> {
    request: Request<'a>,
    vocabulary: &'a Vocabulary<'a>,
    suspects: &'a [Suspect],
    findings: &'a [Finding<'a>],
    budget: Budget,
}

impl<'a> Trials<'a> {
    pub fn new(
        request: Request<'a>,
        vocabulary: &'a Vocabulary<'a>,
        suspects: &'a [Suspect],
        findings: &'a [Finding<'a>],
    ) -> Self {
        Self { request, vocabulary, suspects, findings, budget: Budget::new(SIZE_FOR_TRIALS) }
    }

    pub fn that_mend(&self, finding: &Finding<'_>) -> Vec<Fix> {
        let offender = finding.suspect.offender(self.vocabulary.lexicon);
        let candidates = match finding.suspect.kind {
            Kind::Joined | Kind::Overlap => [self.contextual(finding), None],
            Kind::Overrun => [self.contextual(finding), lookahead(finding, offender)],
            Kind::Hidden => [self.reordering(finding, offender), None],
            Kind::Stray => [self.declaration(finding, offender), self.inheritance(offender)],
            Kind::Swallowed { .. } => [narrower_skip(finding, offender), self.newline(finding)],
        };
        let works = |fix: &Fix| self.mends(fix, finding) == Some(true);
        candidates.into_iter().flatten().filter(works).collect()
    }

    /// `None` if the edited grammar does not build, or no trial is left.
    fn mends(&self, fix: &Fix, finding: &Finding<'_>) -> Option<bool> {
        let Request { source, specification, lexer, table, read_options, build_table } =
            self.request;
        let original = &specification.grammar;
        self.budget.spend(original.production_count() + lexer.dfa.states.len()).then_some(())?;
        let text = Edit::apply_all(&fix.edits, source.text())?;
        let (source, unheard) = (Source::new(source.name(), text), &mut Diagnostics::default());
        let edited = read::read(&source, read_options, unheard)?;
        let lexer = lexer::build(edited.lexicon.as_ref()?, unheard)?;
        let rebuilt = match original.is_numbered_like(&edited.grammar) {
            true => None,
            false => Some(build_table(&source, &edited)?),
        };
        let parser = Parser::new(&edited, &lexer, rebuilt.as_ref().unwrap_or(table));
        Some(parser.reads_as_meant(&finding.sentence, original))
    }

    /// It names the offenders that are part of this one too, or `>>` would step in for `>>>`.
    fn contextual(&self, finding: &Finding<'_>) -> Option<Fix> {
        let lexicon = self.vocabulary.lexicon;
        let subject = finding.suspect.subject(lexicon);
        let is_part = |&other: &TerminalId| {
            let text = self.vocabulary.grammar[other].literal();
            other == subject || text.is_some_and(|text| finding.taken_text().contains(text))
        };
        let offenders =
            self.findings.iter().filter_map(|it| it.suspect.offender(lexicon).terminal());
        let tokens = offenders.filter(is_part).map(|id| self.vocabulary.grammar[id].name.as_str());
        let line = format!("%contextual {};", tokens.collect::<Vec<_>>().join(" "));
        let advice = "let it compete only where the parser can take it";
        (!lexicon.contextual.contains(&subject))
            .then(|| Fix::declaring(advice, self.request.source, &line))
    }

    /// Moves the line of the hidden token up, unless that would hide the other in turn.
    fn reordering(&self, finding: &Finding<'_>, offender: &LexRule) -> Option<Fix> {
        let Vocabulary { grammar, lexicon, lexer, .. } = *self.vocabulary;
        let (source, victim) = (self.request.source, finding.suspect.tokens[0]);
        let hidden = &lexicon.rules[self.vocabulary.typical(offender.mode, victim)?.rule];
        let (above, line) = (source.lines_around(offender.span), source.lines_around(hidden.span));
        (above.end < line.start && !lexer.covers(victim, finding.suspect.rule)).then(|| {
            let advice = format!("move the declaration of `{}` up", grammar[victim].name);
            let moved = format!("{}\n", source.slice(line));
            let mut fix = Fix::new(advice, Span::point(above.start), moved);
            let span = Span::new(line.start, source.text().len().min(line.end + 1));
            fix.edits.push(Edit { span, replacement: String::new() });
            fix
        })
    }

    /// Declares all the keywords that the offender gets, and what else the sentence lacks.
    fn declaration(&self, finding: &Finding<'_>, offender: &LexRule) -> Option<Fix> {
        let (source, lexicon) = (self.request.source, self.vocabulary.lexicon);
        let is_alike = |it: &&Suspect| it.kind == Kind::Stray && it.rule == finding.suspect.rule;
        let keywords = self.suspects.iter().filter(is_alike).map(|suspect| suspect.tokens[0]);
        let missing: BTreeSet<_> = keywords.chain(finding.sentence.strays.clone()).collect();
        let declaration = |terminal| {
            let rule = lexicon.rules.iter().find(|rule| rule.terminal() == Some(terminal))?;
            Some(format!("%token {};", source.slice(rule.span)))
        };
        let lines: Vec<_> = missing.into_iter().filter_map(declaration).collect();
        let Some(mode) = lexicon.mode_name(offender.mode) else {
            return Some(Fix::declaring(
                "declare it outside the mode too",
                source,
                &lines.join("\n"),
            ));
        };
        let inside = mode.span.end + source.text()[mode.span.end..].find('{')? + 1;
        let lines = lines.iter().map(|line| format!("\n    {line}")).collect();
        Some(Fix::new("declare what is missing in the mode", Span::point(inside), lines))
    }

    fn inheritance(&self, offender: &LexRule) -> Option<Fix> {
        let (text, mode) =
            (self.request.source.text(), self.vocabulary.lexicon.mode_name(offender.mode)?);
        let head = text[mode.span.end..].split('{').next()?.trim_end();
        let parent = if head.is_empty() { ": main" } else { ", main" };
        let advice = "let the mode inherit all the tokens of `main`";
        Some(Fix::new(advice, Span::point(mode.span.end + head.len()), parent.to_owned()))
    }

    fn newline(&self, finding: &Finding<'_>) -> Option<Fix> {
        let token = &self.vocabulary.grammar[finding.suspect.tokens[0]];
        let advice = "make it the end of each line that holds a token; blank lines then give none";
        (token.literal() == Some("\n")).then(|| {
            Fix::declaring(advice, self.request.source, &format!("%newline {};", token.name))
        })
    }
}

fn lookahead(finding: &Finding<'_>, offender: &LexRule) -> Option<Fix> {
    let Matcher::Pattern(pattern) = &offender.matcher else { return None };
    let (taken, rest) = finding.sentence.text.split_at(finding.taken.end);
    let last = taken.chars().next_back()?;
    let pattern = patterns::with_lookahead(pattern, last, rest.chars().next())?;
    let advice =
        format!("with a lookahead, keep it from taking a `{last}` that starts the next token");
    Some(Fix::new(advice, offender.span, format!("/{pattern}/")))
}

fn narrower_skip(finding: &Finding<'_>, offender: &LexRule) -> Option<Fix> {
    let Matcher::Pattern(pattern) = &offender.matcher else { return None };
    let blank = finding.taken_text().chars().next()?;
    let pattern = patterns::without(pattern, blank)?;
    Some(Fix::new("leave it out of the skip", offender.span, format!("/{pattern}/")))
}
