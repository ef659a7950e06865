%use crate::{fail, quit};
%token N = /[0-9]+/;

pub number: u8
    = "a" n:N { if n == "0" { return "zero"; } n.parse()? }
    | "b" n:N { if n == "0" { return n.len(); } n.parse()? }
    | "d" n:N {
        if n == "0" { fail!("zero") }
        n.len()
    }
    | "e" n:N { if n == "0" { quit!(0) } n.parse()? }
    | "f" n:N {
        if n == "0" { fail!("zero") }
        n.bytes().next()?
    };
