// Valid Rust that looks like something else, and types that leave lifetimes out.
%use crate::rust::{Level, span};
%use tablewright_runtime::Span;

%token WORD = /[a-z]+/;
%skip " ";

pub other_span: String = w:WORD { span!(Level::INFO, w) };
pub both_spans: (String, Span, Span) = "-" w:WORD { (span![Level::INFO, span!(w).start], span!(), span!(w)) };

pub attribute: u8
    = "a" unused:WORD { #![allow(unused)] 1 }
    | "b" { #![allow(clippy::all)] "2".parse()? }
    | "c" { #![allow(clippy::all)] span!(Level::INFO, 3); 3 }
    | "d" {
        //! An inner comment is an attribute too.
        4
    };
pub characters: [char; 4] = { ['\u{1_F_6_0_0}','}', '\u{7_______________d}','{'] };

pub pointer: (&str, fn(u8) -> u8) = w:WORD { (w, |n| n + 1) };
pub closure: (Box<dyn Fn(&str) -> &str>, &str) = w:WORD { (Box::new(|text| &text[1..]), w) };
pub capturing: Box<dyn Fn(&str) -> bool + '_> = w:WORD { Box::new(move |text| text == w) };
pub nested: Vec<(fn(&u8, &'_ u8), Option<&str>)> = w:WORD { vec![(|_, _| (), Some(w))] };
pub masked: [u8; 1 & 3] = { [1] };
pub compared: [&str; (b'a' == 97 && 2 >= 1) as usize] = w:WORD { [w] };
