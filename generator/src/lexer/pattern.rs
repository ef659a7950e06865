//! Literals and patterns as regular expressions over numbered sets of characters.

use std::collections::HashMap;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

use super::alphabet::{Ranges, SetId};
use super::fence::{self, Fence};
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::{LexRule, Lexicon, Matcher, define_id};

const LONGEST_PATTERN: usize = 20_000;
const MOST_PATTERN_BYTES: usize = 200_000;

define_id! {
    /// An index into the list of [`Variant`]s.
    VariantId
}

/// One way for a rule to match. A rule has several only if its fence can stand in several places.
#[derive(Clone, Debug)]
pub struct Variant {
    /// The index of the rule in the lexicon.
    pub rule: usize,
    pub regex: Regex,
    /// It matches only at the start of the input.
    pub is_anchored: bool,
    pub fence: Option<Fence>,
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
    let mut reader = Reader::default();
    let rules = lexicon.rules.iter().enumerate();
    let errors: Vec<_> = rules.filter_map(|(index, rule)| reader.read(index, rule).err()).collect();
    let is_sound = errors.is_empty();
    diagnostics.extend(errors);
    is_sound.then_some((reader.variants, reader.sets))
}

/// Checked before any parsing, since two bytes such as `\w` stand for hundreds of ranges.
fn check_sizes(lexicon: &Lexicon) -> Option<Diagnostic> {
    let mut total = 0;
    let rule = lexicon.rules.iter().find(|rule| {
        let (Matcher::Literal { text, .. } | Matcher::Pattern(text)) = &rule.matcher;
        total += text.len();
        text.len() > LONGEST_PATTERN || total > MOST_PATTERN_BYTES
    })?;
    let error = Diagnostic::error("the tokens are too long").at(rule.span);
    Some(error.note(format!("the limit is {LONGEST_PATTERN} bytes for one pattern or literal, and {MOST_PATTERN_BYTES} for all")))
}

#[derive(Default)]
struct Reader {
    variants: Vec<Variant>,
    sets: Vec<Ranges>,
    set_ids: HashMap<Ranges, SetId>,
}

impl Reader {
    fn read(&mut self, index: usize, rule: &LexRule) -> Result<(), Diagnostic> {
        fence::check_closing(rule)?;
        let pattern = match &rule.matcher {
            Matcher::Literal { text, ignores_case } => {
                let regex = self.literal(text, *ignores_case);
                self.variants.push(Variant { rule: index, regex, is_anchored: false, fence: None });
                return Ok(());
            }
            Matcher::Pattern(pattern) => pattern,
        };
        let (hir, is_anchored) = without_anchor(parse(pattern, rule.span)?);
        if is_anchored && pattern.starts_with('^') {
            return Err(assertion(rule.span).help("for the start of the whole input, write `\\A`"));
        }
        if matches_empty(&hir) {
            // A lazy or anchored pattern is better told what to write instead.
            return self.convert(&hir, rule.span).and(Err(empty_match(rule.span)));
        }
        for (hir, fence) in fence::split(hir, rule)? {
            let regex = self.convert(&hir, rule.span)?;
            self.variants.push(Variant { rule: index, regex, is_anchored, fence });
        }
        Ok(())
    }

    fn set(&mut self, ranges: Ranges) -> Regex {
        Regex::Set(*self.set_ids.entry(ranges).or_insert_with_key(|ranges| {
            self.sets.push(ranges.clone());
            SetId::new(self.sets.len() - 1)
        }))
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

fn parse(pattern: &str, span: Span) -> Result<Hir, Diagnostic> {
    regex_syntax::parse(pattern).map_err(|error| {
        let (reason, place) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(*error.span())),
            regex_syntax::Error::Translate(error) => {
                (error.kind().to_string(), Some(*error.span()))
            }
            _ => (error.to_string(), None),
        };
        let after_slash = span.start + 1;
        let place =
            place.filter(|_| span.range().len() == pattern.len() + 2).map_or(span, |place| {
                Span::new(after_slash + place.start.offset, after_slash + place.end.offset)
            });
        Diagnostic::error(format!("invalid pattern: {reason}")).at(place)
    })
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
