//! The parsers that the tests call. They need no `std`, and rustc has no warning for them.

#![no_std]
#![deny(warnings, missing_docs)]
#![forbid(unsafe_code)]

extern crate alloc;

use tablewright_runtime::include_parser;

include_parser!(pub actions);
include_parser!(pub calc);
include_parser!(pub calc_alone);
include_parser!(pub external);
include_parser!(pub kinds);
include_parser!(pub limits);
include_parser!(pub my_plain);
include_parser!(pub parameters);
include_parser!(pub statements);
include_parser!(pub statements_alone);
include_parser!(pub values);
include_parser!(pub values_ll);
include_parser!(pub yacc);

/// A token's value that implements no trait.
pub struct Opaque(pub u8);
