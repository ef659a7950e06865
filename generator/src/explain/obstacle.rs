//! Reports what keeps a grammar from being rewritten for LL(1).

use super::words::{self, wrap};
use crate::diagnostic::{Diagnostic, Diagnostics, Source, Span};
use crate::grammar::{Grammar, Item};
use crate::ll::Obstacle;

/// The most steps of a loop that are underlined.
const MOST_STEPS_SHOWN: usize = 10;

pub fn obstacles(
    source: &Source,
    grammar: &Grammar,
    obstacles: &[Obstacle],
    diagnostics: &mut Diagnostics,
) {
    let name = |rule| words::rule(source, grammar, rule);
    let owner = |item: &Item| name(grammar[item.production].lhs);
    let with_steps = |error: Diagnostic, items: &[Item], verb: &str| {
        let next = items.iter().cycle().skip(1);
        items.iter().zip(next).take(MOST_STEPS_SHOWN).fold(error, |error, (item, next)| {
            let message = format!("`{}` can {verb} `{}`", owner(item), owner(next));
            error.label(span(grammar, *item, item.dot..item.dot + 1), message)
        })
    };
    diagnostics.extend(obstacles.iter().map(|obstacle| match obstacle {
        Obstacle::Cycle(items) => {
            let message = format!("`{}` can derive itself alone", owner(&items[0]));
            with_steps(Diagnostic::error(message), items, "be just")
                .note("every input that uses it has endlessly many trees")
                .help("remove one of these steps, or add a token to it")
        }
        Obstacle::HiddenLeftRecursion(items) => {
            let message = format!("the left recursion of `{}` cannot be removed", owner(&items[0]));
            let why = "the parser would have to know how many empty parts to take before it has \
                       read a token; no LL or LR method can";
            with_steps(Diagnostic::error(message), items, "begin with")
                .label(span(grammar, items[0], 0..items[0].dot), "because this can be empty")
                .note(wrap(why, 0))
                .help("write one alternative without that part, and one in which it is not empty")
        }
        &Obstacle::TooLarge(rule) => {
            Diagnostic::error("the grammar grows too large when it is rewritten for LL(1)")
                .label(grammar[rule].span, "the limit was reached in this rule")
                .help("use the `auto` algorithm, which takes the grammar as it is")
        }
    }));
}

/// The place of some symbols of an item's production.
fn span(grammar: &Grammar, item: Item, positions: std::ops::Range<usize>) -> Span {
    let origin = &grammar[item.production].origin;
    let symbols = origin.symbols.get(positions).unwrap_or_default();
    symbols.iter().copied().reduce(Span::to).unwrap_or(origin.span)
}
