//! The owned counterpart of the runtime's arrays.

use tablewright_runtime::__private::{Ints, Strings};

/// Numbers stored in the narrowest type that holds them all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Array {
    U8(Vec<u8>),
    U16(Vec<u16>),
    U32(Vec<u32>),
}

impl Array {
    pub fn new(values: Vec<u32>) -> Self {
        match values.iter().max().copied().unwrap_or(0) {
            0..=0xFF => Self::U8(values.iter().map(|&value| value as u8).collect()),
            0x100..=0xFFFF => Self::U16(values.iter().map(|&value| value as u16).collect()),
            _ => Self::U32(values),
        }
    }

    /// The values at these indices and zeros before them, up to the last that is given.
    pub fn sparse(entries: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut values = Vec::new();
        for (index, value) in entries {
            values.resize(values.len().max(index + 1), 0);
            values[index] = value as u32;
        }
        Self::new(values)
    }

    pub fn view(&self) -> Ints<'_> {
        match self {
            Self::U8(values) => Ints::U8(values),
            Self::U16(values) => Ints::U16(values),
            Self::U32(values) => Ints::U32(values),
        }
    }

    pub fn bytes(&self) -> usize {
        match self {
            Self::U8(values) => size_of_val(&values[..]),
            Self::U16(values) => size_of_val(&values[..]),
            Self::U32(values) => size_of_val(&values[..]),
        }
    }
}

impl Default for Array {
    fn default() -> Self {
        Self::U8(Vec::new())
    }
}

impl FromIterator<usize> for Array {
    fn from_iter<I: IntoIterator<Item = usize>>(values: I) -> Self {
        Self::new(values.into_iter().map(|value| value as u32).collect())
    }
}

/// Strings laid end to end.
#[derive(Clone, Debug)]
pub struct Texts {
    text: String,
    bounds: Array,
}

impl Texts {
    pub fn view(&self) -> Strings<'_> {
        Strings { text: &self.text, bounds: self.bounds.view() }
    }
}

impl<S: AsRef<str>> FromIterator<S> for Texts {
    fn from_iter<I: IntoIterator<Item = S>>(strings: I) -> Self {
        let mut text = String::new();
        let ends = strings.into_iter().map(|string| {
            text += string.as_ref();
            text.len()
        });
        let bounds = std::iter::once(0).chain(ends).collect();
        Self { text, bounds }
    }
}
