// Kinds, views and methods whose Rust names would collide.
%token PLUS = /plus/;
%token NAME = /[a-z]/;
%skip TRIVIA = /\s+/;

pub Self = node:foo_bar cast:FooBar type:name? (kind | option | tree)*;
foo_bar = "+" PLUS;
FooBar = "`" -> error_node | "``" -> some | "\n" -> Error;
name = NAME;
kind = "*/";
option = "self";
tree = "Self";
