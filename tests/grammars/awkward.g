// Names, types and code that trip generators up.
%use super::shadows::{Box, None, Ok, Option, Result, Some, Span, Token, Vec};
%use alloc::string::String;
%param tokens: &'arena [u8; 4];

%token a = /a+/;
%token PLUS = /plus/;
%skip /\s+/;

pub type: (Result, Option, Vec, Box, Token, Span) = match? self* { (Result, Option, Vec, Box, Token, Span) };
match: Ok = "*/" { "1".parse::<u8>()?; Ok };
self: (Some, None) = Self crate { (Some, None) };
Self = "\"";
crate = "</script>" | "+" PLUS | "a" a | "\u{202e}";

pub FooBar: (String, &'arena u8) = input:a state:PLUS type:"+" gen:"a"
    {
        // a brace in a comment: }
        let marks: [&'static str; 3] = ["{", r#"}"#, "two
  lines"];
        let end = 'label: loop { break 'label span!(type).end + span!(r#gen).end };
        /* and in
           another { */
        (alloc::format!("{input}{state}{}{}{marks:?}{}{}{end}", r#type, r#gen, '}', '\''), &tokens[1])
    };

pub closure: alloc::boxed::Box<dyn for<'x> Fn(&'x u8) -> u8> = "*/" { alloc::boxed::Box::new(|byte| byte + 1) };
pub iterator: alloc::boxed::Box<dyn Iterator<Item = u8>> = "*/" { alloc::boxed::Box::new(0..2) };
