//! Random text for tokens, drawn from their patterns.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::random::Random;
use crate::grammar::{Closing, Grammar, Outcome, Specification, TerminalId};
use crate::lexer;

/// How many times a repetition may run beyond its minimum.
const MOST_EXTRA_ROUNDS: usize = 3;

struct Way<'a> {
    opening: Hir,
    closing: Option<&'a Closing>,
}

pub struct Speller<'a> {
    grammar: &'a Grammar,
    /// By terminal. One that has none, as all do without a lexer, is spelt by its name.
    ways: Vec<Vec<Way<'a>>>,
    skips: Vec<Way<'a>>,
}

impl<'a> Speller<'a> {
    pub fn new(specification: &'a Specification) -> Self {
        let grammar = &specification.grammar;
        let ways = grammar.terminals().map(|_| Vec::new()).collect();
        let mut speller = Self { grammar, ways, skips: Vec::new() };
        let rules =
            specification.lexicon.iter().flat_map(|it| it.rules.iter().zip(lexer::expressions(it)));
        for (rule, opening) in rules {
            let way = opening.map(|opening| Way { opening, closing: rule.closing.as_ref() });
            match rule.outcome {
                Outcome::Token(terminal) => speller.ways[terminal.index()].extend(way),
                Outcome::Skip(_) => speller.skips.extend(way),
                Outcome::Join | Outcome::Reject(_) => {}
            }
        }
        speller
    }

    /// One choice of token texts, with spaces between them, with nothing, and with skipped text.
    pub fn spellings(&self, sentence: &[TerminalId], random: &mut Random) -> Vec<String> {
        let mut spell = |terminal: &TerminalId| match &self.ways[terminal.index()][..] {
            [] => self.grammar[*terminal].name.clone(),
            ways => random.pick(ways).spell(random),
        };
        let words: Vec<_> = sentence.iter().map(&mut spell).collect();
        // Inside a string with a mode of its own, a space would be a token.
        let spaced_words = words.iter().fold(String::new(), |text, word| {
            let would_join =
                text.ends_with(char::is_alphanumeric) && word.starts_with(char::is_alphanumeric);
            text + if would_join { " " } else { "" } + word
        });
        let mut texts = vec![words.join(" "), spaced_words, words.concat()];
        if !self.skips.is_empty() {
            texts.push(words.join(&random.pick(&self.skips).spell(random)));
        }
        texts.dedup();
        texts
    }
}

impl Way<'_> {
    fn spell(&self, random: &mut Random) -> String {
        let mut writer = Writer { random, text: String::new(), group: String::new() };
        writer.write(&self.opening);
        let Writer { text, group, .. } = writer;
        match self.closing {
            None => text,
            Some(Closing { text: closing, after_fence: None, .. }) => {
                format!("{text}text{closing}")
            }
            Some(Closing { text: closing, after_fence: Some(after), .. }) => {
                format!("{text}text{closing}{group}{after}")
            }
        }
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
