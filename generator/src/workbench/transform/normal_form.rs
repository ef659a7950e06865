//! Chomsky normal form: each right side is one terminal or two rules, and only a start rule that
//! no right side holds may also be empty.

use std::collections::BTreeMap;

use super::draft::Draft;
use super::simplify;
use crate::diagnostic::Diagnostic;
use crate::grammar::Symbol;

pub fn normalise(draft: &mut Draft) -> Result<(), Diagnostic> {
    simplify::remove_useless(draft);
    simplify::remove_empty(draft)?;
    simplify::remove_units(draft)?;
    simplify::remove_useless(draft);
    let (mut stand_ins, mut pairs) = (BTreeMap::new(), BTreeMap::new());
    for rule in draft.ids() {
        let mut alternatives = std::mem::take(&mut draft[rule]);
        for rhs in alternatives.iter_mut().filter(|rhs| rhs.len() > 1) {
            for symbol in rhs.iter_mut() {
                if let Symbol::Terminal(terminal) = *symbol {
                    let stand_in =
                        stand_ins.entry(terminal).or_insert_with(|| draft.add_stand_in(terminal));
                    *symbol = Symbol::Nonterminal(*stand_in);
                }
            }
            while rhs.len() > 2 {
                let pair = pairs.entry(rhs.split_off(rhs.len() - 2));
                let pair =
                    pair.or_insert_with_key(|pair| draft.add_numbered(rule, vec![pair.clone()]));
                rhs.push(Symbol::Nonterminal(*pair));
            }
        }
        draft[rule] = alternatives;
    }
    Ok(())
}
