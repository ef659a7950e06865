//! What the syntax tree of a type says. Places count from the start of the type.

use syn::visit::{self, Visit};
use syn::{GenericArgument, PathArguments, Type};

use super::branches::unraw;
use super::check::extent;
use super::names::Names;
use super::tokens::tokens;
use crate::diagnostic::Span;
use crate::grammar::Passing;

#[derive(Debug, Default)]
pub struct Shape {
    pub names: Names,
    /// The named types, outside signatures.
    pub paths: Vec<NamedType>,
    /// Each `impl Trait`, in order.
    pub opaque: Vec<Span>,
    /// How an action would get a parameter of this type.
    pub passing: Passing,
    /// A `&mut`, or an `impl Trait` without `Clone`, that a clone of the whole would have to clone.
    pub unclonable: Option<Span>,
    /// Those of `fn` and `Fn`, which have rules of their own for elision.
    signatures: Vec<Span>,
    /// The lengths of arrays and other constants.
    expressions: Vec<Span>,
    /// While visiting: a clone of the whole may not clone this part.
    is_shared: bool,
}

#[derive(Debug)]
pub struct NamedType {
    pub path: Vec<String>,
    /// Of its last word.
    pub span: Span,
    /// The place after its `<`, if it has arguments.
    pub arguments: Option<usize>,
    pub has_lifetime: bool,
    /// A clone of the whole type clones it.
    pub is_cloned: bool,
}

impl Shape {
    pub fn of(ty: &Type) -> Self {
        let names = Names::of(|names| names.visit_type(ty));
        let mut shape = Self { names, passing: passing(ty), ..Self::default() };
        shape.visit_type(ty);
        shape
    }

    /// Whether a `&` or a `'_` here stands for a lifetime of the whole type.
    pub fn is_outside_signatures(&self, token: Span) -> bool {
        around(&self.signatures, token).or(around(&self.expressions, token)).is_none()
    }

    pub fn continues_expression(&self, token: Span) -> bool {
        around(&self.expressions, token).is_some_and(|part| part.start < token.start)
    }

    fn note_path(&mut self, path: &syn::Path) {
        let Some(last) = path.segments.last() else { return };
        let name = unraw(&last.ident);
        let arguments = match &last.arguments {
            PathArguments::AngleBracketed(list) => Some(list),
            _ => None,
        };
        self.paths.push(NamedType {
            path: path.segments.iter().map(|segment| unraw(&segment.ident)).collect(),
            span: extent(&last.ident),
            arguments: arguments.map(|list| extent(&list.lt_token).end),
            has_lifetime: arguments.is_some_and(|list| {
                matches!(list.args.first(), Some(GenericArgument::Lifetime(_)))
            }),
            is_cloned: !self.is_shared,
        });
        self.is_shared |= !matches!(&*name, "Option" | "Box" | "Vec");
    }
}

/// The one of `parts`, which are apart and in order, that holds the token.
fn around(parts: &[Span], token: Span) -> Option<&Span> {
    let next = parts.get(parts.partition_point(|part| part.end <= token.start));
    next.filter(|part| part.start <= token.start)
}

fn passing(ty: &Type) -> Passing {
    match ty {
        Type::Paren(inner) => passing(&inner.elem),
        Type::Reference(reference) if reference.mutability.is_some() => {
            let lifetime = reference.lifetime.as_ref().map(ToString::to_string);
            Passing::Reborrowed { lifetime, is_optional: false }
        }
        Type::Reference(_) => Passing::Copied,
        _ => match inside_option(ty).map(passing) {
            Some(Passing::Reborrowed { lifetime, is_optional: false }) => {
                Passing::Reborrowed { lifetime, is_optional: true }
            }
            _ => Passing::Cloned,
        },
    }
}

fn inside_option(ty: &Type) -> Option<&Type> {
    let Type::Path(named) = ty else { return None };
    let last = named.path.segments.last().filter(|last| last.ident == "Option")?;
    let PathArguments::AngleBracketed(list) = &last.arguments else { return None };
    let GenericArgument::Type(inner) = list.args.first()? else { return None };
    Some(inner)
}

fn may_clone(bound: &syn::TypeParamBound) -> bool {
    let syn::TypeParamBound::Trait(bound) = bound else { return false };
    // Any other trait may have `Clone` above it.
    let known = ["Fn", "FnMut", "FnOnce", "Iterator", "Read", "Write", "Send", "Sync"];
    bound.path.segments.last().is_some_and(|last| !known.iter().any(|name| last.ident == name))
}

impl Visit<'_> for Shape {
    fn visit_type(&mut self, ty: &Type) {
        let was_shared = self.is_shared;
        let mut is_clonable = true;
        match ty {
            Type::FnPtr(_) => return self.signatures.push(extent(ty)),
            Type::Macro(call) => {
                let text = call.mac.tokens.to_string();
                if tokens(&text, 0).any(|it| matches!(it.text, "fn" | "Fn" | "FnMut" | "FnOnce")) {
                    self.signatures.push(extent(ty));
                }
            }
            Type::Path(named) => self.note_path(&named.path),
            Type::Tuple(_) | Type::Array(_) | Type::Paren(_) => {}
            Type::ImplTrait(opaque) => {
                self.opaque.push(extent(ty));
                (is_clonable, self.is_shared) = (opaque.bounds.iter().any(may_clone), true);
            }
            Type::Reference(reference) => {
                (is_clonable, self.is_shared) = (reference.mutability.is_none(), true);
            }
            _ => self.is_shared = true,
        }
        if !is_clonable && !was_shared {
            self.unclonable.get_or_insert(extent(ty));
        }
        visit::visit_type(self, ty);
        self.is_shared = was_shared;
    }

    fn visit_parenthesized_generic_arguments(&mut self, node: &syn::ParenthesizedGenericArguments) {
        self.signatures.push(extent(node));
    }

    fn visit_expr(&mut self, expression: &syn::Expr) {
        self.expressions.push(extent(expression));
    }
}
