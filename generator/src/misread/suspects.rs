//! The ways in which one rule of the lexer could take text that is meant as other tokens.
//!
//! These are never suspects: words that only need a space between them, a comment that two tokens
//! open, a text that is rejected, and a token that matches just some of a later one's texts, as
//! a keyword does.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};

use super::Budget;
use super::vocabulary::{Vocabulary, is_word};
use crate::analysis::{Sets, TerminalSet};
use crate::grammar::{Grammar, LexRule, Lexicon, ModeId, Outcome, Symbol, TerminalId};
use crate::lexer::{Sample, StateId};

const MOST_JOINED: usize = 4;
/// For each offender and first token.
const MOST_ALIKE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The text of whole tokens is that of one which cannot stand there: `>>`.
    Joined,
    /// A pattern runs from one token into the punctuation after it: `1..2`.
    Overrun,
    /// A pattern wins the typical text of another, where it cannot stand itself.
    Overlap,
    /// A contextual token wins every text of another, where both can stand.
    Hidden,
    /// A keyword is missing from the mode, so a pattern gets it.
    Stray,
    /// A skip takes a token, once these blanks are around it.
    Swallowed { before: &'static str, after: &'static str },
}

impl Kind {
    /// Of an offender's faults, that of the lowest rank is shown.
    pub fn rank(self) -> u8 {
        match self {
            Self::Stray | Self::Swallowed { .. } => 0,
            Self::Overlap | Self::Hidden => 1,
            Self::Overrun => 2,
            Self::Joined => 3,
        }
    }
}

#[derive(Debug)]
pub struct Suspect {
    pub kind: Kind,
    /// The index of the offending rule in the lexicon.
    pub rule: usize,
    /// The tokens that are meant, side by side.
    pub tokens: Vec<TerminalId>,
}

impl Suspect {
    pub fn offender<'a>(&self, lexicon: &'a Lexicon) -> &'a LexRule {
        &lexicon.rules[self.rule]
    }

    /// The token that `%greedy` names: the offender, or for a skip the token that it takes.
    pub fn subject(&self, lexicon: &Lexicon) -> TerminalId {
        self.offender(lexicon).terminal().unwrap_or(self.tokens[0])
    }
}

/// By terminal, those that can come right after it.
pub struct Neighbours(Vec<TerminalSet>);

impl Neighbours {
    pub fn new(grammar: &Grammar) -> Self {
        let (sets, count) = (Sets::as_written(grammar), grammar.terminal_count());
        let mut after = vec![TerminalSet::new(count); count];
        for production in grammar.productions().map(|id| &grammar[id]) {
            for (index, symbol) in production.rhs.iter().enumerate() {
                let Symbol::Terminal(terminal) = symbol else { continue };
                let (first, is_last) = sets.first_of(&production.rhs[index + 1..]);
                after[terminal.index()].union_with(&first);
                if is_last {
                    after[terminal.index()].union_with(sets.follow(production.lhs));
                }
            }
        }
        Self(after)
    }

    pub fn can_follow(&self, first: TerminalId, second: TerminalId) -> bool {
        self.0[first.index()].contains(second)
    }

    pub fn before(&self, second: TerminalId) -> impl Iterator<Item = TerminalId> {
        (0..self.0.len()).map(TerminalId::new).filter(move |&it| self.can_follow(it, second))
    }
}

pub fn of_texts(
    vocabulary: &Vocabulary<'_>,
    neighbours: &Neighbours,
    budget: &Budget,
) -> Vec<Suspect> {
    let mut suspects = Vec::new();
    for mode in (0..vocabulary.lexicon.mode_count).map(ModeId::new) {
        for terminal in vocabulary.grammar.terminals() {
            let is_used = !neighbours.0[terminal.index()].is_empty();
            if let Some(typical) = vocabulary.typical(mode, terminal).filter(|_| is_used) {
                suspects.extend(rivals(vocabulary, terminal, typical, budget));
                suspects.extend(swallower(vocabulary, terminal, typical));
            }
        }
        suspects.extend(across_tokens(vocabulary, mode, neighbours, budget));
    }
    suspects
}

/// `strays` are the literals that rules use in a mode which lacks them.
pub fn of_modes(
    vocabulary: &Vocabulary<'_>,
    strays: &BTreeSet<(ModeId, TerminalId)>,
) -> Vec<Suspect> {
    let suspect = |&(mode, terminal): &(ModeId, TerminalId)| {
        let text = vocabulary.grammar[terminal].literal().filter(|it| it.ends_with(is_word))?;
        let rule = *vocabulary.lexer.winners(mode, text).last()?;
        let winner = &vocabulary.lexicon.rules[rule];
        (winner.is_pattern() && winner.terminal().is_some()).then(|| Suspect {
            kind: Kind::Stray,
            rule,
            tokens: vec![terminal],
        })
    };
    strays.iter().filter_map(suspect).collect()
}

/// The tokens that win the typical text of `victim`.
fn rivals(
    vocabulary: &Vocabulary<'_>,
    victim: TerminalId,
    typical: &Sample,
    budget: &Budget,
) -> Vec<Suspect> {
    let Vocabulary { lexicon, lexer, .. } = *vocabulary;
    let winners = lexer.winners(lexicon.rules[typical.rule].mode, &typical.text).into_iter();
    let stronger = winners.take_while(|&rule| lexicon.rules[rule].terminal() != Some(victim));
    let suspect = |rule: usize| {
        let rival = lexicon.rules[rule].terminal()?;
        budget.spend(lexer.dfa.states.len() / 8).then_some(())?;
        let kind = if lexicon.contextual.contains(&rival) {
            lexer.covers(rival, typical.rule).then_some(Kind::Hidden)?
        } else {
            (!lexer.covers(victim, rule)).then_some(Kind::Overlap)?
        };
        Some(Suspect { kind, rule, tokens: vec![victim] })
    };
    stronger.filter_map(suspect).collect()
}

/// The skip that takes `victim`, alone or with a blank beside it.
fn swallower(vocabulary: &Vocabulary<'_>, victim: TerminalId, typical: &Sample) -> Option<Suspect> {
    let Vocabulary { lexicon, lexer, .. } = *vocabulary;
    [("", ""), (" ", ""), ("", " "), ("\r", "")].into_iter().find_map(|(before, after)| {
        let text = [before, &typical.text, after].concat();
        let rule = *lexer.winners(lexicon.rules[typical.rule].mode, &text).first()?;
        let kind = Kind::Swallowed { before, after };
        matches!(lexicon.rules[rule].outcome, Outcome::Skip(_)).then(|| Suspect {
            kind,
            rule,
            tokens: vec![victim],
        })
    })
}

/// Neighbours without a space between them, through all of which the DFA goes on.
struct Run {
    tokens: Vec<TerminalId>,
    text: String,
    state: StateId,
}

/// The matches that start with one token and end in a later one, the shortest first.
fn across_tokens(
    vocabulary: &Vocabulary<'_>,
    mode: ModeId,
    neighbours: &Neighbours,
    budget: &Budget,
) -> Vec<Suspect> {
    let lexer = vocabulary.lexer;
    let start = |terminal| {
        let text = vocabulary.sample(mode, terminal)?.text.clone();
        Some(Run { tokens: vec![terminal], state: lexer.walk(mode, &text)?, text })
    };
    let mut runs: VecDeque<_> = vocabulary.grammar.terminals().filter_map(start).collect();
    let (mut suspects, mut seen, mut counts) = (Vec::new(), HashSet::new(), BTreeMap::new());
    while let Some(run) = runs.pop_front() {
        let (first, last) = (run.tokens[0], run.tokens[run.tokens.len() - 1]);
        let ends_in_word = run.text.ends_with(is_word);
        for next in neighbours.0[last.index()].iter().take_while(|_| budget.spend(1)) {
            let Some(Sample { text, .. }) = vocabulary.sample(mode, next) else { continue };
            if ends_in_word && text.starts_with(is_word) {
                continue;
            }
            let (mut state, mut matched) = (Some(run.state), 0);
            for (offset, character) in text.char_indices() {
                state = state.and_then(|state| lexer.step(state, character));
                match state {
                    Some(state) if lexer.is_accepting(state) => {
                        matched = offset + character.len_utf8();
                    }
                    Some(_) => {}
                    None => break,
                }
            }
            let tokens = || [&run.tokens[..], &[next]].concat();
            if matched > 0 {
                for rule in lexer.winners(mode, &[&run.text, &text[..matched]].concat()) {
                    let kind = kind_of(vocabulary, rule, &tokens(), matched == text.len());
                    let count = counts.entry((rule, first)).or_insert(0);
                    if let Some(kind) = kind.filter(|_| *count < MOST_ALIKE) {
                        *count += 1;
                        suspects.push(Suspect { kind, rule, tokens: tokens() });
                    }
                }
            }
            if let Some(state) = state
                && run.tokens.len() + 1 < MOST_JOINED
                && seen.insert((first, next, state))
            {
                runs.push_back(Run { tokens: tokens(), text: run.text.clone() + text, state });
            }
        }
    }
    suspects
}

/// What it is if `rule` matches `tokens`, the last of them whole or in part.
fn kind_of(
    vocabulary: &Vocabulary<'_>,
    rule: usize,
    tokens: &[TerminalId],
    is_whole: bool,
) -> Option<Kind> {
    let rule = &vocabulary.lexicon.rules[rule];
    let offender = rule.terminal()?;
    let is_punctuation = |id: TerminalId| {
        let is_mark = |it: char| !is_word(it) && !it.is_whitespace();
        vocabulary.grammar[id].literal().is_some_and(|text| text.starts_with(is_mark))
    };
    // A longer text of the same token is how that token is written, as `1.` or `a-b`.
    let is_itself = is_whole && offender == tokens[0];
    match *tokens {
        _ if is_itself => None,
        [_, second] if rule.yields_to_opening() && is_punctuation(second) => Some(Kind::Overrun),
        _ => {
            (is_whole && !vocabulary.lexicon.contextual.contains(&offender)).then_some(Kind::Joined)
        }
    }
}
