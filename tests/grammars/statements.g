// Values that count their drops, a fallible action and an `error` production.
%use std::rc::Rc;
%use crate::recovery::{Counted, Statement};
%param alive: &Rc<()>;

%token NAME = /[a-z]+/ "a name";
%token NUM = /[0-9]+/ "a number";
%skip /\s+/;

pub program: Vec<Statement<'input>> = statement*;

statement: Statement<'input>
    = name:NAME "=" value:sum ";" { Statement::Set(name, value) }
    | text:error ";"              { Statement::Broken(text) }
    ;

pub sum: Counted = l:sum "+" r:atom { Counted::new(l.0 + r.0, alive) } | atom;
atom: Counted = n:NUM { Counted::new(n.parse::<u8>()?.into(), alive) } | "(" sum ")";
