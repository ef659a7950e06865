//! Puts a rule's alternatives in the places where it is used, which lets a parser read on before it
//! must tell that rule from another.

use crate::grammar::{Grammar, GrammarBuilder, NonterminalId, Production, Symbol};

/// Nobody would write out more forms of one alternative.
const MOST_FORMS: usize = 64;

/// `None` if one of `rules` is a start rule or uses one of them, or if the result is too large.
pub fn inlined(grammar: &Grammar, rules: &[NonterminalId]) -> Option<Grammar> {
    let chosen = |symbol: &Symbol| symbol.nonterminal().filter(|rule| rules.contains(rule));
    let mut builder = GrammarBuilder { productions: Vec::new(), ..grammar.to_builder() };
    for production in grammar.productions().map(|id| &grammar[id]) {
        if rules.contains(&production.lhs) {
            if grammar.starts().contains(&production.lhs)
                || production.rhs.iter().any(|it| chosen(it).is_some())
            {
                return None;
            }
            continue;
        }
        let mut forms = vec![Vec::new()];
        for symbol in &production.rhs {
            let Some(rule) = chosen(symbol) else {
                forms.iter_mut().for_each(|form| form.push(*symbol));
                continue;
            };
            let bodies = grammar.alternatives(rule).iter().map(|&id| &grammar[id].rhs[..]);
            forms = bodies
                .flat_map(|body| forms.iter().map(move |form| [form, body].concat()))
                .collect();
            if forms.len() > MOST_FORMS {
                return None;
            }
        }
        builder
            .productions
            .extend(forms.into_iter().map(|rhs| Production { rhs, ..production.clone() }));
    }
    Some(builder.finish())
}
