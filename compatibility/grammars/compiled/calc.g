%use tablewright_runtime::Span;

%token NUM = /[0-9]+/ "a number";
%token ")" "a closing bracket";
%skip /\s+/;
%skip "/*" ... "*/";
%reject /[0-9]+[a-z]+/ "malformed number";
%left "+" "-";
%left "*";

pub expr: i32
    = l:expr "+" r:expr { l + r }
    | l:expr "-" r:expr { l - r }
    | l:expr "*" r:expr { l * r }
    | "(" expr ")"
    | n:NUM             { n.parse()? }
    ;

pub OperandSpans: [Span; 2] = "=" e:expr ";" { _ = e; [span!(), span!(e)] };
