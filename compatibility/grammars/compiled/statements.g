%token NAME = /[a-z]+/;
%token NUM = /[0-9]+/;
%skip /\s+/;
%skip COMMENT = /#.*/;

pub file = items:item*;

%hidden item
    = "if" condition:value then:block ("else" otherwise:block)? -> branch
    | "use" path:list1<NAME, "."> alias ";"                     -> import
    | "swap" names:NAME names:NAME (keys:NAME "=" node:NUM)+    -> swap
    ;

%hidden alias = ("as" type:NAME)?;
value = NAME -> variable | NUM -> constant;
block = "{" items:item* "}";
