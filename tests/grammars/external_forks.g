%extern;
%token NUM: i64;

pub value: i64 = sum "+" | product "*";
sum: i64 = n:NUM %fork { n } | l:sum r:NUM { l + r };
product: i64 = n:NUM { n } | l:product r:NUM { l * r };
