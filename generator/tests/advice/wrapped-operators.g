%use tablewright_runtime::Span;
%token NUM = /[0-9]+/;
%skip /\s+/;
%left "+";
%left "*";
pub e: i64
    = l:e at<"+"> r:e { l + r }
    | l:e at<"*"> r:e { l * r }
    | n:NUM { n.parse()? };
at<T>: Span = T { span!() };
