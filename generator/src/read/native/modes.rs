//! Lexer modes: the changes between them, and the rules that they inherit.

use std::collections::HashSet;

use super::syntax::{File, Transition};
use crate::diagnostic::Diagnostic;
use crate::grammar::{LexRule, Lexicon, ModeChange, ModeId, Name};

fn named(name: &Name, file: &File) -> Result<ModeId, Diagnostic> {
    let modes = || std::iter::once("main").chain(file.modes.iter().map(|mode| mode.text.as_str()));
    modes().position(|mode| mode == name.text).map(ModeId::new).ok_or_else(|| {
        let error = Diagnostic::error(format!("no mode is named `{}`", name.text));
        error.at(name.span).suggest(&name.text, modes())
    })
}

pub fn change(transition: &Transition, file: &File) -> Result<ModeChange, Diagnostic> {
    match transition {
        Transition::Push(name) => named(name, file).map(ModeChange::Push),
        Transition::Switch(name) => named(name, file).map(ModeChange::Switch),
        Transition::Pop => Ok(ModeChange::Pop),
    }
}

/// Adds to each mode the rules of its ancestors, after its own, unless it matches the same itself.
pub fn inherit(file: &File, lexicon: &mut Lexicon, found: &mut Vec<Diagnostic>) {
    let mut parents = vec![Vec::new(); lexicon.mode_count];
    for (heir, name) in &file.inheritances {
        match named(name, file) {
            Ok(parent) => parents[heir.index()].push((parent, name.span)),
            Err(error) => found.push(error),
        }
    }
    let written = lexicon.rules.len();
    for heir in
        (0..lexicon.mode_count).map(ModeId::new).filter(|it| !parents[it.index()].is_empty())
    {
        let mut line = vec![heir];
        for done in 0.. {
            let Some(mode) = line.get(done) else { break };
            for &(parent, span) in &parents[mode.index()] {
                if parent == heir {
                    found.push(Diagnostic::error("this mode inherits from itself").at(span));
                } else if !line.contains(&parent) {
                    line.push(parent);
                }
            }
        }
        let mut matchers = HashSet::new();
        let of_mode =
            |&mode: &ModeId| lexicon.rules[..written].iter().filter(move |rule| rule.mode == mode);
        let rules = line.iter().flat_map(of_mode).filter(|rule| matchers.insert(&rule.matcher));
        let inherited = rules.filter(|rule| rule.mode != heir);
        let copies: Vec<_> = inherited
            .map(|rule| LexRule { mode: heir, is_implicit: true, ..rule.clone() })
            .collect();
        lexicon.rules.extend(copies);
    }
}

pub fn unentered(file: &File) -> Vec<Diagnostic> {
    let entered = file.tokens.iter().filter_map(|token| match &token.transition {
        Some(Transition::Push(name) | Transition::Switch(name)) => Some(&name.text),
        _ => None,
    });
    let used: HashSet<_> =
        entered.chain(file.inheritances.iter().map(|(_, name)| &name.text)).collect();
    let unentered = file.modes.iter().filter(|mode| !used.contains(&mode.text));
    unentered
        .map(|mode| {
            Diagnostic::warning(format!("the mode `{}` is never entered", mode.text))
                .label(mode.span, "no token has a `%push` or a `%switch` for it")
        })
        .collect()
}
