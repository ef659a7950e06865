//! What each rule of the lexer does once it has matched.

use tablewright_runtime::__private::{self as runtime, Accept, Effect, Fence, SpecialRule};

use crate::grammar::{ModeChange, Outcome};
use crate::lexer::{Lexer, VariantId};
use crate::pack::{Kind, Kinds, terminal_id};

#[derive(Default)]
pub struct Rules {
    /// By variant.
    pub accepts: Vec<Accept>,
    pub special: Vec<SpecialRule>,
    pub texts: Vec<String>,
}

impl Rules {
    pub fn new(lexer: &Lexer, trivia_kinds: Option<&Kinds>) -> Self {
        let mut rules = Self::default();
        for variant in (0..lexer.variants.len()).map(VariantId::new) {
            let accept = rules.accept(lexer, variant, trivia_kinds);
            rules.accepts.push(accept);
        }
        rules
    }

    fn text(&mut self, text: &str) -> usize {
        self.texts.push(text.to_owned());
        self.texts.len() - 1
    }

    fn accept(&mut self, lexer: &Lexer, id: VariantId, trivia_kinds: Option<&Kinds>) -> Accept {
        let variant = &lexer.variants[id.index()];
        let rule = &lexer.rules[variant.rule];
        let effect = match (&rule.outcome, trivia_kinds) {
            (Outcome::Token(terminal), _) => Effect::Token(terminal_id(*terminal)),
            (Outcome::Skip(Some(name)), Some(kinds)) => {
                Effect::Trivia(kinds.id(&Kind::NamedTrivia(name.clone())).index())
            }
            (Outcome::Skip(_), _) => Effect::Skip,
            (Outcome::Join, _) => Effect::Join,
            (Outcome::Reject(message), _) => Effect::Reject(self.text(message)),
        };
        let is_plain = rule.is_plain();
        match effect {
            Effect::Token(word) if lexer.keywords.hosts.contains(&id) => return Accept::Word(word),
            Effect::Token(terminal) if is_plain => return Accept::Token(terminal),
            Effect::Skip if is_plain => return Accept::Skip,
            _ => {}
        }
        let closing = rule.closing.as_ref();
        let after_fence = closing.and_then(|closing| closing.after_fence.as_ref());
        let special = SpecialRule {
            effect,
            mode: rule.mode.index(),
            mode_change: rule.mode_change.map(|change| match change {
                ModeChange::Push(mode) => runtime::ModeChange::Push(mode.index()),
                ModeChange::Switch(mode) => runtime::ModeChange::Switch(mode.index()),
                ModeChange::Pop => runtime::ModeChange::Pop,
            }),
            closing: closing.map(|closing| self.text(&closing.text)),
            fence: (variant.fence.zip(after_fence)).map(|(fence, rest)| Fence {
                before: fence.before,
                after: fence.after,
                rest: self.text(rest),
            }),
            escape: closing.and_then(|closing| closing.escape),
            nests: closing.is_some_and(|closing| closing.is_nested),
        };
        self.special.push(special);
        Accept::Special(self.special.len() - 1)
    }
}
