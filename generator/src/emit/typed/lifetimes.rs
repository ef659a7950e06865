//! The lifetimes that the user's types name, which generated items must declare.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::type_tokens;
use crate::emit::format::tokens;
use crate::grammar::Type;

/// In order of first use, each with its apostrophe.
pub struct Lifetimes(Vec<String>);

impl Lifetimes {
    pub fn of<'a>(types: impl Iterator<Item = &'a Type>) -> Self {
        let mut found = Vec::new();
        for ty in types {
            let mut bound = vec!["'static".to_owned(), "'_".to_owned()];
            collect(type_tokens(ty), &mut bound, &mut found);
        }
        Self(found)
    }

    pub fn list(&self) -> Vec<TokenStream> {
        self.0.iter().map(|lifetime| tokens(lifetime)).collect()
    }

    /// In angle brackets, if there are any.
    pub fn generics(&self) -> TokenStream {
        let list = self.list();
        if list.is_empty() {
            TokenStream::new()
        } else {
            quote! { <#(#list),*> }
        }
    }

    /// Those that any of the texts may name, in angle brackets if there are any.
    pub fn named_in(&self, texts: &[&str]) -> String {
        let is_named = |lifetime: &&str| texts.iter().any(|text| text.contains(lifetime));
        let named: Vec<_> = self.0.iter().map(String::as_str).filter(is_named).collect();
        if named.is_empty() { String::new() } else { format!("<{}>", named.join(", ")) }
    }
}

fn collect(ty: TokenStream, bound: &mut Vec<String>, found: &mut Vec<String>) {
    let (mut follows_apostrophe, mut is_in_binder) = (false, false);
    for token in ty {
        match &token {
            TokenTree::Group(group) => collect(group.stream(), bound, found),
            TokenTree::Ident(name) if follows_apostrophe => {
                let lifetime = format!("'{name}");
                if is_in_binder {
                    bound.push(lifetime);
                } else if !bound.contains(&lifetime) && !found.contains(&lifetime) {
                    found.push(lifetime);
                }
            }
            TokenTree::Ident(name) if name == "for" => is_in_binder = true,
            TokenTree::Punct(mark) if mark.as_char() == '>' => is_in_binder = false,
            _ => {}
        }
        follows_apostrophe = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '\'');
    }
}
