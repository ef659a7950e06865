//! A text for each token in each mode, and sentences spelt with them.

use super::parser::Word;
use super::sentences::Sentence;
use super::suspects::{Kind, Suspect};
use crate::diagnostic::Span;
use crate::grammar::{Grammar, Lexicon, ModeChange, ModeId, Outcome, TerminalId, TerminalKind};
use crate::lexer::{Lexer, Sample, Samples};

pub fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The lexer's stack of modes.
#[derive(Clone, Default)]
pub struct Modes {
    below: Vec<ModeId>,
    top: Option<ModeId>,
}

impl Modes {
    pub fn current(&self) -> ModeId {
        self.top.unwrap_or(ModeId::MAIN)
    }
}

/// Whether a suspect's tokens are spelt so as to go wrong, or with spaces between them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spacing {
    Tight,
    Wide,
}

/// A sentence as text.
pub struct Spelt {
    /// The position of its start rule in `Grammar::starts`.
    pub start: usize,
    pub text: String,
    /// The tokens that are meant, without those of the layout.
    pub words: Vec<Word>,
    /// The index in `words` of the suspect's first token.
    pub focus: usize,
    /// The literals in it that their mode lacks.
    pub strays: Vec<TerminalId>,
}

pub struct Vocabulary<'a> {
    pub grammar: &'a Grammar,
    pub lexicon: &'a Lexicon,
    pub lexer: &'a Lexer,
    /// By mode and terminal.
    samples: Vec<Vec<Samples>>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(grammar: &'a Grammar, lexicon: &'a Lexicon, lexer: &'a Lexer) -> Self {
        let of_mode = |mode| lexer.samples(ModeId::new(mode), grammar.terminal_count());
        Self { grammar, lexicon, lexer, samples: (0..lexicon.mode_count).map(of_mode).collect() }
    }

    pub fn typical(&self, mode: ModeId, terminal: TerminalId) -> Option<&Sample> {
        self.samples[mode.index()][terminal.index()].typical.as_ref()
    }

    pub fn sample(&self, mode: ModeId, terminal: TerminalId) -> Option<&Sample> {
        self.samples[mode.index()][terminal.index()].won.as_ref()
    }

    /// That of the first mode which has one.
    pub fn any_sample(&self, terminal: TerminalId) -> Option<&Sample> {
        self.samples.iter().find_map(|samples| samples[terminal.index()].won.as_ref())
    }

    /// Changes the modes as reading `terminal` does.
    pub fn pass(&self, modes: &mut Modes, terminal: TerminalId) {
        let sample = self.sample(modes.current(), terminal);
        match sample.and_then(|sample| self.lexicon.rules[sample.rule].mode_change) {
            Some(ModeChange::Push(mode)) => {
                modes.below.push(modes.current());
                modes.top = Some(mode);
            }
            Some(ModeChange::Switch(mode)) => modes.top = Some(mode),
            Some(ModeChange::Pop) => modes.top = modes.below.pop().or(modes.top),
            None => {}
        }
    }

    /// `None` if a token has no text where it stands, or the suspect's are in another mode than it.
    pub fn spell(&self, sentence: &Sentence, suspect: &Suspect, spacing: Spacing) -> Option<Spelt> {
        let (text, words, strays) = Default::default();
        let mut spelt = Spelt { start: sentence.start, text, words, focus: 0, strays };
        let (mut modes, mut depth, mut breaks_line) = (Modes::default(), 0usize, false);
        let blocks = self.lexicon.layout.as_ref().and_then(|layout| layout.blocks);
        // Nobody writes `1. max`, and no lookahead could tell it from a number.
        let length = suspect.tokens.len() + usize::from(suspect.kind == Kind::Overrun);
        let joined = sentence.focus + 1..sentence.focus + length;
        for (index, &terminal) in sentence.tokens.iter().enumerate() {
            if self.grammar[terminal].kind == TerminalKind::Supplied {
                depth += usize::from(blocks.is_some_and(|it| it.opening == terminal));
                let closes = blocks.is_some_and(|it| it.closing == terminal);
                depth = depth.checked_sub(usize::from(closes))?;
                breaks_line = true;
                continue;
            }
            let (mode, is_focus) = (modes.current(), index == sentence.focus);
            let sample = match is_focus && joined.is_empty() {
                true => self.typical(mode, terminal),
                false => self.sample(mode, terminal),
            };
            spelt.strays.extend(sample.is_none().then_some(terminal));
            let text = sample.map(|it| it.text.as_str()).or(self.grammar[terminal].literal())?;
            let (before, after) = match suspect.kind {
                Kind::Swallowed { before, after } if is_focus => (before, after),
                _ => ("", ""),
            };
            let is_joined = spacing == Spacing::Tight && joined.contains(&index);
            if std::mem::take(&mut breaks_line) {
                spelt.text += &format!("\n{}", "  ".repeat(depth));
            } else if !is_joined && before.is_empty() && self.takes_space(mode, &spelt.text, text) {
                spelt.text.push(' ');
            }
            if is_focus {
                (mode == suspect.offender(self.lexicon).mode).then_some(())?;
                spelt.focus = spelt.words.len();
            }
            let start = spelt.text.len() + before.len();
            spelt.words.push(Word { terminal, span: Span::new(start, start + text.len()) });
            spelt.text.extend([before, text, after]);
            self.pass(&mut modes, terminal);
        }
        (spelt.strays.is_empty() || suspect.kind == Kind::Stray).then_some(spelt)
    }

    /// Whether a space between two texts is skipped, and disturbs neither.
    fn takes_space(&self, mode: ModeId, left: &str, right: &str) -> bool {
        let is_solid = |it: char| !it.is_whitespace();
        let is_skip = |&rule: &usize| matches!(self.lexicon.rules[rule].outcome, Outcome::Skip(_));
        left.ends_with(is_solid)
            && right.starts_with(is_solid)
            && self.lexer.winners(mode, " ").last().is_some_and(is_skip)
    }
}
