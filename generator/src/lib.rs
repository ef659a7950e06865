//! Tablewright turns a grammar into static Rust tables that a small driver runs.

// The stages keep a few accessors that only the command line calls.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod analysis;
mod diagnostic;
mod emit;
mod explain;
mod grammar;
mod lexer;
mod ll;
mod lr;
mod pack;
mod read;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod workbench;

#[cfg(test)]
mod testing;

pub use grammar::Algorithm;
