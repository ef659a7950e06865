%token NL = /\n/;
pub array = "[" values? NL* "]";
values = NL* "1" NL* "," values | NL* "1" NL* ","?;
