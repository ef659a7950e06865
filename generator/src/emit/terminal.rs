//! The enum of tokens that the user's lexer yields.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::format::{doc, heading_mark, inline_code, number, tokens};
use super::lifetimes::Lifetimes;
use super::names::{self, Scope};
use super::{Origins, allow_lints};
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

/// Those that the payloads name.
pub fn lifetimes(variants: &[Variant<'_>]) -> Lifetimes {
    Lifetimes::of(variants.iter().filter_map(|variant| variant.payload).map(Type::to_string))
}

/// What [`keep_alive`](super::entry::keep_alive) must use of the enum.
pub fn members(variants: &[Variant<'_>]) -> Vec<TokenStream> {
    let valued = variants.iter().filter(|it| it.payload.is_some()).map(|it| &it.name);
    valued.map(|name| quote! { Terminal::#name }).chain([quote! { Terminal::from_name }]).collect()
}

pub fn declaration(
    grammar: &Grammar,
    variants: &[Variant<'_>],
    origins: Origins<'_>,
) -> TokenStream {
    let lifetimes = lifetimes(variants);
    let (generics, elided) = (lifetimes.generics(), lifetimes.elided());
    let allow = allow_lints();
    let declared = variants.iter().map(|Variant { terminal, name, payload }| {
        let doc = doc(&inline_code(&grammar[*terminal].name));
        let origin = payload.map(|_| heading_mark(&origins.of_types([grammar[*terminal].span])));
        let payload = payload.map(|ty| tokens(&format!("({ty})")));
        quote! { #origin #doc #name #payload }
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
        impl Terminal #elided {
            /// The token without a value that is spelt so in the grammar, quotes included.
            pub fn from_name(name: &str) -> __rt::Option<Self> {
                __rt::Some(match name { #(#by_name)* _ => return __rt::None })
            }
        }

        #allow
        impl __rt::Terminal for Terminal #elided {
            fn index(&self) -> usize {
                match *self { #(#indices,)* }
            }
        }
    }
}
