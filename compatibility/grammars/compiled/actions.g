// What an action may hold.
%use alloc::{format, string::String};
%use core::num::ParseIntError as BadNumber;

%token NUM = /[0-9]+/;
%skip /\s+/;

pub number: u8
    = "try" n:NUM     { n.parse()? }
    | "fail" n:NUM    { if n == "0" { return Err("zero".into()); } 1 }
    | "path" n:NUM    { if n == "0" { return Result::Err("zero".into()); } 1 }
    | "ok" n:NUM      { if n == "0" { return Ok(100); } n.parse()? }
    | "return" n:NUM  { if n == "0" { return 100; } 1 }
    | "closure" n:NUM { let double = || Some(n.parse::<u8>().ok()? * 2); double().unwrap_or(100) }
    | "inner" n:NUM   { fn read(n: &str) -> Result<u8, BadNumber> { Ok(n.parse::<u8>()? + 1) } read(n).unwrap_or(100) }
    | "mut" mut n:NUM { n = &n[1..]; n.parse()? }
    | "raw" type:NUM  { r#type.parse()? }
    | "crate"         { crate::Opaque(7).0 }
    ;

// Beside a `?`, an `Err` that is returned fails the parse, and one at the end is the value.
pub result: Result<u8, u8> = "result" n:NUM {
    match n.parse::<u8>()? { 0 => return Err("zero".into()), 1 => Err(1), n => Ok(n) }
};

pub braces: String = "braces" n:NUM {
    // }
    /* } /* } */ */
    'only: { break 'only format!("{n}{}{}{}", '}', "\"}", r#"}"#) }
};
