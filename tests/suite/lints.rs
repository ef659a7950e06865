//! Parsers that nothing uses, under lints that generated code may not turn off.

mod forbidden {
    #![forbid(dead_code, unused_imports, single_use_lifetimes, unused_lifetimes)]
    #![deny(unused, unreachable_pub)]

    macro_rules! include_each {
        ($($parser:ident)*) => { $(tablewright_runtime::include_parser!($parser);)* };
    }
    include_each!(sums_ll1 sums_lalr values_lr statements_lr external payloads lints);
    include_each!(shapes_lr awkward_tree my_lang words lua);
}

mod denied {
    #![deny(unused, unreachable_pub, single_use_lifetimes)]

    tablewright_runtime::include_parser!(parameters);
    tablewright_runtime::include_parser!(standalone);
}

pub mod helpers {
    pub fn double(value: u8) -> u8 {
        2 * value
    }
}

#[test]
fn a_parser_under_strict_lints_works() {
    tablewright_runtime::include_parser!(lints);
    assert_eq!(lints::parse_Number("(21)", &mut Vec::new()).unwrap(), 42);
}
