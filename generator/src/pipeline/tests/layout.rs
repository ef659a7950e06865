//! Line breaks and indentation, in the manner of Python, of Go and of JavaScript.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;

use super::{FAMILIES, METHODS, Parser, outline, refusal};
use crate::grammar::Algorithm;

pub const INDENTED: &str = r#"
    %token NAME = /[a-z]+/ "a name"; %skip /[ \t\f]+/; %skip COMMENT = /#[^\r\n]*/;
    %newline NEWLINE brackets: "(" ")" "[" "]" join: "\\";
    %indent INDENT DEDENT;
    pub file = statement*;
    %hidden statement = value+ NEWLINE -> line | "if" value ":" NEWLINE INDENT statement+ DEDENT -> if;
    %hidden value = NAME | "(" value* ")" | "[" value* "]";"#;

/// A correct program of the indented language, laid out at random.
pub fn random_program(rng: &mut Rng) -> String {
    let newline = ["\n", "\r\n"][rng.usize(..2)];
    let blanks = |rng: &mut Rng| ["", "", " ", "  ", "\t", " \t ", "         "][rng.usize(..7)];
    let line_end = |rng: &mut Rng| {
        let one =
            |rng: &mut Rng| [blanks(rng), ["", "", "# (", "#\\"][rng.usize(..4)], newline].concat();
        (0..[1, 1, 2, 3][rng.usize(..4)]).map(|_| one(rng)).collect::<String>()
    };
    let margin = |rng: &mut Rng, column: usize| {
        let tabs = rng.usize(..=column / 8);
        let lead = ["", "", " ", "       "][if tabs > 0 { rng.usize(..4) } else { 0 }];
        [
            ["", "", "", "  \x0C"][rng.usize(..4)],
            lead,
            &"\t".repeat(tabs),
            &" ".repeat(column - 8 * tabs),
        ]
        .concat()
    };
    let mut text = if rng.bool() { line_end(rng) } else { String::new() };
    let (mut columns, mut lines) = (vec![0], rng.usize(..12));
    while lines > 0 {
        text += &margin(rng, columns[columns.len() - 1]);
        if rng.usize(..3) == 0 {
            columns.push(columns[columns.len() - 1] + rng.usize(1..10));
            text += &format!("if a:{}", line_end(rng));
            continue;
        }
        text += "x";
        for _ in 0..rng.usize(..3) {
            text += &match rng.usize(..3) {
                0 => format!(
                    " ({}{}y [{}]{})",
                    line_end(rng),
                    blanks(rng),
                    line_end(rng),
                    blanks(rng)
                ),
                1 => format!("{}\\{newline}{}z", blanks(rng), blanks(rng)),
                _ => " w".to_owned(),
            };
        }
        lines -= 1;
        text += &if lines == 0 && rng.bool() { blanks(rng).to_owned() } else { line_end(rng) };
        columns.truncate(rng.usize(1..=columns.len() * 2));
    }
    text
}

#[test]
#[ignore = "needs python3"]
fn the_tokens_are_those_of_pythons_tokenize() {
    let script = "
import io, sys, tokenize
for text in sys.stdin.buffer.read().decode().split('\\0'):
    tokens = tokenize.generate_tokens(io.StringIO(text, newline='').readline)
    names = (t.string if t.type == tokenize.OP or t.string == 'if' else tokenize.tok_name[t.type] for t in tokens)
    print(*(name for name in names if name not in ('NL', 'COMMENT', 'ENDMARKER')))";
    let programs: Vec<_> =
        (0..2000).map(|seed| random_program(&mut Rng::with_seed(seed))).collect();
    let mut python = Command::new("python3")
        .args(["-c", script])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    python.stdin.take().unwrap().write_all(programs.join("\0").as_bytes()).unwrap();
    let answers = String::from_utf8(python.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(answers.lines().count(), programs.len());
    for algorithm in FAMILIES {
        let parser = Parser::with(INDENTED, algorithm);
        for (program, answer) in programs.iter().zip(answers.lines()) {
            assert_eq!(parser.kinds(program), answer, "{program:?}");
        }
    }
}

#[test]
fn blocks_follow_the_indentation() {
    let input = "# a\nif a:\n  if b: # b\n\n\tc (\nd) \\\n e\n # c\n  f\ng";
    let kinds = "if NAME : NEWLINE INDENT if NAME : NEWLINE INDENT NAME ( NAME ) NAME NEWLINE DEDENT NAME NEWLINE DEDENT NAME NEWLINE";
    for algorithm in METHODS {
        let parser = Parser::with(INDENTED, algorithm);
        for input in [
            input,
            &input.replace('\n', "\r\n"),
            &input.replace('\n', "\r"),
            &format!("{input}  \n  # end"),
        ] {
            assert_eq!(parser.kinds(input), kinds, "{input:?}");
        }
        assert_eq!(parser.kinds("if a:\n\\\n  b\n  c"), parser.kinds("if a:\n  \\\nb\n  c"));
        let tree = parser.parse(input).unwrap();
        let inner = tree.walk().filter(|node| node.kind() == "if").nth(1).unwrap();
        assert_eq!(inner.text(), "if b: # b\n\n\tc (\nd) \\\n e");
        assert_eq!(tree.walk().filter(|node| node.kind() == "COMMENT").count(), 3);
    }
}

#[test]
fn wrong_indentation_is_one_error_at_its_place() {
    let cases = [
        (
            "if a:\n    b\n   c\n   d\n    e\nf",
            "3:4: this line is indented by 3, but the blocks around it by 0 and 4",
        ),
        (
            "if a:\n    b\n c\n d\nf",
            "3:2: this line is indented by 1, but the blocks around it by 0 and 4",
        ),
        (
            "a\n  b\n  c\nd",
            "2:3: unexpected indentation, expected a name, `if`, `(`, `[` or end of input; remove it",
        ),
        ("if a\n  b\nc", "1:5: missing `:`: unexpected end of line, expected `:`"),
        (
            "if a:\n  b (c\nd",
            "3:2: missing `)` at 2:7: unexpected end of input, expected a name, `(`, `)` or `[`",
        ),
    ];
    for algorithm in FAMILIES {
        let parser = Parser::with(INDENTED, algorithm);
        for (input, message) in cases {
            assert_eq!(parser.messages(input), [message], "{algorithm}");
        }
        assert!(
            ["if a:", "if a:\n  if b:\n", "a ("]
                .iter()
                .all(|input| parser.error(input).is_incomplete())
        );
    }
}

#[test]
fn recovery_keeps_blocks_balanced() {
    let pieces = ["if ", ":", "(", ")", "]", "a ", "\n", " ", "   ", "\n ", "?", "\\"];
    let with_error = INDENTED.replace("-> if;", "-> if | error NEWLINE -> broken;");
    for text in [INDENTED, &format!("%recovery panic; {INDENTED}"), &with_error] {
        for algorithm in FAMILIES {
            let parser = Parser::with(text, algorithm);
            for seed in 0..300 {
                let rng = &mut Rng::with_seed(seed);
                let mut input = random_program(rng) + "\nlast\n";
                let at = rng.usize(..input.len() - 5);
                input.replace_range(
                    at..(at + rng.usize(..3)).min(input.len() - 6).max(at),
                    pieces[rng.usize(..pieces.len())],
                );
                let (tree, errors) = parser.recover(&input);
                let context = format!("{algorithm} on {input:?}: {errors:#?}\n{tree}");
                for block in tree.walk().filter(|node| node.kind() == "if") {
                    let count = |kind| {
                        block.children().filter(|it| it.kind() == kind && !it.is_skipped()).count()
                    };
                    assert_eq!((count("INDENT"), count("DEDENT")), (1, 1), "{context}");
                }
                // A stray dedent would be an error, or would keep the last line inside a block.
                assert!(
                    errors
                        .iter()
                        .flat_map(|it| it.repair())
                        .all(|it| !format!("{it:?}").contains("DEDENT")),
                    "{context}"
                );
                let is_last = |node: &tablewright_runtime::Node<'_, &str>| {
                    node.text() == "last" && !node.is_leaf()
                };
                let is_nested = |node: tablewright_runtime::Node<'_, &str>| {
                    node.kind() == "if" && node.walk().any(|it| is_last(&it))
                };
                assert!(
                    !errors.is_empty() && text.contains("panic")
                        || !tree.walk().any(is_nested)
                        || errors.iter().any(|it| it.line() + 2 >= input.lines().count()),
                    "{context}"
                );
            }
        }
    }
}

#[test]
fn a_line_ends_after_the_listed_tokens() {
    let text = r#"
        %token NAME = /[a-z]+/; %skip / +/; %skip /\/\/.*/; %skip "/*" ... "*/";
        %newline ";" after: NAME ")" "}";
        pub file = statements; %hidden statements = (statement? ";")* statement?;
        statement = NAME ("+" NAME | "(" list_trailing<NAME, ","> ")" | "{" statements "}")?;"#;
    for algorithm in FAMILIES {
        let parser = Parser::with(text, algorithm);
        assert_eq!(
            parser.kinds("a +\n b // c\n\nd(\ne,\n); f { g }"),
            "NAME + NAME ; NAME ( NAME , ) ; NAME { NAME } ;"
        );
        assert_eq!(parser.kinds("a /*\n*/ b /* \u{2028} */ + c\r\n"), "NAME ; NAME + NAME ;");
        assert_eq!(
            parser.error("a(b\n)").to_string(),
            "1:4: unexpected end of line, expected `,` or `)`"
        );
    }
}

#[test]
fn a_token_is_implied_where_the_next_cannot_continue() {
    let text = r#"
        %token NAME = /[a-z]+/; %token REGEX = /\/[a-z ]+\//; %contextual REGEX; %skip /\s+/;
        %implied END for: ";" closers: "}" after: "return" before: "++" never_after: "throw" never_before: "=>";
        pub file = statement*;
        %hidden statement = e end -> do | "return" e? end -> return | "{" statement* "}" -> block | ";" -> empty | "break" end -> break
            | "throw" e end -> throw | "fn" NAME "=>" e end -> arrow;
        %hidden end = ";" | END;
        %hidden e = "++"? (NAME | REGEX) ("(" ")" | "/" NAME | "++")*;"#;
    let cases = [
        ("a\nb", "NAME END NAME END"),
        ("a\n()\n/ b / c", "NAME ( ) / NAME / NAME END"),
        ("break\n/ b /", "break END REGEX END"),
        ("{ a } b;", "{ NAME END } NAME ;"),
        ("return\na", "return END NAME END"),
        ("return\n;", "return ;"),
        ("a\u{2028}++\nb", "NAME END ++ NAME END"),
        ("a;\n++b ++", "NAME ; ++ NAME ++ END"),
        ("\n{\n}\n", "{ }"),
    ];
    for algorithm in METHODS {
        let parser = Parser::with(text, algorithm);
        for (input, kinds) in cases {
            assert_eq!(parser.kinds(input), kinds, "{algorithm} on {input:?}");
        }
        assert_eq!(parser.kinds("throw a\nfn b =>\nc"), "throw NAME END fn NAME => NAME END");
        assert!(parser.error("throw\na").to_string().starts_with("1:6: unexpected end of line"));
        assert!(parser.parse("fn a\n=> b").is_err());
        assert_eq!(outline(&parser.recover("a b").0), "file(do(a ‹;›) do(b ))");
    }
}

#[test]
fn a_soft_keyword_that_is_read_as_a_name_forces_nothing() {
    let parser = Parser::new(
        r#"%token N = /[a-z]+/; %skip / /; %soft "yield" = N %fork; %implied END after: "yield";
        pub s = ("yield" END | N ("." N)? END)*;"#,
    );
    assert_eq!(parser.kinds("yield\n.a\nyield\nb"), "N . N END yield END N END");
}

#[test]
fn a_line_break_can_name_the_token() {
    let parser = Parser::with(r#"%newline "\n"; %skip / /; pub s = ("a" "\n")*;"#, Algorithm::Auto);
    assert_eq!(parser.texts("\na \n\n a"), ["a", "", "a", ""]);
}

#[test]
fn mistakes_are_refused_at_their_place() {
    let cases = [
        "%extern; %newline NL; pub s = \"a\" NL;",
        "%indent INDENT; pub s = \"a\";",
        "%newline NL bracket: \"(\" \")\"; pub s = \"(\" \")\" NL;",
        "%newline NL brackets: \"(\" \")\" \"[\"; pub s = \"(\" \")\" \"[\" NL;",
        "%newline NL brackets: \"|\" \"|\"; pub s = \"|\" NL;",
        "%newline NL after: NAME; pub s = \"a\" NL;",
        "%newline A; %newline B; pub s = A B;",
        "%indent \"{\" END; pub s = \"{\" END;",
        "%indent A A; pub s = A;",
    ];
    insta::assert_snapshot!(cases.map(refusal).concat());
}
