tablewright_runtime::include_parser!(wrong_symbol);

fn main() {}
