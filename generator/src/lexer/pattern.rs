//! Literals and patterns as regular expressions over numbered sets of characters.

use std::collections::{HashMap, HashSet};

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

use super::alphabet::{Ranges, SetId};
use super::fence::{self, Fence};
use super::lookahead::{self, Lookahead};
use super::notation::{Expression, Patterns, Written};
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::{Fragment, LexRule, Lexicon, Matcher, Outcome, define_id};

const LONGEST_PATTERN: usize = 20_000;
const MOST_PATTERN_BYTES: usize = 200_000;

define_id! {
    /// An index into the list of [`Variant`]s.
    VariantId
}

/// One way for a rule to match. A rule has several if its fence can stand in several places, or
/// its choices end with different lookaheads.
#[derive(Clone, Debug)]
pub struct Variant {
    /// The index of the rule in the lexicon.
    pub rule: usize,
    pub regex: Regex,
    /// It matches only at the start of the input.
    pub is_anchored: bool,
    pub fence: Option<Fence>,
    pub lookahead: Option<Lookahead<SetId>>,
    pub is_contextual: bool,
}

impl Variant {
    /// Whether a match of it may not count.
    pub fn is_conditional(&self) -> bool {
        self.is_contextual || self.lookahead.is_some()
    }
}

/// A state's matches up to the first that always counts.
pub fn contenders<'a>(variants: &[Variant], accepts: &'a [VariantId]) -> &'a [VariantId] {
    let last = accepts.iter().position(|variant| !variants[variant.index()].is_conditional());
    last.map_or(accepts, |last| &accepts[..=last])
}

#[derive(Clone, Debug)]
pub enum Regex {
    Set(SetId),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat { inner: Box<Regex>, min: u32, max: Option<u32> },
}

/// The variants of all rules, and the sets that they name.
pub fn read_all(
    lexicon: &Lexicon,
    diagnostics: &mut Diagnostics,
) -> Option<(Vec<Variant>, Vec<Ranges>)> {
    if let Some(error) = check_sizes(lexicon) {
        diagnostics.push(error);
        return None;
    }
    let (variants, sets, set_ids, warnings) = Default::default();
    let patterns = Patterns::new(&lexicon.fragments);
    let mut reader = Reader { lexicon, patterns, variants, sets, set_ids, warnings };
    let rules = lexicon.rules.iter().enumerate();
    let mut found: Vec<_> =
        rules.filter_map(|(index, rule)| reader.read(index, rule).err()).collect();
    let is_sound = found.is_empty();
    let unused = lexicon.fragments.iter().filter(|it| is_sound && !reader.patterns.is_used(it));
    found.extend(unused.map(|Fragment { name, .. }| {
        Diagnostic::warning(format!("the pattern `{}` is never used", name.text))
            .label(name.span, format!("no token has `{{{}}}` outside a class", name.text))
    }));
    found.append(&mut reader.warnings);
    // A fault shows again in each mode that inherits it, and at each use of a fragment.
    let mut places = HashSet::new();
    found.retain(|diagnostic| places.insert(diagnostic.labels.first().map(|label| label.span)));
    diagnostics.extend(found);
    is_sound.then_some((reader.variants, reader.sets))
}

/// By rule, what it matches, leaving any lookahead aside; `None` if its pattern is faulty.
pub fn expressions(lexicon: &Lexicon) -> Vec<Option<Hir>> {
    let mut patterns = Patterns::new(&lexicon.fragments);
    let expression = |rule: &LexRule| match &rule.matcher {
        Matcher::Literal { text, .. } => Some(Hir::literal(text.as_bytes())),
        Matcher::Pattern(text) => {
            let hir = patterns.read(Written { text, span: rule.span }).ok()?.hir;
            let parts = lookahead::split(hir, rule.span).ok()?;
            Some(Hir::alternation(parts.into_iter().map(|part| part.0).collect()))
        }
    };
    lexicon.rules.iter().map(expression).collect()
}

/// Checked before any parsing, since two bytes such as `\w` stand for hundreds of ranges.
fn check_sizes(lexicon: &Lexicon) -> Option<Diagnostic> {
    let mut total = 0;
    let rules = lexicon.rules.iter().map(|rule| {
        let (Matcher::Literal { text, .. } | Matcher::Pattern(text)) = &rule.matcher;
        (text, rule.span)
    });
    let mut texts = rules.chain(lexicon.fragments.iter().map(|it| (&it.pattern, it.span)));
    let (_, span) = texts.find(|(text, _)| {
        total += text.len();
        text.len() > LONGEST_PATTERN || total > MOST_PATTERN_BYTES
    })?;
    let error = Diagnostic::error("the tokens are too long").at(span);
    Some(error.note(format!("the limit is {LONGEST_PATTERN} bytes for one pattern or literal, and {MOST_PATTERN_BYTES} for all")))
}

struct Reader<'a> {
    lexicon: &'a Lexicon,
    patterns: Patterns<'a>,
    variants: Vec<Variant>,
    sets: Vec<Ranges>,
    set_ids: HashMap<Ranges, SetId>,
    warnings: Vec<Diagnostic>,
}

impl Reader<'_> {
    fn read(&mut self, index: usize, rule: &LexRule) -> Result<(), Diagnostic> {
        fence::check_closing(rule)?;
        let is_contextual =
            matches!(rule.outcome, Outcome::Token(id) if self.lexicon.contextual.contains(&id));
        let plain = |regex| Variant {
            rule: index,
            regex,
            is_anchored: false,
            fence: None,
            lookahead: None,
            is_contextual,
        };
        let text = match &rule.matcher {
            Matcher::Literal { text, ignores_case } => {
                let regex = self.literal(text, *ignores_case);
                self.variants.push(plain(regex));
                return Ok(());
            }
            Matcher::Pattern(text) => text,
        };
        let Expression { hir, caret } = self.patterns.read(Written { text, span: rule.span })?;
        let (hir, is_anchored) = without_anchor(hir);
        if is_anchored && text.starts_with('^') {
            return Err(assertion(rule.span).help("for the start of the whole input, write `\\A`"));
        }
        self.warnings.extend(caret.filter(|_| is_anchored).map(misleading_caret));
        for (hir, lookahead) in lookahead::split(hir, rule.span)? {
            if matches_empty(&hir) {
                // A lazy or anchored pattern is better told what to write instead.
                return self.convert(&hir, rule.span).and(Err(empty_match(rule.span)));
            }
            let lookahead = lookahead.map(|Lookahead { set, is_negated }| Lookahead {
                set: self.set_id(ranges_of(&set)),
                is_negated,
            });
            for (hir, fence) in fence::split(hir, rule)? {
                let regex = self.convert(&hir, rule.span)?;
                self.variants.push(Variant {
                    is_anchored,
                    fence,
                    lookahead: lookahead.clone(),
                    ..plain(regex)
                });
            }
        }
        Ok(())
    }

    fn set_id(&mut self, ranges: Ranges) -> SetId {
        *self.set_ids.entry(ranges).or_insert_with_key(|ranges| {
            self.sets.push(ranges.clone());
            SetId::new(self.sets.len() - 1)
        })
    }

    fn set(&mut self, ranges: Ranges) -> Regex {
        Regex::Set(self.set_id(ranges))
    }

    fn literal(&mut self, text: &str, ignores_case: bool) -> Regex {
        let set_of = |character: char| {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
            if ignores_case {
                class.case_fold_simple();
            }
            // Unicode folds `K` and `S` with the Kelvin sign and the long s; no language does.
            let mut ranges = ranges_of(&class);
            ranges.retain(|&(first, _)| (first < 0x80) == character.is_ascii());
            self.set(ranges)
        };
        Regex::Sequence(text.chars().map(set_of).collect())
    }

    /// The recursion is bounded by the nesting limit of `regex_syntax`.
    fn convert(&mut self, hir: &Hir, span: Span) -> Result<Regex, Diagnostic> {
        let mut all = |parts: &[Hir]| -> Result<Vec<_>, _> {
            parts.iter().map(|part| self.convert(part, span)).collect()
        };
        Ok(match hir.kind() {
            HirKind::Empty => Regex::Sequence(Vec::new()),
            HirKind::Concat(parts) => Regex::Sequence(all(parts)?),
            HirKind::Alternation(parts) => Regex::Choice(all(parts)?),
            HirKind::Literal(literal) => self.literal(&String::from_utf8_lossy(&literal.0), false),
            HirKind::Class(Class::Unicode(class)) => self.set(ranges_of(class)),
            HirKind::Class(Class::Bytes(class)) => self.set(
                class.iter().map(|range| (range.start().into(), range.end().into())).collect(),
            ),
            HirKind::Capture(capture) => self.convert(&capture.sub, span)?,
            HirKind::Look(_) => return Err(assertion(span)),
            HirKind::Repetition(repeat) if !repeat.greedy && repeat.max != Some(repeat.min) => {
                return Err(lazy_repetition(span));
            }
            HirKind::Repetition(repeat) => {
                let inner = Box::new(self.convert(&repeat.sub, span)?);
                Regex::Repeat { inner, min: repeat.min, max: repeat.max }
            }
        })
    }
}

fn ranges_of(class: &ClassUnicode) -> Ranges {
    class.iter().map(|range| (range.start().into(), range.end().into())).collect()
}

fn misleading_caret(span: Span) -> Diagnostic {
    Diagnostic::warning("this `^` is the start of the whole input, not of a line or of a token")
        .label(span, "so the pattern matches nowhere else")
        .replace("to match anywhere, remove it", span, "")
        .replace("if that is meant, write `\\A`", span, "\\A")
}

/// Takes off a leading `\A`.
fn without_anchor(hir: Hir) -> (Hir, bool) {
    match hir.kind() {
        HirKind::Concat(parts) if *parts[0].kind() == HirKind::Look(Look::Start) => {
            (Hir::concat(parts[1..].to_vec()), true)
        }
        _ => (hir, false),
    }
}

fn empty_match(span: Span) -> Diagnostic {
    Diagnostic::error("this pattern matches the empty string")
        .at(span)
        .note("the lexer would match it for ever without moving on")
        .help("require at least one character, as with `+` instead of `*`")
}

fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Capture(capture) => matches_empty(&capture.sub),
        HirKind::Repetition(repeat) => repeat.min == 0 || matches_empty(&repeat.sub),
        HirKind::Concat(parts) => parts.iter().all(matches_empty),
        HirKind::Alternation(parts) => parts.iter().any(matches_empty),
    }
}

fn assertion(span: Span) -> Diagnostic {
    Diagnostic::error("a pattern cannot hold an assertion such as `^`, `$` or `\\b`")
        .at(span)
        .note("the longest match wins, so a keyword needs no `\\b`")
        .help("remove it, or write `\\$` or `\\^` for the character itself")
}

fn lazy_repetition(span: Span) -> Diagnostic {
    Diagnostic::error("a pattern cannot repeat lazily")
        .at(span)
        .note("the lexer always takes the longest match, so this would run to the last closing")
        .help("to stop at the first closing, write both ends as in `%skip \"/*\" ... \"*/\";`")
}
