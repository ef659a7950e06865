// Lambdas beside tuples, in an indented language with a contextual `>>`.
%use crate::forks::{Log, Value};
%param log: &Log;

%token NAME = /[a-z]+/;
%skip / +/;
%newline NEWLINE brackets: "(" ")";
%indent INDENT DEDENT;
%contextual ">>";

pub lines: Vec<Value> = line*;

line: Value
    = expr NEWLINE
    | head:NAME ":" NEWLINE INDENT body:line+ DEDENT { log.make(head, body) }
    ;

expr: Value
    = "(" all:list<parameter, ","> ")" "=>" body:expr { log.make("lambda", all.into_iter().chain([body])) }
    | "(" all:list1<expr, ","> ")"                    { log.make("tuple", all) }
    | name:NAME %fork                                 { log.make(name, []) }
    | "<" inner:expr ">"                              { log.make("quote", [inner]) }
    | ">>"                                            { Err("no shifts")? }
    ;

parameter: Value = name:NAME default:("=" expr)? { log.make(&name.to_uppercase(), default) };
