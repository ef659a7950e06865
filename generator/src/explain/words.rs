//! Small pieces of wording.

use super::Sentence;
use crate::diagnostic::{Source, Span, visible};
use crate::grammar::{Grammar, NonterminalId, TerminalId};

/// The width of a note's text that keeps it within 100 columns under the renderer's and Cargo's
/// margins.
pub const WIDTH: usize = 82;

/// The mark at the place where the parser must choose.
pub const MARK: &str = "•";

const LONGEST_QUOTE: usize = 32;

pub fn token(grammar: &Grammar, token: TerminalId) -> String {
    match token {
        TerminalId::END => "the end of the input".to_owned(),
        _ => format!("`{}`", grammar[token].name),
    }
}

/// Says that something happens while `next` is the next token.
pub fn before(grammar: &Grammar, next: TerminalId) -> String {
    let preposition = if next == TerminalId::END { "at" } else { "before" };
    format!("{preposition} {}", token(grammar, next))
}

/// Whether the rule stands for an action in the middle of a yacc rule.
pub fn is_action(grammar: &Grammar, rule: NonterminalId) -> bool {
    grammar[rule].name.starts_with("$@")
}

/// A rule by its name, or a helper as the user wrote it.
pub fn rule(source: &Source, grammar: &Grammar, rule: NonterminalId) -> String {
    match &grammar[rule] {
        helper if helper.is_helper => quote(source.slice(helper.span)),
        _ if is_action(grammar, rule) => "{…}".to_owned(),
        named => named.name.clone(),
    }
}

/// A piece of the source on one short line.
pub fn quote(text: &str) -> String {
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// The start of `span` as `line:column`.
pub fn position(source: &Source, span: Span) -> String {
    let (line, column) = source.line_and_column(span.start);
    format!("{line}:{column}")
}

/// A whole input, with its start rule unless that is the first. `grammar` is the augmented one.
pub fn sentence(grammar: &Grammar, sentence: &Sentence) -> String {
    let mut words: Vec<_> = sentence.tokens.iter().map(|&it| grammar[it].name.clone()).collect();
    words.extend(words.is_empty().then(|| "(the empty input)".to_owned()));
    let first = grammar[grammar.alternatives(grammar.starts()[0])[0]].rhs[0].nonterminal();
    if first != Some(sentence.start) {
        words.push(format!("(as `{}`)", grammar[sentence.start].name));
    }
    words.join(" ")
}

/// A note with an input on lines of its own.
pub fn shown(heading: &str, input: &str) -> String {
    format!("{}\n{}", wrap(heading, 0), wrap(input, 2))
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a`, `a and b`, `a, b and c`, with no more than `most` named.
pub fn listed(names: &[String], most: usize) -> String {
    match names {
        [] => String::new(),
        [only] => only.clone(),
        _ if names.len() > most => {
            format!("{} and {} more", names[..most].join(", "), names.len() - most)
        }
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}

/// The columns that `text` takes. East Asian scripts and emoji take two for each character.
pub fn width(text: &str) -> usize {
    let is_wide = |c: &char| {
        let blocks = [0x2E80..=0xA4CF, 0xAC00..=0xD7A3, 0xFF01..=0xFF60, 0x1F300..=0x1FAFF];
        blocks.iter().any(|block| block.contains(&u32::from(*c)))
    };
    visible(text).chars().count() + text.chars().filter(is_wide).count()
}

/// Breaks `text` into lines that start with `indent` spaces.
pub fn wrap(text: &str, indent: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(word) <= WIDTH => *line += &format!(" {word}"),
            _ => lines.push(" ".repeat(indent) + word),
        }
    }
    lines.join("\n")
}
