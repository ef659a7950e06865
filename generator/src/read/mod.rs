//! The `read` stage.

pub mod native;
pub mod plain;
pub mod yacc;
