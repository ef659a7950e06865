//! Runs an action in a closure, whose return type the macros in it have chosen.

use core::convert::Infallible;

use super::{Checked, Converted, Plain, Way};
use crate::error::Cause;

/// How an action whose own code ends in a `Result<T, Failure>` leaves the closure.
#[diagnostic::on_unimplemented(
    message = "a macro returns a value from an action that can also fail",
    note = "write this `return` in the action itself"
)]
pub trait Exit<T, Failure> {
    /// The return type of the closure.
    type Returned;

    /// Gives the outcome of the action's own code that type.
    fn pack(outcome: Result<T, Failure>) -> Self::Returned;

    /// The outcome of the whole action.
    fn unpack(returned: Self::Returned) -> Result<T, Cause>;
}

impl<T> Exit<T, Infallible> for Plain {
    type Returned = T;

    #[inline(always)]
    fn pack(outcome: Result<T, Infallible>) -> T {
        outcome.unwrap_or_else(|never| match never {})
    }

    #[inline(always)]
    fn unpack(returned: T) -> Result<T, Cause> {
        Ok(returned)
    }
}

impl<T, Failure: Into<Cause>> Exit<T, Failure> for Checked {
    type Returned = Result<T, Cause>;

    #[inline(always)]
    fn pack(outcome: Result<T, Failure>) -> Self::Returned {
        outcome.map_err(Into::into)
    }

    #[inline(always)]
    fn unpack(returned: Self::Returned) -> Result<T, Cause> {
        returned
    }
}

/// The action's own failure travels in `Ok`, since it need not convert to `E`.
impl<T, Failure: Into<Cause>, E: Into<Cause>> Exit<T, Failure> for Converted<E> {
    type Returned = Result<Result<T, Failure>, E>;

    #[inline(always)]
    fn pack(outcome: Result<T, Failure>) -> Self::Returned {
        Ok(outcome)
    }

    #[inline(always)]
    fn unpack(returned: Self::Returned) -> Result<T, Cause> {
        returned.map_err(Into::into)?.map_err(Into::into)
    }
}

impl<W> Way<W> {
    /// Runs an action that has macros.
    #[inline(always)]
    pub fn run<T, Failure>(self, action: impl FnOnce(Self) -> W::Returned) -> Result<T, Cause>
    where
        W: Exit<T, Failure>,
    {
        W::unpack(action(self))
    }

    /// Ends the closure that [`Self::run`] was given.
    #[inline(always)]
    pub fn pack<T, Failure>(self, outcome: Result<T, Failure>) -> W::Returned
    where
        W: Exit<T, Failure>,
    {
        W::pack(outcome)
    }
}
