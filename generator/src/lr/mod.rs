//! The `lr` stage.
