//! The `lexer` stage.
