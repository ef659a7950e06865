//! Typed views over a tree: a struct for each kind of node with a method for each binding, and an
//! enum for each rule that can be one of several kinds.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::contents::{Children, Content, Contents};
use crate::diagnostic::Diagnostic;
use crate::emit::allow_lints;
use crate::emit::format::{doc, inline_code, number};
use crate::emit::names::{self, Scope};
use crate::grammar::{Grammar, NonterminalId};
use crate::pack::{KindId, Kinds};

/// The `views` module, unless the grammar has no label and no binding.
pub fn module(
    grammar: &Grammar,
    kinds: &Kinds,
    variants: &[Ident],
) -> Result<TokenStream, Diagnostic> {
    if !kinds.has_fields() && grammar.productions().all(|id| grammar[id].label.is_none()) {
        return Ok(TokenStream::new());
    }
    let views = Views::new(grammar, kinds, variants, &Contents::new(grammar, kinds)?);
    let enums = views.choices.iter().map(|choice| views.choice(choice));
    let structs = views.nodes.iter().map(|(kind, node)| views.node(*kind, node));
    let allow = allow_lints();
    Ok(quote! {
        /// Typed views of the nodes of a [`Tree`].
        #allow
        pub mod views {
            use super::{__rt, Kind as __Kind, Node as __Node};

            #(#enums)* #(#structs)*
        }
    })
}

struct Views<'g> {
    grammar: &'g Grammar,
    kinds: &'g Kinds,
    variants: &'g [Ident],
    choices: Vec<Choice>,
    nodes: BTreeMap<KindId, NodeView<'g>>,
}

struct Choice {
    rule: NonterminalId,
    name: Ident,
    kinds: BTreeSet<KindId>,
}

struct NodeView<'g> {
    name: Ident,
    content: Content<'g>,
}

impl<'g> Views<'g> {
    fn new(
        grammar: &'g Grammar,
        kinds: &'g Kinds,
        variants: &'g [Ident],
        contents: &Contents<'g>,
    ) -> Self {
        let mut scope = Scope::default();
        let choice = |rule: NonterminalId| {
            let is_named = !grammar[rule].is_helper && !grammar[rule].name.contains('<');
            let kinds =
                contents.of_rule(rule)?.single().filter(|kinds| is_named && kinds.len() > 1)?;
            Some(Choice {
                rule,
                name: scope.claim(&names::camel_case(&grammar[rule].name), "Rule"),
                kinds: kinds.clone(),
            })
        };
        let choices = grammar.nonterminals().filter_map(choice).collect();
        let mut nodes = BTreeMap::new();
        for id in grammar.productions() {
            let Some(kind) = kinds.of_production(id) else { continue };
            let content = contents.of_production(id).unwrap_or_default();
            let view = match nodes.remove(&kind) {
                Some(NodeView { name, content: earlier }) => {
                    NodeView { name, content: earlier.or(content) }
                }
                None => NodeView {
                    name: scope.claim(&variants[kind.index()].to_string(), "Node"),
                    content,
                },
            };
            nodes.insert(kind, view);
        }
        Self { grammar, kinds, variants, choices, nodes }
    }

    fn spelt(&self, kind: KindId) -> String {
        inline_code(self.kinds.all()[kind.index()].name(self.grammar))
    }

    fn choice(&self, Choice { rule, name, kinds }: &Choice) -> TokenStream {
        let (mut declared, mut casts, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
        for &kind in kinds {
            let (variant, doc) = (&self.variants[kind.index()], doc(&self.spelt(kind)));
            let (ty, wrapped) = match self.nodes.get(&kind) {
                Some(NodeView { name, .. }) => (quote! { #name }, quote! { #name(node) }),
                None => (quote! { __Node }, quote! { node }),
            };
            declared.push(quote! { #doc #variant(#ty<'tree>), });
            casts.push(quote! { __Kind::#variant => Self::#variant(#wrapped), });
            nodes.push(quote! { Self::#variant(#wrapped) });
        }
        let doc = doc(&format!("One of the forms of {}.", inline_code(&self.grammar[*rule].name)));
        quote! {
            #doc
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub enum #name<'tree> { #(#declared)* }

            impl<'tree> #name<'tree> {
                /// The view of `node`, if it is of one of these kinds.
                pub fn cast(node: __Node<'tree>) -> __rt::Option<Self> {
                    __rt::Some(match node.kind() { #(#casts)* _ => return __rt::None })
                }

                /// The node behind the view.
                pub fn node(self) -> __Node<'tree> {
                    match self { #(#nodes => node,)* }
                }
            }
        }
    }

    fn node(&self, kind: KindId, NodeView { name, content }: &NodeView<'_>) -> TokenStream {
        let mut scope = Scope::default();
        let (cast, node) = (scope.claim("cast", ""), scope.claim("node", ""));
        let methods = content.0.iter().filter_map(|(binding, children)| {
            let binding = binding.filter(|&binding| binding != Kinds::SEPARATOR)?;
            Some(self.method(&scope.claim(binding, "_"), binding, children))
        });
        let (variant, doc) =
            (&self.variants[kind.index()], doc(&format!("A node of {}.", self.spelt(kind))));
        quote! {
            #doc
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub struct #name<'tree>(__Node<'tree>);

            impl<'tree> #name<'tree> {
                /// The view of `node`, if it is of this kind.
                pub fn #cast(node: __Node<'tree>) -> __rt::Option<Self> {
                    (node.kind() == __Kind::#variant).then_some(Self(node))
                }

                /// The node behind the view.
                pub fn #node(self) -> __Node<'tree> {
                    self.0
                }

                #(#methods)*
            }
        }
    }

    fn method(&self, name: &Ident, binding: &str, children: &Children) -> TokenStream {
        let field = number(self.kinds.field(binding));
        let view = self.narrowest_view(&children.kinds);
        let ty = view.map_or(quote! { __Node<'tree> }, |view| quote! { #view<'tree> });
        let (result, body) = if children.may_repeat {
            let cast = view.map(|view| quote! { .filter_map(#view::cast) });
            (
                quote! { impl __rt::DoubleEndedIterator<Item = #ty> },
                quote! { __rt::children(self.0, #field) #cast },
            )
        } else {
            let cast = view.map(|view| quote! { .and_then(#view::cast) });
            let child = quote! { __rt::child(self.0, #field) #cast };
            match children.is_required {
                true => (ty, quote! { __rt::present(#child) }),
                false => (quote! { __rt::Option<#ty> }, child),
            }
        };
        let doc = doc(&format!("What `{binding}` binds."));
        quote! { #doc pub fn #name(self) -> #result { #body } }
    }

    fn narrowest_view(&self, kinds: &BTreeSet<KindId>) -> Option<&Ident> {
        if kinds.len() == 1 {
            return self.nodes.get(kinds.first()?).map(|node| &node.name);
        }
        let wide_enough = self.choices.iter().filter(|choice| choice.kinds.is_superset(kinds));
        wide_enough.min_by_key(|choice| choice.kinds.len()).map(|choice| &choice.name)
    }
}
