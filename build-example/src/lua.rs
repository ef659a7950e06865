//! Lists the functions of a Lua file through the typed views of its tree. It works on broken
//! files too, since recovery always gives a tree.

mod scopes;
pub mod tool;

use tablewright_runtime::{LineIndex, ParseError};

use lua::views::{FunctionBody, FunctionExp, FunctionStat, LocalFunctionStat};

tablewright_runtime::include_parser!(lua);

pub fn list_functions(text: &str) -> (String, Vec<ParseError>) {
    let (tree, errors) = lua::recover_chunk(text);
    let (lines, mut listing) = (LineIndex::new(text), String::new());
    for node in tree.walk() {
        if let Some((name, body)) = as_function(node) {
            let (line, _) = lines.line_column(node.span().start);
            listing += &format!("{line}: {name}({})\n", parameters(body).join(", "));
        }
    }
    (listing, errors)
}

fn as_function(node: lua::Node<'_>) -> Option<(&str, FunctionBody<'_>)> {
    if let Some(function) = FunctionStat::cast(node) {
        Some((function.name().text(), function.body()))
    } else if let Some(function) = LocalFunctionStat::cast(node) {
        Some((function.name().text(), function.body()))
    } else {
        FunctionExp::cast(node).map(|function| ("function", function.body()))
    }
}

fn parameters(body: FunctionBody<'_>) -> Vec<&str> {
    let Some(parameters) = body.parameters() else { return Vec::new() };
    parameters.names().chain(parameters.vararg()).map(lua::Node::text).collect()
}
