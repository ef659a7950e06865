// What a parser from another version of the generator begins with.
const _: () = tablewright_runtime::__private::require_format(0);

fn main() {}
