//! The `workbench` stage.
