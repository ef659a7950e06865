use super::{is_bare_word, looks_like, quote, read};
use crate::diagnostic::{Diagnostics, Source};
use crate::grammar::{Algorithm, Associativity, ProductionId, Specification, TerminalId};

fn specification(text: &str) -> Specification {
    let mut diagnostics = Diagnostics::default();
    let specification = read(&Source::new("test.g", text), false, &mut diagnostics);
    specification.unwrap_or_else(|| panic!("{text}: {diagnostics:?}"))
}

/// The productions, with a `·` between symbols.
fn productions(text: &str) -> String {
    let grammar = specification(text).grammar;
    let spell = |id: ProductionId| {
        let names: Vec<_> = grammar[id].rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
        format!("{}:{}", grammar[grammar[id].lhs].name, names.join("·"))
    };
    grammar.productions().map(spell).collect::<Vec<_>>().join("  ")
}

/// Each message with the text that it underlines.
fn messages(text: &str) -> Vec<String> {
    let (source, mut diagnostics) = (Source::new("test.g", text), Diagnostics::default());
    read(&source, false, &mut diagnostics);
    let described = diagnostics.iter().map(|each| {
        format!("{} @ {}", each.message, each.labels.first().map_or("", |l| source.slice(l.span)))
    });
    described.collect()
}

#[test]
fn rules_are_read_as_people_type_them() {
    for (text, expected) in [
        ("E -> E + T | T", "E:E·+·T  E:T"),
        ("E->E + T|T\r\nT→x\r\n", "E:E·+·T  E:T  T:x"),
        ("A ::= a\n  | b\n\n  | ε\nA --> λ | %empty | ''", "A:a  A:b  A:  A:  A:  A:"),
        ("A -> a |\nB -> | b", "A:a  A:  B:  B:b"),
        ("A -> a |\n  b\nB ->\n  c\n  | d", "A:a  A:b  B:c  B:d"),
        ("A\n  -> a\n  -> b\nB\n  -> c", "A:a  A:b  B:c"),
        ("# one\nA -> # // a\n  // two\n | %", "A:#·//·a  A:%"),
        ("E’ -> “+” E′ ‘x’", "E':\"+\"·E'·'x'"),
        (
            "<a  b> ::= <a b>+<c><c> | < <= <id>\n<c> ::= x",
            "<a b>:<a b>·+·<c>·<c>  <a b>:<·<=·<id>  <c>:x",
        ),
        (r#"S -> '|' "->" 'ε' '$' 'S' S"#, r#"S:'|'·"->"·'ε'·'$'·'S'·S"#),
        (r#"S -> " S " | "("S")" | ''' '\' '\''"#, r#"S:"·S·"  S:"("·S·")"  S:'''·'\'·'''"#),
        ("/* A -> b\n*/ S -> /* a */\n/**/", "S:/*·a·*/"),
        ("S -> + '+' \"+\"", "S:+·+·+"),
        ("Выр\u{a0}->\tчисло Выр", "Выр:число·Выр"),
        ("%compact\nS->aBa|b\nB -> bB'|ε\nB'->'id'B", "S:a·B·a  S:b  B:b·B'  B:  B':'id'·B"),
    ] {
        assert_eq!(productions(text), expected, "{text}");
    }
}

#[test]
fn directives_and_marks() {
    let text = "%algorithm lalr;\n%start E\n%expect 1\n%left + -\n%right NEG\n\
                S -> E %longest\nE -> E '+' E | - E %prec NEG";
    let Specification { grammar, settings, .. } = specification(text);
    assert_eq!(settings.algorithm, Some(Algorithm::Lalr));
    assert_eq!(settings.expected_shift_reduce.unwrap().count, 1);
    assert_eq!(settings.precedence_lines[0].names[0].text, "'+'");
    assert_eq!(grammar[grammar.starts()[0]].name, "E");
    let [first, sum, negation] = [0, 1, 2].map(|index| &grammar[ProductionId::new(index)]);
    assert!(first.is_longest && !sum.is_longest);
    assert_eq!(sum.precedence.unwrap().associativity, Associativity::Left);
    assert_eq!(negation.precedence.unwrap().level, 1);
    assert_eq!(&text[negation.origin.span.range()], "- E");
    assert_eq!(&text[sum.origin.symbols[1].range()], "'+'");
}

#[test]
fn lines_of_precedence_may_end_with_a_semicolon() {
    for (levels, expected) in [
        ("%left + ;\n%left * ;", ["+", "*"]),
        ("%left +;\n%left *;", ["+", "*"]),
        ("%left ;\n%left + *", [";", "+ *"]),
        ("%left + ;\n%left *", ["+ ;", "*"]),
    ] {
        let settings = specification(&format!("{levels}\nE -> E + E | E * E | E ; E | n")).settings;
        let lines = settings
            .precedence_lines
            .iter()
            .map(|line| Vec::from_iter(line.names.iter().map(|name| name.text.as_str())).join(" "));
        assert_eq!(Vec::from_iter(lines), expected, "{levels}");
    }
}

#[test]
fn all_mistakes_are_reported_at_their_places() {
    let text =
        "%tokens a\n%left a a\nS -> a $ | λ x\nA B -> c\nC -> d -> 'e\nD = f\nF -> g %prec X";
    assert_eq!(
        messages(text),
        [
            "the left side of a rule must be one name @ A B",
            "this line has no arrow @ D = f",
            "the plain notation has no directive `%tokens` @ %tokens",
            "`a` has two precedences @ a",
            "`$` is the end of the input @ $",
            "`λ` is the empty string, and must stand alone @ λ",
            "this quote is never closed @ 'e",
            "a second arrow in one rule @ ->",
            "`X` has no precedence @ X",
        ]
    );
}

#[test]
fn likely_misreadings_get_a_warning() {
    for (text, place) in [
        ("S -> aBa\nB -> bB | ε", "aBa"),
        ("S -> aSb | c d", "aSb"),
        ("S -> SS | ( S )", "SS"),
        ("expr -> expr + x | (expr)", "(expr)"),
        ("E -> E || x", "||"),
        ("S -> A ;\nA -> a;", ";"),
        ("S -> a S | epsilon", "epsilon"),
        ("S -> a // the start", "//"),
    ] {
        let messages = messages(text);
        assert!(
            messages.len() == 1 && messages[0].ends_with(&format!("@ {place}")),
            "{messages:?}"
        );
    }
    for text in ["S -> P N | Papa | NUM\nP -> a\nN -> Sam", "S -> 'aSb'", "type -> typedef"] {
        assert_eq!(messages(text), [""; 0]);
    }
}

#[test]
fn the_notation_is_recognised() {
    for text in ["S->a", "// c\n%left +\n<a b> ::= c", "A\n → b", "%compact", "A B -> c"] {
        assert!(looks_like(text), "{text}");
    }
    for text in ["", "pub a = b -> c;", "%{\np->x\n%}", "/* a -> b */", "f: fn() -> u8 = a;"] {
        assert!(!looks_like(text), "{text}");
    }
}

#[test]
fn any_token_can_be_written_so_that_it_reads_back() {
    let pieces = ["a", "'", "\"", "\\", " ", "|", "->", "ε", "$", "<", ">", "’", "\n", "%prec"];
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let token: String =
            (0..rng.usize(1..4)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let written = if is_bare_word(&token) { token.clone() } else { quote(&token) };
        let grammar = specification(&format!("S -> {written} {written}")).grammar;
        assert_eq!(grammar[TerminalId::new(1)].literal(), Some(token.as_str()), "{written}");
        assert_eq!(grammar.terminal_count(), 2, "{written}");
    }
}
