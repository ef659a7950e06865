//! The directives for fragments, context and layout in the native notation, a line each.

use std::collections::BTreeSet;

use crate::grammar::{Grammar, Layout, LexRule, Lexicon, Matcher, ModeId, Outcome, TerminalId};

pub fn fragment_directives(lexicon: &Lexicon) -> String {
    let fragments = lexicon.fragments.iter();
    fragments.map(|it| format!("%pattern {} = /{}/;\n", it.name.text, it.pattern)).collect()
}

/// `%soft`, `%contextual` and `%greedy`.
pub fn context_directives(grammar: &Grammar, lexicon: &Lexicon) -> String {
    let mut text = String::new();
    for soft in &lexicon.soft_keywords {
        let [keyword, fallback] = [soft.keyword, soft.fallback].map(|id| &grammar[id].name);
        let fork = if soft.fork.is_some() { " %fork" } else { "" };
        text += &format!("%soft {keyword} = {fallback}{fork};\n");
    }
    let covers_all = |members: &BTreeSet<TerminalId>| {
        let is_left_out =
            |rule: &LexRule| matches!(rule.outcome, Outcome::Token(id) if !members.contains(&id));
        !lexicon.rules.iter().any(is_left_out)
    };
    for (directive, members) in [("%contextual", &lexicon.contextual), ("%greedy", &lexicon.greedy)]
    {
        if !members.is_empty() {
            let listed = if covers_all(members) { String::new() } else { names(grammar, members) };
            text += &format!("{directive}{listed};\n");
        }
    }
    text
}

pub fn layout_directives(grammar: &Grammar, lexicon: &Lexicon) -> String {
    let Some(Layout { newline, blocks, implied, brackets }) = &lexicon.layout else {
        return String::new();
    };
    let clause = |label: &str, members: String| {
        if members.is_empty() { members } else { format!(" {label}:{members}") }
    };
    let list = |label, tokens: &[TerminalId]| clause(label, names(grammar, tokens));
    let brackets: Vec<_> = brackets.iter().flat_map(|pair| [pair.opening, pair.closing]).collect();
    let joins = lexicon.rules.iter().filter_map(joining_text).map(|text| format!(" {text:?}"));
    // These hold for both directives, and the first one gets them.
    let mut shared = list("brackets", &brackets) + &clause("join", joins.collect());
    let mut text = String::new();
    if let Some(newline) = newline {
        let (token, after) = (&grammar[newline.token].name, list("after", &newline.after));
        text += &format!("%newline {token}{after}{};\n", std::mem::take(&mut shared));
    }
    if let Some(blocks) = blocks {
        text += &format!("%indent{}{shared};\n", names(grammar, &[blocks.opening, blocks.closing]));
    }
    if let Some(it) = implied {
        let lists = [
            ("for", &it.spellings),
            ("closers", &it.closers),
            ("after", &it.after),
            ("before", &it.before),
            ("never_after", &it.never_after),
            ("never_before", &it.never_before),
        ];
        let lists = lists.map(|(label, tokens)| list(label, tokens)).concat();
        text += &format!("%implied {}{lists};\n", grammar[it.token].name);
    }
    text
}

/// Each with a space before it.
fn names<'a>(grammar: &Grammar, tokens: impl IntoIterator<Item = &'a TerminalId>) -> String {
    tokens.into_iter().map(|&id| format!(" {}", grammar[id].name)).collect()
}

/// The text after `join:`. The rule's pattern is that, escaped, and a group for the line break.
fn joining_text(rule: &LexRule) -> Option<String> {
    let (Matcher::Pattern(pattern), Outcome::Join, ModeId::MAIN) =
        (&rule.matcher, &rule.outcome, rule.mode)
    else {
        return None;
    };
    let mut escaped = pattern.rsplit_once("(?:")?.0.chars();
    let next = || escaped.next().and_then(|it| if it == '\\' { escaped.next() } else { Some(it) });
    Some(std::iter::from_fn(next).collect())
}
