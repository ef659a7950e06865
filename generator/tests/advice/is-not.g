%token ID = /[a-z]+/;
%skip /\s+/;
%left "and";
%right "not";
%left "is";
pub e = e "and" e | "not" e | e "is" e | e "is" "not" e %prec "is" | ID;
