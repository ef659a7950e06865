//! One way to write an EBNF expression as plain symbols, with the value and bindings that it has.

use std::ops::Range;
use std::rc::Rc;

use crate::diagnostic::Span;
use crate::grammar::{Binding, Name, Symbol, Value};

/// The field of a separator, which keeps it from the field of its list.
const SEPARATOR: &str = "_";

#[derive(Clone, Debug)]
pub struct Slot {
    pub symbol: Symbol,
    pub span: Span,
    pub field: Option<Name>,
}

impl Slot {
    pub fn is_separator(&self) -> bool {
        self.field.as_ref().is_some_and(|name| name.text == SEPARATOR)
    }

    /// The field, if a binding gave it.
    pub fn bound_name(&self) -> Option<&Name> {
        self.field.as_ref().filter(|_| !self.is_separator())
    }

    pub fn mark_as_separator(&mut self) {
        self.field.get_or_insert_with(|| Name { text: SEPARATOR.to_owned(), span: self.span });
    }
}

/// A binding on its way to an action. Its type is that of the value where it is present.
#[derive(Clone, Debug)]
pub struct Capture {
    pub binding: Rc<Binding>,
    pub presence: Presence,
    pub symbols: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Presence {
    Present(Value),
    Absent,
    /// Known only when parsing: the value is an `Option` already.
    Optional(Value),
}

impl Presence {
    /// The value for a binding that is an `Option`, or for one that is always present.
    pub fn value(&self, is_optional: bool) -> Value {
        match self {
            Self::Present(value) if is_optional => Value::Some(Box::new(value.clone())),
            Self::Present(value) | Self::Optional(value) => value.clone(),
            Self::Absent => Value::None,
        }
    }
}

/// Positions in it count from its own first slot.
#[derive(Clone, Debug)]
pub struct Expansion {
    pub slots: Vec<Slot>,
    pub value: Value,
    pub captures: Vec<Capture>,
}

impl Expansion {
    pub fn empty(value: Value) -> Self {
        Self { slots: Vec::new(), value, captures: Vec::new() }
    }

    pub fn of_symbol(symbol: Symbol, span: Span) -> Self {
        Self { slots: vec![Slot { symbol, span, field: None }], ..Self::empty(Value::Symbol(0)) }
    }

    /// Adds the symbols and captures of `next`, and gives its value at its new position.
    pub fn append(&mut self, next: &Self) -> Value {
        let by = self.slots.len();
        self.slots.extend_from_slice(&next.slots);
        self.captures.extend(next.captures.iter().map(|capture| Capture {
            binding: Rc::clone(&capture.binding),
            presence: match &capture.presence {
                Presence::Present(value) => Presence::Present(shifted(value, by)),
                Presence::Optional(value) => Presence::Optional(shifted(value, by)),
                Presence::Absent => Presence::Absent,
            },
            symbols: capture.symbols.start + by..capture.symbols.end + by,
        }));
        shifted(&next.value, by)
    }

    /// Makes all of it the one capture.
    pub fn capture(&mut self, binding: &Rc<Binding>, presence: fn(Value) -> Presence) {
        let presence = presence(std::mem::replace(&mut self.value, Value::Unit));
        let symbols = 0..self.slots.len();
        self.captures = vec![Capture { binding: Rc::clone(binding), presence, symbols }];
    }

    /// Gives the name to the slots that have no field yet.
    pub fn name_fields(&mut self, name: &Name) {
        for slot in &mut self.slots {
            slot.field.get_or_insert_with(|| name.clone());
        }
    }

    pub fn symbols(&self) -> Vec<Symbol> {
        self.slots.iter().map(|slot| slot.symbol).collect()
    }
}

fn shifted(value: &Value, by: usize) -> Value {
    match value {
        Value::Symbol(position) => Value::Symbol(position + by),
        Value::Some(inner) => Value::Some(Box::new(shifted(inner, by))),
        Value::Tuple(parts) => Value::Tuple(parts.iter().map(|part| shifted(part, by)).collect()),
        _ => value.clone(),
    }
}
