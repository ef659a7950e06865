%extern;
%token NUM: i64 "a number";
%token TEXT: std::borrow::Cow<'input, str> "a string";
%token NAME "a name";
%left "+";

pub items: Vec<String> = list<item, ",">;
item: String = value:sum { value.to_string() } | name:NAME "=" text:TEXT { format!("{name} is {text}") };
sum: i64 = l:sum "+" r:sum { l + r } | NUM;
