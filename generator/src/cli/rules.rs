//! The rules that flags name.

use super::failure::{Failure, Outcome};
use crate::grammar::{Grammar, NonterminalId, Notation, Specification};

pub fn find_rule(grammar: &Grammar, name: &str) -> Outcome<NonterminalId> {
    let rules = grammar.nonterminals().filter(|&id| !grammar[id].is_helper);
    rules.clone().find(|&id| grammar[id].name == name).ok_or_else(|| {
        let names = rules.map(|id| grammar[id].name.as_str());
        Failure::misspelt(format!("the grammar has no rule `{name}`"), name, names)
    })
}

/// Makes the rule that `--start` names a start rule, and gives its position among them.
pub fn choose_start(specification: &mut Specification, name: Option<&str>) -> Outcome<usize> {
    let Some(name) = name else { return Ok(0) };
    let rule = find_rule(&specification.grammar, name)?;
    if let Some(position) = specification.grammar.starts().iter().position(|&start| start == rule) {
        return Ok(position);
    }
    // The others stay, so that declarations mean what they mean in the real parser.
    let mut builder = specification.grammar.to_builder();
    builder.starts.insert(0, rule);
    specification.grammar = builder.finish();
    // The new states may add conflicts, which yacc settles unless a count is declared.
    if specification.notation == Notation::Yacc {
        let settings = &mut specification.settings;
        (settings.expected_shift_reduce, settings.expected_reduce_reduce) = (None, None);
        settings.rule_expectations.clear();
    }
    Ok(0)
}
