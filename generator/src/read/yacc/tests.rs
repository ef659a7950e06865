use fastrand::Rng;

use crate::diagnostic::{Diagnostics, Source, Style};
use crate::grammar::{Algorithm, Grammar, Notation, ProductionId, Specification, TerminalId};
use crate::read::{self, decode};

/// Reads as the tool does, and gives each message with the text that it underlines.
fn read(source: &Source) -> (Option<Specification>, Vec<String>) {
    let mut diagnostics = Diagnostics::default();
    let specification = read::read(source, read::Options::default(), &mut diagnostics);
    let described = diagnostics.iter().map(|each| {
        assert!(each.render(source, Style::Plain).contains(&each.message));
        format!("{} @ {}", each.message, each.labels.first().map_or("", |l| source.slice(l.span)))
    });
    (specification, described.collect())
}

fn messages(text: &str) -> Vec<String> {
    read(&Source::new("test.y", text)).1
}

fn specification(text: &str) -> Specification {
    let (specification, messages) = read(&Source::new("test.y", text));
    assert_eq!(messages, [""; 0], "{text}");
    specification.filter(|specification| specification.notation == Notation::Yacc).unwrap()
}

fn listing(grammar: &Grammar) -> String {
    let spell = |id| grammar.spell_production(id).replace(" -> ", ": ");
    grammar.productions().map(spell).collect::<Vec<_>>().join("; ")
}

fn productions(text: &str) -> String {
    listing(&specification(text).grammar)
}

fn levels(text: &str) -> Vec<Option<u32>> {
    let grammar = specification(text).grammar;
    grammar.productions().map(|id| grammar[id].precedence.map(|p| p.level)).collect()
}

#[test]
fn rules_are_read_as_projects_write_them() {
    for (text, expected) in [
        ("%%\na: 'x' b\nb: 'y' |", "a: 'x' b; b: 'y'; b: ε"),
        ("%% a: b;; b: 'x'; | 'y';\n%%\n} not ' read {", "a: b; b: 'x'; b: 'y'"),
        ("%%\na: b; b: 'x'; a: %empty", "a: b; b: 'x'; a: ε"),
        ("%%\na: B c\n%token B;\n%left C;\nc: C", "a: B c; c: C"),
        ("%token a.b\n%%\nc-d.e /* : */\n : a.b .f; .f:", "c-d.e: a.b .f; .f: ε"),
        ("%%\ne[result]: e[left] '+'[op] e [ right ] {} | 'n'", "e: e '+' e; e: 'n'"),
        ("%%\na: '\\n' '\\'' '\\012' '\\x27' '\\\\' '\"'", r#"a: '\n' '\'' '\n' '\'' '\\' '"'"#),
        ("%%\na: \"and\" '+' \"+\" error YYerror", "a: \"and\" '+' \"+\" error error"),
        ("%token A, B 0x10, C 300\n#line 4 \"a.y\"\n%%\na: A B C = { }\n\x0C", "a: A B C"),
        ("%token END 0 \"end\"\n%%\na: 'x' END | 'y' \"end\" | YYEOF", "a: 'x' $; a: 'y' $; a: $"),
    ] {
        assert_eq!(productions(text), expected, "{text}");
    }
}

#[test]
fn mid_rule_actions_are_rules_numbered_before_their_alternative() {
    let text = "%left 'y'\n%%\na: 'x' | <int>{ $$ = 1; }[one] 'y' {} {} | 'z' {} %prec 'y'";
    assert_eq!(productions(text), "a: 'x'; $@1: ε; $@2: ε; a: $@1 'y' $@2; a: 'z'");
    let grammar = specification(text).grammar;
    let action = &grammar[ProductionId::new(1)];
    assert_eq!((action.origin.number, &grammar[action.lhs].node), (2, &None));
    let grammar = specification("%%\na: {} 'x'").grammar;
    assert_eq!(grammar[grammar.starts()[0]].name, "a");
}

#[test]
fn host_code_is_skipped() {
    for code in [
        r#"{ puts("}"); puts("\"{"); putchar('}'); putchar('\''); putchar('"'); }"#,
        "{ /* don't } */ // it's {\n }",
        "{ // continued \\\n } \n }",
        "{ s = \"a\\\n}\"; }",
        "{ if (a <<% b) <% x = 1'000; %> { y = '}'; } }",
        r#"{ s = R"x( )" } )x"; t = `}`; }"#,
        "{\n#error can't\n%%\n%}\n",
        "{ let x: &'a str = \"é\"; é }",
    ] {
        let text = format!("%code requires {code}\n%%\na: 'x' {code} | 'y'");
        assert_eq!(productions(&text), "a: 'x'; a: 'y'", "{code}");
    }
    let prologues =
        "%{\nchar *s = \"%}\"; /* %} */ {\n%%\n%}\n%token A\n%{ } // don't\n%}\n%%\na: A";
    assert_eq!(productions(prologues), "a: A");
}

#[test]
fn directives_for_the_host_code_pass_in_silence() {
    let text = r#"%pure_parser %name-prefix="x" %name-prefix "y" %defines %locations
        %define api.pure %define parse.error verbose %define api.value.type {struct { int a; }}
        %define api.prefix "p" %define lr.default-reduction accepting %require "3.2"
        %code { } %code top { } %union name { int a; } %initial-action { }
        %parse-param {int a} {int b} %destructor { free($$); } <*> <> A 'x' "text"
        %token <std::vector<Expr *>> A <decltype(p->x)> B 7 %type <a> a <b> NEVER
        %nterm <int> a; %skeleton "lalr1.cc" %language "c++"
        %%
        a: A B"#;
    assert_eq!(productions(text), "a: A B");
    assert_eq!(specification(text).settings.algorithm, Some(Algorithm::Lalr));
}

#[test]
fn aliases_stand_for_their_tokens_even_before_their_declaration() {
    let text = r#"%left "%%" %left OTHER "text"
        %token PERCENTS "%%" TEXT 300 _("text") END 0 "end of file"
        %%
        a: a "%%" a | a PERCENTS | "text" | OTHER %prec "%%""#;
    assert_eq!(productions(text), "a: a PERCENTS a; a: a PERCENTS; a: TEXT; a: OTHER");
    assert_eq!(levels(text), [Some(0), Some(0), Some(1), Some(0)]);
    let Specification { grammar, settings, .. } = specification(text);
    assert_eq!(grammar[TerminalId::END].description.as_deref(), Some("end of file"));
    assert_eq!(settings.precedence_lines[0].names[0].text, "PERCENTS");
}

#[test]
fn a_rule_has_the_precedence_of_its_last_token() {
    let rules = "%left '+' %right NEG\n%%\ne: e '+' e | e '+' 'n' | %prec NEG '+' e";
    assert_eq!(levels(rules), [Some(0), None, Some(1)]);
    assert_eq!(levels(&format!("%no-default-prec {rules}")), [None, None, Some(1)]);
    let grammar = specification(rules).grammar;
    assert!(grammar.terminals().all(|id| grammar[id].name != "NEG"));
}

#[test]
fn settings_are_kept() {
    let text = "%define lr.type canonical-lr %expect 2 %expect-rr 1 %start b a\n%%\n\
        a: 'x' %expect 1 {} 'y' %expect-rr 3; b: a";
    let Specification { grammar, settings, .. } = specification(text);
    assert_eq!(settings.algorithm, Some(Algorithm::Lr1));
    let counts = [settings.expected_shift_reduce, settings.expected_reduce_reduce];
    assert_eq!(counts.map(|expectation| expectation.unwrap().count), [2, 1]);
    assert_eq!(Vec::from_iter(grammar.starts().iter().map(|&id| &grammar[id].name)), ["b", "a"]);
    let by_rule = settings.rule_expectations.iter().map(|rule| {
        (rule.production.index(), [rule.shift_reduce, rule.reduce_reduce].map(|e| Some(e?.count)))
    });
    assert_eq!(Vec::from_iter(by_rule), [(0, [Some(1), None]), (1, [None, Some(3)])]);
}

#[test]
fn comments_may_hold_any_bytes() {
    let source =
        decode("test.y", b"/* \xE9\xFF */\r\n%%\r\na: 'x' { /* \xA9 */ }\r\n%%\r\n\x80").unwrap();
    let (specification, messages) = read(&source);
    assert_eq!((listing(&specification.unwrap().grammar), messages), ("a: 'x'".into(), vec![]));
}

#[test]
fn what_could_change_the_language_is_named() {
    let text = "%glr-parser %skeleton \"glr.cc\" %lfet '+' %define lr.keep-unreachable-state\n%%\n\
        a: 'x' %dprec 1 %merge <pick> | %?{ ok } 'y' | 'z' %prec NONE";
    assert!(read(&Source::new("test.y", text)).0.is_some());
    insta::assert_snapshot!(messages(text).join("\n"), @r#"
    the directive `%lfet` is unknown @ %lfet '+'
    `lr.keep-unreachable-state` is not supported, and is ignored @ lr.keep-unreachable-state
    `%merge` is not supported, and is ignored @ %merge
    `%?` is not supported, and is ignored @ %?{ ok }
    `NONE` has no precedence, so this alternative has none @ NONE
    "#);
}

#[test]
fn several_mistakes_are_reported_in_one_run() {
    let text = "%token NUMBER %left '+' %right '+' %define lr.type slr %expect x %token\n\
        %start NUMBER\n%%\n\
        a: NUMBR b NUMBR | 'x' %empty | 'xy' | '\\q' | $$ | “;\n\
        b: 'x' %prec a | <int> 'x';\n\
        NUMBER: 'x' %prec '+' %prec '+'; 'x'; c: \"open\n";
    insta::assert_snapshot!(messages(text).join("\n"), @r#"
    `'+'` has two precedences @ '+'
    `lr.type` must be `lalr`, `ielr` or `canonical-lr` @ slr
    expected a number of conflicts, found `x` @ x
    expected a token, found `%start` @ %start
    `NUMBR` is neither a token nor a rule @ NUMBR
    `%empty` stands in an alternative that is not empty @ %empty
    single quotes hold one character; longer text takes double quotes @ 'xy'
    this literal holds an invalid escape @ '\q'
    unexpected character `$` @ $
    `“` is a curly quote; use a straight one @ “
    `a` is a rule; only tokens have a precedence @ a
    expected an action, found `'x'` @ 'x'
    `NUMBER` is a token, and cannot have rules @ NUMBER
    an alternative takes one `%prec` @ %prec
    this quote is not closed on its line @ "
    "#);
}

#[test]
fn what_is_never_closed_is_reported_where_it_opens() {
    for (text, expected) in [
        ("%%\na: b { if (x) { } ;\nb: 'x'", "this `{` has no `}` @ {"),
        ("%{\n%%\na: 'x'", "this `%{` has no `%}` @ %{"),
        ("%token A /* \n%%\na: A", "this `/*` has no `*/` @ /*"),
        ("%token <int A\n%%\na: A", "this `<` has no `>` @ <"),
        ("%token A\n%%\n", "the grammar has no rules @ "),
    ] {
        assert_eq!(messages(text), [expected]);
    }
}

#[test]
fn other_notations_may_hold_the_separator() {
    for text in
        ["E -> E %% T | T\nT -> x", "pub a = \"%%\";\n/*\n%%\n*/", "/*\n%%\n*/ pub a = \"x\";"]
    {
        assert!(!super::looks_like(text), "{text}");
    }
}

#[test]
fn damaged_files_give_messages_and_no_panic() {
    let text = "%{ é %} %token <a<b>> A 1 _(\"a\") '\\'' %left \"a\" %define x {y} %start a\n%%\n\
        a[r]: A[x] <t>{ R\"(é)\" '}' } %prec A %expect 1 | %empty %?{} // é\n; /* */ b: a\n%%";
    let characters: Vec<_> = text.chars().collect();
    let (rng, mut refused) = (&mut Rng::with_seed(0), 0);
    for _ in 0..1500 {
        let mut damaged = characters.clone();
        for _ in 0..rng.usize(1..4) {
            let (at, other) =
                (rng.usize(..damaged.len()), characters[rng.usize(..characters.len())]);
            match rng.usize(..7) {
                0 => damaged.truncate(at + 2),
                1..4 => damaged[at] = other,
                _ => damaged.insert(at, other),
            }
        }
        let source = Source::new("test.y", String::from_iter(damaged));
        let mut diagnostics = Diagnostics::default();
        let specification = super::read(&source, &mut diagnostics);
        assert_eq!(specification.is_none(), diagnostics.has_errors(), "{}", source.text());
        refused += usize::from(diagnostics.render(&source, Style::Plain).contains("error"));
    }
    assert!(refused > 500, "{refused}");
}
