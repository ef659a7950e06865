// Payloads of the types that a token has without one, and on quoted tokens.
%extern;
%token STR(&'input str) "a string";
%token MARK(());
%token "number"(i64);
%token "name"(&str) "a name";
%token WORD;

pub entries: Vec<(&str, &str, i64)> = list<entry, ",">;
entry = "name" "=" text "number";
text: &str = STR | WORD | MARK s:STR;
