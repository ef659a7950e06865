//! What to do about a conflict. An edit is offered only after `trial` has shown that it works.

mod fork;
mod operators;
mod rewrite;
mod spelling;
mod trial;

use std::collections::BTreeSet;

use super::built::Built;
use super::cause::{Cause, Group};
use super::clash::Clash;
use super::owners::Owners;
use super::verdict::{Finding, Verdict};
use super::words::{self, listed, wrap};
use super::{Kind, Request};
use crate::diagnostic::{Edit, Help};
use crate::grammar::{
    Algorithm, Associativity, Grammar, NonterminalId, Notation, ProductionId, Symbol,
};
use spelling::{Level, Speller};
use trial::Trials;

pub struct Adviser<'a> {
    request: Request<'a>,
    /// The augmented one.
    grammar: &'a Grammar,
    built: Built<'a>,
    clashes: &'a [Clash],
    owners: Owners<'a>,
    speller: Speller<'a>,
    trials: Trials<'a>,
}

impl<'a> Adviser<'a> {
    pub fn new(
        request: Request<'a>,
        grammar: &'a Grammar,
        built: Built<'a>,
        clashes: &'a [Clash],
    ) -> Self {
        let speller = Speller::new(request.source, request.specification);
        let owners = Owners::new(&request.specification.grammar);
        let trials = Trials::new(request, built, clashes);
        Self { request, grammar, built, clashes, owners, speller, trials }
    }

    pub fn advise(&mut self, group: &Group, finding: &Finding) -> Vec<Help> {
        let mut helps = self.without_forking(group, finding);
        let is_lr = matches!(self.built, Built::Lr(_));
        match finding.verdict {
            Verdict::Artefact(_) => {}
            Verdict::Open if is_lr && !matches!(group.cause, Cause::Operators(_)) => {
                helps.splice(..0, self.fork(group, finding));
            }
            _ => helps.extend(self.fork(group, finding)),
        }
        helps
    }

    fn fork(&self, group: &Group, finding: &Finding) -> Option<Help> {
        let (grammar, specification) = (self.grammar, self.request.specification);
        let edits = match (self.built, specification.notation) {
            (Built::Ll(_), _) => {
                return Some(in_words(
                    "LL(1) cannot follow both readings; `glr` does, and so do `auto`, `slr`, `lalr`, \
                     `ielr` and `lr1` where `%fork` says so",
                ));
            }
            (_, Notation::Native) => {
                self.speller.mark(&fork::marks(grammar, &self.owners, self.clashes, group), "%fork")
            }
            _ if specification.settings.has_glr_parser => return None,
            _ => match self.speller.fork_everywhere(self.built.requested()) {
                Some(edit) => vec![edit],
                None => return Some(in_words("or follow both readings, with the algorithm `glr`")),
            },
        };
        let message = match finding.example.winner(grammar) {
            None => "let the parser follow both readings until the input decides".to_owned(),
            Some(way) => format!(
                "or follow both readings; where both fit, as here, the {} wins",
                ["first", "second"][way]
            ),
        };
        Some(Help { message, edits })
    }

    fn without_forking(&mut self, group: &Group, finding: &Finding) -> Vec<Help> {
        match (finding.verdict, group.cause) {
            (Verdict::Artefact(stronger), _) => self.change_method(group, stronger),
            (_, Cause::Operators(_)) => self.order_operators(group),
            (_, Cause::Action) => vec![in_words(general_advice(self.grammar, group, false))],
            (Verdict::Ambiguous, _) => self.disambiguate(group, finding.lost.is_some()),
            // Without an ambiguity, the way that loses is the only one for some valid input.
            (Verdict::Open, _) => vec![self.put_off_choice(group, "")],
        }
    }

    fn order_operators(&mut self, group: &Group) -> Vec<Help> {
        let mut helps = Vec::new();
        let operator_rule = operators::rule_of_operators(self.grammar, group);
        if let Some(rule) = operator_rule {
            let name = &self.grammar[rule].name;
            let message =
                format!("an operator in `{name}` has no precedence here: write it in place");
            if let Some(edits) = self.inlining_patch(group, &[rule]) {
                return vec![Help { message, edits }];
            }
            helps.push(in_words(&format!("{message}, and declare the levels")));
        }
        let mut fix = operators::declare(&self.speller, self.grammar, group);
        if operator_rule.is_some() {
            fix.message = "or put all these operators on one level".to_owned();
        }
        if self.trials.declaring_works(&fix.edits, group, Some(self.built.requested())) {
            helps.push(fix);
        } else if helps.is_empty() {
            helps.push(in_words(general_advice(self.grammar, group, true)));
        }
        helps
    }

    /// `loses_input` tells whether the longer match is known to reject some valid input.
    fn disambiguate(&mut self, group: &Group, loses_input: bool) -> Vec<Help> {
        if let Some(removal) = self.remove_covered(group) {
            return vec![removal];
        }
        let method = Some(self.built.requested());
        let mut candidates = self.longer_matches(group).into_iter();
        let fix = candidates.find(|edits| self.trials.declaring_works(edits, group, method));
        let message = if loses_input {
            "or, if such input need not be accepted, take the longer match"
        } else {
            "if the longer match is the one you mean, say so"
        };
        let fix = fix.map(|edits| Help { message: message.to_owned(), edits });
        let is_enough = fix.is_some() && group.cause == Cause::OptionalEnd && !loses_input;
        let general = (!is_enough).then(|| in_words(general_advice(self.grammar, group, true)));
        general.into_iter().chain(fix).collect()
    }

    fn remove_covered(&mut self, group: &Group) -> Option<Help> {
        let grammar = self.grammar;
        let rules = group.clashes[0].ways.iter().map(|items| grammar[items[0].production].lhs);
        let mut written = rules.filter(|&rule| !grammar[rule].is_helper);
        let covered = written.find_map(|rule| rewrite::covered_alternative(grammar, rule))?;
        let shorter = rewrite::without(&self.request.specification.grammar, covered);
        self.trials.is_cure(&shorter, group).then(|| {
            in_words(&format!(
                "remove the alternative `{}` of `{}`: the empty one and the recursive one already \
                 match its text",
                words::quote(self.request.source.slice(grammar[covered].origin.span)),
                grammar[grammar[covered].lhs].name
            ))
        })
    }

    fn change_method(&mut self, group: &Group, stronger: Algorithm) -> Vec<Help> {
        let is_yacc = self.request.specification.notation == Notation::Yacc;
        let method = if is_yacc { stronger } else { Algorithm::Auto };
        let edit = self.speller.change_method(self.built.requested(), method);
        let edits: Vec<_> = edit.into_iter().collect();
        let switch = if self.trials.declaring_works(&edits, group, None) {
            let message = if is_yacc {
                format!("use {stronger}")
            } else {
                "let the generator choose a method that is strong enough".to_owned()
            };
            Help { message, edits }
        } else {
            in_words(&format!("choose the algorithm `{}`, or `auto`", stronger.name()))
        };
        match self.built {
            Built::Lr(_) => vec![switch],
            Built::Ll(_) => vec![self.put_off_choice(group, "to stay with LL(1), "), switch],
        }
    }

    /// Edits that make the parser read on where it could also end an alternative.
    fn longer_matches(&self, group: &Group) -> Vec<Vec<Edit>> {
        let grammar = self.grammar;
        let is_markable = |id: &ProductionId| {
            !grammar[grammar[*id].lhs].is_helper && grammar[*id].lhs != grammar.starts()[0]
        };
        let [first, second] = [0, 1].map(|way| group.productions(way));
        let markable =
            |all: &BTreeSet<ProductionId>| all.iter().all(is_markable).then(|| all.clone());
        if self.request.specification.notation == Notation::Yacc {
            let ending = markable(&second).filter(|_| group.kind == Kind::ShiftReduce);
            return ending.iter().map(|ending| self.prefer_shift(group, ending)).collect();
        }
        let mut both = first.iter().chain(&second);
        let numbers: BTreeSet<_> = both.clone().map(|&id| grammar[id].origin.number).collect();
        let choices = match group.cause {
            Cause::SameStart => return Vec::new(),
            // Between two rules of the user's, a mark would only hide one of them.
            Cause::SameText if numbers.len() > 1 && both.all(is_markable) => {
                return Vec::new();
            }
            _ if second.iter().all(|&id| grammar[id].rhs.is_empty()) => [first, second],
            _ => [second, first],
        };
        choices.iter().filter_map(markable).map(|it| self.speller.mark(&it, "%longest")).collect()
    }

    /// Yacc's way to take the longer match: a level for `ending` below that of the tokens.
    fn prefer_shift(&self, group: &Group, ending: &BTreeSet<ProductionId>) -> Vec<Edit> {
        let grammar = self.grammar;
        // Named after the rule, so that the patches of several reports can all be applied.
        let rule = grammar[group.clashes[0].ways[1][0].production].lhs;
        let name = self.speller.fresh_name(&format!("SHORT_{}", grammar[rule].name.to_uppercase()));
        let tokens = group.tokens().into_iter().filter(|&it| grammar[it].precedence.is_none());
        let level = |names| Level { associativity: Associativity::Unspecified, names };
        let levels =
            [vec![name.clone()], tokens.map(|it| grammar[it].name.clone()).collect()].map(level);
        let mut edits = self.speller.mark_precedence(ending, &name);
        edits.extend(
            levels
                .iter()
                .filter(|it| !it.names.is_empty())
                .map(|it| self.speller.insert_level(it, 0)),
        );
        spelling::merged(edits)
    }

    /// How to change the rules so that the parser need not choose so early.
    fn put_off_choice(&mut self, group: &Group, opening: &str) -> Help {
        let Some(rules) = self.rules_to_inline(group) else {
            return in_words(&format!("{opening}{}", general_advice(self.grammar, group, false)));
        };
        let names: Vec<_> =
            rules.iter().map(|&it| format!("`{}`", self.grammar[it].name)).collect();
        let names = listed(&names, 2);
        match self.inlining_patch(group, &rules) {
            Some(edits) => {
                let advice = format!("{opening}put off the choice: write {names} in place");
                Help { message: wrap(&advice, 0), edits }
            }
            None => in_words(&format!(
                "{opening}write the alternatives of {names} in the places where {}: the \
                 choice then comes later, and the conflict goes",
                ["it is used", "they are used"][rules.len() - 1]
            )),
        }
    }

    /// One or both of the rules that the two ways end or begin, if inlining them is a cure.
    fn rules_to_inline(&mut self, group: &Group) -> Option<Vec<NonterminalId>> {
        let grammar = self.grammar;
        let items = group.clashes[0].ways.iter().map(|items| items[0]);
        let rules = items.filter_map(|item| match item.rest(grammar).first() {
            Some(next) => next.nonterminal(),
            None => Some(grammar[item.production].lhs),
        });
        let mut rules: Vec<_> = rules.filter(|&rule| !grammar[rule].is_helper).collect();
        rules.dedup();
        let mut choices: Vec<_> = rules.iter().map(|&rule| vec![rule]).collect();
        choices.extend((rules.len() > 1).then_some(rules));
        choices.into_iter().find(|rules| {
            self.trials.any_left()
                && rewrite::inlined(&self.request.specification.grammar, rules)
                    .is_some_and(|inlined| self.trials.is_cure(&inlined, group))
        })
    }

    fn inlining_patch(&mut self, group: &Group, rules: &[NonterminalId]) -> Option<Vec<Edit>> {
        let edits =
            rewrite::inlining_edits(self.request.source, self.request.specification, rules)?;
        self.trials.rewriting_works(&edits, group).then_some(edits)
    }
}

/// What usually helps with this kind of conflict, where no particular change is known to.
fn general_advice(grammar: &Grammar, group: &Group, is_ambiguous: bool) -> &'static str {
    let ways = group.clashes[0].ways.each_ref();
    let [first, second] = ways.map(|items| &grammar[items[0].production]);
    let has_repetition = grammar[first.lhs].is_helper || grammar[second.lhs].is_helper;
    let is_one_alternative = first.origin.number == second.origin.number;
    let is_nested = first.rhs.len() != second.rhs.len()
        && [first, second].iter().all(|it| it.rhs.last() == Some(&Symbol::Nonterminal(it.lhs)));
    match (group.cause, is_ambiguous) {
        (Cause::Action, _) => {
            "an action in the middle of a rule runs before the parser knows which rule it is in: \
             move it further right"
        }
        (Cause::Operators(_), _) => {
            "give each operator a precedence and an associativity, or write a rule for each level"
        }
        (Cause::SameText | Cause::Repetition, true) if has_repetition || is_one_alternative => {
            "the parts overlap: remove one, or put a token between them that tells where the \
             first ends"
        }
        (Cause::SameText, true) if is_nested => {
            "the longer alternative ends with the whole of the shorter, which precedence cannot \
             settle: give its inner operand a rule that lacks the shorter one"
        }
        (Cause::SameText | Cause::SameStart, true) => {
            "remove the text that both match from one of them"
        }
        (_, true) => {
            "remove what both readings match from one of them, or add a token that tells them apart"
        }
        (Cause::SameStart, false) => {
            "write what both begin with directly in the alternatives of one rule: it is then \
             factored out for you"
        }
        (_, false) => {
            "let one rule match the text of both readings and tell them apart after parsing, or \
             add a token that tells them apart sooner"
        }
    }
}

fn in_words(advice: &str) -> Help {
    Help { message: wrap(advice, 0), edits: Vec::new() }
}
