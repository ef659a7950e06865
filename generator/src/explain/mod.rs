//! The `explain` stage.
