// Left recursion, direct and indirect, and a common prefix.
%token NUM = /[0-9]+/ "a number";
%skip /\s+/;

pub sum: i64 = l:before_minus r:product { l - r } | l:sum "+" r:product { l + r } | product;
before_minus: i64 = sum "-";
pub product: i64 = l:product "*" r:atom { l * r } | atom;
atom: i64 = n:number { n } | n:number "!" { (1..=n).product() } | "(" sum ")";
number: i64 = digits:NUM { digits.parse()? };
