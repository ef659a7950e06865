%extern;
%use alloc::borrow::Cow;
%use crate::Opaque;

%token NUM: Opaque "a number";
%token TEXT: Cow<'input, str>;
%token NAME "a name";
// With this type, the variant has no value and the token gives its text.
%token WORD: &'input str;

pub entry: (&'input str, u8, Cow<'input, str>) = name:NAME "+=" n:NUM text:TEXT { (name, n.0, text) };
pub word = WORD;
