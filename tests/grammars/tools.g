// An action that can fail, a parameter, and a start rule that is not in snake case.

%param seen: &mut Vec<u8>;
%token NUM = /[0-9]+/ "a number";
%skip / +/;

pub ByteList: () = "[" list<byte, ","> "]" { };

byte: () = n:NUM { seen.push(n.parse::<u8>()?) };
