%recovery panic;
%depth-limit 20;
%error-limit 3;

pub items = item*;
item = "x" ";" | "(" item ")";
