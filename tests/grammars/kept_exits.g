// Actions whose meaning is fixed by the promise of compatibility.
%use crate::exits::{Cause, Fallible, Mine, Refusal, Shape, Square, attempt, fail, or_return};
%param owned: &'input String;

%token N = /[0-9]+/;
%skip " ";

// Without a `?`, `return` gives the value.
pub number: u8
    = "literal" n:N { or_return!(n.parse().ok(), 0) }
    | "default" n:N { or_return!(n.parse().ok(), Default::default()) }
    | "into" n:N { or_return!(n.parse().ok(), false.into()) }
    | "own-default" n:N { let Ok(value) = n.parse() else { return Default::default() }; value }
    | "own-into" n:N { let Ok(value) = n.parse() else { return false.into() }; value }
    | "local" n:N { macro_rules! quit { () => { return 0 } } if n.len() > 2 { quit!() } 1 }
    | "loop" n:N { for _ in 0..1 { attempt!(continue); } or_return!(n.parse().ok(), 0) }
    ;
pub option: Option<u8>
    = "own" n:N { if n.len() > 2 { return None; } n.parse().ok() }
    | "hidden" n:N { Some(or_return!(n.parse().ok(), None)) }
    | "attempt" n:N { Some(attempt!(n.parse().ok())) }
    ;
pub result: Result<u8, Mine>
    = "own" n:N { return match n.parse() { Ok(value) => Ok(value), Err(_) => Err(Mine::Err) } }
    | "hidden" n:N { if n.len() > 2 { fail!(Mine::Err) } Ok(1) }
    ;
pub aliased: Fallible
    = "own" n:N { return if n.len() > 2 { Err(Box::new(Refusal)) } else { Ok(Box::new(Square(1))) } }
    | "hidden" n:N { if n.len() > 2 { fail!(Box::new(Refusal)) } Ok(Box::new(Square(1))) }
    ;
pub shape: Box<dyn Shape>
    = "own" n:N { if n.len() > 2 { return if true { Box::new(()) } else { Box::new(Square(0)) }; } Box::new(Square(1)) }
    | "hidden" n:N { Box::new(Square(or_return!(n.parse().ok(), Box::new(())))) }
    ;
pub text: &str = n:N { or_return!(n.parse::<u8>().ok(), owned); n };
pub slice: &[u8] = n:N { or_return!(n.parse::<u8>().ok(), &[]); n.as_bytes() };

// Beside a `?`, `return` may take a `Result`.
pub checked: u8
    = "ok" n:N { if n == "1" { return Ok(1); } n.parse::<u8>().map_err(|_| Refusal)? }
    | "boxed" n:N { if n != "1" { return Err(Box::new(Refusal)); } 1 }
    | "into" n:N { if n != "1" { return Err(Refusal.into()); } 1 }
    | "arms" n:N { if n != "1" { return Err(match n { "2" => Box::new(std::fmt::Error), "3" => "x".into(), _ => Box::new(Refusal) }); } 1 }
    | "call" n:N { n.parse::<u16>()?; return n.parse().map_err(|_| Cause::from(Refusal)) }
    | "sum" n:N { n.parse::<u16>()?; return [n].iter().map(|n| n.parse::<u8>().map_err(|_| Cause::from(Refusal))).sum() }
    | "variable" n:N { n.parse::<u16>()?; let sum = [n].iter().map(|n| n.parse::<u8>().map_err(|_| Cause::from(Refusal))).sum(); return sum }
    | "collect" n:N { n.parse::<u16>()?; return [n].iter().map(|n| n.parse().map_err(|_| Refusal.into())).collect::<Result<Vec<u8>, _>>().map(|all| all[0]) }
    | "from" n:N { if n.parse::<u16>()? > 1 { return From::from(Refusal); } 1 }
    | "converted" n:N { if n.parse::<u16>()? > 1 { return Refusal.into(); } 1 }
    | "hidden-box" n:N { if n.parse::<u16>()? > 1 { fail!(Box::new(Refusal)) } 1 }
    | "hidden-ok" n:N { or_return!(Some(()).filter(|_| n != "1"), Ok(1)); Err(Refusal)? }
    | "hidden-attempt" n:N { n.parse::<u16>()?; attempt!(n.parse().map_err(|_| Refusal)) }
    | "argument" n:N { or_return!(Some(n.parse().map_err(|_| Refusal)?), Ok(0)) }
    ;
pub implementing: u8
    = "value" n:N {
        #[allow(non_local_definitions)]
        impl Refusal { const NOTHING: u8 = 0; }
        or_return!(n.parse().ok(), Refusal::NOTHING)
    }
    | "result" n:N {
        #[allow(non_local_definitions)]
        impl Refusal { const ZERO: u8 = 0; }
        or_return!(u8::try_from(n.parse::<u16>()?).ok(), Ok(Refusal::ZERO))
    }
    ;
pub checked_list: Vec<u8> = n:N { n.parse::<u16>()?; return [n].iter().map(|n| n.parse::<u8>().map_err(Into::into)).collect() };
pub checked_shape: Box<dyn Shape>
    = "own" n:N { if n.len() > 2 { return Ok(Box::new(())); } Box::new(Square(n.parse()?)) }
    | "hidden" n:N { n.parse::<u16>()?; Box::new(Square(or_return!(n.parse().ok(), Ok(Box::new(()))))) }
    ;
pub checked_result: Result<u8, Mine> = n:N {
    if n == "0" { return Ok(Err(Mine::Err)); }
    if n == "1" { return Ok(Ok(100)); }
    if n == "2" { return Err(Refusal.into()); }
    Ok(n.parse()?)
};
