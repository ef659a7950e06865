//! The code of a typed parser: a stack for each type of value, and the functions around them.

mod actions;
mod exits;
mod reduce;

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::entry::{self, Entry};
use super::format::{heading_mark, number, tokens};
use super::lifetimes::Lifetimes;
use super::names::Scope;
use super::{ALLOW_UNUSED, IMPORT_HINT, Origins, allow_lints, terminal};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Actions, Grammar, Specification, Symbol, Type};

pub struct Typed<'a> {
    grammar: &'a Grammar,
    actions: &'a Actions,
    origins: Origins<'a>,
    /// The tokens of the user's lexer, if there is one.
    external: Option<Vec<terminal::Variant<'a>>>,
    /// The types that have a stack, each with the symbols that use it.
    stacks: Vec<(&'a Type, Vec<Symbol>)>,
    stack_indices: HashMap<&'a Type, usize>,
    /// `'input` and all others that a type names.
    lifetimes: Lifetimes,
}

impl<'a> Typed<'a> {
    pub fn new(
        specification: &'a Specification,
        actions: &'a Actions,
        origins: Origins<'a>,
    ) -> Self {
        let grammar = &specification.grammar;
        let (mut stacks, mut stack_indices) = (Vec::new(), HashMap::new());
        let symbols = grammar
            .terminals()
            .map(Symbol::Terminal)
            .chain(grammar.nonterminals().map(Symbol::Nonterminal));
        for symbol in symbols.filter(|&symbol| actions.is_stacked(symbol)) {
            let index = *stack_indices.entry(actions.type_of(symbol)).or_insert_with(|| {
                stacks.push((actions.type_of(symbol), Vec::new()));
                stacks.len() - 1
            });
            stacks[index].1.push(symbol);
        }
        let parameter_types = actions.parameters.iter().map(|parameter| parameter.ty.clone());
        let types = [Type::Text.to_string()]
            .into_iter()
            .chain(parameter_types)
            .chain(stacks.iter().map(|(ty, _)| ty.to_string()));
        let lifetimes = Lifetimes::of(types);
        let external =
            specification.lexicon.is_none().then(|| terminal::variants(grammar, Some(actions)));
        Self { grammar, actions, origins, external, stacks, stack_indices, lifetimes }
    }

    /// The field that holds the values of a symbol, if they take room.
    fn stack(&self, symbol: Symbol) -> Option<Ident> {
        let index = || self.stack_indices[self.actions.type_of(symbol)];
        self.actions.is_stacked(symbol).then(|| stack_name(index()))
    }

    pub fn code(&self) -> Result<TokenStream, Diagnostic> {
        let after_errors =
            "The value is `None` if it would need something that is not in the input.";
        let entries = entry::entries(self.grammar, after_errors)?;
        let functions = entries.iter().map(|entry| self.functions(entry));
        let terminal = (self.external.as_ref())
            .map(|variants| terminal::declaration(self.grammar, variants, self.origins));
        let (values, implementation) = (self.values(), self.implementation());
        let alive = self.keep_alive(&entries);
        Ok(quote! { #(#functions)* #terminal #values #implementation #alive })
    }

    fn terminal_lifetimes(&self) -> Lifetimes {
        terminal::lifetimes(self.external.as_deref().unwrap_or_default())
    }

    /// Whether the functions can be called without knowing the types of their arguments.
    fn has_callable_entries(&self) -> bool {
        self.actions.type_parameters.is_empty()
    }

    fn keep_alive(&self, entries: &[Entry]) -> TokenStream {
        let elided = self.terminal_lifetimes().elided();
        let terminal = self.external.is_some().then(|| quote! { Terminal #elided });
        let callable = entries.iter().filter(|_| self.has_callable_entries());
        let calls =
            callable.flat_map(|it| it.calls(terminal.as_ref(), self.actions.parameters.len()));
        entry::keep_alive(calls.chain(self.external.iter().flat_map(|it| terminal::members(it))))
    }

    fn place_of(&self, symbol: Symbol) -> Span {
        match symbol {
            Symbol::Terminal(id) => self.grammar[id].span,
            Symbol::Nonterminal(id) => self.grammar[id].span,
        }
    }

    fn parameter_places(&self) -> impl Iterator<Item = Span> {
        self.actions.parameters.iter().map(|parameter| parameter.name.span)
    }

    fn functions(&self, entry: &Entry) -> TokenStream {
        let Entry { rule, parse, recover, aliases, .. } = entry;
        let mut scope = Scope::default();
        let parameters = &self.actions.parameters;
        let names: Vec<_> =
            parameters.iter().map(|each| scope.claim(&each.name.text, "_")).collect();
        let types = parameters.iter().map(|parameter| tokens(&parameter.ty));
        let (input, lexemes) = (scope.claim("input", "_"), scope.claim("tokens", "_"));
        let lexemes_argument = self.external.is_some().then(|| {
            let generics = self.terminal_lifetimes().generics();
            let ty = entry::tokens_type(&quote! { Terminal #generics });
            quote! { #lexemes: #ty, }
        });
        let generics = self.lifetimes.generics();
        let signature =
            quote! { #generics(#input: &'input str, #lexemes_argument #(#names: #types),*) };

        let result = type_tokens(self.actions.type_of(Symbol::Nonterminal(*rule)));
        let take = match self.stack(Symbol::Nonterminal(*rule)) {
            Some(stack) => quote! { |mut values| __rt::pop(&mut values.#stack) },
            None => quote! { |_| () },
        };
        let lifetimes = self.lifetimes.list();
        let values = quote! { __Values::<#(#lifetimes,)* _>::new(#input, (#(#names,)*)) };
        let goal = entry.goal(&input);
        let run = |verb: &str| match self.external {
            Some(_) => {
                let function = format_ident!("{verb}_external_values");
                quote! { __rt::#function(__tables::Constant, #goal, #lexemes, #values) }
            }
            None => {
                let function = format_ident!("{verb}_values");
                quote! { __rt::#function(__tables::Constant, #goal, #values) }
            }
        };
        let (strict, lenient) = (run("parse"), run("recover"));
        let places = self.parameter_places().chain([self.grammar[*rule].span]);
        let origin = heading_mark(&self.origins.of_types(places));
        let allow = (!self.has_callable_entries()).then(|| tokens(ALLOW_UNUSED));
        let aliases = aliases.as_ref().map(|aliases| quote! { #allow #aliases });
        let completion = self.external.is_none().then_some(&entry.completion);
        quote! {
            #origin #allow #parse #signature -> __rt::Result<#result, __rt::ParseError> {
                #strict.map(#take)
            }

            #origin #allow #recover #signature -> (__rt::Option<#result>, __rt::Vec<__rt::ParseError>) {
                let (values, errors) = #lenient;
                (values.map(#take), errors)
            }

            #aliases #completion
        }
    }

    /// The parameters are a type argument because their types may leave lifetimes out, which an
    /// `impl` allows and a field does not.
    fn values(&self) -> TokenStream {
        let (allow, lifetimes) = (allow_lints(), self.lifetimes.list());
        let stacks: Vec<_> = (0..self.stacks.len()).map(stack_name).collect();
        let types = self.stacks.iter().map(|(ty, _)| type_tokens(ty));
        // Where a name is not in scope, rustc is sure to quote these lines.
        let origins = self.stacks.iter().map(|(_, symbols)| {
            let origin = self.origins.of_types([self.place_of(symbols[0])]);
            heading_mark(&format!("{origin}; {IMPORT_HINT}"))
        });
        let elided = lifetimes.iter().skip(1).map(|_| quote! { '_ });
        let hint = heading_mark(&self.origins.hint());
        quote! {
            #hint
            #allow
            struct __Values<#(#lifetimes,)* __Parameters> {
                _input: &'input str,
                _parameters: __Parameters,
                _lifetimes: __rt::PhantomData<(#(&#lifetimes (),)*)>,
                #(#origins #stacks: __rt::Vec<#types>,)*
            }

            #allow
            impl<'input, __Parameters> __Values<'input, #(#elided,)* __Parameters> {
                fn new(_input: &'input str, _parameters: __Parameters) -> Self {
                    Self { _input, _parameters, _lifetimes: __rt::PhantomData, #(#stacks: __rt::Vec::new(),)* }
                }
            }
        }
    }

    fn implementation(&self) -> TokenStream {
        let (allow, lifetimes) = (allow_lints(), self.lifetimes.list());
        let type_parameters = self.actions.type_parameters.iter().map(|each| tokens(each));
        let parameter_types = self.actions.parameters.iter().map(|each| tokens(&each.stored_type));
        let origin = heading_mark(&self.origins.of_types(self.parameter_places()));
        let (reduce, discard, shift) = (self.reduce(), self.discard(), self.shift());
        quote! {
            #origin
            #allow
            impl<#(#lifetimes,)* #(#type_parameters),*> __rt::Actions
                for __Values<#(#lifetimes,)* (#(#parameter_types,)*)>
            {
                #shift #reduce #discard
            }
        }
    }

    fn discard(&self) -> TokenStream {
        let arms = self.stacks.iter().enumerate().map(|(index, (_, symbols))| {
            let patterns = symbols.iter().map(|symbol| match symbol {
                Symbol::Terminal(id) => {
                    let id = number(id.index());
                    quote! { __rt::Symbol::Terminal(__rt::TerminalId(#id)) }
                }
                Symbol::Nonterminal(id) => {
                    let id = number(id.index());
                    quote! { __rt::Symbol::Rule(__rt::RuleId(#id)) }
                }
            });
            let stack = stack_name(index);
            quote! { #(#patterns)|* => _ = self.#stack.pop(), }
        });
        let second_uses = self.lifetimes.second_uses().map(|statement| tokens(&statement));
        quote! {
            fn discard(&mut self, symbol: __rt::Symbol) {
                #(#second_uses)*
                match symbol { #(#arms)* _ => {} }
            }
        }
    }

    fn shift(&self) -> TokenStream {
        let Some(variants) = &self.external else { return quote! { type Terminal = (); } };
        let arms = variants.iter().filter_map(|terminal::Variant { terminal, name, .. }| {
            let stack = self.stack(Symbol::Terminal(*terminal))?;
            Some(quote! { Terminal::#name(value) => self.#stack.push(value), })
        });
        let generics = self.terminal_lifetimes().generics();
        quote! {
            type Terminal = Terminal #generics;

            fn shift(&mut self, terminal: Self::Terminal) {
                match terminal { #(#arms)* _ => {} }
            }
        }
    }
}

fn stack_name(index: usize) -> Ident {
    format_ident!("stack_{index}")
}

fn type_tokens(ty: &Type) -> TokenStream {
    tokens(&ty.to_string())
}
