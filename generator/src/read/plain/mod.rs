//! The plain notation.
