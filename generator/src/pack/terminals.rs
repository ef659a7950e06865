//! What messages and recovery need to know about terminals.

use tablewright_runtime::__private::{Terminals, quote};

use super::array::{Array, Texts};
use crate::grammar::{Specification, Terminal, TerminalId, TerminalKind};

#[derive(Clone, Debug)]
pub struct PackedTerminals {
    count: usize,
    names: Texts,
    descriptions: Texts,
    is_literal: Array,
    fallbacks: Array,
    error: Option<usize>,
}

impl PackedTerminals {
    pub fn new(specification: &Specification) -> Self {
        let grammar = &specification.grammar;
        let terminals = || grammar.terminals().map(|id| &grammar[id]);
        let mut fallbacks = Vec::new();
        for soft in specification.lexicon.iter().flat_map(|lexicon| &lexicon.soft_keywords) {
            fallbacks.resize(fallbacks.len().max(soft.keyword.index() + 1), 0);
            fallbacks[soft.keyword.index()] = soft.fallback.index();
        }
        Self {
            count: grammar.terminal_count(),
            names: terminals().map(|terminal| &terminal.name).collect(),
            descriptions: terminals().map(description).collect(),
            is_literal: terminals()
                .map(|terminal| usize::from(terminal.literal().is_some()))
                .collect(),
            fallbacks: fallbacks.into_iter().collect(),
            error: grammar.error_terminal().map(TerminalId::index),
        }
    }

    pub fn view(&self) -> Terminals<'_> {
        Terminals {
            count: self.count,
            names: self.names.view(),
            descriptions: self.descriptions.view(),
            is_literal: self.is_literal.view(),
            fallbacks: self.fallbacks.view(),
            error: self.error,
        }
    }
}

fn description(terminal: &Terminal) -> String {
    match (&terminal.kind, &terminal.description) {
        (TerminalKind::End, _) => "end of input".to_owned(),
        // A yacc alias such as "+=" is the token's text rather than words about it.
        (_, Some(alias)) if !alias.contains(char::is_alphanumeric) => quote(alias),
        (_, Some(description)) => description.clone(),
        (TerminalKind::Literal(text), None) => quote(text),
        (TerminalKind::Named | TerminalKind::Error, None) => terminal.name.clone(),
    }
}
