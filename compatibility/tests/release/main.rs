//! What a user of the release may rely on. Later changes only add to these tests.

// Types are written out in full, since they are what is tested.
#![allow(clippy::type_complexity)]

/// Fails to compile unless the type has the bounds.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {{
        fn check<T: ?Sized + $($bounds)+>() {}
        check::<$type>();
    }};
}

mod builder;
mod commands;
mod errors;
mod external;
mod json;
mod notations;
mod pattern;
mod program;
mod trees;
mod typed;
mod views;
