//! The places where an LL parser could have shifted `error`.
//!
//! An LR parser needs none: the states of such places are still on its stack.

use alloc::vec::Vec;

use crate::id::StateId;
use crate::step::{Fed, Step, Trial};
use crate::table::{Method, Tables};

/// After `frame_count` frames, `error` would have left `pushed` on the lowest `kept` entries.
#[derive(Clone)]
pub struct Checkpoint {
    pub frame_count: usize,
    pub kept: usize,
    pub pushed: Vec<StateId>,
}

#[derive(Default)]
pub struct Checkpoints {
    open: Vec<Checkpoint>,
    frame_count: usize,
}

impl Checkpoints {
    pub fn innermost(&self) -> Option<&Checkpoint> {
        self.open.last()
    }

    /// Follows one token's `steps`, which keep `kept` entries of `stack`.
    #[inline]
    #[allow(clippy::ptr_arg)] // Trials are made for this type.
    pub fn note(&mut self, tables: &Tables<'_>, stack: &Vec<StateId>, steps: &[Step], kept: usize) {
        let (Method::Ll(_), Some(error)) = (&tables.method, tables.terminals.error) else { return };
        let (mut pushed, mut shared, mut agrees) = (Vec::new(), 0, true);
        let mut trial = Trial::new(stack, stack.len(), &mut pushed);
        let fed = trial.feed(tables, error, |step| {
            if step != Step::Shift {
                agrees &= steps.get(shared) == Some(&step);
                shared += 1;
            }
        });
        let own = trial.kept;
        self.unwind(kept, self.frame_count);
        for (index, &step) in steps.iter().enumerate() {
            if index == shared && fed == Fed::Shifted && agrees && own <= kept {
                let pushed = core::mem::take(&mut pushed);
                self.open.push(Checkpoint { frame_count: self.frame_count, kept: own, pushed });
            }
            if let Step::Reduce(production) = step {
                self.unwind(kept, self.frame_count - tables.productions.length(production));
            }
            self.frame_count += 1;
        }
    }

    /// Drops those that need more than `kept` entries of the stack or `frame_count` frames.
    pub fn unwind(&mut self, kept: usize, frame_count: usize) {
        self.frame_count = frame_count;
        while self.open.pop_if(|it| it.kept > kept || it.frame_count > frame_count).is_some() {}
    }
}
