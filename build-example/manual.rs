//! Runs the Rust examples of the manual as documentation tests, against this package's parsers.

#[cfg(doctest)]
#[doc = include_str!("../docs/api.md")]
mod api {}

#[cfg(doctest)]
#[doc = include_str!("../docs/errors.md")]
mod errors {}

#[cfg(doctest)]
#[doc = include_str!("../docs/trees.md")]
mod trees {}
