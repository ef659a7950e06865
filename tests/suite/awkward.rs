//! Generated code under the strictest lints, among names that shadow the standard ones.

#![deny(
    missing_docs,
    clippy::pedantic,
    clippy::nursery,
    rust_2018_idioms,
    unreachable_pub,
    unused_lifetimes,
    unused_qualifications
)]

mod shadows {
    macro_rules! declare {
        ($($name:ident)*) => { $(pub(super) struct $name;)* };
    }
    declare!(Box None Ok Option Result Some Span Token Vec);
}

tablewright_runtime::include_parser!(awkward);
tablewright_runtime::include_parser!(
    /// Attributes and a visibility are passed on.
    #[cfg(test)]
    pub(crate) awkward_tree
);
tablewright_runtime::include_parser!(my_lang);

#[test]
fn keywords_and_shadowed_names_work() {
    assert!(awkward::parse_type("*/ \" </script> \" + plus \" a aa", &[0; 4]).is_ok());
    assert_eq!(awkward::parse_closure("*/", &[0; 4]).unwrap()(&1), 2);
    assert_eq!(awkward::parse_iterator("*/", &[0; 4]).unwrap().count(), 2);
}

#[test]
fn the_text_of_an_action_is_untouched() {
    let (text, byte) = awkward::parse_foo_bar("aa plus + a", &[1, 2, 3, 4]).unwrap();
    assert_eq!((text.as_str(), *byte), (r#"aaplus+a["{", "}", "two\n  lines"]}'20"#, 2));
}

#[test]
fn colliding_names_stay_distinct() {
    use awkward_tree::Kind;
    let tree = awkward_tree::parse_self("+ plus ` x self Self").unwrap();
    let view = awkward_tree::views::Self_::cast(tree.root()).unwrap();
    assert_eq!((view.node_().node().text(), view.cast_().node().text()), ("+ plus", "`"));
    let names = [Kind::Plus, Kind::PlusToken, Kind::Name, Kind::NameToken, Kind::TriviaToken]
        .map(Kind::name);
    assert_eq!(names, ["PLUS", "\"+\"", "name", "NAME", "TRIVIA"]);
}

#[test]
fn a_plain_grammar_in_a_subfolder_gives_a_tree() {
    assert_eq!(my_lang::parse_s("aabb").unwrap().walk().count(), 7);
    assert_eq!(my_lang::recover_S("aab").1.len(), 1);
}
