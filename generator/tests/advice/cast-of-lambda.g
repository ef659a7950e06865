%token N = /[a-z]+/; %skip /\s+/;
pub expr = or | lambda;
lambda = N "->" expr;
or = unary | or "||" unary;
unary = N | "(" "T" ")" unary | "(" "T" ")" lambda;
