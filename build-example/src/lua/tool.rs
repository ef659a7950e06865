//! What an editor asks about a Lua file, broken or not.

use tablewright_runtime::{LineIndex, ParseError};

use super::lua::{complete_chunk, parse_chunk, recover_chunk};
use super::scopes::{Local, locals};

/// Lists the locals that are never mentioned again. A leading `_` says that this is meant.
pub fn unused(text: &str) -> (String, Vec<ParseError>) {
    let ((tree, errors), lines) = (recover_chunk(text), LineIndex::new(text));
    let unused = locals(&tree).into_iter().filter(|local| local.uses.is_empty());
    let mut names: Vec<_> = unused.map(|local| local.declaration).collect();
    names.sort_by_key(|name| name.span());
    let mut listing = String::new();
    for name in names.iter().filter(|name| !name.text().starts_with('_')) {
        let (line, column) = lines.line_column(name.span().start);
        listing += &format!("{line}:{column}: `{}` is never used\n", name.text());
    }
    (listing, errors)
}

/// The text with a new name for the local that `offset` is in, or at the end of.
pub fn rename(text: &str, offset: usize, name: &str) -> Result<(String, Vec<ParseError>), String> {
    if !is_name(name) {
        return Err(format!("`{name}` is not a name"));
    }
    let (tree, errors) = recover_chunk(text);
    let before = locals(&tree);
    let touched = [tree.leaf_at(offset), tree.leaf_at(offset.saturating_sub(1))];
    let local = (before.iter())
        .find(|local| local.mentions().any(|mention| touched.contains(&Some(mention))))
        .ok_or("there is no local variable at that place")?;

    let mut renamed = text.to_owned();
    for mention in local.mentions().rev() {
        renamed.replace_range(mention.span().range(), name);
    }
    // The new name may hide another or be hidden, and `_ENV` is behind every global.
    let counts = |locals: &[Local<'_>]| locals.iter().map(|it| it.uses.len()).collect::<Vec<_>>();
    if counts(&locals(&recover_chunk(&renamed).0)) != counts(&before)
        || [name, local.declaration.text()].contains(&"_ENV")
    {
        return Err(format!("the name `{name}` would change what the program means"));
    }
    Ok((renamed, errors))
}

fn is_name(text: &str) -> bool {
    let label = format!("goto {text}");
    parse_chunk(&label).is_ok_and(|tree| tree.leaf_at(5).is_some_and(|leaf| leaf.text() == text))
}

/// Lists the tokens that can be typed at `offset`.
pub fn complete(text: &str, offset: usize) -> String {
    complete_chunk(text, offset).iter().map(|token| format!("{token}\n")).collect()
}

/// Where `place`, such as `3:14`, is.
pub fn offset(text: &str, place: &str) -> Result<usize, String> {
    let find = |(line, column): (&str, &str)| {
        LineIndex::new(text).offset(line.parse().ok()?, column.parse().ok()?)
    };
    place
        .split_once(':')
        .and_then(find)
        .ok_or(format!("`{place}` is not a LINE:COLUMN of the input"))
}
