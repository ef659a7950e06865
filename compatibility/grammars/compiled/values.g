// The value of each item, and of alternatives without an action.
%use alloc::vec::Vec;

%token NAME = /[a-z]+/;
%token NUM = /[0-9]+/;
%token COLON = ":";
%skip /\s+/;

pub repeated: (Option<&'input str>, Vec<u8>, Vec<&str>) = NAME? number* ("+" | "-")+;
pub lists = "[" list<number, ","> "]" list1<NAME, "."> "{" list_trailing<number, ";"> "}";
pub stacked = number+?;
pub literal = "!";
pub unbound = "(" NAME COLON number ")";
pub bound = NAME n:number ("," m:number) NAME;
pub grouped = (NAME "=" number | "-" NAME number)*;
pub nothing = "(" ")";
pub disagreeing = NAME | number;
pub unit: () = NAME number;
pub generic = pair<NAME, pair<number, NUM?>>;

pub lifted: (Vec<&'input str>, Option<u8>, Option<&'input str>, Vec<u8>)
    = first:NAME ("." mut rest:NAME)* ("=" (n:number | ("!" alias:NAME)?))? ";" list<("#" tags:number), ",">
      { rest.insert(0, first); (rest, n, alias, tags) };

pub settings: Vec<Result<u8, &'input str>> = setting*;
setting: Result<u8, &'input str> = "=" n:number ";" { Ok(n) } | text:error ";" { Err(text) };

pair<K, V>: (K, V) = k:K ":" v:V { (k, v) };
number: u8 = n:NUM { n.parse()? };
