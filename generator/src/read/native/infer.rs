//! The types of rules and of EBNF expressions.
//!
//! A rule without a written type takes the one that its alternatives agree on. Rules that depend
//! on each other are settled together: each guesses from the alternatives whose types are known,
//! and if a guess then fails its check, all of them are `()`.

use std::collections::{HashSet, VecDeque};

use super::instantiate::Instance;
use super::term::{Form, Term};
use super::tokens::Tokens;
use crate::analysis::components;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{NonterminalId, Symbol, TerminalId, TerminalKind, Type};
use crate::read::limits::TYPE_SIZE;

/// Why something has no type.
pub enum Untyped {
    /// It depends on a rule that is not yet settled, or on a name in error.
    Unknown,
    Disagreement(Diagnostic),
    TooLarge(Span),
}

impl Untyped {
    pub fn error(self) -> Option<Diagnostic> {
        match self {
            Self::Unknown => None,
            Self::Disagreement(error) => Some(error),
            Self::TooLarge(span) => Some(TYPE_SIZE.exceeded().at(span)),
        }
    }
}

pub struct Types<'a> {
    tokens: &'a Tokens<'a>,
    /// By instance.
    rules: Vec<Option<Type>>,
}

impl<'a> Types<'a> {
    pub fn new(
        tokens: &'a Tokens<'a>,
        instances: &[Instance<'_>],
        found: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut types = Self { tokens, rules: vec![None; instances.len()] };
        let needs: Vec<_> = instances.iter().map(|instance| types.needs(instance)).collect();
        let mut users = vec![Vec::new(); instances.len()];
        for (user, needed) in needs.iter().enumerate() {
            needed.iter().for_each(|&rule| users[rule].push(user));
        }
        for mut members in components(&needs) {
            members.sort_unstable();
            types.guess(&members, &users, instances);
            types.confirm(&members, instances, found);
        }
        types
    }

    pub fn of_terminals(&self) -> Vec<Type> {
        self.tokens.types.iter().map(|ty| ty.clone().unwrap_or(Type::Unit)).collect()
    }

    pub fn payloads(&self) -> &HashSet<TerminalId> {
        &self.tokens.payloads
    }

    pub fn of_rule(&self, id: NonterminalId) -> Option<&Type> {
        self.rules[id.index()].as_ref()
    }

    pub fn of_term(&self, term: &Term<Symbol>) -> Result<Type, Untyped> {
        let ty = match &term.form {
            Form::Leaf(Symbol::Terminal(id)) => {
                self.tokens.types[id.index()].clone().ok_or(Untyped::Unknown)?
            }
            Form::Leaf(Symbol::Nonterminal(id)) => {
                self.of_rule(*id).ok_or(Untyped::Unknown)?.clone()
            }
            Form::Optional(inner) => Type::Option(Box::new(self.of_term(inner)?)),
            Form::List(list) => Type::List(Box::new(self.of_term(&list.item)?)),
            Form::Argument(inner) => self.of_term(inner)?,
            Form::Group(choices) => {
                self.of_choices(choices.iter().map(Vec::as_slice), term.span)?
            }
        };
        within_limit(ty, term.span)
    }

    /// The type of an alternative without an action.
    pub fn of_sequence(&self, terms: &[Term<Symbol>]) -> Result<Type, Untyped> {
        let (mut parts, mut total) = (Vec::new(), 0);
        for term in self.yielding(terms) {
            let part = self.of_term(term)?;
            total += size(&part);
            if total > TYPE_SIZE.most {
                return Err(Untyped::TooLarge(term.span));
            }
            parts.push(part);
        }
        Ok(match parts.len() {
            0 => Type::Unit,
            1 => parts.remove(0),
            _ => Type::Tuple(parts),
        })
    }

    /// The type that the choices agree on, leaving aside those whose type is unknown.
    fn of_choices<'t>(
        &self,
        choices: impl Iterator<Item = &'t [Term<Symbol>]>,
        whole: Span,
    ) -> Result<Type, Untyped> {
        let mut first: Option<(Type, Span)> = None;
        for terms in choices {
            let span = terms.iter().map(|term| term.span).reduce(Span::to).unwrap_or(whole);
            match (self.of_sequence(terms), &first) {
                (Err(Untyped::Unknown), _) => {}
                (Err(failure), _) => return Err(failure),
                (Ok(ty), None) => first = Some((ty, span)),
                (Ok(ty), Some((expected, _))) if agree(&ty, expected) => {}
                (Ok(ty), Some((expected, place))) => {
                    let error = Diagnostic::error("the alternatives of this group differ in type")
                        .label(span, format!("this is `{}`", spell(&ty)))
                        .label(*place, format!("this is `{}`", spell(expected)))
                        .help("give the group a rule, with actions that make values of one type");
                    return Err(Untyped::Disagreement(error));
                }
            }
        }
        first.map(|(ty, _)| ty).ok_or(Untyped::Unknown)
    }

    /// The rules whose types go into that of `instance`.
    fn needs(&self, instance: &Instance<'_>) -> Vec<usize> {
        let mut pending: Vec<_> = match &instance.syntax.ty {
            Some(_) => typed_arguments(instance).into_iter().map(|(_, term)| term).collect(),
            None if instance.syntax.has_action() => Vec::new(),
            None => {
                let bodies = instance.bodies.iter();
                bodies.flat_map(|body| self.yielding(&body.terms)).collect()
            }
        };
        let mut needed = Vec::new();
        while let Some(term) = pending.pop() {
            match &term.form {
                Form::Leaf(symbol) => needed.extend(symbol.nonterminal().map(NonterminalId::index)),
                Form::List(list) => pending.push(&list.item),
                Form::Group(choices) => {
                    pending.extend(choices.iter().flat_map(|c| self.yielding(c)));
                }
                Form::Optional(_) | Form::Argument(_) => pending.extend(term.parts()),
            }
        }
        needed.sort_unstable();
        needed.dedup();
        needed
    }

    fn of_instance(&self, instance: &Instance<'_>) -> Result<Type, Untyped> {
        let span = instance.syntax.name.span;
        match &instance.syntax.ty {
            Some(written) => {
                let typed = typed_arguments(instance).into_iter();
                let arguments = typed.map(|(name, term)| Ok((name, self.of_term(term)?)));
                within_limit(written.as_value(&arguments.collect::<Result<Vec<_>, _>>()?), span)
            }
            None if instance.syntax.has_action() => Ok(Type::Unit),
            None => self.of_choices(instance.bodies.iter().map(|body| &body.terms[..]), span),
        }
    }

    fn guess(&mut self, members: &[usize], users: &[Vec<usize>], instances: &[Instance<'_>]) {
        let mut pending: VecDeque<_> = members.iter().copied().collect();
        while let Some(rule) = pending.pop_front() {
            if self.rules[rule].is_none()
                && let Ok(ty) = self.of_instance(&instances[rule])
            {
                self.rules[rule] = Some(ty);
                pending
                    .extend(users[rule].iter().filter(|user| members.binary_search(user).is_ok()));
            }
        }
    }

    fn confirm(
        &mut self,
        members: &[usize],
        instances: &[Instance<'_>],
        found: &mut Vec<Diagnostic>,
    ) {
        let holds = |&rule: &usize| match (self.of_instance(&instances[rule]), &self.rules[rule]) {
            (Ok(ty), Some(guess)) => agree(&ty, guess),
            (Err(Untyped::Unknown), _) => true,
            _ => false,
        };
        if members.iter().all(holds) {
            return;
        }
        let (written, inferred): (Vec<usize>, _) =
            members.iter().partition(|&&rule| instances[rule].syntax.ty.is_some());
        if let [rule] = members
            && let Err(failure @ Untyped::TooLarge(_)) = self.of_instance(&instances[*rule])
        {
            found.extend(failure.error());
        }
        inferred.into_iter().for_each(|rule| self.rules[rule] = Some(Type::Unit));
        // An instance comes after those in its arguments.
        for rule in written {
            let ty = self.of_instance(&instances[rule]);
            self.rules[rule] = ty.map_err(|failure| found.extend(failure.error())).ok();
        }
    }

    /// By item, whether it goes into the value of an alternative without an action.
    pub fn selection(&self, terms: &[Term<Symbol>]) -> Vec<bool> {
        let bound: Vec<_> = terms.iter().map(|term| term.first_binder().is_some()).collect();
        match terms {
            [_] => vec![true],
            _ if bound.contains(&true) => bound,
            _ => terms.iter().map(|term| !self.is_bare_literal(term)).collect(),
        }
    }

    fn yielding<'t>(
        &self,
        terms: &'t [Term<Symbol>],
    ) -> impl Iterator<Item = &'t Term<Symbol>> + use<'t> {
        let selected = terms.iter().zip(self.selection(terms));
        selected.filter_map(|(term, is_selected)| is_selected.then_some(term))
    }

    fn is_bare_literal(&self, term: &Term<Symbol>) -> bool {
        match &term.form {
            Form::Leaf(Symbol::Terminal(id)) => {
                let kind = &self.tokens.terminals[id.index()].kind;
                matches!(kind, TerminalKind::Literal(_) | TerminalKind::Supplied)
                    && !self.payloads().contains(id)
            }
            Form::Argument(inner) => self.is_bare_literal(inner),
            _ => false,
        }
    }
}

/// The arguments whose parameters the rule's written type mentions.
fn typed_arguments<'i>(instance: &'i Instance<'_>) -> Vec<(&'i str, &'i Term<Symbol>)> {
    let written = instance.syntax.ty.iter().filter(|_| !instance.arguments.is_empty());
    let names: HashSet<_> = written.flat_map(|ty| ty.names()).map(|name| name.text).collect();
    let pairs = instance.syntax.parameters.iter().zip(&instance.arguments);
    let mentioned = pairs.filter(|(parameter, _)| names.contains(&parameter.text));
    mentioned.map(|(parameter, argument)| (parameter.text.as_str(), &**argument)).collect()
}

fn within_limit(ty: Type, span: Span) -> Result<Type, Untyped> {
    if size(&ty) > TYPE_SIZE.most { Err(Untyped::TooLarge(span)) } else { Ok(ty) }
}

/// About the length of the type in generated code.
fn size(ty: &Type) -> usize {
    match ty {
        Type::Written(text) => text.len(),
        Type::Unit | Type::Text => 10,
        Type::Option(inner) | Type::List(inner) => 20 + size(inner),
        Type::Tuple(parts) => 10 + parts.iter().map(size).sum::<usize>(),
    }
}

/// A type as its user would write it.
pub fn spell(ty: &Type) -> String {
    let text = ty.to_string().replace("__rt::", "").replace(", ", ",");
    text.replace(",)", ")").replace(',', ", ")
}

/// Whether two types are the same as far as their spelling shows.
pub fn agree(one: &Type, other: &Type) -> bool {
    one == other || spell(one) == spell(other)
}
