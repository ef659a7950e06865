//! What messages and recovery need to know about terminals.

use tablewright_runtime::__private::{Terminals, quote};

use super::array::{Array, Texts};
use super::terminal_id;
use crate::grammar::{Matcher, Outcome, Specification, Terminal, TerminalId, TerminalKind};
use crate::lexer::{Lexer, VariantId};

#[derive(Clone, Debug)]
pub struct PackedTerminals {
    count: usize,
    names: Texts,
    descriptions: Texts,
    is_literal: Array,
    fallbacks: Array,
    forking: Array,
    overlapping: Array,
    error: Option<TerminalId>,
}

impl PackedTerminals {
    pub fn new(specification: &Specification, lexer: Option<&Lexer>) -> Self {
        let grammar = &specification.grammar;
        let terminals = || grammar.terminals().map(|id| &grammar[id]);
        let soft = || specification.lexicon.iter().flat_map(|lexicon| &lexicon.soft_keywords);
        Self {
            count: grammar.terminal_count(),
            names: terminals().map(|terminal| &terminal.name).collect(),
            descriptions: terminals().map(description).collect(),
            is_literal: terminals()
                .map(|terminal| usize::from(terminal.literal().is_some()))
                .collect(),
            fallbacks: Array::sparse(soft().map(|it| (it.keyword.index(), it.fallback.index()))),
            forking: Array::sparse(
                soft().filter(|it| it.fork.is_some()).map(|it| (it.keyword.index(), 1)),
            ),
            overlapping: Array::sparse(
                lexer.into_iter().flat_map(overlapping).map(|id| (id.index(), 1)),
            ),
            error: grammar.error_terminal(),
        }
    }

    pub fn view(&self) -> Terminals<'_> {
        Terminals {
            count: self.count,
            names: self.names.view(),
            descriptions: self.descriptions.view(),
            is_literal: self.is_literal.view(),
            fallbacks: self.fallbacks.view(),
            forking: self.forking.view(),
            overlapping: self.overlapping.view(),
            error: self.error.map(terminal_id),
        }
    }
}

/// The terminals whose patterns win some text that another terminal's pattern matches too.
fn overlapping(lexer: &Lexer) -> impl Iterator<Item = TerminalId> {
    let of_pattern = |variant: &VariantId| match lexer.rule(*variant) {
        rule if matches!(rule.matcher, Matcher::Literal { .. }) => None,
        rule => {
            if let Outcome::Token(terminal) = rule.outcome {
                Some(terminal)
            } else {
                None
            }
        }
    };
    lexer.dfa.states.iter().filter_map(move |state| {
        let winner = of_pattern(state.accepts.first()?)?;
        state.accepts.iter().filter_map(of_pattern).any(|other| other != winner).then_some(winner)
    })
}

fn description(terminal: &Terminal) -> String {
    match (&terminal.kind, &terminal.description) {
        (TerminalKind::End, _) => "end of input".to_owned(),
        // A yacc alias such as "+=" is the token's text rather than words about it.
        (_, Some(alias)) if !alias.contains(char::is_alphanumeric) => quote(alias),
        (_, Some(description)) => description.clone(),
        (TerminalKind::Literal(text), None) => quote(text),
        (TerminalKind::Named | TerminalKind::Supplied | TerminalKind::Error, None) => {
            terminal.name.clone()
        }
    }
}
