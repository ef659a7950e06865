// A tree grammar with labels and bindings of each cardinality.
%token NAME = /[a-z]+/;
%skip /\s+/;
%skip COMMENT = /#.*/;

pub file = items:item*;

%hidden item
    = "if" condition:term then:block ("else" otherwise:block)? -> branch
    | "use" path:list1<NAME, "."> ";"                          -> import
    | "map" ("(" keys:NAME values:term ")")* ";"               -> map
    ;

block = "{" items:item* "}";
term = name:NAME -> variable | "-" type:term -> negation | "?";
