//! The bindings that reach an action, gathered from all the expansions of its alternative.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::expansion::{Capture, Expansion, Presence};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Argument, Binding, Type};
use crate::read::native::infer::{agree, spell};

/// One name, however many alternatives of a group bind it.
pub struct Reach {
    pub binding: Rc<Binding>,
    pub is_optional: bool,
}

impl Reach {
    pub fn ty(&self) -> Type {
        let ty = self.binding.ty.clone();
        if self.is_optional { Type::Option(Box::new(ty)) } else { ty }
    }
}

/// The bindings in written order.
pub fn gather(expansions: &[Expansion], found: &mut Vec<Diagnostic>) -> Vec<Reach> {
    let mut by_name: HashMap<&str, Reach> = HashMap::new();
    let mut reported = HashSet::new();
    for expansion in expansions {
        let mut here = HashMap::new();
        for Capture { binding, presence, .. } in &expansion.captures {
            let name = binding.name.text.as_str();
            let first = || Reach { binding: Rc::clone(binding), is_optional: false };
            let reach = by_name.entry(name).or_insert_with(first);
            reach.is_optional |= !matches!(presence, Presence::Present(_));
            if binding.is_mutable && !reach.binding.is_mutable {
                Rc::make_mut(&mut reach.binding).is_mutable = true;
            }
            let error = match here.insert(name, binding) {
                Some(earlier) => bound_twice(earlier, binding),
                None if agree(&reach.binding.ty, &binding.ty) => continue,
                None => two_types(&reach.binding, binding),
            };
            if reported.insert(name) {
                found.push(error);
            }
        }
    }
    let mut reaches: Vec<_> = by_name.into_values().collect();
    reaches.sort_by_key(|reach| reach.binding.name.span);
    reaches
}

/// One expansion's argument for each of `reaches`.
pub fn arguments(expansion: &Expansion, reaches: &[Reach]) -> Vec<Argument> {
    let by_name: HashMap<_, _> =
        expansion.captures.iter().map(|capture| (&capture.binding.name.text, capture)).collect();
    let argument = |reach: &Reach| {
        let capture = by_name[&reach.binding.name.text];
        Argument {
            value: capture.presence.value(reach.is_optional),
            symbols: capture.symbols.clone(),
        }
    };
    reaches.iter().map(argument).collect()
}

/// Each name that some of the choices bind, once.
pub fn distinct(choices: &[Expansion]) -> Vec<Rc<Binding>> {
    let mut seen = HashSet::new();
    let bindings = choices.iter().flat_map(|choice| &choice.captures).map(|c| &c.binding);
    bindings.filter(|binding| seen.insert(&binding.name.text)).cloned().collect()
}

/// Notes in `choice` those of `bindings` that it lacks.
pub fn note_absent(choice: &mut Expansion, bindings: &[Rc<Binding>]) {
    let present: HashSet<_> = choice.captures.iter().map(|c| &c.binding.name.text).collect();
    let absent = bindings.iter().filter(|binding| !present.contains(&binding.name.text));
    let capture = |binding| Capture { binding, presence: Presence::Absent, symbols: 0..0 };
    let captures: Vec<_> = absent.cloned().map(capture).collect();
    choice.captures.extend(captures);
}

fn bound_twice(first: &Binding, second: &Binding) -> Diagnostic {
    Diagnostic::error(format!("`{}` is bound twice in one alternative", first.name.text))
        .at(second.name.span)
        .label(first.name.span, "first bound here")
}

fn two_types(first: &Binding, second: &Binding) -> Diagnostic {
    Diagnostic::error(format!("`{}` is bound to values of different types", first.name.text))
        .label(second.name.span, format!("here it is `{}`", spell(&second.ty)))
        .label(first.name.span, format!("here it is `{}`", spell(&first.ty)))
}
