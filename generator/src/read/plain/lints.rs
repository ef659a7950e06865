//! Warnings for text that is valid but probably does not say what was meant.

use super::lines::Rule;
use super::words::{Kind, RuleNames, Word};
use crate::diagnostic::{Diagnostic, Source, Span};
use crate::grammar::{Grammar, TerminalId};

/// Warns of the first token that looks like several symbols without spaces, as `aBa` or `(E)`.
pub fn looks_compact(grammar: &Grammar, rules: &RuleNames) -> Option<Diagnostic> {
    let has_spaces = grammar.productions().any(|id| grammar[id].rhs.len() > 1);
    let is_bare = |id: &TerminalId| grammar[*id].literal() == Some(&grammar[*id].name);
    let is_token = |text: &str| grammar.terminals().any(|id| grammar[id].name == text);
    grammar.terminals().filter(is_bare).find_map(|id| {
        let word = &grammar[id].name;
        let rule = rule_between_signs(word, rules)
            .or_else(|| rule_among_letters(word, rules, has_spaces, is_token))?;
        let message = format!("`{word}` is read as one token, though it holds the rule `{rule}`");
        let warning = Diagnostic::warning(message).at(grammar[id].span).help(
            "put spaces between symbols, or add the line `%compact` (or pass `--compact`) to read \
             each character as a symbol",
        );
        Some(warning.help("if it is one token, quote it"))
    })
}

fn rule_between_signs<'a>(word: &'a str, rules: &RuleNames) -> Option<&'a str> {
    let is_sign = |c: char| !c.is_alphanumeric() && !"_'-".contains(c);
    let is_bracketed = word.starts_with('<') && word.ends_with('>');
    word.split(is_sign).find(|part| !is_bracketed && rules.contains_key(*part))
}

/// A one-letter rule inside `word`. Where spaces are used elsewhere, words such as `Papa` and
/// `NUM` are given the benefit of the doubt.
fn rule_among_letters<'a>(
    word: &'a str,
    rules: &RuleNames,
    has_spaces: bool,
    is_token: impl Fn(&str) -> bool,
) -> Option<&'a str> {
    let letters: Vec<_> = word.split_inclusive(|_| true).collect();
    let is_rule = |letter: &str| rules.contains_key(letter);
    let is_capital = |letter: &str| letter.starts_with(char::is_uppercase);
    let position = letters.iter().position(|letter| is_rule(letter) && is_capital(letter))?;
    let is_all_known = || letters.iter().all(|l| is_rule(l) || *l == "'" || is_token(l));
    let is_formula = letters.len() <= 4
        && (position > 0 || letters.len() == 2)
        && letters.iter().all(|letter| is_rule(letter) || !is_capital(letter));
    (!has_spaces || is_formula || is_all_known()).then_some(letters[position])
}

/// Warns where several rules all end with `;`, as in the other notations.
pub fn terminators(source: &Source, rules: &[Rule]) -> Option<Diagnostic> {
    let mut ends = rules.iter().filter_map(|rule| rule.pieces.last());
    let first = ends.clone().next().filter(|_| rules.len() > 1)?;
    ends.all(|&piece| source.slice(piece).ends_with(';')).then(|| {
        Diagnostic::warning("the `;` at the end of each rule is read as input to match")
            .at(Span::new(first.end - 1, first.end))
            .help("a plain rule ends with its line; if `;` is a token, quote it")
    })
}

pub fn doubled_bars(words: &[Word]) -> impl Iterator<Item = Diagnostic> + '_ {
    words.windows(2).filter_map(|pair| {
        let span = pair[0].span.to(pair[1].span);
        let is_doubled = pair.iter().all(|word| word.kind == Kind::Bar) && span.range().len() == 2;
        is_doubled.then(|| {
            Diagnostic::warning("`||` is read as two bars with an empty alternative between them")
                .at(span)
                .replace("if it is a token, quote it", span, "\"||\"")
        })
    })
}

/// Warns of `epsilon` for `ε`, and of a comment after an alternative.
pub fn misread_words(alternative: &[Word], rules: &RuleNames) -> Option<Diagnostic> {
    let is_token = |word: &Word| word.kind == Kind::Bare && !rules.contains_key(&word.spelling);
    if let [word] = alternative
        && is_token(word)
        && ["epsilon", "eps", "\\epsilon"].contains(&word.spelling.to_lowercase().as_str())
    {
        let warning = Diagnostic::warning(format!("`{}` is read as a token", word.spelling));
        return Some(warning.at(word.span).replace(
            "the empty string is `ε` or `%empty`",
            word.span,
            "ε",
        ));
    }
    let slashes = alternative.iter().position(|word| word.is("//"))?;
    let after = &alternative[slashes + 1..];
    let is_prose = |word: &&Word| is_token(word) && word.spelling.starts_with(char::is_alphabetic);
    (after.iter().filter(is_prose).count() > 1).then(|| {
        Diagnostic::warning("`//` and the words after it are read as tokens")
            .at(alternative[slashes].span)
            .help("a comment goes on a line of its own; if `//` is a token, quote it")
    })
}
