// Each way out of an action, alone and together.
%use crate::exits::{Mine, Refusal, Shape, Square, debug, fail, or_return, refuse, small};
%use anyhow::{bail, ensure};
%use std::num::ParseIntError;

%token N = /[0-9]+/;
%skip " ";

pub number: u8
    = "bail" n:N { if n == "0" { bail!("no {n}") } 1 }
    | "ensure" n:N { ensure!(n != "0", "no {n}"); 1 }
    | "fail" n:N { if n == "0" { fail!(format!("no {n}").into()) } 1 }
    | "fail-str" n:N { if n == "0" { fail!("no 0") } 1 }
    | "refuse" n:N { if n == "0" { refuse!() } 1 }
    | "str" n:N { if n == "0" { return Err("no 0"); } 1 }
    | "string" n:N { if n == "0" { return std::result::Result::Err(format!("no {n}")); } 1 }
    | "branches" n:N { return match n.parse()? { 0 => Err("no 0"), 1 => 1, _ => Ok(2) } }
    | "arms" n:N { if n != "1" { return Err(if n == "0" { "no 0" } else { Refusal }); } 1 }
    | "parse" n:N { match n.parse::<u8>() { Ok(value) => value, Err(e) => return Err(e) } }

    | "zero" n:N { if n == "0" { return 100; } n.parse()? }
    | "closure" n:N {
        let parse = |text: &str| -> Result<u8, ParseIntError> { return Ok(text.parse()?) };
        if n == "0" { return 100; }
        parse(n).unwrap_or(7)
    }
    | "inner" n:N {
        fn parse(text: &str) -> Option<u8> { if text == "1" { return Some(1); } Some(text.parse().ok()?) }
        let _unpolled = async { if n.parse::<u8>().ok()? == 0 { return None; } Some(()) };
        debug!(n);
        if n == "0" { return 100; }
        parse(n).unwrap_or(7)
    }
    | "debug" n:N { debug!(?n); if n == "0" { return 100; } n.parse().unwrap_or(7) }
    | "hidden" n:N { debug!(?n); or_return!(n.parse().ok().filter(|_| n != "0"), 100) }
    | "default" n:N { if n == "0" { return 100 + u8::default(); } if n == "2" { return Default::default(); } n.parse()? }
    | "into" n:N { if n == "0" { return std::num::NonZeroU8::new(100).unwrap().into(); } n.parse()? }
    | "sum" n:N { if n == "0" { return [60, 40].iter().sum(); } n.parse()? }
    | "attempt" n:N { if n == "0" { return "100".parse()?; } return n.parse()? }
    | "argument" n:N { if n == "0" { return(100); } vec![n.parse()?][0] }

    | "all" n:N {
        if n == "1" { bail!("bail") }
        if n == "2" { return Err("str"); }
        if n == "3" { return 33; }
        if n == "4" { return Err(Refusal); }
        let twice = |value: u8| -> Option<u8> { Some(value.checked_mul(2)?) };
        let value = format!("{}", small(n).ok_or("large")?).parse::<u8>()?;
        twice(value).unwrap_or(0)
    }
    | "own" n:N { if n == "1" { refuse!() } if n == "2" { return Err("str"); } n.parse()? }
    ;

pub mine: Mine = n:N { if n == "0" { return Mine::Err; } Mine::Number(n.parse()?) };
pub option: Option<u8> = n:N { if n == "0" { return None; } Some(n.parse()?) };
pub unit = n:N { if n == "0" { return; } n.parse::<u8>()?; };
pub text: String = n:N {
    if n == "0" { return "none".into(); }
    if n.len() == 2 { return n.chars().rev().collect(); }
    n.parse::<u8>()?.to_string()
};

pub shape: Box<dyn Shape> = n:N {
    if n == "0" { return Box::new(()); }
    if n == "1" { bail!("too small"); }
    Box::new(Square(n.parse()?))
};

pub result: Result<u8, Mine> = n:N {
    if n == "0" { return Ok(100); }
    if n == "1" { let kept = Err(Mine::Err); return kept; }
    if n == "2" { return Err("two"); }
    Ok(n.parse()?)
};
