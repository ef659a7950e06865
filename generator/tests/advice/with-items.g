%token NAME = /[a-z]+/; %skip / +/;
pub with = "with" (list1<item, ","> | "(" item ("," item)* ","? ")") ":";
item = e ("as" NAME)?;
e = NAME | "(" list_trailing<e, ","> ")" | e "." NAME;
