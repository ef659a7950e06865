//! The expressions that give another its value, and what their form says of their type.

use syn::{BinOp, Block, Expr, ExprCall, Stmt};

use super::macros::plain_name;

/// What `expression` may evaluate to, through `if`, `match` and blocks.
pub fn branches(expression: &Expr) -> Vec<&Expr> {
    match expression {
        Expr::Paren(inner) => branches(&inner.expr),
        Expr::Block(inner) => tail(&inner.block),
        Expr::Unsafe(inner) => tail(&inner.block),
        Expr::If(choice) => {
            let otherwise = choice.else_branch.iter().flat_map(|(_, other)| branches(other));
            tail(&choice.then_branch).into_iter().chain(otherwise).collect()
        }
        Expr::Match(choice) => {
            // An arm like this needs no comma, which it would if it were wrapped in a call.
            let is_bare = |body: &Expr| matches!(body, Expr::Loop(_) | Expr::Const(_));
            let arms = choice.arms.iter().filter(|arm| arm.comma.is_some() || !is_bare(&arm.body));
            arms.flat_map(|arm| branches(&arm.body)).collect()
        }
        _ => vec![expression],
    }
}

pub fn tail(block: &Block) -> Vec<&Expr> {
    match block.stmts.last() {
        Some(Stmt::Expr(last, None)) => branches(last),
        _ => Vec::new(),
    }
}

/// The words of the path that an expression is, without its type arguments.
pub fn path_of(expression: &Expr) -> Vec<String> {
    let Expr::Path(path) = expression else { return Vec::new() };
    path.path.segments.iter().map(|segment| unraw(&segment.ident)).collect()
}

pub fn unraw(identifier: &syn::Ident) -> String {
    syn::ext::IdentExt::unraw(identifier).to_string()
}

/// Whether it calls `variant` alone, or after the name of its `enumeration`.
pub fn calls_variant(call: &ExprCall, enumeration: &str, variant: &str) -> bool {
    match &path_of(&call.func)[..] {
        [only] => only == variant,
        [.., parent, last] => parent == enumeration && last == variant,
        [] => false,
    }
}

/// Whether it can be neither a `Result` nor `()`.
pub fn is_plain_data(expression: &Expr) -> bool {
    match expression {
        Expr::Array(_) | Expr::Repeat(_) | Expr::Range(_) | Expr::Struct(_) => true,
        Expr::Lit(_) | Expr::Closure(_) | Expr::Reference(_) => true,
        Expr::Tuple(tuple) => !tuple.elems.is_empty(),
        Expr::Call(call) => calls_variant(call, "Option", "Some"),
        Expr::Macro(call) => {
            plain_name(&call.mac).is_some_and(|name| matches!(&*name, "vec" | "format" | "matches"))
        }
        _ => false,
    }
}

/// Whether, by Rust's conventions, it is not `()`.
pub fn has_value(expression: &Expr) -> bool {
    let constructs = |path: &Expr| {
        let last = path_of(path).pop();
        last.is_some_and(|name| name.starts_with(char::is_uppercase) || name == "new")
    };
    match expression {
        Expr::Cast(_) | Expr::Unary(_) => true,
        Expr::Binary(binary) => !has_effect(&binary.op),
        Expr::Path(_) => constructs(expression),
        Expr::Call(call) => constructs(&call.func),
        Expr::Try(attempt) => {
            matches!(*attempt.expr, Expr::MethodCall(_)) && has_value(&attempt.expr)
        }
        Expr::MethodCall(call) => match &*call.method.to_string() {
            "unwrap" | "expect" => {
                matches!(*call.receiver, Expr::MethodCall(_)) && has_value(&call.receiver)
            }
            name => matches!(name, "parse" | "len" | "to_owned" | "to_string" | "trim"),
        },
        _ => is_plain_data(expression),
    }
}

fn has_effect(operator: &BinOp) -> bool {
    // Some types write to a stream with a shift.
    matches!(operator, BinOp::Shl(_) | BinOp::Shr(_)) || assigns(operator)
}

pub fn assigns(operator: &BinOp) -> bool {
    use BinOp::{AddAssign, BitAndAssign, BitOrAssign, BitXorAssign, DivAssign};
    use BinOp::{MulAssign, RemAssign, ShlAssign, ShrAssign, SubAssign};
    matches!(operator, AddAssign(_) | SubAssign(_) | MulAssign(_) | DivAssign(_) | RemAssign(_))
        || matches!(operator, BitAndAssign(_) | BitOrAssign(_) | BitXorAssign(_))
        || matches!(operator, ShlAssign(_) | ShrAssign(_))
}
