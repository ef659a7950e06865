//! A limit on work, counted in steps so that every machine gives up at the same point.

#[derive(Clone, Debug)]
pub struct Work {
    limit: u64,
    spent: u64,
}

/// The work was given up after this many steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted {
    pub limit: u64,
}

impl Work {
    pub fn new(limit: u64) -> Self {
        Self { limit, spent: 0 }
    }

    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.spent = self.spent.saturating_add(steps as u64);
        if self.spent > self.limit { Err(Exhausted { limit: self.limit }) } else { Ok(()) }
    }
}
