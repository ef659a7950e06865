//! What to do about a conflict. An edit is offered only after it has been applied to a copy of the
//! source, and the table built from that copy has lost the conflict and gained no other.

mod inline;
mod operators;
mod spelling;

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashSet};

use super::built::Built;
use super::cause::{Cause, Group};
use super::clash::{Clash, Signature, augment};
use super::verdict::{Finding, Verdict};
use super::words::{listed, wrap};
use super::{Kind, Request, lints};
use crate::diagnostic::{Diagnostics, Edit, Help, Source};
use crate::grammar::{
    Algorithm, Associativity, Grammar, Item, NonterminalId, Notation, ProductionId,
};
use crate::read;
use spelling::{Level, Speller};

/// The table entries that all trials together may build. A trial of a large grammar takes as long
/// as the build itself, so it gets only the fewest.
const ENTRIES_FOR_TRIALS: usize = 400_000;
const FEWEST_TRIALS: usize = 1;
const MOST_TRIALS: usize = 100;

pub struct Adviser<'a> {
    request: Request<'a>,
    built: Built<'a>,
    speller: Speller<'a>,
    /// The conflicts and the number of impossible alternatives before any edit.
    signatures: HashSet<Signature>,
    impossible: OnceCell<usize>,
    trials: usize,
}

impl<'a> Adviser<'a> {
    pub fn new(request: Request<'a>, built: Built<'a>, clashes: &[Clash]) -> Self {
        let grammar = &request.specification.grammar;
        Self {
            request,
            built,
            speller: Speller::new(request.source, request.specification),
            signatures: clashes.iter().map(|clash| clash.signature(grammar)).collect(),

            impossible: OnceCell::new(),
            trials: (ENTRIES_FOR_TRIALS / built.size().max(1)).clamp(FEWEST_TRIALS, MOST_TRIALS),
        }
    }

    /// `grammar` is the augmented one.
    pub fn advise(&mut self, grammar: &Grammar, group: &Group, finding: &Finding) -> Vec<Help> {
        let is_ambiguous = finding.verdict == Verdict::Ambiguous;
        let candidates = match (finding.verdict, group.cause) {
            (Verdict::Artefact(stronger), _) => {
                return self.change_method(grammar, group, stronger);
            }
            (_, Cause::Operators(_)) => vec![operators::declare(&self.speller, grammar, group)],
            // Without an ambiguity, the way that loses is the only one for some valid input.
            _ if !is_ambiguous || group.cause == Cause::Action => Vec::new(),
            _ => self.longer_matches(grammar, group),
        };
        let method = self.built.requested();
        let fix = candidates.into_iter().find(|help| self.works(&help.edits, group, Some(method)));
        match (fix, group.cause) {
            (Some(fix), Cause::Operators(_) | Cause::OptionalEnd) => vec![fix],
            (fix, _) => {
                let remedy = self.remedy(grammar, group, is_ambiguous);
                [in_words(&remedy)].into_iter().chain(fix).collect()
            }
        }
    }

    fn change_method(
        &mut self,
        grammar: &Grammar,
        group: &Group,
        stronger: Algorithm,
    ) -> Vec<Help> {
        let is_yacc = self.request.specification.notation == Notation::Yacc;
        let method = if is_yacc { stronger } else { Algorithm::Auto };
        let edit = self.speller.change_method(self.built.requested(), method);
        let edits: Vec<_> = edit.into_iter().collect();
        let switch = if !edits.is_empty() && self.works(&edits, group, None) {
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
            Built::Ll(_) => {
                let remedy = format!("to stay with LL(1), {}", self.remedy(grammar, group, false));
                vec![in_words(&remedy), switch]
            }
        }
    }

    /// Edits that make the parser read on where it could also end an alternative.
    fn longer_matches(&self, grammar: &Grammar, group: &Group) -> Vec<Help> {
        let is_markable = |id: &ProductionId| {
            !grammar[grammar[*id].lhs].is_helper && grammar[*id].lhs != grammar.starts()[0]
        };
        let [first, second] = [0, 1].map(|way| group.productions(way));
        let markable =
            |all: &BTreeSet<ProductionId>| all.iter().all(is_markable).then(|| all.clone());
        if self.request.specification.notation == Notation::Yacc {
            let ending = markable(&second).filter(|_| group.kind == Kind::ShiftReduce);
            return ending.iter().map(|ending| self.prefer_shift(grammar, group, ending)).collect();
        }
        let numbers: BTreeSet<_> =
            first.union(&second).map(|&id| grammar[id].origin.number).collect();
        let choices = match group.cause {
            Cause::SameStart => return Vec::new(),
            // Between two rules of the user's, a mark would only hide one of them.
            Cause::SameText if numbers.len() > 1 && first.union(&second).all(is_markable) => {
                return Vec::new();
            }
            _ if second.iter().all(|&id| grammar[id].rhs.is_empty()) => [first, second],
            _ => [second, first],
        };
        let help = |marked: BTreeSet<ProductionId>| Help {
            message: "if the longer match is the one you mean, say so".to_owned(),
            edits: self.speller.mark_longest(&marked),
        };
        choices.iter().filter_map(markable).map(help).collect()
    }

    /// Yacc's way to take the longer match: a level for `ending` below that of the tokens.
    fn prefer_shift(
        &self,
        grammar: &Grammar,
        group: &Group,
        ending: &BTreeSet<ProductionId>,
    ) -> Help {
        let name = self.speller.fresh_name("SHORTER");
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
        Help {
            message: "if the longer match is the one you mean, say so".to_owned(),
            edits: spelling::merged(edits),
        }
    }

    /// How to change the rules themselves.
    fn remedy(&mut self, grammar: &Grammar, group: &Group, is_ambiguous: bool) -> String {
        let items = group.clashes[0].ways.each_ref().map(|items| items[0]);
        let [first, second] = items.map(|item| grammar[item.production].lhs);
        let has_repetition = grammar[first].is_helper || grammar[second].is_helper;
        if !is_ambiguous
            && group.cause != Cause::Action
            && let Some(rules) = self.rules_to_inline(grammar, group, items)
        {
            let names: Vec<_> = rules.iter().map(|&it| format!("`{}`", grammar[it].name)).collect();
            let (names, are_used) =
                (listed(&names, 2), ["it is used", "they are used"][rules.len() - 1]);
            return format!(
                "write the alternatives of {names} in the places where {are_used}: the choice \
                 then comes later, and the conflict goes"
            );
        }
        let advice = match (group.cause, is_ambiguous) {
            (Cause::Action, _) => {
                "an action in the middle of a rule runs before the parser knows which rule it is \
                 in: move it further right"
            }
            (Cause::Operators(_), _) => {
                "give each operator a precedence and an associativity, or write a rule for each \
                 level"
            }
            (Cause::SameText | Cause::Repetition, true) if has_repetition || first == second => {
                "the parts overlap: remove one, or put a token between them that tells where the \
                 first ends"
            }
            (Cause::SameText | Cause::SameStart, true) => {
                "remove the text that both match from one of them"
            }
            (_, true) => {
                "remove what both readings match from one of them, or add a token that tells them \
                 apart"
            }
            (Cause::SameStart, false) => {
                "write what both begin with directly in the alternatives of one rule: it is then \
                 factored out for you"
            }
            (_, false) => {
                "let one rule match the text of both readings and tell them apart after parsing, \
                 or add a token that tells them apart sooner"
            }
        };
        advice.to_owned()
    }

    /// One or both of the rules that `items` end or begin, if inlining them removes the conflicts.
    fn rules_to_inline(
        &mut self,
        grammar: &Grammar,
        group: &Group,
        items: [Item; 2],
    ) -> Option<Vec<NonterminalId>> {
        let rules = items.into_iter().filter_map(|item| match item.rest(grammar).first() {
            Some(next) => next.nonterminal(),
            None => Some(grammar[item.production].lhs),
        });
        let mut rules: Vec<_> = rules.filter(|&rule| !grammar[rule].is_helper).collect();
        rules.dedup();
        let inlined = inline::inlined(&self.request.specification.grammar, &rules)
            .filter(|_| !rules.is_empty())?;
        self.trials = self.trials.checked_sub(1)?;
        let count = Built::with(&inlined, self.built.requested(), |built| built.conflict_count())?;
        (count + group.count() <= self.built.conflict_count()).then_some(rules)
    }

    /// Whether the edited source is free of the group's conflicts and no worse otherwise. Its table
    /// is built by `method`, or else by the one that it asks for.
    fn works(&mut self, edits: &[Edit], group: &Group, method: Option<Algorithm>) -> bool {
        if self.trials == 0 || edits.is_empty() {
            return false;
        }
        self.trials -= 1;
        let Request { source, specification, read_options, .. } = self.request;
        let edited = Source::new(source.name(), spelling::apply(source.text(), edits));
        let Some(edited) = read::read(&edited, read_options, &mut Diagnostics::default()) else {
            return false;
        };
        let (before, after) = (&specification.grammar, &edited.grammar);
        let targets: HashSet<_> = group.clashes.iter().map(|it| it.signature(before)).collect();
        let impossible =
            *self.impossible.get_or_init(|| lints::impossible(before, self.built).len());
        let is_better = |built: Built| {
            let left = built.clashes(&augment(after));
            let is_old = |it: Signature| self.signatures.contains(&it) && !targets.contains(&it);
            left.iter().all(|clash| is_old(clash.signature(after)))
                && built.conflict_count() < self.built.conflict_count()
                && lints::impossible(after, built).len() <= impossible
        };
        let method = method.or(edited.settings.algorithm).unwrap_or_default();
        Built::with(after, method, is_better).unwrap_or(false)
    }
}

fn in_words(advice: &str) -> Help {
    Help { message: wrap(advice, 0), edits: Vec::new() }
}
