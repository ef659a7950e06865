//! Lets the runtime's drivers run tables that were never compiled.

use tablewright_runtime::__private::{self as runtime, Tables};

/// Tables that are no constant. They may need any part of the runtime.
#[derive(Clone, Copy)]
pub struct InMemory<'a>(pub &'a Tables<'a>);

impl runtime::Grammar for InMemory<'_> {
    #[inline(always)]
    fn tables(&self) -> &Tables<'_> {
        self.0
    }
}

impl runtime::Language for InMemory<'_> {
    fn layout(self) -> impl runtime::Layout {
        runtime::Declared
    }

    fn forks(self) -> impl runtime::Forks {
        runtime::Readings::new(self)
    }
}
