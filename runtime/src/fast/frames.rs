//! The stack that both fast drivers keep of what they have read.

use alloc::vec::Vec;

use super::Stop;
use crate::event::{Frame, Sink};

/// The frames of a fast driver, above one that stands for the start of the input.
///
/// The vector is only ever as long as the depth limit allows, so its bounds check is the check
/// of that limit too. It is passed by value to stay in registers.
pub struct Frames {
    slots: Vec<Frame>,
    height: usize,
}

impl Frames {
    #[inline(always)]
    pub fn new(depth_limit: usize) -> Self {
        Self { slots: Self::grown(Vec::new(), depth_limit), height: 1 }
    }

    #[cold]
    fn grown(mut slots: Vec<Frame>, depth_limit: usize) -> Vec<Frame> {
        let length = (slots.len() * 2).max(32).min(depth_limit.saturating_add(1));
        slots.resize(length, Frame::default());
        slots
    }

    #[inline(always)]
    pub fn all(&self) -> &[Frame] {
        &self.slots[1..self.height]
    }

    #[inline(always)]
    pub fn push(&mut self, frame: Frame, depth_limit: usize) -> Result<(), Stop> {
        if let Some(slot) = self.slots.get_mut(self.height) {
            *slot = frame;
        } else if self.height > depth_limit {
            return Err(Stop::TooDeep(frame.span()));
        } else {
            self.slots = Self::grown(core::mem::take(&mut self.slots), depth_limit);
            self.slots[self.height] = frame;
        }
        self.height += 1;
        Ok(())
    }

    /// Reduces the last `length` frames and gives the state before them. An empty production
    /// stands in `state`, before a token that starts at `next_start`.
    #[inline(always)]
    pub fn reduce<S: Sink>(
        &mut self,
        sink: &mut S,
        (production, length): (usize, usize),
        (state, next_start): (usize, usize),
        depth_limit: usize,
    ) -> Result<usize, Stop> {
        let top = self.height;
        let end = self.slots[top - 1].end;
        if length == 0 {
            self.push(Frame::new(state, next_start, end as usize), depth_limit)?;
        }
        let base = top - length;
        let whole = Frame { end, ..self.slots[base] };
        if let Err(cause) = sink.reduce(production, &self.slots[base..top], whole) {
            return Err(Stop::Action(cause, whole.span()));
        }
        self.slots[base].end = end;
        self.height = base + 1;
        Ok(whole.state as usize)
    }
}
