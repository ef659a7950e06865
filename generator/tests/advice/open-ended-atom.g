%token ID = /[a-z]+/;
%skip /\s+/;

pub or = or "||" and | and;
and = and "&&" sum | sum;
sum = sum "+" product | product;
product = product "*" atom | atom;
atom = ID | "(" or ")" | "fn" ID "=>" or;
