//! What the directives say of tokens that are declared elsewhere: `%soft`, `%contextual`, `%greedy`.

use std::collections::{BTreeSet, HashMap};

use super::syntax::{File, TokenList};
use super::tokens::Tokens;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Outcome, SoftKeyword, TerminalId};

pub fn declare(file: &File, tokens: &mut Tokens<'_>, found: &mut Vec<Diagnostic>) {
    tokens.lexicon.soft_keywords = soft_keywords(file, tokens, found);
    tokens.lexicon.contextual = members(&file.contextual, file, tokens, found);
    tokens.lexicon.greedy = members(&file.greedy, file, tokens, found);
}

fn members(
    lists: &[TokenList],
    file: &File,
    tokens: &Tokens<'_>,
    found: &mut Vec<Diagnostic>,
) -> BTreeSet<TerminalId> {
    let mentions = lists.iter().flat_map(|list| &list.members);
    let mut members: BTreeSet<_> =
        mentions.filter_map(|it| tokens.known(it, file, found)).collect();
    if lists.iter().any(|list| list.members.is_empty()) {
        members.extend(tokens.lexicon.rules.iter().filter_map(|rule| match rule.outcome {
            Outcome::Token(terminal) => Some(terminal),
            _ => None,
        }));
    }
    members
}

fn soft_keywords(
    file: &File,
    tokens: &Tokens<'_>,
    found: &mut Vec<Diagnostic>,
) -> Vec<SoftKeyword> {
    let (mut keywords, mut places) = (Vec::new(), HashMap::new());
    for soft in &file.soft_keywords {
        let Some(fallback) = tokens.known_name(&soft.fallback, file, found) else { continue };
        for mention in &soft.keywords {
            let Some(keyword) = tokens.known(mention, file, found) else { continue };
            let error = |message| Diagnostic::error(message).at(mention.span());
            if let Some(first) = places.insert(keyword, mention.span()) {
                found.push(error("this keyword is soft twice").label(first, "first here"));
            } else if tokens.terminals[keyword.index()].literal().is_none() {
                found.push(error("a soft keyword must have one fixed text"));
            } else if tokens.terminals[fallback.index()].literal().is_some() {
                let error = Diagnostic::error("a soft keyword cannot fall back to a literal");
                found.push(error.at(soft.fallback.span).help("give that token a pattern"));
            }
            keywords.push(SoftKeyword { keyword, fallback, fork: soft.fork });
        }
    }
    keywords
}
