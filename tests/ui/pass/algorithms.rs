macro_rules! check {
    ($($parser:ident),*) => {$(
        tablewright_runtime::include_parser!($parser);
        assert_eq!($parser::parse_sum("100 - 20 - 3").unwrap(), 77);
        assert_eq!($parser::parse_sum("2 * (1 + 3!) - 4 + 1").unwrap(), 11);
        assert_eq!($parser::parse_product("2 * 3").unwrap(), 6);
        let error = $parser::parse_product("2 + 3").unwrap_err();
        assert_eq!(error.to_string(), "1:3: unexpected `+`, expected `*`, `!` or end of input");
    )*};
}

fn main() {
    check!(sums_ll1, sums_slr, sums_lalr, sums_ielr, sums_lr1);
}
