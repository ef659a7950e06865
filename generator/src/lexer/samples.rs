//! What the finished DFA says of single texts, and a short, readable text for each token.

use super::{Lexer, StateId};
use crate::grammar::{LexRule, Matcher, ModeId, TerminalId};

/// Characters in the order in which samples prefer them.
const READABLE: &str = "abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ_\
    -+.,:;=!?#$%&*/<>@^|~()[]{}'\"`\\ \n\t";

/// A text that a rule matches.
#[derive(Clone, Debug)]
pub struct Sample {
    /// With the closing, if the rule has one.
    pub text: String,
    /// The index of the rule in the lexicon.
    pub rule: usize,
}

/// The samples of one token in one mode.
#[derive(Clone, Debug, Default)]
pub struct Samples {
    /// Its shortest text that is no keyword, whichever pattern wins that.
    pub typical: Option<Sample>,
    /// Its shortest text that it can win.
    pub won: Option<Sample>,
}

/// A state, and the last step of the most readable of the shortest ways to it.
struct Visit {
    state: StateId,
    from: Option<usize>,
    class: usize,
}

impl Lexer {
    pub fn step(&self, state: StateId, next: char) -> Option<StateId> {
        self.dfa.states[state.index()].next[self.alphabet.class_of(next)]
    }

    pub fn walk(&self, mode: ModeId, text: &str) -> Option<StateId> {
        text.chars().try_fold(self.dfa.starts[mode.index()], |state, next| self.step(state, next))
    }

    pub fn is_accepting(&self, state: StateId) -> bool {
        !self.dfa.states[state.index()].accepts.is_empty()
    }

    /// The rules that can win all of `text`, the strongest first.
    pub fn winners(&self, mode: ModeId, text: &str) -> Vec<usize> {
        let Some(state) = self.walk(mode, text) else { return Vec::new() };
        if let Some(keyword) = self.hashed_rule(text).filter(|_| mode == ModeId::MAIN) {
            return vec![keyword];
        }
        let contenders = self.contenders(&self.dfa.states[state.index()].accepts);
        contenders.iter().map(|variant| self.variants[variant.index()].rule).collect()
    }

    /// Whether `terminal` matches all that the rule with this index does.
    pub fn covers(&self, terminal: TerminalId, rule: usize) -> bool {
        self.dfa.states.iter().all(|state| {
            state.accepts.iter().all(|variant| self.variants[variant.index()].rule != rule)
                || state.accepts.iter().any(|&it| self.rule(it).terminal() == Some(terminal))
        })
    }

    /// By terminal, its samples in `mode`.
    pub fn samples(&self, mode: ModeId, terminal_count: usize) -> Vec<Samples> {
        let mut all = vec![Samples::default(); terminal_count];
        let (order, characters) = self.classes_by_readability();
        let visits = self.visit(mode, &order);
        let text_at = |last: usize| {
            let way = std::iter::successors(Some(&visits[last]), |it| Some(&visits[it.from?]));
            let classes: Vec<_> = way.map(|visit| visit.class).collect();
            let spell = |&it: &usize| characters[it].unwrap_or_else(|| self.alphabet.example(it));
            classes.iter().rev().skip(1).map(spell).collect::<String>()
        };
        for (index, visit) in visits.iter().enumerate() {
            let accepts = &self.dfa.states[visit.state.index()].accepts;
            for (rank, &variant) in accepts.iter().enumerate() {
                let rule = self.rule(variant);
                let Some(samples) = rule.terminal().map(|it| &mut all[it.index()]) else {
                    continue;
                };
                let can_win = rank < self.contenders(accepts).len();
                let is_keyword = rule.is_pattern() && !self.rule(accepts[0]).is_pattern();
                if is_keyword || samples.won.is_some() || samples.typical.is_some() && !can_win {
                    continue;
                }
                let text = text_at(index);
                if mode != ModeId::MAIN || self.hashed_rule(&text).is_none() {
                    let rule_index = self.variants[variant.index()].rule;
                    let sample = Sample { text: text + &closing(rule), rule: rule_index };
                    samples.won = can_win.then(|| sample.clone());
                    samples.typical.get_or_insert(sample);
                }
            }
        }
        for (text, terminal) in self.keywords.entries.iter().filter(|_| mode == ModeId::MAIN) {
            let sample = self.hashed_rule(text).map(|rule| Sample { text: text.clone(), rule });
            all[terminal.index()] = Samples { typical: sample.clone(), won: sample };
        }
        all
    }

    /// The rule of a keyword that was taken out of the DFA.
    fn hashed_rule(&self, word: &str) -> Option<usize> {
        self.keywords.entries.iter().find(|(text, _)| text == word)?;
        self.rules.iter().position(|rule| {
            rule.mode == ModeId::MAIN
                && matches!(&rule.matcher, Matcher::Literal { text, .. } if text == word)
        })
    }

    /// All classes in the order of preference, and by class its readable member.
    fn classes_by_readability(&self) -> (Vec<usize>, Vec<Option<char>>) {
        let (mut order, mut characters) = (Vec::new(), vec![None; self.alphabet.class_count()]);
        // A keyword of one letter would spoil the sample of the pattern that it is found in.
        let words = self.keywords.entries.iter();
        let spoilt: Vec<char> = words.filter_map(|(text, _)| text.parse().ok()).collect();
        for character in READABLE.chars().filter(|it| !spoilt.contains(it)) {
            let class = self.alphabet.class_of(character);
            if characters[class].is_none() {
                characters[class] = Some(character);
                order.push(class);
            }
        }
        order.extend((0..characters.len()).filter(|&class| characters[class].is_none()));
        (order, characters)
    }

    /// The states of a mode, breadth first.
    fn visit(&self, mode: ModeId, classes: &[usize]) -> Vec<Visit> {
        let mut visits = vec![Visit { state: self.dfa.starts[mode.index()], from: None, class: 0 }];
        let mut is_seen = vec![false; self.dfa.states.len()];
        let mut done = 0;
        while done < visits.len() {
            let next = self.dfa.states[visits[done].state.index()].next.as_slice();
            for &class in classes {
                if let Some(state) = next[class]
                    && !std::mem::replace(&mut is_seen[state.index()], true)
                {
                    visits.push(Visit { state, from: Some(done), class });
                }
            }
            done += 1;
        }
        visits
    }
}

/// What ends a match of the rule whose fence, if it has one, is empty.
fn closing(rule: &LexRule) -> String {
    let parts = rule.closing.iter().flat_map(|it| std::iter::once(&it.text).chain(&it.after_fence));
    parts.map(String::as_str).collect()
}
