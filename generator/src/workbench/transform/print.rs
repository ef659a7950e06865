//! Writes a rewritten grammar in the notation that it came in.

use std::collections::BTreeSet;

use super::draft::Draft;
use crate::grammar::{
    Grammar, LexRule, Lexicon, Matcher, ModeChange, ModeId, NonterminalId, Notation, Outcome,
    Specification, Symbol, Terminal, TerminalId,
};
use crate::read::plain;

/// A longer rule gets a line for each alternative.
const WIDTH: usize = 100;

pub fn print(draft: &Draft, specification: &Specification) -> String {
    let (grammar, rules) = (draft.original, draft.in_print_order());
    let starts: Vec<_> = draft.starts.iter().map(|&start| draft.name(start)).collect();
    let start_line = format!("%start {}\n", starts.join(" "));
    let names = grammar.terminals().map(|id| grammar[id].name.clone());
    let (mut text, tokens): (String, Vec<_>) = match specification.notation {
        Notation::Plain => {
            let taken = rules.iter().map(|&rule| draft.name(rule)).collect();
            let tokens = grammar.terminals().map(|id| plain_token(&grammar[id], &taken)).collect();
            (if draft.starts == rules[..1] { String::new() } else { start_line }, tokens)
        }
        Notation::Native => match &specification.lexicon {
            Some(lexicon) => (declarations(grammar, lexicon), native_tokens(grammar, lexicon)),
            None => (format!("%extern;\n{}\n", token_lines(grammar, ";")), names.collect()),
        },
        Notation::Yacc => {
            let tokens = ["YYEOF".to_owned()].into_iter().chain(names.skip(1)).collect();
            (format!("{}{start_line}\n%%\n\n", token_lines(grammar, "")), tokens)
        }
    };
    for rule in rules {
        text += &print_rule(draft, rule, specification.notation, &tokens);
    }
    text
}

fn print_rule(draft: &Draft, rule: NonterminalId, notation: Notation, tokens: &[String]) -> String {
    let name = draft.name(rule);
    let (head, empty, end) = match notation {
        Notation::Plain => (format!("{name} ->"), "ε", ""),
        Notation::Native if draft.starts.contains(&rule) => {
            (format!("pub {name} ="), "%empty", ";")
        }
        Notation::Native => (format!("{name} ="), "%empty", ";"),
        Notation::Yacc => (format!("{name}:"), "%empty", ";"),
    };
    let word = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(terminal) => tokens[terminal.index()].as_str(),
        Symbol::Nonterminal(inner) => draft.name(inner),
    };
    let spell = |rhs: &Vec<Symbol>| match rhs[..] {
        [] => empty.to_owned(),
        _ => rhs.iter().map(word).collect::<Vec<_>>().join(" "),
    };
    let alternatives: Vec<_> = draft[rule].iter().map(spell).collect();
    let line = format!("{head} {}{end}\n", alternatives.join(" | "));
    if line.chars().count() <= WIDTH || notation == Notation::Plain {
        return line;
    }
    format!("{head} {}{end}\n", alternatives.join("\n    | "))
}

fn plain_token(terminal: &Terminal, rule_names: &BTreeSet<&str>) -> String {
    let text = terminal.literal().unwrap_or(&terminal.name);
    // With the words after it, or with a part of itself, it could be read as a `<name>`.
    let has_angle = text.rmatch_indices('<').any(|(at, _)| {
        (at > 0 || !text.ends_with('>')) && text[at + 1..].starts_with(char::is_alphabetic)
    });
    let is_bare = plain::is_bare_word(text) && !rule_names.contains(text) && !has_angle;
    match is_bare {
        true => text.to_owned(),
        false if terminal.name != text => terminal.name.clone(),
        false => plain::quote(text),
    }
}

fn is_quoted(terminal: &Terminal) -> bool {
    terminal.name.starts_with(['"', '\''])
}

/// A `%token` line for each token that has a name.
fn token_lines(grammar: &Grammar, end: &str) -> String {
    let terminals = grammar.terminals().map(|id| &grammar[id]);
    let named = terminals.filter(|t| !is_quoted(t) && t.is_spellable());
    named.map(|terminal| format!("%token {}{end}\n", terminal.name)).collect()
}

/// By terminal, how a rule refers to it.
fn native_tokens(grammar: &Grammar, lexicon: &Lexicon) -> Vec<String> {
    let mut tokens: Vec<_> = grammar.terminals().map(|id| grammar[id].name.clone()).collect();
    for rule in &lexicon.rules {
        if let Outcome::Token(id) = rule.outcome
            && is_quoted(&grammar[id])
        {
            tokens[id.index()] = matcher(rule);
        }
    }
    tokens
}

fn declarations(grammar: &Grammar, lexicon: &Lexicon) -> String {
    let mut text = String::new();
    for mode in (0..lexicon.mode_count).map(ModeId::new) {
        let rules = lexicon.rules.iter().filter(|rule| rule.mode == mode);
        let lines = rules
            .filter(|rule| !is_implied(grammar, lexicon, rule))
            .map(|rule| declaration(grammar, rule));
        if mode == ModeId::MAIN {
            text.extend(lines);
        } else {
            let lines: String = lines.map(|line| format!("    {line}")).collect();
            text += &format!("%mode {} {{\n{lines}}}\n", mode_name(mode));
        }
    }
    let name = |id: TerminalId| &grammar[id].name;
    for soft in &lexicon.soft_keywords {
        text += &format!("%soft {} = {};\n", name(soft.keyword), name(soft.fallback));
    }
    if text.is_empty() { text } else { text + "\n" }
}

/// Whether using the literal in a rule says all that its declaration would.
fn is_implied(grammar: &Grammar, lexicon: &Lexicon, rule: &LexRule) -> bool {
    let is_simple = |id: TerminalId| is_quoted(&grammar[id]) && grammar[id].description.is_none();
    lexicon.mode_count == 1
        && rule.mode_change.is_none()
        && matches!(rule.outcome, Outcome::Token(id) if is_simple(id))
}

fn declaration(grammar: &Grammar, rule: &LexRule) -> String {
    let matcher = matcher(rule);
    let mut line = match &rule.outcome {
        Outcome::Token(id) if is_quoted(&grammar[*id]) => format!("%token {matcher}"),
        Outcome::Token(id) => format!("%token {} = {matcher}", grammar[*id].name),
        Outcome::Skip(Some(name)) => format!("%skip {name} = {matcher}"),
        Outcome::Skip(None) | Outcome::Join => format!("%skip {matcher}"),
        Outcome::Reject(message) => format!("%reject {matcher} {message:?}"),
    };
    if let Outcome::Token(id) = rule.outcome {
        line.extend(grammar[id].description.iter().map(|text| format!(" {text:?}")));
    }
    match rule.mode_change {
        Some(ModeChange::Push(mode)) => format!("{line} %push {};\n", mode_name(mode)),
        Some(ModeChange::Switch(mode)) => format!("{line} %switch {};\n", mode_name(mode)),
        Some(ModeChange::Pop) => line + " %pop;\n",
        None => line + ";\n",
    }
}

fn matcher(rule: &LexRule) -> String {
    let opening = match &rule.matcher {
        Matcher::Literal { text, ignores_case } => {
            format!("{text:?}{}", if *ignores_case { "i" } else { "" })
        }
        Matcher::Pattern(pattern) => format!("/{pattern}/"),
    };
    let Some(closing) = &rule.closing else { return opening };
    let fence = closing.after_fence.iter().map(|after| format!("\\1{}", after.escape_default()));
    let (text, fence) = (closing.text.escape_default(), fence.collect::<String>());
    format!("{opening} ... \"{text}{fence}\"{}", if closing.is_nested { " %nested" } else { "" })
}

fn mode_name(mode: ModeId) -> String {
    if mode == ModeId::MAIN { "main".to_owned() } else { format!("mode_{}", mode.index()) }
}
