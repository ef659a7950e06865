// C's lexer hack: the lexer tells types from other names by what the actions have declared.
%extern;
%use std::cell::RefCell;
%param types: &RefCell<Vec<String>>;
%token NAME;
%token TYPE;

pub statements: Vec<&'static str> = statement*;

statement: &'static str
    = declaration ";"   { "typedef" }
    | TYPE "*" NAME ";" { "pointer" }
    | NAME "*" NAME ";" { "product" }
    ;

declaration = "typedef" TYPE name:NAME { types.borrow_mut().push(name.to_owned()) };
