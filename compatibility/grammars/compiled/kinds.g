// How names and literals become variants of `Kind`.
%token T_LNUMBER = /[0-9]+/;
%token ARROW = "=>";
%token NAME = /[A-Z]+/;
%skip LINE_COMMENT = /\/\/.*/;

pub all_kinds = (FooBar | name | trivia | Self | größe | symbols)*;
FooBar = T_LNUMBER | "=>" -> with_label;
name = NAME | "name";
trivia = "if";
Self = "error";
größe = "1st";

%hidden symbols
    = "+" | "-" | "*" | "/" | "%" | "^" | "&" | "|" | "!" | "?" | "=" | "<" | ">" | "(" | ")" | "[" | "]" | "{" | "}"
    | "." | "," | ";" | ":" | "@" | "#" | "$" | "~" | "\\" | "\"" | "'" | "`" | "_" | " " | "\n" | "\t" | "\r"
    | "+=" | "->" | "→" | "end-if"
    ;
