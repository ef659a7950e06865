//! Grammar files as people save them, and which notation they are taken for.

use super::listing::listing;
use super::{read_well, run};
use crate::diagnostic::Style;
use crate::grammar::Notation;
use crate::read::blank::is_blank;
use crate::read::decode;
use crate::read::notation::notation_of;

pub const SAMPLES: [&str; 3] = [
    r#"// Sums, à la carte
%token NUM = /[0-9]+/ "digits";
%skip /\s+/;
%left "+" "×";
pub all: Vec<i64> = list<sum, ",">;
sum: i64
    = l:sum op:("+" | "×") r:sum { crate::apply(op, l, r) }
    | "(" sum ")"
    | n:NUM {
        n.parse()?
    };
"#,
    "// Sums, à la carte\nE -> E + T\n  | T\nT → T × F | F\nF ::= ( E ) | id | '|' X\nX -> ε | é\n",
    r#"%{
/* Sums, à la carte */
%}
%union { int n; }
%token <n> NUM 300 "number"
%left '+' '*'
%expect 0
%%
all: %empty | all sum[s] '\n' { printf("}%d", $s); } | error '\n' ;
sum: sum '+' sum | '-' { mid(); } sum %prec '*' | "number" ;
%%
int main() {}
"#,
];

/// The listing of the grammar in a file, or the messages about it.
fn outcome(bytes: &[u8]) -> Result<String, String> {
    let source =
        decode("test.g", bytes).map_err(|e| e.diagnostic.render(&e.source, Style::Plain))?;
    match run(&source) {
        (Some(specification), messages) if messages.is_empty() => Ok(listing(&specification)),
        (_, messages) => Err(messages),
    }
}

fn encodings(text: &str) -> [Vec<u8>; 5] {
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ]
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

#[test]
fn every_way_of_saving_gives_the_clean_result() {
    for sample in SAMPLES {
        let clean = outcome(sample.as_bytes()).unwrap();
        let texts = [
            sample.to_owned(),
            sample.replace('\n', "\r\n"),
            sample.replace('\n', "\r"),
            sample.trim_end().to_owned(),
        ];
        for text in texts.iter().flat_map(|text| [text.clone(), format!("\u{FEFF}{text}")]) {
            for bytes in encodings(&text) {
                assert_eq!(outcome(&bytes).as_ref(), Ok(&clean), "{bytes:?}");
            }
        }
    }
}

#[test]
fn tabs_and_no_break_spaces_are_spaces() {
    let squeezed = |text: &str| outcome(text.as_bytes()).unwrap().replace(is_blank, "");
    for sample in SAMPLES {
        for space in ["\t", "\u{A0}", "\u{202F}", "\u{200B}", "\u{2060}"] {
            assert_eq!(squeezed(&sample.replace(' ', space)), squeezed(sample));
        }
    }
    let actions = read_well("pub s: u8 = \"x\" {\u{A0}f(\"\u{A0}\") };").actions.unwrap();
    assert_eq!(actions.blocks[0].code.text, "{  f(\"\u{A0}\") }");
}

#[test]
fn a_legacy_code_page_is_harmless_in_comments() {
    for text in [
        "// café\npub s = \"x\";",
        "// café\nS -> x",
        "# café\nS -> x\n  # à part",
        "/* café */\n%%\ns: 'x' { \"é\" };",
    ] {
        assert_eq!(outcome(&latin_1(text)), Ok(outcome(text.as_bytes()).unwrap()));
    }
}

#[test]
fn what_is_not_text_is_named() {
    let files = [
        latin_1("// café\npub s = \"café\";"),
        latin_1("S -> café"),
        latin_1("%%\ns: \"café\";"),
        b"\xFF\xFES\0 \0-\0>\0 \0\x00\xD8".to_vec(),
        b"S -> a b\0 c d e f".to_vec(),
        b"\x1B[32mS -> a\x1B[0m".to_vec(),
        b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0".to_vec(),
    ];
    let messages = files.map(|bytes| outcome(&bytes).unwrap_err().trim_end().to_owned());
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!("not_text", messages.join("\n\n"));
    });
}

#[test]
fn content_tells_the_notation() {
    use Notation::{Native, Plain, Yacc};
    for (text, notation) in [
        ("pub s = \"->\" | \"%%\" -> label;", Native),
        ("/*\n%%\nE -> x\n*/\npub s = \"x\";", Native),
        ("pub s: Box<dyn Fn() -> u8> = \"x\" { f(\"\n%%\n\") };", Native),
        ("%param f: fn() -> u8;\npub s: u8 = \"x\" { f() };", Native),
        ("%left \"+\";\n%token ARROW = /->/;", Native),
        ("expr: term '+' term;", Native),
        ("", Native),
        ("S -> L = R | R\nL -> id", Plain),
        ("# x = 1;\n<s> ::= \"%%\" ;", Plain),
        ("S\n  → a", Plain),
        ("%left +\nE -> E + E", Plain),
        ("%token A;\n%left \"+\";\n%%\ns: A { x->y = 1; };", Yacc),
        ("%{\nx = 1;\n%}\n%name-prefix=\"x\"\n%%\ns: ;", Yacc),
        ("%code {\nx = 1;\n}\n%%\ns: ;", Yacc),
        ("%token A %% s: A;", Yacc),
    ] {
        assert_eq!(notation_of(text), notation, "{text}");
    }
}
