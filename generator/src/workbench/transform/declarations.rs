//! Writes the declarations of a native grammar's lexer.

use std::collections::BTreeSet;

use crate::grammar::{
    Grammar, LexRule, Lexicon, Matcher, ModeChange, ModeId, Outcome, Terminal, TerminalId,
};
use crate::workbench::{context_directives, fragment_directives, layout_directives};

pub fn is_quoted(terminal: &Terminal) -> bool {
    terminal.name.starts_with(['"', '\''])
}

/// By terminal, how a rule refers to it.
pub fn native_tokens(grammar: &Grammar, lexicon: &Lexicon) -> Vec<String> {
    let mut tokens: Vec<_> = grammar.terminals().map(|id| grammar[id].name.clone()).collect();
    for rule in &lexicon.rules {
        if let Outcome::Token(id) = rule.outcome
            && is_quoted(&grammar[id])
        {
            tokens[id.index()] = matcher(rule);
        }
    }
    tokens
}

/// `used` are the terminals that the rules hold.
pub fn declarations(grammar: &Grammar, lexicon: &Lexicon, used: &BTreeSet<TerminalId>) -> String {
    // Using such a literal in a rule says all that its declaration would.
    let is_implied = |rule: &LexRule| {
        let is_simple =
            |id| used.contains(&id) && is_quoted(&grammar[id]) && grammar[id].description.is_none();
        lexicon.mode_count == 1
            && rule.mode_change.is_none()
            && matches!(rule.outcome, Outcome::Token(id) if is_simple(id))
    };
    let mut text = fragment_directives(lexicon);
    for mode in (0..lexicon.mode_count).map(ModeId::new) {
        let rules = lexicon.rules.iter().filter(|rule| rule.mode == mode && !rule.is_implicit);
        let lines = rules.filter(|rule| !is_implied(rule)).map(|rule| declaration(grammar, rule));
        let parents = parents(lexicon, mode).join(", ");
        if mode == ModeId::MAIN && parents.is_empty() {
            text.extend(lines);
        } else {
            let lines: String = lines.map(|line| format!("    {line}")).collect();
            let colon = if parents.is_empty() { "" } else { ": " };
            text += &format!("%mode {}{colon}{parents} {{\n{lines}}}\n", mode_name(mode));
        }
    }
    text += &context_directives(grammar, lexicon);
    text += &layout_directives(grammar, lexicon);
    if text.is_empty() { text } else { text + "\n" }
}

/// The modes from which `heir` has rules, in their order. A rule stands before all its copies.
fn parents(lexicon: &Lexicon, heir: ModeId) -> Vec<String> {
    let copies = lexicon.rules.iter().filter(|rule| rule.mode == heir && rule.is_implicit);
    let original = |copy: &LexRule| lexicon.rules.iter().find(|rule| rule.span == copy.span);
    let mut modes: Vec<_> = copies.filter_map(original).map(|rule| rule.mode).collect();
    modes.dedup();
    modes.into_iter().filter(|&mode| mode != heir).map(mode_name).collect()
}

fn declaration(grammar: &Grammar, rule: &LexRule) -> String {
    let matcher = matcher(rule);
    let mut line = match &rule.outcome {
        Outcome::Token(id) if is_quoted(&grammar[*id]) => format!("%token {matcher}"),
        Outcome::Token(id) => format!("%token {} = {matcher}", grammar[*id].name),
        Outcome::Skip(Some(name)) => format!("%skip {name} = {matcher}"),
        Outcome::Skip(None) | Outcome::Join => format!("%skip {matcher}"),
        Outcome::Reject(message) => format!("%reject {matcher} {message:?}"),
    };
    if let Outcome::Token(id) = rule.outcome {
        line.extend(grammar[id].description.iter().map(|text| format!(" {text:?}")));
    }
    match rule.mode_change {
        Some(ModeChange::Push(mode)) => format!("{line} %push {};\n", mode_name(mode)),
        Some(ModeChange::Switch(mode)) => format!("{line} %switch {};\n", mode_name(mode)),
        Some(ModeChange::Pop) => line + " %pop;\n",
        None => line + ";\n",
    }
}

fn matcher(rule: &LexRule) -> String {
    let opening = match &rule.matcher {
        Matcher::Literal { text, ignores_case } => {
            format!("{text:?}{}", if *ignores_case { "i" } else { "" })
        }
        Matcher::Pattern(pattern) => format!("/{pattern}/"),
    };
    let Some(closing) = &rule.closing else { return opening };
    let fence = closing.after_fence.iter().map(|after| format!("\\1{}", after.escape_default()));
    let (text, fence) = (closing.text.escape_default(), fence.collect::<String>());
    let nested = if closing.is_nested { " %nested" } else { "" };
    let escape = closing.escape.map(|escape| format!(" %escape {:?}", escape.to_string()));
    format!("{opening} ... \"{text}{fence}\"{nested}{}", escape.unwrap_or_default())
}

fn mode_name(mode: ModeId) -> String {
    if mode == ModeId::MAIN { "main".to_owned() } else { format!("mode_{}", mode.index()) }
}
