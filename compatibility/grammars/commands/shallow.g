%depth-limit 3;
pub s = "(" s ")" | "x";
