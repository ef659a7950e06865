//! Valid and distinct native spellings for a grammar's symbols.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::{Grammar, Specification, Symbol, TerminalId, TerminalKind};

pub struct Names {
    symbols: BTreeMap<Symbol, String>,
    /// By their original spelling, the terminals and the names that only `%prec` uses.
    precedences: BTreeMap<String, String>,
    taken: BTreeSet<String>,
}

impl Names {
    pub fn new(specification: &Specification) -> Self {
        let grammar = &specification.grammar;
        let mut names =
            Self { symbols: BTreeMap::new(), precedences: BTreeMap::new(), taken: BTreeSet::new() };
        let terminals = grammar.terminals().map(Symbol::Terminal);
        let symbols = terminals.chain(grammar.nonterminals().map(Symbol::Nonterminal));
        // Names that are valid as they stand have the first claim.
        let (valid, invalid): (Vec<_>, Vec<_>) =
            symbols.partition(|&symbol| identifier(grammar.name(symbol)) == grammar.name(symbol));
        for symbol in valid.into_iter().chain(invalid) {
            let spelling = names.spell(grammar, symbol);
            if let Symbol::Terminal(id) = symbol {
                names.precedences.insert(grammar[id].name.clone(), spelling.clone());
            }
            names.symbols.insert(symbol, spelling);
        }
        for name in specification.settings.precedence_lines.iter().flat_map(|line| &line.names) {
            if !names.precedences.contains_key(&name.text) {
                let spelling = names.claim(&name.text);
                names.precedences.insert(name.text.clone(), spelling);
            }
        }
        names
    }

    fn spell(&mut self, grammar: &Grammar, symbol: Symbol) -> String {
        match symbol.terminal().map(|id| &grammar[id].kind) {
            Some(TerminalKind::End) => self.claim("END_OF_INPUT"),
            // To yacc, `'+'` and `"+"` are two tokens; the second of them needs a name.
            Some(TerminalKind::Literal(text)) => {
                let literal = format!("{text:?}");
                let is_free = !text.is_empty() && self.taken.insert(literal.clone());
                if is_free { literal } else { self.claim(&format!("TOKEN {text}")) }
            }
            _ => self.claim(grammar.name(symbol)),
        }
    }

    /// A new name, as close to `wish` as can be.
    pub fn claim(&mut self, wish: &str) -> String {
        let stem = identifier(wish);
        let (mut name, mut number) = (stem.clone(), 1);
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }

    pub fn of(&self, symbol: Symbol) -> &str {
        &self.symbols[&symbol]
    }

    pub fn is_literal(&self, terminal: TerminalId) -> bool {
        self.of(Symbol::Terminal(terminal)).starts_with('"')
    }

    /// For a name on a line of precedence or after `%prec`.
    pub fn of_precedence(&self, name: &str) -> &str {
        &self.precedences[name]
    }
}

/// `E'` gives `E_prime`, `<if stmt>` gives `if_stmt`, and a mid-rule action's `$@1` `action_1`.
fn identifier(name: &str) -> String {
    let name = name.replace('\'', "_prime").replace("$@", "action_");
    let is_identifier =
        |text: String| syn::parse_str::<syn::Ident>(&text).is_ok_and(|id| id == text);
    let continues = |c: char| c.is_ascii_alphanumeric() || is_identifier(format!("x{c}"));
    let words: Vec<_> = name.split(|c| !continues(c)).filter(|word| !word.is_empty()).collect();
    let joined = words.join("_");
    match joined.chars().next() {
        Some(first) if joined != "_" && is_identifier(format!("{first}_")) => joined,
        _ => format!("rule_{joined}").trim_end_matches('_').to_owned(),
    }
}
