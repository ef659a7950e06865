//! The enum of tokens that the user's lexer yields.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::allow_lints;
use super::format::{doc, inline_code, number, tokens};
use super::names::{self, Scope};
use crate::grammar::{Actions, Grammar, Symbol, TerminalId, Type};

pub struct Variant<'a> {
    pub terminal: TerminalId,
    pub name: Ident,
    pub payload: Option<&'a Type>,
}

pub fn variants<'a>(grammar: &Grammar, actions: Option<&'a Actions>) -> Vec<Variant<'a>> {
    let mut scope = Scope::default();
    let is_spellable = |&id: &TerminalId| grammar[id].is_spellable();
    let variant = |terminal| {
        let symbol = Symbol::Terminal(terminal);
        let payload = actions
            .filter(|actions| actions.is_stacked(symbol))
            .map(|actions| actions.type_of(symbol));
        Variant {
            terminal,
            name: scope.claim(&names::of_terminal(&grammar[terminal]), "Token"),
            payload,
        }
    };
    grammar.terminals().filter(is_spellable).map(variant).collect()
}

/// `generics` are the lifetimes that the payloads name, in angle brackets.
pub fn declaration(
    grammar: &Grammar,
    variants: &[Variant<'_>],
    generics: &TokenStream,
) -> TokenStream {
    let allow = allow_lints();
    let declared = variants.iter().map(|Variant { terminal, name, payload }| {
        let doc = doc(&inline_code(&grammar[*terminal].name));
        let payload = payload.map(|ty| tokens(&format!("({ty})")));
        quote! { #doc #name #payload }
    });
    let indices = variants.iter().map(|Variant { terminal, name, payload }| {
        let (index, payload) = (number(terminal.index()), payload.map(|_| quote! { (_) }));
        quote! { Self::#name #payload => #index }
    });
    let by_name = variants.iter().filter(|variant| variant.payload.is_none()).map(|variant| {
        let (spelt, name) = (&grammar[variant.terminal].name, &variant.name);
        quote! { #spelt => Self::#name, }
    });
    // A payload need not implement anything.
    let derive = (variants.iter().all(|variant| variant.payload.is_none()))
        .then(|| quote! { #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)] });
    quote! {
        /// A token, as the lexer hands it to the parser.
        #allow
        #derive
        pub enum Terminal #generics { #(#declared,)* }

        #allow
        impl #generics Terminal #generics {
            /// The token without a value that is spelt so in the grammar, quotes included.
            pub fn from_name(name: &str) -> __rt::Option<Self> {
                __rt::Some(match name { #(#by_name)* _ => return __rt::None })
            }
        }

        #allow
        impl #generics __rt::Terminal for Terminal #generics {
            fn index(&self) -> usize {
                match *self { #(#indices,)* }
            }
        }
    }
}
