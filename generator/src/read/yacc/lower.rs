//! Syntax to the grammar. Productions are numbered as Bison's rules are: each mid-rule action is
//! an empty rule `$@N`, just before the alternative that holds it.

use super::symbols::Symbols;
use super::syntax::{Alternative, Element, Expected, File};
use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};
use crate::grammar::{
    Algorithm, Name, Nonterminal, NonterminalId, Notation, Origin, Production, RuleExpectation,
    Specification, Symbol,
};

/// The file has at least one alternative.
pub fn lower<'s>(
    source: &'s Source,
    file: File<'s>,
    diagnostics: &mut Diagnostics,
) -> Specification {
    diagnostics.extend(idle_preference(&file));
    let symbols = Symbols::new(source, &file, diagnostics);
    let mut lowering = Lowering { symbols, mid_rule_actions: 0, expectations: Vec::new() };
    for alternative in &file.alternatives {
        lowering.add_alternative(alternative, file.no_default_precedence);
    }
    let Lowering { mut symbols, expectations, .. } = lowering;
    let first = std::slice::from_ref(&file.alternatives[0].lhs);
    for start in if file.starts.is_empty() { first } else { &file.starts } {
        let start = symbols.resolve_rule(start).filter(|id| !symbols.builder.starts.contains(id));
        symbols.builder.starts.extend(start);
    }
    let mut settings = file.settings;
    if file.asks_for_glr {
        let automaton = settings.algorithm.replace(Algorithm::Glr);
        settings.glr_automaton = automaton.filter(|&automaton| automaton != Algorithm::Lalr);
    }
    settings.algorithm.get_or_insert(Algorithm::Lalr);
    settings.precedence_lines = symbols.precedence_lines(&file.levels);
    settings.rule_expectations = expectations;
    let grammar = symbols.builder.finish();
    Specification { notation: Notation::Yacc, grammar, lexicon: None, actions: None, settings }
}

fn idle_preference(file: &File) -> Option<Diagnostic> {
    let (_, span) = file.alternatives.iter().find_map(|alternative| alternative.preference)?;
    let warning = Diagnostic::warning("`%dprec` applies only to GLR parsers").at(span);
    (!file.asks_for_glr).then(|| warning.help("to ask for one, add `%glr-parser`"))
}

struct Lowering<'s, 'a> {
    symbols: Symbols<'s, 'a>,
    mid_rule_actions: usize,
    expectations: Vec<RuleExpectation>,
}

impl<'s> Lowering<'s, '_> {
    fn add_alternative(&mut self, alternative: &Alternative<'s>, no_default: Option<Span>) {
        let Some(lhs) = self.symbols.resolve_rule(&alternative.lhs) else { return };
        let origin = Origin { span: alternative.span, ..Origin::default() };
        let mut production = Production::new(lhs, Vec::new(), origin);
        for element in &alternative.elements {
            let (symbol, span) = match element {
                Element::Symbol(mention) => (self.symbols.resolve(mention), mention.span),
                Element::MidRuleAction(span, expected) => {
                    (Some(Symbol::Nonterminal(self.add_mid_rule_action(*span, *expected))), *span)
                }
            };
            production.rhs.extend(symbol);
            production.origin.symbols.extend(symbol.map(|_| span));
        }
        if let Some(mark) = &alternative.precedence_mark {
            production.precedence = self.symbols.marked_precedence(mark);
            production.origin.precedence_mark = Some(self.symbols.name(mark));
        } else if let Some(span) = no_default {
            // Any mark keeps a production from taking its last token's precedence.
            production.origin.precedence_mark =
                Some(Name { text: "%no-default-prec".into(), span });
        }
        production.preference = alternative.preference.map_or(0, |(number, _)| number);
        self.add(production, alternative.expected);
    }

    fn add_mid_rule_action(&mut self, span: Span, expected: Expected) -> NonterminalId {
        self.mid_rule_actions += 1;
        let rule = Nonterminal::new(format!("$@{}", self.mid_rule_actions), span);
        let lhs = self.symbols.builder.add_nonterminal(Nonterminal { node: None, ..rule });
        self.add(Production::new(lhs, Vec::new(), Origin { span, ..Origin::default() }), expected);
        lhs
    }

    fn add(&mut self, mut production: Production, expected: Expected) {
        production.origin.number = self.symbols.builder.productions.len() + 1;
        let production = self.symbols.builder.add_production(production);
        let Expected { shift_reduce, reduce_reduce } = expected;
        if shift_reduce.is_some() || reduce_reduce.is_some() {
            self.expectations.push(RuleExpectation { production, shift_reduce, reduce_reduce });
        }
    }
}
