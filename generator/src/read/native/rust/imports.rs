//! The names that a `%use` brings in.

use super::tokens::{Kind, tokens};
use crate::grammar::Code;

pub struct Imported {
    /// `*` for a glob.
    pub name: String,
    pub path: Vec<String>,
}

/// `declaration` has passed syn.
pub fn imported(declaration: &Code) -> Vec<Imported> {
    let (mut all, mut path, mut prefixes) = (Vec::new(), Vec::new(), vec![0]);
    let (mut name, mut is_renamed) = (None, false);
    let texts = tokens(&declaration.text, 0).map(|token| (token.kind, token.text));
    for (kind, text) in texts.chain([(Kind::Mark, ",")]) {
        let word = || text.trim_start_matches("r#").to_owned();
        match text {
            "{" => prefixes.push(path.len()),
            "," | "}" => {
                all.extend(name.take().map(|name| Imported { name, path: path.clone() }));
                prefixes.pop_if(|_| text == "}");
                path.truncate(prefixes.last().copied().unwrap_or(0));
                is_renamed = false;
            }
            "::" => name = None,
            "as" => is_renamed = true,
            "self" if !path.is_empty() => name = path.last().cloned(),
            _ => {
                path.extend((kind == Kind::Word && !is_renamed).then(word));
                name = Some(word());
            }
        }
    }
    all
}
