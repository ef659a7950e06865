//! Random grammars that mix every feature, through the whole pipeline and both drivers.

use fastrand::Rng;

use super::{METHODS, Parser, generated, random_grammar};
use crate::pack::Purpose;
use crate::testing::rounds;

/// Each may follow the rules of [`random_grammar`].
const DECLARATIONS: [&str; 24] = [
    r#"%left "a" "b";"#,
    r#"%right "c";"#,
    r#"%nonassoc "d";"#,
    "%expect 1;",
    "%expect-rr 1;",
    "%recovery panic;",
    "%depth-limit 6;",
    "%error-limit 2;",
    r#"%token "a" %push inner; %mode inner { %token "b" %pop; %token "c" %push main; %skip /é+/; }"#,
    r#"%token "d" %pop;"#,
    r#"%skip "(" ... ")" %nested;"#,
    r#"%skip NOTE = "((" ... "))";"#,
    r#"%skip FENCED = /\((=*)\(/ ... ")\1)";"#,
    r#"%skip /\Aé?=+/;"#,
    r#"%skip LINE = /=[^\n]*/;"#,
    r#"%reject /dd+/ "too many";"#,
    r#"%token WORD = /[a-dé]+/; %soft "a" "c" = WORD; pub words = (WORD | "a" r0 "c")*;"#,
    r#"%token LONG = /a[a-d ]*=/; pub long = LONG+;"#,
    r#"pub upper = "A"i "é"i;"#,
    "pub twice = pair<r0, \"é\">; pair<X, Y> = x:X Y y:X -> pair;",
    "pub many = items:list_trailing<r0, \"=\">;",
    "pub longest = r0 r0? %longest;",
    "pub typed: Vec<usize> = one*; one: usize = \"(\" r0 t:\"é\"? { t.ok_or(\"\")?.len() + span!(t).end };",
    "%extern;",
];

const PIECES: [&str; 16] =
    ["a", "b", "c", "d", "a ", "b ", "c ", "d ", " ", "(", ")", "=", "é", "\n", "A", "\u{FEFF}"];

fn grammar(rng: &mut Rng) -> String {
    let with_error = rng.bool();
    let mut text = random_grammar(rng, with_error);
    for declaration in rng.choose_multiple(DECLARATIONS, 3).into_iter().filter(|_| rng.bool()) {
        // The first start rule is the one that is run.
        text = if declaration.contains("pub ") {
            format!("{declaration}\n{text}")
        } else {
            text + declaration
        };
    }
    text
}

fn run_rounds(count: u64, round: impl Fn(&str, &mut Rng) -> bool + std::panic::RefUnwindSafe) {
    let (count, mut useful) = (rounds(count), 0);
    for seed in 0..count {
        let text = grammar(&mut Rng::with_seed(seed));
        let outcome = std::panic::catch_unwind(|| round(&text, &mut Rng::with_seed(!seed)));
        useful += u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{text}")));
    }
    assert!(useful * 10 > count, "only {useful} grammars were accepted");
}

#[test]
fn any_grammar_gives_rust_or_a_report() {
    run_rounds(120, |text, rng| {
        let (rust, report) = generated(text, rng.choice(METHODS));
        assert_eq!(rust.is_none(), report.contains("error: "), "{report}");
        assert!(!report.contains("valid Rust"), "{report}");
        rust.inspect(|rust| _ = syn::parse_file(rust).unwrap()).is_some()
    });
}

#[test]
fn what_longer_searches_found_stays_mended() {
    let empty_operand = r#"
        %left "a" "b"; %right "c";
        pub longest = r0 r0? %longest;
        pub r0 = r0* r1 "a" | r0 ("c" "b")+ r1 | "c" error r1;
        %hidden r1 = "d" error* "a"? | r0*;"#;
    for algorithm in METHODS {
        assert!(generated(empty_operand, Some(algorithm)).1.contains("error: "));
    }
}

#[test]
fn any_input_gives_a_lossless_tree_and_the_drivers_agree() {
    run_rounds(500, |text, rng| {
        let is_typed = text.contains("typed");
        let purpose = if is_typed || rng.bool() { Purpose::Inspection } else { Purpose::Generated };
        let Some(parser) = Parser::if_suited(text, METHODS[rng.usize(..3)], purpose) else {
            return false;
        };
        for _ in 0..10 {
            let pieces = &PIECES[..rng.usize(8..=PIECES.len())];
            let length = [2, 6, 20][rng.usize(..3)];
            let input: String =
                (0..rng.usize(..=length)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let (tree, errors) = parser.recover(&input);
            match parser.parse(&input) {
                Ok(strict) => assert_eq!((errors.len(), tree.to_string()), (0, strict.to_string())),
                Err(_) => assert!(!errors.is_empty(), "{input:?}"),
            }
            for error in &errors {
                assert!(input.get(error.span().range()).is_some(), "{input:?}: {error:?}");
                assert!(
                    (5..=11).contains(&error.render("input", &input).lines().count()),
                    "{input:?}"
                );
            }
        }
        true
    });
}
