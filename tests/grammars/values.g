// Each way to get a value.
%use tablewright_runtime::Span;
%param log: &mut Vec<&'input str>;
%param scale: u32;

%token NAME = /[a-z]+/;
%token NUM = /[0-9]+/;
%skip /\s+/;

pub optional: (Option<&'input str>, Vec<u32>, Vec<&'input str>) = NAME? number* ("+" | "-")+;
pub lists: (Vec<u32>, Vec<&'input str>) = "[" list<number, ","> "]" "{" list_trailing<NAME, ";"> "}";
pub pairs: Vec<(&'input str, u32)> = list1<pair<NAME, number>, ",">;
pair<K, V>: (K, V) = k:K ":" v:V { (k, v) };

pub lifted: String
    = first:NAME ("." mut rest:NAME)* ("=" alias:NAME)? { rest.insert(0, first); format!("{rest:?} {alias:?}") };

pub spans: Vec<[Span; 3]> = declaration*;
declaration: [Span; 3] = v:visibility "!" n:NUM? visibility2 { [span!(), span!(v), span!(n)] };
visibility = "@"?;
visibility2 = "?"?;

pub logged = entry+;
entry = name:NAME { log.push(name); };

number: u32 = digits:NUM { digits.parse::<u32>()? * scale };
