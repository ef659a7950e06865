//! The one `match` that makes each production's value.

use std::ops::Range;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Typed, type_tokens};
use crate::emit::format::{number, origin_mark};
use crate::grammar::{ActionId, Argument, Passing, ProductionId, Symbol, Type, Value};

impl Typed<'_> {
    /// The productions that change the values.
    pub(super) fn busy(&self) -> impl Iterator<Item = ProductionId> {
        self.grammar.productions().filter(|&id| !self.actions.is_idle(self.grammar, id))
    }

    pub(super) fn reduce(&self) -> TokenStream {
        let arms = self.busy().map(|id| self.arm(id));
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn reduce(
                &mut self,
                production: __rt::ProductionId,
                frames: &[__rt::Frame],
                whole: __rt::Frame,
            ) -> __rt::Result<(), __rt::Cause> {
                match production.0 { #(#arms)* _ => {} }
                __rt::Ok(())
            }
        }
    }

    fn arm(&self, id: ProductionId) -> TokenStream {
        let production = &self.grammar[id];
        let (value, rhs) = (&self.actions.values[id.index()], &production.rhs[..]);
        // A list grows where it is.
        let first_popped = usize::from(matches!(value, Value::Append(_)));
        let pops = (first_popped..rhs.len()).rev().filter_map(|position| {
            let (stack, name) = (self.stack(rhs[position])?, local(position));
            Some(quote! { let #name = __rt::pop(&mut self.#stack); })
        });
        let expression = self.expression(value, rhs);
        let store = match (value, self.stack(Symbol::Nonterminal(production.lhs))) {
            (Value::Append(_), Some(stack)) => {
                quote! { __rt::last(&mut self.#stack).push(#expression); }
            }
            (Value::Action(..), Some(stack)) => {
                quote! { let value = #expression; self.#stack.push(value); }
            }
            (_, Some(stack)) => {
                // Without an action the types may differ, and this way rustc says so plainly.
                let ty = type_tokens(self.actions.type_of(Symbol::Nonterminal(production.lhs)));
                quote! { let value: #ty = #expression; self.#stack.push(value); }
            }
            (_, None) => quote! { let () = #expression; },
        };
        let (index, origin) =
            (number(id.index()), origin_mark(self.origins.line(production.origin.span)));
        quote! { #index => { #origin #(#pops)* #store } }
    }

    fn expression(&self, value: &Value, rhs: &[Symbol]) -> TokenStream {
        let inner = |value| self.expression(value, rhs);
        match value {
            Value::Symbol(position) if self.actions.is_stacked(rhs[*position]) => {
                let name = local(*position);
                quote! { #name }
            }
            Value::Symbol(position) if *self.actions.type_of(rhs[*position]) == Type::Text => {
                let position = number(*position);
                quote! { frames[#position].text(self._input) }
            }
            Value::Symbol(_) | Value::Unit => quote! { () },
            Value::None => quote! { __rt::None },
            Value::EmptyList => quote! { __rt::Vec::new() },
            Value::Some(value) => call(&quote! { __rt::Some }, [inner(value)]),
            Value::List(item) => call(&quote! { __rt::list_of }, [inner(item)]),
            Value::Append(item) => inner(item),
            Value::Tuple(parts) => {
                let parts = parts.iter().map(inner);
                quote! { (#(#parts,)*) }
            }
            Value::Action(id, arguments) => self.action_call(*id, arguments, rhs),
        }
    }

    /// The arguments come in the order of `Typed::signature`.
    fn action_call(&self, id: ActionId, arguments: &[Argument], rhs: &[Symbol]) -> TokenStream {
        let action = &self.actions.blocks[id.index()];
        let values = arguments.iter().map(|argument| self.expression(&argument.value, rhs));
        let parameters = action.parameters.iter().map(|&index| self.parameter(index));
        let whole = action.uses_span.then(|| quote! { whole.span() });
        let spans =
            action.spanned_bindings.iter().map(|&binding| span(&arguments[binding].symbols));
        let name = format_ident!("action_{}", id.index());
        let call =
            call(&quote! { __Actions::#name }, values.chain(parameters).chain(whole).chain(spans));
        if action.exits.is_checked() {
            quote! { #call? }
        } else {
            call
        }
    }

    fn parameter(&self, index: usize) -> TokenStream {
        let field = number(index);
        let stored = quote! { self._parameters.#field };
        match self.actions.parameters[index].passing {
            Passing::Cloned => quote! { __rt::Clone::clone(&#stored) },
            Passing::Copied => stored,
            Passing::Reborrowed { is_optional: false, .. } => quote! { &mut *#stored },
            Passing::Reborrowed { is_optional: true, .. } => quote! {
                match &mut #stored { __rt::Some(lent) => __rt::Some(&mut **lent), __rt::None => __rt::None }
            },
        }
    }
}

fn call(function: &TokenStream, arguments: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let arguments = arguments.into_iter();
    quote! { #function(#(#arguments),*) }
}

fn local(position: usize) -> Ident {
    format_ident!("value_{position}")
}

fn span(symbols: &Range<usize>) -> TokenStream {
    let (first, last) = (number(symbols.start), number(symbols.end.saturating_sub(1)));
    match symbols.end {
        0 => quote! { whole.before() },
        _ if symbols.is_empty() => quote! { frames[#last].after() },
        _ => quote! { frames[#first].to(frames[#last]) },
    }
}
