//! The code of a parser that builds a lossless tree: its kinds, its functions and its views.

mod contents;
mod views;

use std::collections::BTreeMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::entry::{self, Entry};
use super::format::{doc, inline_code, number};
use super::names::{self, Scope};
use super::{Origins, allow_lints, terminal};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Notation, PRELUDE, Specification};
use crate::pack::{Kind, KindId, Kinds};
use views::Views;

pub fn code(
    specification: &Specification,
    kinds: &Kinds,
    origins: Origins<'_>,
) -> Result<TokenStream, Diagnostic> {
    let grammar = &specification.grammar;
    let is_external = specification.lexicon.is_none();
    let entries = entry::entries(
        grammar,
        "The tree holds the whole input, with missing and skipped tokens marked.",
    )?;
    let functions = entries.iter().map(|entry| functions(entry, is_external));
    let tokens = is_external.then(|| terminal::variants(grammar, None));
    let terminal = tokens.as_ref().map(|tokens| terminal::declaration(grammar, tokens, origins));
    let variants = variant_names(grammar, kinds);
    let (declaration, views) =
        (kind_enum(grammar, kinds, &variants), Views::new(grammar, kinds, &variants)?);
    let token_type = is_external.then(|| quote! { Terminal });
    let alive = entry::keep_alive(
        (entries.iter().flat_map(|entry| entry.calls(token_type.as_ref(), 0)))
            .chain([quote! { __rt::None::<(Node<'_>, OwnedTree)> }])
            .chain(tokens.iter().flat_map(|tokens| terminal::members(tokens)))
            .chain(views.iter().flat_map(Views::members)),
    );
    let views = views.map(|views| views.module());
    let allow = allow_lints();
    Ok(quote! {
        /// The syntax tree of one input.
        #allow
        pub type Tree<'input> = __rt::Tree<'input, Kind>;

        /// A [`Tree`] that holds its own text.
        #allow
        pub type OwnedTree = __rt::OwnedTree<Kind>;

        /// A node or a leaf of a [`Tree`].
        #allow
        pub type Node<'tree> = __rt::Node<'tree, Kind>;

        #(#functions)* #terminal #declaration #views #alive
    })
}

/// What is amiss in the names that a grammar's parser would have.
pub fn warnings(specification: &Specification) -> Option<Diagnostic> {
    let grammar = &specification.grammar;
    let rules = grammar.nonterminals().map(|id| (&grammar[id].name, grammar[id].span));
    let labels = grammar.productions().filter_map(|id| grammar[id].label.as_ref());
    let mut hiding: BTreeMap<_, _> = (rules.chain(labels.map(|label| (&label.text, label.span))))
        .filter(|_| specification.actions.is_none() && specification.notation == Notation::Native)
        .map(|(name, span)| (names::camel_case(name), span))
        .filter(|(view, _)| PRELUDE.contains(&view.as_str()))
        .collect();
    // Only now is it worth finding out which of them have views.
    hiding.first_key_value()?;
    let kinds = Kinds::new(specification);
    let variants = variant_names(grammar, &kinds);
    let views = Views::new(grammar, &kinds, &variants).ok()??;
    hiding.retain(|name, _| views.names().any(|view| view == name));
    let listed: Vec<_> = hiding.keys().map(|name| format!("`{name}`")).collect();
    let message = format!("`use views::*` would hide the prelude's {}", listed.join(", "));
    let label =
        |warning: Diagnostic, (name, &span)| warning.label(span, format!("its view is `{name}`"));
    let warning = hiding.iter().fold(Diagnostic::warning(message), label);
    (!hiding.is_empty()).then(|| warning.help("choose another name for the rule or the label"))
}

fn functions(entry: &Entry, is_external: bool) -> TokenStream {
    let Entry { parse, recover, aliases, .. } = entry;
    let goal = entry.goal(&names::ident("input"));
    let (signature, strict, lenient) = if is_external {
        let ty = entry::tokens_type(&quote! { Terminal });
        let run = quote! { __tables::Constant, #goal, tokens, &__KINDS };
        (
            quote! { (input: &str, tokens: #ty) },
            quote! { __rt::parse_external_tree(#run) },
            quote! { __rt::recover_external_tree(#run) },
        )
    } else {
        let run = quote! { __tables::Constant, #goal, &__KINDS };
        (
            quote! { (input: &str) },
            quote! { __rt::parse_tree(#run) },
            quote! { __rt::recover_tree(#run) },
        )
    };
    let completion = (!is_external).then_some(&entry.completion);
    quote! {
        #parse #signature -> __rt::Result<Tree<'_>, __rt::ParseError> { #strict }
        #recover #signature -> (Tree<'_>, __rt::Vec<__rt::ParseError>) { #lenient }
        #aliases #completion
    }
}

/// By [`KindId`]. Rules and labels have the first pick, after the two kinds that every tree has.
fn variant_names(grammar: &Grammar, kinds: &Kinds) -> Vec<Ident> {
    let mut scope = Scope::default();
    let (trivia, error) = (scope.claim("Trivia", ""), scope.claim("Error", ""));
    let mut variants = vec![trivia; kinds.all().len()];
    let (nodes, leaves): (Vec<_>, Vec<_>) =
        kinds.all().iter().enumerate().partition(|(_, kind)| matches!(kind, Kind::Node(_)));
    for (index, kind) in nodes.into_iter().chain(leaves) {
        variants[index] = match kind {
            Kind::Trivia => continue,
            Kind::Error => error.clone(),
            Kind::Node(name) => scope.claim(&names::camel_case(name), "Node"),
            Kind::NamedTrivia(name) => scope.claim(&names::camel_case(name), "Token"),
            Kind::Token(terminal) => scope.claim(&names::of_terminal(&grammar[*terminal]), "Token"),
        };
    }
    variants
}

fn kind_enum(grammar: &Grammar, kinds: &Kinds, variants: &[Ident]) -> TokenStream {
    let distinct = kinds
        .all()
        .iter()
        .enumerate()
        .filter(|&(index, kind)| kinds.id(kind) == KindId::new(index));
    let declared = distinct.clone().map(|(index, kind)| {
        let spelt = inline_code(kind.name(grammar));
        let doc = doc(&match kind {
            Kind::Trivia => "Skipped text that has no name.".to_owned(),
            Kind::Error => "Text that is no token, or what recovery gave up on.".to_owned(),
            Kind::Token(_) => format!("The token {spelt}."),
            Kind::NamedTrivia(_) => format!("The skipped text {spelt}."),
            Kind::Node(_) => format!("A node of {spelt}."),
        });
        let variant = &variants[index];
        quote! { #doc #variant }
    });
    let spellings = distinct.map(|(_, kind)| kind.name(grammar));
    let (allow, count) = (allow_lints(), number(variants.len()));
    quote! {
        /// What a [`Node`] is. It displays as its name.
        #allow
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind { #(#declared,)* }

        #allow
        impl Kind {
            /// As spelt in the grammar.
            pub fn name(self) -> &'static str {
                static NAMES: &[&str] = &[#(#spellings),*];
                NAMES[self as usize]
            }
        }

        #allow
        impl __rt::fmt::Display for Kind {
            fn fmt(&self, f: &mut __rt::fmt::Formatter<'_>) -> __rt::fmt::Result {
                f.pad(self.name())
            }
        }

        #allow
        static __KINDS: [Kind; #count] = [#(Kind::#variants),*];
    }
}
