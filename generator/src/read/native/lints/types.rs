//! Types that hide a lifetime, as `Cow<str>` does. Elision cannot reach it.

use std::collections::HashSet;

use crate::diagnostic::{Diagnostic, Span};
use crate::read::native::rust::{Imported, NamedType, WrittenType, imported};
use crate::read::native::syntax::File;

/// Types of the standard library with a lifetime parameter.
const BORROWING: [&str; 6] = ["Cow", "Chars", "CharIndices", "SplitWhitespace", "Ref", "RefMut"];

/// Those that are taken for the standard library's even when they come through a glob.
const FAMILIAR: [&str; 5] = ["Cow", "Cell", "RefCell", "Mutex", "RwLock"];

/// Tells the standard library's types from the user's own of the same name.
pub struct Library(Vec<Imported>);

impl Library {
    pub fn new(file: &File) -> Self {
        Self(file.uses.iter().flat_map(imported).collect())
    }

    /// The name that a type has in the standard library, if its path or a `%use` leads there.
    pub fn name_of<'a>(&'a self, ty: &'a NamedType) -> Option<&'a str> {
        let prefix = match self.0.iter().find(|import| import.name == ty.path[0]) {
            Some(import) => &import.path,
            None if ty.arguments.is_some() && FAMILIAR.contains(&&*ty.path[0]) => {
                return Some(&ty.path[0]);
            }
            None => &ty.path,
        };
        let is_standard = matches!(prefix.first()?.as_str(), "std" | "core" | "alloc");
        prefix.iter().chain(&ty.path[1..]).last().filter(|_| is_standard).map(String::as_str)
    }
}

pub fn hidden_lifetimes(file: &File, library: &Library) -> Vec<Diagnostic> {
    let of_rules = file.rules.iter().map(|rule| &rule.ty);
    let of_values = of_rules.chain(file.tokens.iter().map(|token| &token.ty)).flatten();
    let types = of_values.chain(file.parameters.iter().map(|(_, ty)| ty));
    let paths = types.flat_map(|ty| ty.shape.paths.iter().map(move |named| (ty, named)));
    let (written, bare): (Vec<_>, Vec<_>) = paths.partition(|(_, named)| named.has_lifetime);
    let written: HashSet<_> = written.into_iter().map(|(_, named)| &named.path).collect();
    let hides = |(_, named): &(_, &NamedType)| {
        written.contains(&named.path)
            || library.name_of(named).is_some_and(|name| BORROWING.contains(&name))
    };
    bare.into_iter().filter(hides).map(|(ty, named)| hidden_lifetime(ty, named)).collect()
}

fn hidden_lifetime(ty: &WrittenType, named: &NamedType) -> Diagnostic {
    let (offset, lifetime) = match named.arguments {
        Some(first) => (first, "'input, "),
        None => (named.span.end, "<'input>"),
    };
    Diagnostic::warning(format!("the lifetime of `{}` must be written", named.path.join("::")))
        .label(ty.code.place(named.span), "only `&` and `'_` can leave a lifetime out")
        .replace("to borrow from the input", ty.code.place(Span::point(offset)), lifetime)
}
