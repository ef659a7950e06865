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

pub struct Views<'g> {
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

struct Field<'a> {
    binding: &'a str,
    method: Ident,
    children: &'a Children,
}

impl NodeView<'_> {
    fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        let mut scope = Scope::default();
        _ = (scope.claim("cast", ""), scope.claim("node", ""));
        self.content.0.iter().filter_map(move |(binding, children)| {
            let binding = binding.filter(|&binding| binding != Kinds::SEPARATOR)?;
            Some(Field { binding, method: scope.claim(binding, "_"), children })
        })
    }
}

impl<'g> Views<'g> {
    /// `None` if the grammar has no label and no binding.
    pub fn new(
        grammar: &'g Grammar,
        kinds: &'g Kinds,
        variants: &'g [Ident],
    ) -> Result<Option<Self>, Diagnostic> {
        if !kinds.has_fields() && grammar.productions().all(|id| grammar[id].label.is_none()) {
            return Ok(None);
        }
        let contents = Contents::new(grammar, kinds)?;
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
        Ok(Some(Self { grammar, kinds, variants, choices, nodes }))
    }

    pub fn module(&self) -> TokenStream {
        let enums = self.choices.iter().map(|choice| self.choice(choice));
        let structs = self.nodes.iter().map(|(kind, node)| self.node(*kind, node));
        let allow = allow_lints();
        quote! {
            /// Typed views of the nodes of a [`Tree`].
            #allow
            pub mod views {
                use super::{__rt, Kind as __Kind, Node as __Node};

                #(#enums)* #(#structs)*
            }
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.choices.iter().map(|it| &it.name).chain(self.nodes.values().map(|it| &it.name))
    }

    /// The path of each method of each view.
    pub fn members(&self) -> impl Iterator<Item = TokenStream> {
        let common = self.names().map(|name| {
            quote! { (views::#name::cast, views::#name::node, views::#name::span, views::#name::text) }
        });
        common.chain(self.nodes.values().flat_map(|view @ NodeView { name, .. }| {
            view.fields().map(move |Field { method, .. }| quote! { views::#name::#method })
        }))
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
        let shortcuts = shortcuts(|_| false);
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

                #shortcuts
            }
        }
    }

    fn node(&self, kind: KindId, view @ NodeView { name, .. }: &NodeView<'_>) -> TokenStream {
        let methods = view.fields().map(|field| self.method(&field));
        let shortcuts = shortcuts(|name| view.content.0.contains_key(&Some(name)));
        let (variant, doc) =
            (&self.variants[kind.index()], doc(&format!("A node of {}.", self.spelt(kind))));
        quote! {
            #doc
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub struct #name<'tree>(__Node<'tree>);

            impl<'tree> #name<'tree> {
                /// The view of `node`, if it is of this kind.
                pub fn cast(node: __Node<'tree>) -> __rt::Option<Self> {
                    (node.kind() == __Kind::#variant).then_some(Self(node))
                }

                /// The node behind the view.
                pub fn node(self) -> __Node<'tree> {
                    self.0
                }

                #shortcuts #(#methods)*
            }
        }
    }

    fn method(&self, Field { binding, method, children }: &Field<'_>) -> TokenStream {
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
        quote! { #doc pub fn #method(self) -> #result { #body } }
    }

    fn narrowest_view(&self, kinds: &BTreeSet<KindId>) -> Option<&Ident> {
        if kinds.len() == 1 {
            return self.nodes.get(kinds.first()?).map(|node| &node.name);
        }
        let wide_enough = self.choices.iter().filter(|choice| choice.kinds.is_superset(kinds));
        wide_enough.min_by_key(|choice| choice.kinds.len()).map(|choice| &choice.name)
    }
}

/// The methods that a view takes from its node, but for those whose name a binding has.
fn shortcuts(is_bound: impl Fn(&'static str) -> bool) -> TokenStream {
    let span = (!is_bound("span")).then(|| {
        quote! {
            /// The span of its node.
            pub fn span(self) -> __rt::Span { self.node().span() }
        }
    });
    let text = (!is_bound("text")).then(|| {
        quote! {
            /// The text of its node.
            pub fn text(self) -> &'tree str { self.node().text() }
        }
    });
    quote! { #span #text }
}
