%token SELECT NUM "number"
%start query sum
%%
query: SELECT sum ';' | error ';' ;
sum: NUM | sum '+' "number" ;
