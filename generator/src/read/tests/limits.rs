//! Each limit refuses with its own message, and what is just inside it fits a test thread's stack.

use super::{read_well, run};
use crate::diagnostic::Source;
use crate::read::decode;
use crate::read::limits::{
    ACTION_DEPTH, EXPANSION, FILE_SIZE, INSTANCE_SIZE, INSTANCES, Limit, MODES, NESTING,
    PARAMETERS, TYPE_DEPTH, TYPE_SIZE,
};

fn assert_exceeds(limit: Limit, text: &str) {
    let (specification, messages) = run(&Source::new("test.g", text));
    assert!(specification.is_none());
    assert!(messages.contains(&limit.exceeded().message), "{messages}");
}

fn nested(opening: &str, core: &str, closing: &str, depth: usize) -> String {
    opening.repeat(depth) + core + &closing.repeat(depth)
}

/// One line for each number below `count`, with `#` for the number and `@` for the next.
fn numbered(line: &str, count: usize) -> String {
    let fill = |n: usize| line.replace('#', &n.to_string()).replace('@', &(n + 1).to_string());
    (0..count).map(|number| fill(number) + "\n").collect()
}

#[test]
fn the_size_of_a_file() {
    let failure = decode("test.g", &vec![b' '; FILE_SIZE.most + 1]).unwrap_err();
    assert_eq!(failure.diagnostic, FILE_SIZE.exceeded());
}

#[test]
fn the_nesting_of_items() {
    for (opening, closing) in [("(", " \"y\")+"), ("list1<", ", \",\">"), ("f<", ">")] {
        let grammar =
            |depth| format!("pub s = {}; f<X> = X {{}};", nested(opening, "\"x\"", closing, depth));
        read_well(&grammar(NESTING.most));
        assert_exceeds(NESTING, &grammar(10_000));
    }
    let chain = numbered("f#<X> = f@<(X \"y\")>;", 60);
    assert_exceeds(NESTING, &format!("pub s = f0<\"x\">; {chain} f60<X> = X;"));
}

#[test]
fn the_nesting_of_rust() {
    for (opening, closing, steps) in [
        ("(", ")", 1),
        ("{", "}", 1),
        ("[", "]", 1),
        ("&", "", 1),
        ("return ", "", 1),
        ("a = ", "", 1),
        ("|a, b| ", "", 2),
        ("", ".b", 1),
        ("match a { b => ", "}", 2),
        ("async { ", "}", 1),
        ("fn f() { ", "}", 2),
        ("if a {} else ", "", 2),
    ] {
        let grammar = |depth| format!("pub s = {{ {} }};", nested(opening, "{}", closing, depth));
        run(&Source::new("test.g", grammar((ACTION_DEPTH.most - 5) / steps)));
        assert_exceeds(ACTION_DEPTH, &grammar(2 * ACTION_DEPTH.most));
    }
    let grammar = |depth| format!("pub s: {} = {{ f() }};", nested("A<u8, ", "u8", ">", depth));
    read_well(&grammar(TYPE_DEPTH.most / 2));
    assert_exceeds(TYPE_DEPTH, &grammar(1000));
}

#[test]
fn a_long_action_is_not_a_deep_one() {
    let (statements, arms) = ("f(a.b + 1);".repeat(1100), "A(b) => -c,".repeat(1100));
    read_well(&format!(
        "pub s = {{ {statements} match x {{ {arms} }} [{}] }};",
        "-1,".repeat(1100)
    ));
}

#[test]
fn the_size_of_a_type() {
    assert_exceeds(
        TYPE_SIZE,
        &format!("pub s: () = r0; {} r40 = \"x\";", numbered("r# = r@ r@;", 40)),
    );
}

#[test]
fn the_expansion_of_parameters() {
    let grammar = |line| format!("pub s = f0<\"x\">; {} f40<X> = X; a<X> = X;", numbered(line, 40));
    assert_exceeds(INSTANCE_SIZE, &grammar("f#<X> = f@<(X X)>;"));
    assert_exceeds(INSTANCES, &grammar("f#<X> = f@<(X \"a\")> f@<(X \"b\")>;"));
    assert_exceeds(PARAMETERS, &format!("pub s = ; f<{}> = ;", numbered("P#,", 101)));
}

#[test]
fn the_expansion_of_optional_parts() {
    let solid = "\"x\" ".repeat(5000);
    assert_exceeds(EXPANSION, &format!("pub s = {} {solid};", numbered("\"k#\"?", 8)));
}

#[test]
fn messages_quote_a_bounded_amount_of_text() {
    let one_line = format!("pub s = {}{};", "'a' ".repeat(150), " ".repeat(200_000));
    let (_, messages) = run(&Source::new("test.g", one_line));
    assert!(messages.ends_with("147 more errors are not shown\n\n"), "{messages}");
    let far_apart = format!("pub s = ;{}s = ;", "\n".repeat(100_000));
    let (_, messages) = run(&Source::new("test.g", far_apart));
    assert!(
        messages.contains("--> test.g:100001:1") && messages.contains("::: test.g:1:5"),
        "{messages}"
    );
}

#[test]
fn the_number_of_modes() {
    assert_exceeds(MODES, &numbered("%mode m# {}", 256));
}
