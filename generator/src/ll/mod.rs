//! The `ll` stage.
