//! A JSON value that borrows from its text.

use std::fmt::{self, Display, Formatter};

tablewright_runtime::include_parser!(json);

pub use json::recover_value;

pub enum Value<'text> {
    Null,
    Bool(bool),
    Number(&'text str),
    /// With its quotes and escapes.
    String(&'text str),
    Array(Vec<Self>),
    Object(Vec<(&'text str, Self)>),
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(value) => value.fmt(f),
            Self::Number(text) | Self::String(text) => f.write_str(text),
            Self::Array(items) => {
                f.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    f.write_str(comma(index))?;
                    item.fmt(f)?;
                }
                f.write_str("]")
            }
            Self::Object(members) => {
                f.write_str("{")?;
                for (index, (key, value)) in members.iter().enumerate() {
                    write!(f, "{}{key}:{value}", comma(index))?;
                }
                f.write_str("}")
            }
        }
    }
}
