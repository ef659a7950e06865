//! Expands EBNF: optional parts and groups in place, repetitions as left-recursive helpers.

use std::collections::HashSet;
use std::rc::Rc;

use super::bindings;
use super::expansion::{Expansion, Presence, Slot};
use super::helpers::{Helper, Helpers, Yield};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Binding, Name, Symbol, Terminal, Type, Value};
use crate::read::limits::EXPANSION;
use crate::read::native::infer::Types;
use crate::read::native::term::{Binder, Form, List, ListStyle, Speller, Term};

/// An alternative that would expand to more productions than this gets helpers instead.
const MOST_IN_PLACE: usize = 256;

/// What the surroundings of an expression take from it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Want {
    Nothing,
    /// Its value; in a tree grammar, it is inside a binding.
    Value,
    /// The bindings in it, for an action.
    Bindings,
}

/// An error here ends the lowering.
pub type Expanded<T = Vec<Expansion>> = Result<T, Diagnostic>;

pub struct Expander<'a> {
    pub terminals: &'a [Terminal],
    pub speller: Speller<'a, Symbol>,
    /// `None` for a tree grammar.
    pub types: Option<&'a Types<'a>>,
    pub helpers: Helpers,
    /// What counts towards [`EXPANSION`].
    pub size: usize,
    pub found: &'a mut Vec<Diagnostic>,
}

/// The one binding whose value a helper carries to an action.
struct Carried {
    binding: Rc<Binding>,
    is_optional: bool,
}

impl Expander<'_> {
    /// The expansions of an alternative; those with a part present come before those without.
    pub fn sequence(&mut self, terms: &[Term<Symbol>], want: Want, span: Span) -> Expanded {
        let selected = match (want, self.types) {
            (Want::Value, Some(types)) => types.selection(terms),
            _ => vec![true; terms.len()],
        };
        let wants: Vec<_> =
            selected.iter().map(|&yes| if yes { want } else { Want::Nothing }).collect();
        let parts = terms.iter().zip(&wants).map(|(term, &want)| self.term(term, want));
        let mut parts = parts.collect::<Expanded<Vec<_>>>()?;
        let mut count = 1usize;
        for ((part, term), &want) in parts.iter_mut().zip(terms).zip(&wants) {
            let is_too_many = part.len() > 1 && count.saturating_mul(part.len()) > MOST_IN_PLACE;
            // A helper has one value, so it cannot carry two bindings to the action.
            if is_too_many && bindings::distinct(part).len() <= 1 {
                *part = vec![self.set_aside(term, std::mem::take(part), want)];
            }
            count = count.saturating_mul(part.len());
        }
        self.product(&parts, &wants, span)
    }

    /// Each way to take one expansion of each part.
    fn product(&mut self, parts: &[Vec<Expansion>], wants: &[Want], span: Span) -> Expanded {
        let mut picks = vec![0; parts.len()];
        let mut all = Vec::new();
        loop {
            let mut whole = Expansion::empty(Value::Unit);
            let mut values = Vec::new();
            for ((part, &pick), &want) in parts.iter().zip(&picks).zip(wants) {
                let value = whole.append(&part[pick]);
                values.extend((want == Want::Value).then_some(value));
            }
            self.spend(1 + parts.len().max(whole.slots.len() + whole.captures.len()), span)?;
            whole.value = match values.len() {
                0 => Value::Unit,
                1 => values.remove(0),
                _ => Value::Tuple(values),
            };
            all.push(whole);
            let Some(last) = (0..parts.len()).rfind(|&at| picks[at] + 1 < parts[at].len()) else {
                return Ok(all);
            };
            picks[last] += 1;
            picks[last + 1..].fill(0);
        }
    }

    fn spend(&mut self, size: usize, span: Span) -> Expanded<()> {
        self.size = self.size.saturating_add(size);
        if self.size > EXPANSION.most {
            return Err(EXPANSION
                .exceeded()
                .at(span)
                .help("move some parts to rules of their own"));
        }
        Ok(())
    }

    fn term(&mut self, term: &Term<Symbol>, want: Want) -> Expanded {
        let Some(Binder { name, is_mutable }) = &term.binder else { return self.form(term, want) };
        let mut expansions =
            self.form(term, if want == Want::Nothing { want } else { Want::Value })?;
        expansions.iter_mut().for_each(|expansion| expansion.name_fields(name));
        if want == Want::Bindings && self.types.is_some() {
            let ty = self.type_of(term);
            let binding = Rc::new(Binding { name: name.clone(), is_mutable: *is_mutable, ty });
            expansions.iter_mut().for_each(|each| each.capture(&binding, Presence::Present));
        }
        Ok(expansions)
    }

    fn form(&mut self, term: &Term<Symbol>, want: Want) -> Expanded {
        match &term.form {
            Form::Leaf(symbol) => Ok(vec![Expansion::of_symbol(*symbol, term.span)]),
            Form::Optional(inner) => {
                let mut choices = self.term(inner, want)?;
                for choice in &mut choices {
                    choice.value = Value::Some(Box::new(choice.value.clone()));
                }
                choices.push(Expansion::empty(Value::None));
                self.either(choices, term.span)
            }
            Form::Group(alternatives) => {
                let mut choices = Vec::new();
                for terms in alternatives {
                    choices.extend(self.sequence(terms, want, term.span)?);
                }
                self.either(choices, term.span)
            }
            Form::List(list) => self.list(list, want, term.span),
            Form::Argument(inner) => {
                let is_sealed = want == Want::Bindings && self.types.is_some();
                let mut choices = self.term(inner, if is_sealed { Want::Nothing } else { want })?;
                choices
                    .iter_mut()
                    .flat_map(|c| &mut c.slots)
                    .for_each(|slot| slot.span = term.span);
                Ok(choices)
            }
        }
    }

    /// Makes each choice account for the bindings of the others.
    fn either(&mut self, mut choices: Vec<Expansion>, span: Span) -> Expanded {
        let bindings = bindings::distinct(&choices);
        if !bindings.is_empty() {
            self.spend(bindings.len().saturating_mul(choices.len()), span)?;
            choices.iter_mut().for_each(|choice| bindings::note_absent(choice, &bindings));
        }
        Ok(choices)
    }

    fn type_of(&mut self, term: &Term<Symbol>) -> Type {
        let ty = self.types.map_or(Ok(Type::Unit), |types| types.of_term(term));
        ty.map_err(|failure| self.found.extend(failure.error())).unwrap_or(Type::Unit)
    }

    /// Readies the expansions of `term` to be the choices of a helper.
    fn yield_of(
        &mut self,
        term: &Term<Symbol>,
        choices: &mut [Expansion],
        want: Want,
    ) -> (Yield, Option<Carried>) {
        if self.types.is_none() {
            let has_fields = slots(choices).any(|slot| slot.bound_name().is_some());
            return (
                if want == Want::Value || has_fields { Yield::Fields } else { Yield::Nothing },
                None,
            );
        }
        if want == Want::Value {
            return (Yield::Value(self.type_of(term)), None);
        }
        let reaches = bindings::gather(choices, self.found);
        let Some(reach) = reaches.first() else { return (Yield::Nothing, None) };
        if let Some(second) = reaches.get(1) {
            let error = Diagnostic::error("a repeated group cannot pass two bindings to an action")
                .at(second.binding.name.span)
                .label(reach.binding.name.span, "the first");
            self.found.push(error.help("bind the whole repetition, to get a `Vec` of tuples"));
        }
        for choice in choices {
            choice.value = bindings::arguments(choice, &reaches[..1]).remove(0).value;
        }
        let carried =
            Carried { binding: Rc::clone(&reach.binding), is_optional: reach.is_optional };
        (Yield::Value(reach.ty()), Some(carried))
    }

    /// Replaces the expansions of an optional part or a group by a helper.
    fn set_aside(
        &mut self,
        term: &Term<Symbol>,
        mut choices: Vec<Expansion>,
        want: Want,
    ) -> Expansion {
        let (yields, carried) = self.yield_of(term, &mut choices, want);
        let name = self.speller.term(term);
        let id =
            self.helpers.share(Helper { name, span: term.span, choices, separators: None, yields });
        let mut expansion = Expansion::of_symbol(Symbol::Nonterminal(id), term.span);
        if let Some(Carried { binding, is_optional }) = carried {
            expansion.capture(
                &binding,
                if is_optional { Presence::Optional } else { Presence::Present },
            );
        }
        expansion
    }

    fn list(&mut self, list: &List<Symbol>, want: Want, span: Span) -> Expanded {
        let mut choices = self.term(&list.item, want)?;
        let separators = self.separators(list, want)?;
        let size = |all: &[Expansion]| all.len() + slots(all).count();
        self.spend(size(&choices).saturating_mul(size(&separators)), span)?;
        let mut field = None;
        let (mut yields, carried) = self.yield_of(&list.item, &mut choices, want);
        if self.types.is_none() && want != Want::Value {
            field = self.lift_field(&mut choices);
        }
        match &mut yields {
            Yield::Value(ty) => *ty = Type::List(Box::new(ty.clone())),
            Yield::Nothing
                if self.types.is_none() && slots(&separators).any(|s| !s.is_separator()) =>
            {
                yields = Yield::Fields;
            }
            _ => {}
        }
        let name = self.speller.list(list, ListStyle::OneOrMore);
        let helper = Helper { name, span, choices, separators: Some(separators.clone()), yields };
        let ty = helper.ty();
        let mut some = Expansion::of_symbol(Symbol::Nonterminal(self.helpers.share(helper)), span);
        some.slots[0].field = field;
        let mut expansions = with_ends(some, list.style, &separators);
        if let Some(Carried { binding, .. }) = carried {
            let binding = Rc::new(Binding { ty, ..Binding::clone(&binding) });
            expansions.iter_mut().for_each(|each| each.capture(&binding, Presence::Present));
        }
        Ok(expansions)
    }

    fn separators(&mut self, list: &List<Symbol>, want: Want) -> Expanded {
        let Some(separator) = &list.separator else {
            return Ok(vec![Expansion::empty(Value::Unit)]);
        };
        if let (Some(binder), Some(_), true) =
            (separator.first_binder(), self.types, want != Want::Nothing)
        {
            let error =
                Diagnostic::error("the separators of a list have no value").at(binder.name.span);
            self.found.push(error.help("write the list out: `first:item rest:(separator item)*`"));
        }
        let mut choices = self.term(separator, Want::Nothing)?;
        choices.iter_mut().flat_map(|choice| &mut choice.slots).for_each(Slot::mark_as_separator);
        Ok(choices)
    }

    /// Moves the one field of a repeated group out to the helper's own position, where the rest of
    /// the group is literals, so that `("," a:x)*` and `("," b:x)*` share a helper.
    fn lift_field(&self, choices: &mut [Expansion]) -> Option<Name> {
        let name = slots(choices).find_map(Slot::bound_name)?.clone();
        let (bound, rest): (Vec<_>, Vec<_>) =
            slots(choices).partition(|s| s.bound_name().is_some());
        let symbols: HashSet<_> = bound.iter().map(|slot| slot.symbol).collect();
        let is_punctuation = |slot: &&Slot| {
            let literal =
                slot.symbol.terminal().and_then(|id| self.terminals[id.index()].literal());
            literal.is_some() && !symbols.contains(&slot.symbol)
        };
        let is_one = bound.iter().filter_map(|slot| slot.bound_name()).all(|n| n.text == name.text);
        if !is_one || !rest.iter().all(is_punctuation) {
            return None;
        }
        for slot in choices.iter_mut().flat_map(|choice| &mut choice.slots) {
            match slot.bound_name() {
                Some(_) => slot.field = None,
                None => slot.mark_as_separator(),
            }
        }
        Some(name)
    }
}

fn slots(expansions: &[Expansion]) -> impl Iterator<Item = &Slot> {
    expansions.iter().flat_map(|expansion| &expansion.slots)
}

/// The expansions of a whole list, given that of its one or more items.
fn with_ends(some: Expansion, style: ListStyle, separators: &[Expansion]) -> Vec<Expansion> {
    let trailing =
        separators.iter().filter(|s| style == ListStyle::Trailing && !s.slots.is_empty());
    let followed_by = |separator| {
        let mut whole = some.clone();
        whole.append(separator);
        whole
    };
    let mut expansions: Vec<_> = trailing.map(followed_by).collect();
    expansions.push(some);
    if style != ListStyle::OneOrMore {
        expansions.push(Expansion::empty(Value::EmptyList));
    }
    expansions
}
