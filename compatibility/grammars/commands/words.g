%token WORD = /[a-zé]+/;
%skip /\s+/;
%skip "/*" ... "*/";

pub words = "(" WORD* ")";
twice = WORD WORD;
