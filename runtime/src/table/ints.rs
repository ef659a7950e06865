//! Arrays of the narrowest integers that hold their values.

/// In a generated parser the variant is a constant, so the `match` in [`Ints::get`] costs nothing.
#[derive(Clone, Copy, Debug)]
pub enum Ints<'t> {
    U8(&'t [u8]),
    U16(&'t [u16]),
    U32(&'t [u32]),
}

impl Ints<'_> {
    #[inline(always)]
    pub fn get(&self, index: usize) -> usize {
        match self {
            Self::U8(values) => values[index] as usize,
            Self::U16(values) => values[index] as usize,
            Self::U32(values) => values[index] as usize,
        }
    }

    /// For arrays that leave out their last zeros.
    #[inline(always)]
    pub fn get_or_zero(&self, index: usize) -> usize {
        if index < self.len() {
            self.get(index)
        } else {
            0
        }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        match self {
            Self::U8(values) => values.len(),
            Self::U16(values) => values.len(),
            Self::U32(values) => values.len(),
        }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// Strings laid end to end, which need no relocation when the program loads.
#[derive(Clone, Copy, Debug)]
pub struct Strings<'t> {
    pub text: &'t str,
    /// Where each starts, and then where the last ends.
    pub bounds: Ints<'t>,
}

impl<'t> Strings<'t> {
    pub fn get(&self, index: usize) -> &'t str {
        &self.text[self.bounds.get(index)..self.bounds.get(index + 1)]
    }
}
