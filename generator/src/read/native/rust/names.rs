//! The names that a stretch of Rust takes from outside itself.

use std::collections::HashSet;

use syn::Expr;
use syn::visit::{self, Visit};

use super::branches::{assigns, path_of, unraw};
use super::check::extent;
use super::macros;
use crate::diagnostic::Span;
use crate::grammar::Name;

/// The methods by which the standard collections and cells keep their arguments.
const STORING: [&str; 7] = ["push", "push_back", "push_front", "insert", "extend", "entry", "set"];

/// The methods that reach into a cell, an `Option` or a map.
const REACHING: [&str; 7] =
    ["as_mut", "as_deref_mut", "borrow_mut", "lock", "unwrap", "entry", "or_default"];

/// The methods whose result borrows from whatever their receiver borrows from.
const BORROWING: [&str; 6] = ["clone", "unwrap", "trim", "trim_start", "trim_end", "trim_matches"];

/// Places count from the start of the code.
#[derive(Debug, Default)]
pub struct Names {
    /// The types, traits, constants and functions that it names.
    pub items: Vec<Name>,
    /// The modules and macros that it names, which may be in scope without an import.
    pub others: HashSet<String>,
    /// The variables that it reads, outside macros that might do anything.
    pub variables: HashSet<String>,
    pub changes: Vec<Change>,
    /// It declares items, in which rustc may find dead code.
    pub has_items: bool,
    /// Items or attributes may change which names it needs.
    pub is_uncertain: bool,
    /// A macro stands where it could declare some of `items`.
    pub may_declare: bool,
    declared: HashSet<String>,
}

/// An assignment to a variable, or a call that stores something in it.
#[derive(Debug)]
pub struct Change {
    pub variable: String,
    pub span: Span,
    /// Nothing stands between the variable and the change: no `*`, field or method.
    pub is_direct: bool,
    pub is_assignment: bool,
    /// The variables whose borrows are stored.
    pub stored: Vec<String>,
}

impl Names {
    pub fn of(visit: impl FnOnce(&mut Self)) -> Self {
        let mut names = Self::default();
        visit(&mut names);
        let declared = std::mem::take(&mut names.declared);
        names.items.retain(|name| !declared.contains(&name.text));
        names.variables.retain(|name| !declared.contains(name));
        names.changes.retain(|change| !declared.contains(&change.variable));
        names
    }

    fn note_change(&mut self, change: &Expr) {
        let (target, values): (&Expr, Vec<_>) = match change {
            Expr::MethodCall(call) if STORING.iter().any(|name| call.method == name) => {
                (&call.receiver, call.args.iter().collect())
            }
            Expr::Assign(assignment) => (&assignment.left, vec![&assignment.right]),
            Expr::Binary(binary) if assigns(&binary.op) => (&binary.left, Vec::new()),
            _ => return,
        };
        let mut root = target;
        while let Some(inner) = container(root) {
            root = inner;
        }
        if let [variable] = &path_of(root)[..] {
            self.changes.push(Change {
                variable: variable.clone(),
                span: extent(root),
                is_direct: std::ptr::eq(root, target),
                is_assignment: !matches!(change, Expr::MethodCall(_)),
                stored: values.into_iter().flat_map(borrowed).collect(),
            });
        }
    }
}

/// What an expression is a part of.
fn container(expression: &Expr) -> Option<&Expr> {
    match expression {
        Expr::MethodCall(call) if REACHING.iter().any(|name| call.method == name) => {
            Some(&call.receiver)
        }
        Expr::Field(field) => Some(&field.base),
        Expr::Unary(unary) => Some(&unary.expr),
        Expr::Paren(inner) => Some(&inner.expr),
        _ => None,
    }
}

/// The variables from which the value of an expression plainly borrows.
fn borrowed(expression: &Expr) -> Vec<String> {
    match expression {
        Expr::Tuple(tuple) => tuple.elems.iter().flat_map(borrowed).collect(),
        Expr::Call(call) if path_of(&call.func) == ["Some"] => {
            call.args.iter().flat_map(borrowed).collect()
        }
        Expr::MethodCall(call) if BORROWING.iter().any(|name| call.method == name) => {
            borrowed(&call.receiver)
        }
        Expr::Reference(reference) => match &*reference.expr {
            Expr::Index(slice) => borrowed(&slice.expr),
            _ => Vec::new(),
        },
        _ => Some(path_of(expression)).filter(|path| path.len() == 1).unwrap_or_default(),
    }
}

impl Visit<'_> for Names {
    fn visit_expr(&mut self, expression: &Expr) {
        match expression {
            Expr::Path(_) => {
                if let [name] = &path_of(expression)[..]
                    && !name.starts_with(char::is_uppercase)
                {
                    self.variables.insert(name.clone());
                    return;
                }
            }
            Expr::Call(call) => {
                if let Expr::Path(function) = &*call.func {
                    self.visit_expr_path(function);
                    return call.args.iter().for_each(|argument| self.visit_expr(argument));
                }
            }
            _ => self.note_change(expression),
        }
        visit::visit_expr(self, expression);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if let (None, Some(first)) = (&path.leading_colon, path.segments.first()) {
            let text = unraw(&first.ident);
            if path.segments.len() == 1 || text.starts_with(char::is_uppercase) {
                self.items.push(Name { text, span: extent(&first.ident) });
            } else {
                self.others.insert(text);
            }
        }
        visit::visit_path(self, path);
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.declared.insert(unraw(&pattern.ident));
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.others.extend(call.path.segments.first().map(|first| unraw(&first.ident)));
        macros::arguments(call).iter().flatten().for_each(|each| self.visit_expr(each));
    }

    fn visit_stmt_macro(&mut self, statement: &syn::StmtMacro) {
        self.may_declare |= macros::arguments(&statement.mac).is_none();
        visit::visit_stmt_macro(self, statement);
    }

    fn visit_item(&mut self, item: &syn::Item) {
        self.is_uncertain = true;
        self.has_items |= !matches!(item, syn::Item::Macro(_));
    }

    fn visit_attribute(&mut self, _: &syn::Attribute) {
        self.is_uncertain = true;
    }
}
