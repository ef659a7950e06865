//! What to do about a conflict. An edit is offered only after it has been applied to a copy of the
//! source, and the table built from that copy has lost the conflict and gained no other.

mod operators;
mod spelling;

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashSet};

use super::built::Built;
use super::cause::{Cause, Group};
use super::clash::{Clash, Signature, augment};
use super::verdict::{Finding, Verdict};
use super::words::{self, wrap};
use super::{Kind, Request, lints};
use crate::diagnostic::{Diagnostics, Edit, Help, Source};
use crate::grammar::{Algorithm, Associativity, Grammar, Notation, ProductionId};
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
        let remedy = self.remedy(grammar, group, is_ambiguous);
        match (fix, group.cause) {
            (Some(fix), Cause::Operators(_) | Cause::OptionalEnd) => vec![fix],
            (fix, _) => [in_words(&remedy)].into_iter().chain(fix).collect(),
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
    fn remedy(&self, grammar: &Grammar, group: &Group, is_ambiguous: bool) -> String {
        let [first, second] =
            [0, 1].map(|way| grammar[group.clashes[0].ways[way][0].production].lhs);
        let is_repetition = grammar[first].is_helper || grammar[second].is_helper;
        let name = words::rule(self.request.source, grammar, second);
        let advice = match group.cause {
            Cause::Action => {
                "an action in the middle of a rule runs before the parser knows which rule it is \
                 in: move it further right"
            }
            Cause::Operators(_) => {
                "give each operator a precedence and an associativity, or write a rule for each level"
            }
            Cause::SameStart if is_ambiguous => {
                "remove from one of the two what the other also matches"
            }
            Cause::SameStart => {
                "write what both begin with directly in the alternatives of one rule: it is then \
                 factored out for you"
            }
            Cause::SameText | Cause::Repetition
                if is_ambiguous && (is_repetition || first == second) =>
            {
                "the parts overlap: remove one, or put a token between them that tells where the \
                 first ends"
            }
            Cause::SameText if is_ambiguous => "remove the text that both match from one of them",
            Cause::SameText if !is_repetition && first != second => {
                "use one rule for the text that both match, and tell the two apart after parsing"
            }
            _ if is_ambiguous => {
                return format!(
                    "make it plain where `{name}` ends, for instance with a closing token"
                );
            }
            _ if is_repetition => {
                "let the alternatives share one repetition, so that the choice comes after it"
            }
            _ => {
                return format!(
                    "put off the choice: write the alternatives of `{name}` in the places where it \
                     is used"
                );
            }
        };
        advice.to_owned()
    }

    /// Whether the edited source is free of the group's conflicts and no worse otherwise. Its table
    /// is built by `method`, or else by the one that it asks for.
    fn works(&mut self, edits: &[Edit], group: &Group, method: Option<Algorithm>) -> bool {
        let Some(trials) = self.trials.checked_sub(1).filter(|_| !edits.is_empty()) else {
            return false;
        };
        self.trials = trials;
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
            let mut left = built.clashes(&augment(after)).into_iter().map(|it| it.signature(after));
            left.all(|it| self.signatures.contains(&it) && !targets.contains(&it))
                && lints::impossible(after, built).len() <= impossible
        };
        let method = method.or(edited.settings.algorithm).unwrap_or_default();
        Built::with(after, method, is_better).unwrap_or(false)
    }
}

fn in_words(advice: &str) -> Help {
    Help { message: wrap(advice, 0), edits: Vec::new() }
}
