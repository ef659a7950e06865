%token NAME = /[a-z]+/;

pub length: usize = "(" name ")";
name: String = text:NAME { text.to_owned() };
