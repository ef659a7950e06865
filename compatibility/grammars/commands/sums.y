%token NUM "number"
%%
sum: sum '+' NUM { add(); } | "number" ;
