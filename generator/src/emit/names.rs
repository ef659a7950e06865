//! Rust names for the grammar's names.

use std::collections::HashSet;

use proc_macro2::{Ident, Span};

use crate::grammar::Terminal;

/// Words that are identifiers to syn but keywords in some edition.
const NEWER_KEYWORDS: [&str; 2] = ["gen", "try"];
const NEVER_RAW: [&str; 5] = ["self", "Self", "super", "crate", "_"];

/// An identifier, raw if it is a keyword. `name` comes from this module or from the reader.
pub fn ident(name: &str) -> Ident {
    if NEVER_RAW.contains(&name) {
        return Ident::new(&format!("{name}_"), Span::call_site());
    }
    let plain = Ident::new(name, Span::call_site());
    let may_be_keyword = name.bytes().all(|byte| byte.is_ascii_lowercase());
    let is_keyword = || NEWER_KEYWORDS.contains(&name) || syn::parse_str::<Ident>(name).is_err();
    if may_be_keyword && is_keyword() { Ident::new_raw(name, Span::call_site()) } else { plain }
}

pub fn snake_case(name: &str) -> String {
    words(name).iter().map(|word| word.to_lowercase()).collect::<Vec<_>>().join("_")
}

pub fn camel_case(name: &str) -> String {
    let mut camel = String::new();
    for word in words(name) {
        let mut characters = word.chars();
        camel.extend(characters.next().into_iter().flat_map(char::to_uppercase));
        camel.extend(characters.flat_map(char::to_lowercase));
    }
    match camel.chars().next() {
        Some(first) if is_identifier(&first.to_string()) && camel != "Self" => camel,
        Some(_) if camel == "Self" => "Self_".to_owned(),
        _ => format!("N{camel}"),
    }
}

/// `PLUS` is `Plus`, `"if"` is `If`, and `"+="` is `PlusEq`.
pub fn of_terminal(terminal: &Terminal) -> String {
    match terminal.literal() {
        Some(text) if !is_identifier(&terminal.name) => {
            match text.chars().all(|each| each == '_') {
                true => camel_case(&"underscore_".repeat(text.len())),
                false => camel_case(&text.replace('-', "_minus_").replace('\'', "_quote_")),
            }
        }
        _ => camel_case(terminal.name.trim_matches('"')),
    }
}

pub fn is_identifier(text: &str) -> bool {
    let tokens = text.parse::<proc_macro2::TokenStream>().into_iter().flatten();
    matches!(&tokens.collect::<Vec<_>>()[..], [proc_macro2::TokenTree::Ident(only)] if only == text)
}

/// Splits at underscores, dashes and changes of case, and spells out all other symbols.
fn words(name: &str) -> Vec<String> {
    let inside_brackets = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    let name =
        inside_brackets.filter(|inner| inner.starts_with(char::is_alphabetic)).unwrap_or(name);
    let has_letters = name.contains(char::is_alphabetic);
    let mut words = vec![String::new()];
    let mut follows_lower_case = false;
    for character in name.chars() {
        if character.is_ascii_alphanumeric()
            || !character.is_ascii() && is_identifier(&format!("a{character}"))
        {
            if character.is_uppercase() && follows_lower_case {
                words.push(String::new());
            }
            words.last_mut().into_iter().for_each(|word| word.push(character));
        } else if matches!(character, '_' | '-') || character == ' ' && has_letters {
            words.push(String::new());
        } else {
            words.extend(symbol_name(character).split(' ').map(str::to_owned));
            words.push(String::new());
        }
        follows_lower_case = character.is_lowercase();
    }
    words.retain(|word| !word.is_empty());
    words
}

fn symbol_name(symbol: char) -> String {
    const NAMES: &str = "+plus,*star,/slash,%percent,^caret,&amp,|pipe,!bang,?question,=eq,<lt,>gt,\
        (l paren,)r paren,[l bracket,]r bracket,{l brace,}r brace,.dot,;semi,:colon,@at,#hash,\
        $dollar,~tilde,\\backslash,\"double quote,'prime,`backtick, space,\nnewline,\ttab,\rreturn";
    match NAMES.split(',').find_map(|entry| entry.strip_prefix(symbol)) {
        Some(name) => name.to_owned(),
        None if symbol == ',' => "comma".to_owned(),
        None => format!("u{:x}", symbol as u32),
    }
}

/// The names of one scope.
#[derive(Default)]
pub struct Scope(HashSet<String>);

impl Scope {
    /// `wanted`; if that is taken, with `suffix`; and if that is too, with a number as well.
    pub fn claim(&mut self, wanted: &str, suffix: &str) -> Ident {
        let mut name = wanted.to_owned();
        let mut attempt = 1;
        while !self.0.insert(name.clone()) {
            let number = if attempt == 1 { String::new() } else { attempt.to_string() };
            name = format!("{wanted}{suffix}{number}");
            attempt += 1;
        }
        ident(&name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::TerminalKind;

    #[test]
    fn spells_rules() {
        let cases = [
            ("if_stat", "if_stat", "IfStat"),
            ("FooBar", "foo_bar", "FooBar"),
            ("T_LNUMBER", "t_lnumber", "TLnumber"),
            ("E'", "e_prime", "EPrime"),
            ("<if statement>", "if_statement", "IfStatement"),
            ("a-b.c", "a_b_dot_c", "ABDotC"),
            ("Self", "self", "Self_"),
            ("1st", "1st", "N1st"),
            ("größe", "größe", "Größe"),
        ];
        for (name, snake, camel) in cases {
            assert_eq!((snake_case(name).as_str(), camel_case(name).as_str()), (snake, camel));
        }
    }

    #[test]
    fn spells_literals() {
        let cases =
            [("if", "If"), ("->", "MinusGt"), ("_", "Underscore"), (",", "Comma"), ("→", "U2192")];
        for (text, expected) in cases {
            let kind = TerminalKind::Literal(text.to_owned());
            assert_eq!(
                of_terminal(&Terminal::new(format!("{text:?}"), kind, Default::default())),
                expected
            );
        }
    }

    #[test]
    fn keeps_clashing_names_apart() {
        let mut scope = Scope::default();
        let names = [(); 3].map(|()| scope.claim("Plus", "Token").to_string());
        assert_eq!(names, ["Plus", "PlusToken", "PlusToken2"]);
    }
}
