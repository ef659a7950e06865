//! Finds out which local variable each name in a Lua file means.

use tablewright_runtime::WalkEvent::{Enter, Leave};

use super::lua::views::{
    FunctionBody, FunctionName, FunctionStat, GenericForStat, LocalFunctionStat, LocalStat,
    NameExp, NumericForStat,
};
use super::lua::{Kind, Node, Tree};

pub struct Local<'tree> {
    pub declaration: Node<'tree>,
    pub uses: Vec<Node<'tree>>,
}

impl<'tree> Local<'tree> {
    /// The declaration and the uses, in the order of the text.
    pub fn mentions(&self) -> impl DoubleEndedIterator<Item = Node<'tree>> {
        std::iter::once(self.declaration).chain(self.uses.iter().copied())
    }
}

/// Every local variable, parameter and loop variable.
pub fn locals<'tree>(tree: &'tree Tree<'_>) -> Vec<Local<'tree>> {
    let mut scopes = Scopes::default();
    for event in tree.events() {
        match event {
            Enter(node) => scopes.enter(node),
            Leave(node) => scopes.leave(node),
        }
    }
    scopes.locals
}

#[derive(Default)]
struct Scopes<'tree> {
    locals: Vec<Local<'tree>>,
    /// The names in scope, each with its index in `locals`; a method's `self` has none.
    visible: Vec<(&'tree str, Option<usize>)>,
    /// For each open scope, how many names were visible before it.
    heights: Vec<usize>,
}

impl<'tree> Scopes<'tree> {
    fn enter(&mut self, node: Node<'tree>) {
        if is_scope(node) {
            self.heights.push(self.visible.len());
        }
        if let Some(exp) = NameExp::cast(node) {
            self.mention(exp.name());
        } else if let Some(name) = FunctionName::cast(node) {
            name.path().take(1).for_each(|first| self.mention(first));
        } else if let Some(function) = LocalFunctionStat::cast(node) {
            self.declare([function.name()]);
        } else if let Some(body) = FunctionBody::cast(node) {
            let function = node.parent().and_then(FunctionStat::cast);
            self.visible.extend(function.and_then(|it| it.name().method()).map(|_| ("self", None)));
            self.declare(body.parameters().into_iter().flat_map(|it| it.names()));
        } else if node.kind() == Kind::Block {
            // A loop's variables are visible in its body, but not in its head.
            self.declare(node.parent().and_then(NumericForStat::cast).map(|it| it.name()));
            let generic = node.parent().and_then(GenericForStat::cast);
            self.declare(generic.into_iter().flat_map(|it| it.names()));
        }
    }

    fn leave(&mut self, node: Node<'tree>) {
        if let Some(local) = LocalStat::cast(node) {
            self.declare(local.names());
        } else if is_scope(node) {
            self.visible.truncate(self.heights.pop().unwrap_or(0));
        }
    }

    fn declare(&mut self, names: impl IntoIterator<Item = Node<'tree>>) {
        for declaration in names.into_iter().filter(|name| !name.is_missing()) {
            self.visible.push((declaration.text(), Some(self.locals.len())));
            self.locals.push(Local { declaration, uses: Vec::new() });
        }
    }

    fn mention(&mut self, name: Node<'tree>) {
        if let Some(&(_, Some(local))) = self.visible.iter().rfind(|it| it.0 == name.text()) {
            self.locals[local].uses.push(name);
        }
    }
}

/// The locals of a `repeat` are still visible in its condition.
fn is_scope(node: Node<'_>) -> bool {
    match node.kind() {
        Kind::Block => node.parent().is_some_and(|parent| parent.kind() != Kind::RepeatStat),
        kind => kind == Kind::FunctionBody || kind == Kind::RepeatStat,
    }
}
