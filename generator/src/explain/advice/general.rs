//! Advice in words alone.

use crate::explain::cause::{Cause, Group};
use crate::grammar::{Grammar, Symbol};

/// What usually helps with this kind of conflict, where no particular change is known to.
pub fn general_advice(grammar: &Grammar, group: &Group, is_ambiguous: bool) -> &'static str {
    let ways = group.clashes[0].ways.each_ref();
    let [first, second] = ways.map(|items| &grammar[items[0].production]);
    let has_repetition = grammar[first.lhs].is_helper || grammar[second.lhs].is_helper;
    let is_one_alternative = first.origin.number == second.origin.number;
    let is_nested = first.rhs.len() != second.rhs.len()
        && [first, second].iter().all(|it| it.rhs.last() == Some(&Symbol::Nonterminal(it.lhs)));
    match (group.cause, is_ambiguous) {
        (Cause::Action, _) => {
            "an action in the middle of a rule runs before the parser knows which rule it is in: \
             move it further right"
        }
        (Cause::Operators(_), _) => {
            "give each operator a precedence and an associativity, or write a rule for each level"
        }
        (Cause::OpenEnd | Cause::LooseStart, _) => {
            "move the alternative to the rule of its operand, or give it a tighter operand"
        }
        _ if group.has_many_twins(grammar) => {
            "use one rule wherever any of these stands, and check after parsing what is allowed there"
        }
        (Cause::SameText | Cause::Repetition, true) if has_repetition || is_one_alternative => {
            "the parts overlap: remove one, or put a token between them that tells where the \
             first ends"
        }
        (Cause::SameText, true) if is_nested => {
            "the longer alternative ends with the whole of the shorter, which precedence cannot \
             settle: give its inner operand a rule that lacks the shorter one"
        }
        (Cause::SameText | Cause::SameStart, true) => {
            "remove the text that both match from one of them"
        }
        (_, true) => {
            "remove what both readings match from one of them, or add a token that tells them apart"
        }
        (Cause::SameStart, false) => {
            "write what both begin with directly in the alternatives of one rule: it is then \
             factored out for you"
        }
        (_, false) => {
            "let one rule match the text of both readings and tell them apart after parsing, or \
             add a token that tells them apart sooner"
        }
    }
}
