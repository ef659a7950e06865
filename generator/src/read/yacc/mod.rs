//! The yacc notation.
