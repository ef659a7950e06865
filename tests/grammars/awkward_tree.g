// Kinds, views and methods whose Rust names would collide.
%token PLUS = /plus/;
%token NAME = /[a-z]/;
%skip TRIVIA = /\s+/;
%greedy "\n";

pub Self = node:foo_bar cast:FooBar type:name? (kind | node | tree)*;
foo_bar = "+" PLUS;
FooBar = "`" -> error_node | "``" -> some | "\n" -> Error;
name = NAME;
kind = "*/";
node = "self";
tree = "Self";
