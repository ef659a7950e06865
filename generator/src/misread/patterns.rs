//! Rewrites of patterns as text, so that they stay as their author wrote them. They know only the
//! usual shapes; a trial tells whether the result is any good.

use super::vocabulary::is_word;

/// The pattern with `blank` taken out of its classes.
pub fn without(pattern: &str, blank: char) -> Option<String> {
    let escape = blank.escape_default().to_string();
    let narrower = (pattern.replace(&format!("|{escape}"), "").replace(&format!("{escape}|"), ""))
        .replace(&escape, "")
        .replace(r"\s", &format!(r"[^\S{escape}]"))
        .replace("[:space:]", &format!("[:space:]--{escape}"));
    (blank.is_whitespace() && narrower != pattern).then_some(narrower)
}

/// The pattern, changed so that a match that ends in `last` is not followed by `last`, by `next`
/// or by a letter. Other matches stay: a lookahead after all of `1.5` would spoil `1.5..2`.
pub fn with_lookahead(pattern: &str, last: char, next: Option<char>) -> Option<String> {
    let escape = |it: char| regex_syntax::escape(&it.to_string()).replace('/', r"\/");
    let next = next.filter(|&it| it != last && !is_word(it) && !it.is_whitespace());
    let lookahead =
        format!("(?![{}{}a-zA-Z_])", escape(last), next.map(escape).unwrap_or_default());
    let spellings = [format!("[{last}]"), escape(last)];
    let mut places = spellings.iter().flat_map(|spelling| pattern.match_indices(spelling));
    places.find_map(|(start, mark)| {
        let (head, rest) = (&pattern[..start], &pattern[start + mark.len()..]);
        let after_option = rest.strip_prefix('?');
        let (parts, tail) = optional_parts(after_option.unwrap_or(rest))?;
        let mut choices: Vec<_> = (0..parts.len()).map(|first| nonempty(&parts[first..])).collect();
        choices.push(lookahead.clone());
        let ending = match &choices[..] {
            [only] => format!("{mark}{only}"),
            _ => format!("{mark}({})", choices.join("|")),
        };
        // After `[0-9]+`, a `[0-9]*` adds nothing.
        let is_idle =
            parts.first().is_some_and(|&it| it.ends_with('*') && head.ends_with(&nonempty(&[it])));
        Some(match (after_option, parts[usize::from(is_idle)..].concat()) {
            (None, _) => format!("{head}{ending}{tail}"),
            (Some(_), parts) if parts.is_empty() => format!("{head}({ending})?{tail}"),
            (Some(_), parts) => format!("{head}({ending}|{parts}){tail}"),
        })
    })
}

/// Optional parts in a row, of which the first is there.
fn nonempty(parts: &[&str]) -> String {
    let (first, repeat) = parts[0].split_at(parts[0].len() - 1);
    format!("{first}{}{}", if repeat == "*" { "+" } else { "" }, parts[1..].concat())
}

/// The parts up to the end of a choice, if each ends in `*` or `?`, and what comes after them.
fn optional_parts(mut rest: &str) -> Option<(Vec<&str>, &str)> {
    let mut parts = Vec::new();
    while !rest.is_empty() && !rest.starts_with(['|', ')']) {
        let length = atom_length(rest)?;
        rest[length..].starts_with(['*', '?']).then_some(())?;
        parts.push(&rest[..=length]);
        rest = &rest[length + 1..];
    }
    Some((parts, rest))
}

/// The length of the first character, escape, class, group or fragment.
fn atom_length(text: &str) -> Option<usize> {
    let (mut depth, mut is_escaped) = (0, false);
    text.char_indices().find_map(|(offset, character)| {
        match character {
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
        (depth == 0 && !is_escaped).then_some(offset + character.len_utf8())
    })
}
