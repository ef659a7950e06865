//! A `%param` whose type does not allow what the actions do with it.

use super::types::Library;
use crate::diagnostic::{Diagnostic, Edit, Span};
use crate::grammar::{Action, Name, Passing};
use crate::read::native::rust::{Block, NamedType, WrittenType};

/// `users` are the actions that get the parameter.
pub fn misuse(
    name: &Name,
    ty: &WrittenType,
    users: &[(&Action, &Block)],
    library: &Library,
) -> Option<Diagnostic> {
    let is_cloned = ty.shape.passing == Passing::Cloned && !users.is_empty();
    let by_value = || cloned(name, ty, users, library).filter(|_| is_cloned);
    by_value().or_else(|| outlives_input(name, ty, users))
}

fn cloned(
    name: &Name,
    ty: &WrittenType,
    users: &[(&Action, &Block)],
    library: &Library,
) -> Option<Diagnostic> {
    let part = |is_wanted: fn(&str) -> bool| {
        let mut parts = ty.shape.paths.iter().filter(|named| named.is_cloned);
        parts.find(|named| library.name_of(named).is_some_and(is_wanted)).map(|named| named.span)
    };
    let lend = |diagnostic: Diagnostic, reference: &str| {
        diagnostic.replace("lend it instead", Span::point(ty.span().start), reference)
    };
    let uncloned = |span| {
        let message = format!("`{}` cannot be cloned for each action", name.text);
        Diagnostic::warning(message).label(ty.code.place(span), "this is not `Clone`")
    };
    let copied = |span, label| {
        Diagnostic::warning(format!("each action gets its own copy of `{}`", name.text))
            .label(name.span, "a parameter that is not a reference is cloned")
            .label(span, label)
    };
    if let Some(span) = ty.shape.unclonable {
        return Some(lend(uncloned(span), "&mut "));
    }
    if let Some(span) = part(|it| matches!(it, "Mutex" | "RwLock") || it.starts_with("Atomic")) {
        return Some(lend(uncloned(span), "&"));
    }
    if let Some(span) = part(|it| matches!(it, "Cell" | "RefCell" | "OnceCell" | "OnceLock")) {
        return Some(lend(copied(ty.code.place(span), "what one action puts here is lost"), "&"));
    }
    // A type of the user's may share its state among its clones.
    let is_collection = ty.shape.paths.first().is_some_and(is_collection);
    users.iter().find_map(|(_, block)| {
        let mut changes = block.syntax.names.changes.iter().filter(|it| it.variable == name.text);
        let change = changes.find(|it| it.is_direct && (it.is_assignment || is_collection))?;
        Some(lend(copied(block.code.place(change.span), "this would change the copy"), "&mut "))
    })
}

/// Text of the input is stored behind references that the caller may choose to last longer.
fn outlives_input(
    name: &Name,
    ty: &WrittenType,
    users: &[(&Action, &Block)],
) -> Option<Diagnostic> {
    // A type of the user's may copy what it is given.
    let keeps = |named: &NamedType| is_collection(named) || named.path == ["str"];
    let lifetimes = ty.inner_lifetimes();
    if lifetimes.is_empty() || ty.code.text.contains("'input") || !ty.shape.paths.iter().any(keeps)
    {
        return None;
    }
    let place = users.iter().find_map(|(action, block)| {
        let borrows_input = |variable: &String| {
            let binding = action.bindings.iter().find(|binding| binding.name.text == *variable);
            binding.is_some_and(|binding| binding.ty.to_string().contains("'input"))
                && block.syntax.names.variables.contains(variable)
        };
        let mut changes = block.syntax.names.changes.iter().filter(|it| it.variable == name.text);
        changes.find(|it| it.stored.iter().any(borrows_input)).map(|it| block.code.place(it.span))
    })?;
    let edit = |span: Span| Edit {
        span: ty.code.place(span),
        replacement: if span.range().is_empty() { "'input " } else { "'input" }.to_owned(),
    };
    let message = format!("`{}` cannot hold what borrows from the input", name.text);
    Some(
        Diagnostic::warning(message)
            .label(ty.span(), "in a parameter, only `'input` is the lifetime of the input")
            .label(place, "text of the input is stored here")
            .fix("name the lifetime", lifetimes.into_iter().map(edit).collect()),
    )
}

fn is_collection(named: &NamedType) -> bool {
    let known = ["Vec", "VecDeque", "HashMap", "HashSet", "BTreeMap", "BTreeSet"];
    named.path.last().is_some_and(|name| known.contains(&name.as_str()))
}
