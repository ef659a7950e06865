//! Random text for tokens, drawn from their patterns.

use std::collections::BTreeSet;

use regex_syntax::hir::{Class, Hir, HirKind};

use super::lines::{Gap, Lines};
use super::random::Random;
use crate::grammar::{
    Closing, Grammar, Layout, LexRule, Matcher, ModeChange, ModeId, Outcome, Specification,
    TerminalId,
};
use crate::lexer;

/// How many times a repetition may run beyond its minimum.
const MOST_EXTRA_ROUNDS: usize = 3;

struct Way<'a> {
    opening: Hir,
    rule: &'a LexRule,
}

pub struct Speller<'a> {
    grammar: &'a Grammar,
    layout: Option<&'a Layout>,
    /// By terminal. One that has none, as all do without a lexer, is spelt by its name.
    ways: Vec<Vec<Way<'a>>>,
    skips: Vec<Way<'a>>,
    /// The modes that are known to skip a space.
    spaced_modes: BTreeSet<ModeId>,
}

/// A token's text, and what must stand before it.
struct Word {
    gap: Gap,
    text: String,
}

impl<'a> Speller<'a> {
    pub fn new(specification: &'a Specification) -> Self {
        let Specification { grammar, lexicon, .. } = specification;
        let mut ways: Vec<_> = grammar.terminals().map(|_| Vec::new()).collect();
        let mut skips = Vec::new();
        for (rule, opening) in
            lexicon.iter().flat_map(|it| it.rules.iter().zip(lexer::expressions(it)))
        {
            let way = opening.map(|opening| Way { opening, rule });
            match rule.outcome {
                Outcome::Token(terminal) => ways[terminal.index()].extend(way),
                Outcome::Skip(_) => skips.extend(way),
                Outcome::Join | Outcome::Reject(_) => {}
            }
        }
        // A pattern may skip other things too, so it gets a few tries.
        let spells_space =
            |way: &&Way| (0..8).any(|seed| way.spell(&mut Random::new(seed)).starts_with(' '));
        let spaced_modes = skips.iter().filter(spells_space).map(|way| way.rule.mode).collect();
        let layout = lexicon.as_ref().and_then(|lexicon| lexicon.layout.as_ref());
        Self { grammar, layout, ways, skips, spaced_modes }
    }

    /// One choice of token texts: with spaces wherever they seem to be skipped, everywhere, only
    /// between words and nowhere, and with other skipped text.
    pub fn spellings(&self, sentence: &[TerminalId], random: &mut Random) -> Vec<String> {
        let words = self.words(sentence, random);
        let margin = if self.spaced_modes.contains(&ModeId::MAIN) { "    " } else { "\t" };
        let join = |between: &dyn Fn(&str, &Word) -> &'static str, skip: &str| {
            words.iter().enumerate().fold(String::new(), |text, (index, word)| {
                let gap = match word.gap {
                    Gap::Break { depth } if index == 0 => margin.repeat(depth),
                    Gap::Break { depth } => format!("\n{}", margin.repeat(depth)),
                    _ if index == 0 => String::new(),
                    _ => [between(&text, word), skip].concat(),
                };
                text + &gap + &word.text
            })
        };
        let would_join = |text: &str, word: &Word| {
            text.ends_with(char::is_alphanumeric) && word.text.starts_with(char::is_alphanumeric)
        };
        let mut texts = vec![
            join(&|_, word| if word.gap == Gap::Tight { "" } else { " " }, ""),
            join(&|_, _| " ", ""),
            join(&|text, word| if would_join(text, word) { " " } else { "" }, ""),
            join(&|_, _| "", ""),
        ];
        if !self.skips.is_empty() {
            texts.push(join(&|_, _| "", &random.pick(&self.skips).spell(random)));
        }
        texts.dedup();
        texts
    }

    /// Follows the lexer's modes and the layout through the sentence.
    fn words(&self, sentence: &[TerminalId], random: &mut Random) -> Vec<Word> {
        let (mut words, mut lines) = (Vec::new(), Lines::new(self.layout));
        let (mut mode, mut outer_modes, mut gap) = (ModeId::MAIN, Vec::new(), Gap::Free);
        for &terminal in sentence {
            let all = &self.ways[terminal.index()];
            if let Some(line_break) = lines.break_for(terminal, !all.is_empty(), random) {
                gap = line_break;
                continue;
            }
            let mut ways: Vec<_> = all.iter().filter(|way| way.rule.mode == mode).collect();
            if ways.is_empty() {
                ways.extend(all);
            }
            let way = (!ways.is_empty()).then(|| *random.pick(&ways));
            let text =
                way.map_or_else(|| self.grammar[terminal].name.clone(), |way| way.spell(random));
            words.push(Word { gap, text });
            match way.and_then(|way| way.rule.mode_change) {
                Some(ModeChange::Push(inner)) => {
                    outer_modes.push(std::mem::replace(&mut mode, inner))
                }
                Some(ModeChange::Switch(other)) => mode = other,
                Some(ModeChange::Pop) => mode = outer_modes.pop().unwrap_or(mode),
                None => {}
            }
            let is_unspaced = mode != ModeId::MAIN && !self.spaced_modes.contains(&mode);
            gap = if is_unspaced || way.is_some_and(Way::looks_ahead) {
                Gap::Tight
            } else {
                Gap::Free
            };
        }
        words
    }
}

impl Way<'_> {
    /// Whether it seems to want a certain character next.
    fn looks_ahead(&self) -> bool {
        matches!(&self.rule.matcher, Matcher::Pattern(pattern) if pattern.contains("(?="))
    }

    fn spell(&self, random: &mut Random) -> String {
        let mut writer = Writer { random, text: String::new(), group: String::new() };
        writer.write(&self.opening);
        let Writer { text, group, .. } = writer;
        let Some(Closing { text: closing, after_fence, escape, .. }) = &self.rule.closing else {
            return text;
        };
        let escaped = escape.zip(closing.chars().next()).filter(|_| random.below(2) == 0);
        let escaped = escaped.map(|(escape, first)| format!("{escape}{first}")).unwrap_or_default();
        let fence = after_fence.as_ref().map(|after| group + after).unwrap_or_default();
        format!("{text}text{escaped}{closing}{fence}")
    }
}

struct Writer<'a> {
    random: &'a mut Random,
    text: String,
    /// What the last capturing group wrote.
    group: String,
}

impl Writer<'_> {
    /// The pattern's parser has bounded its depth.
    fn write(&mut self, pattern: &Hir) {
        match pattern.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => self.text += &String::from_utf8_lossy(&literal.0),
            HirKind::Class(class) => self.write_member(class),
            HirKind::Repetition(repetition) => {
                let least = repetition.min as usize;
                let extra = repetition.max.map_or(usize::MAX, |most| most as usize - least);
                for _ in 0..least + self.random.below(extra.min(MOST_EXTRA_ROUNDS) + 1) {
                    self.write(&repetition.sub);
                }
            }
            HirKind::Capture(capture) => {
                let start = self.text.len();
                self.write(&capture.sub);
                self.group = self.text[start..].to_owned();
            }
            HirKind::Concat(parts) => parts.iter().for_each(|part| self.write(part)),
            HirKind::Alternation(choices) => {
                let choice = self.random.pick(choices);
                self.write(choice);
            }
        }
    }

    /// Takes the most readable kind of character that the class has, and a line break last of all.
    fn write_member(&mut self, class: &Class) {
        let ranges: Vec<_> = match class {
            Class::Unicode(class) => {
                class.iter().map(|range| range.start()..=range.end()).collect()
            }
            Class::Bytes(class) => {
                class.iter().map(|range| range.start().into()..=range.end().into()).collect()
            }
        };
        let members: Vec<char> = ranges.into_iter().flatten().take(256).collect();
        let kinds: [fn(&char) -> bool; 5] = [
            |c| c.is_ascii_lowercase() || c.is_ascii_digit(),
            |c| c.is_ascii_graphic() || *c == ' ',
            |c| !c.is_control() && !c.is_whitespace(),
            |c| !matches!(c, '\n' | '\r'),
            |_| true,
        ];
        let of_kind =
            kinds.iter().map(|kind| members.iter().copied().filter(kind).collect::<Vec<_>>());
        let chosen = of_kind.into_iter().find(|members| !members.is_empty());
        self.text.extend(chosen.map(|members| *self.random.pick(&members)));
    }
}
