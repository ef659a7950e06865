//! The native notation.
