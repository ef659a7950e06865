%token NAME = /[a-z]+/;

pub length: usize = "(" NAME ")";
