use std::collections::HashSet;

use super::page;
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::Algorithm;
use crate::read;

fn page_of(name: &str, text: &str, algorithm: Algorithm) -> String {
    let (source, options) = (Source::new(name, text), read::Options::default());
    let specification = read::read(&source, options, &mut Diagnostics::default()).unwrap();
    page(&source, &specification, options, algorithm, &mut |_| {})
}

/// What stands between each `opening` and the next `closing`.
fn between<'a>(page: &'a str, opening: &'a str, closing: &'a str) -> impl Iterator<Item = &'a str> {
    page.split(opening).skip(1).map(move |rest| rest.split(closing).next().unwrap())
}

/// Each link leads to exactly one place on the page itself.
fn assert_linked(page: &str) {
    let mut ids = HashSet::new();
    for id in between(page, " id=\"", "\"") {
        assert!(ids.insert(id), "two places are `{id}`");
    }
    for link in between(page, "href=\"", "\"") {
        assert!(
            link.strip_prefix('#').is_some_and(|id| ids.contains(id)),
            "`{link}` leads nowhere"
        );
    }
}

const DANGLING_ELSE: &str = "S -> if E then S | if E then S else S | other\nE -> cond";

#[test]
fn hostile_names_stay_text() {
    let native = r#"
        %token T = /<script>/ "<script>"; %reject "<!--" "<script>"; %skip "<img" ... "</style>";
        pub s = s "</script>" s | ("]]><script>" | "&lt;" | "\" onload=\"")+ | f<"<script>"> | T;
        f<X> = X; // <script>
    "#;
    let plain = "<script> -> <script> </script> <script> | '&lt;'";
    let yacc = "%%\ns: s \"</script>\" s | \"&lt;\";";
    for text in [native, plain, yacc] {
        for algorithm in [Algorithm::Auto, Algorithm::Ll1] {
            let page = page_of("<script>.g", text, algorithm);
            for markup in ["<script", "</script", "<img", "<!--"] {
                assert!(!page.contains(markup), "{markup} in the page for {text}");
            }
            assert_eq!(page.matches("</style>").count(), 1);
            assert!(page.contains("&lt;/script&gt;") && page.contains("&amp;lt;"));
            assert!(between(&page, "<", ">").all(|tag| !tag.contains("onload")));
            assert_linked(&page);
        }
    }
}

#[test]
fn a_conflict_has_two_trees_of_one_sentence_and_a_marked_cell() {
    let page = page_of("else.g", DANGLING_ELSE, Algorithm::Auto);
    let trees: Vec<_> = between(&page, "<svg class=\"tree\"", "</svg>").collect();
    let leaves = |tree| {
        let texts = between(tree, "<text class=\"leaf\"", "</text>");
        texts.map(|text| text.split_once('>').unwrap().1).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(trees.len(), 2);
    assert_ne!(trees[0], trees[1]);
    assert_eq!(leaves(trees[0]), "if E then if E then S else S");
    assert_eq!(leaves(trees[0]), leaves(trees[1]));
    assert_eq!(page.matches("<td class=\"conflict\">").count(), 1);
    assert_linked(&page);
}

#[test]
fn diagrams_show_the_ebnf_as_written() {
    let page = page_of("list.g", r#"pub s = "[" list<s, ","> "]" | "x"+;"#, Algorithm::Auto);
    let diagrams: Vec<_> = between(&page, "<svg", "</svg>").collect();
    assert_eq!(diagrams.len(), 1);
    assert_eq!(diagrams[0].matches("class=\"repeat\"").count(), 2);
    assert_eq!(diagrams[0].matches("class=\"optional\"").count(), 1);
    assert!(!diagrams[0].contains("list"));
}

#[test]
fn the_deepest_nesting_is_drawn_and_always_alike() {
    for (opening, closing) in [("(\"a\" | \"b\" ", ")+"), ("list_trailing<\"a\", (\"b\" ", ")>")] {
        let text =
            format!("pub s = \"s\"; unused<X> = {}X{};", opening.repeat(25), closing.repeat(25));
        let page = page_of("deep.g", &text, Algorithm::Auto);
        assert_eq!(page.matches("<svg").count(), 2);
        assert_eq!(page, page_of("deep.g", &text, Algorithm::Auto));
    }
}

#[test]
fn a_large_grammar_prints_each_long_list_once() {
    let keywords: Vec<_> = (0..200).map(|number| format!("k{number}")).collect();
    let uses: Vec<_> = (0..30).map(|number| format!("c{number} Word Word")).collect();
    let text = format!("S -> {}\nWord -> {}", uses.join(" | "), keywords.join(" | "));
    let page = page_of("large.g", &text, Algorithm::Auto);
    assert!(page.contains("too many for a grid"));
    // Sixty states shift each keyword.
    assert_eq!(page.matches("k7\u{A0}<a href=\"#s").count(), 1);
    assert_linked(&page);
}

#[test]
fn grammars_that_no_parser_takes_have_a_page() {
    for text in ["S -> S | a | a", "S -> S a", "S -> a | B\nB -> B b\nC -> ε"] {
        for algorithm in Algorithm::ALL {
            let page = page_of("odd.g", text, algorithm);
            assert!(page.contains("<section id=\"messages\">"), "{text}");
            assert_linked(&page);
        }
    }
}
