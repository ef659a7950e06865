//! What the `parse_` and `recover_` functions of typed and of tree parsers have in common.

use std::collections::HashMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::format::{doc, inline_code, number};
use super::{allow_lints, names};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, NonterminalId};

/// A start rule.
pub struct Entry {
    pub rule: NonterminalId,
    /// Its place among the start rules.
    index: Literal,
    /// The attributes and the name of each of its functions.
    pub parse: TokenStream,
    pub recover: TokenStream,
    /// The same functions under the rule's name as written, if that is not snake case.
    pub aliases: TokenStream,
}

impl Entry {
    /// The runtime's `Goal` of parsing `input` as this rule.
    pub fn goal(&self, input: &Ident) -> TokenStream {
        let index = &self.index;
        quote! { __rt::Goal { input: #input, start: __rt::StartId(#index) } }
    }
}

/// `after_errors` says what the `recover_` function gives beside the errors.
pub fn entries(grammar: &Grammar, after_errors: &str) -> Result<Vec<Entry>, Diagnostic> {
    let mut taken = HashMap::new();
    let mut entries = Vec::new();
    for (index, &rule) in grammar.starts().iter().enumerate() {
        let name = names::snake_case(&grammar[rule].name);
        if let Some(other) = taken.insert(name.clone(), rule) {
            return Err(Diagnostic::error(format!(
                "two start rules would both be parsed by `parse_{name}`"
            ))
            .at(grammar[rule].span)
            .at(grammar[other].span)
            .help("rename one of them"));
        }
        let spelt = inline_code(&grammar[rule].name);
        let parse_docs = [
            &format!("Parses the whole input as {spelt}."),
            "",
            "# Errors",
            "",
            "The first error.",
        ];
        let recover_docs = [
            &format!("Parses the whole input as {spelt}, and goes on after errors."),
            "",
            after_errors,
        ];
        entries.push(Entry {
            rule,
            index: number(index),
            parse: heading(&parse_docs, &format_ident!("parse_{name}")),
            recover: heading(&recover_docs, &format_ident!("recover_{name}")),
            aliases: aliases(&name, &grammar[rule].name),
        });
    }
    Ok(entries)
}

fn aliases(name: &str, written: &str) -> TokenStream {
    if name == written || !names::is_identifier(written) {
        return TokenStream::new();
    }
    let [parse, recover] = ["parse", "recover"].map(|verb| {
        let (function, alias) = (format_ident!("{verb}_{name}"), format_ident!("{verb}_{written}"));
        quote! { #function as #alias }
    });
    let allow = allow_lints();
    quote! { #allow pub use self::{#parse, #recover}; }
}

fn heading(docs: &[&str], name: &Ident) -> TokenStream {
    let (docs, allow) = (docs.iter().map(|line| doc(line)), allow_lints());
    quote! { #(#docs)* #allow pub fn #name }
}

/// The type of the argument that takes the user's tokens, which are of type `terminal`.
pub fn tokens_type(terminal: &TokenStream) -> TokenStream {
    quote! { impl __rt::IntoIterator<Item = impl __rt::Lexeme<#terminal>> }
}
