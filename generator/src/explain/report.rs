//! Words the report on one group of conflicts.

use std::ops::Range;

use super::built::Built;
use super::cause::{Cause, Group};
use super::places::{self, Step, Way};
use super::search::{self, Proof};
use super::tree::{Detail, Tree};
use super::verdict::{Finding, Verdict};
use super::words::{self, MARK, WIDTH, counted, listed, wrap};
use super::{Conflict, Reading, Sentence, diagram};
use crate::diagnostic::{Diagnostic, Help, Severity, Source};
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};

/// The most tokens of an input that are shown on each side of the mark.
const MOST_CONTEXT: usize = 40;
/// If more tokens than these only make the input whole, they are left out.
const MOST_SURROUNDING: usize = 2;
const MOST_LISTED: usize = 10;

pub struct Report<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    built: Built<'a>,
    group: &'a Group<'a>,
    finding: &'a Finding<'a>,
    ways: [Way; 2],
    trees: [Option<Tree>; 2],
}

impl<'a> Report<'a> {
    pub fn new(
        source: &'a Source,
        grammar: &'a Grammar,
        built: Built<'a>,
        group: &'a Group<'a>,
        finding: &'a Finding<'a>,
    ) -> Self {
        let trees_with = |detail| {
            let readings = finding.example.readings.each_ref();
            readings.map(|it| Tree::new(source, grammar, &it.as_ref()?.derivation, detail))
        };
        let differ = |trees: &[Option<Tree>; 2]| {
            let [one, other] =
                trees.each_ref().map(|tree| Some(diagram::draw(tree.as_ref()?, None)));
            one.is_none() || one != other
        };
        let mut simple = [Detail::Rules, Detail::Parts].into_iter().map(trees_with);
        let trees = simple.find(differ).unwrap_or_else(|| trees_with(Detail::Everything));
        let ways = places::ways(grammar, &finding.example);
        Self { source, grammar, built, group, finding, ways, trees }
    }

    pub fn into_conflict(self) -> Conflict {
        let reading = |way: usize| {
            Some(Reading { description: self.description(way), tree: self.trees[way].clone()? })
        };
        let sentence = self.finding.any_reading().map(|reading| Sentence {
            start: reading.start,
            tokens: reading.sentence.clone(),
            mark: reading.mark,
        });
        Conflict {
            kind: self.group.kind,
            message: self.title(),
            count: self.group.count(),
            tokens: self.group.tokens(),
            ambiguous: self.finding.verdict == Verdict::Ambiguous,
            sentence,
            readings: (0..2).filter_map(reading).collect(),
        }
    }

    /// `lost` is an input that the parser rejects if it goes on with the conflicts.
    pub fn diagnostic(
        &self,
        severity: Severity,
        helps: Vec<Help>,
        lost: Option<&Sentence>,
    ) -> Diagnostic {
        let labels = places::labels(self.source, self.grammar, self.group, &self.finding.example);
        let mut notes = Vec::new();
        if self.group.has_many_twins(self.grammar) {
            let rules = self.group.rules(self.grammar).into_iter();
            let names: Vec<_> = rules.map(|it| format!("`{}`", self.grammar[it].name)).collect();
            notes.push(wrap(&format!("they are {}", listed(&names, MOST_LISTED)), 0));
        }
        notes.push(self.verdict());
        notes.extend((0..2).filter_map(|way| self.drawing(way)));
        if !self.finding.example.is_met() {
            let caveat = "precedence or `%longest` stops the parser before the choice here; \
                          no input was found that gets past it";
            notes.push(wrap(caveat, 0));
        }
        if self.group.count() > 1 {
            let tokens = self.group.tokens().into_iter().map(|it| words::token(self.grammar, it));
            let tokens = listed(&tokens.collect::<Vec<_>>(), MOST_LISTED);
            let conflicts = counted(self.group.count(), "conflict");
            notes.push(wrap(&format!("this one cause makes {conflicts}, on {tokens}"), 0));
        }
        if severity == Severity::Warning {
            let default = format!("by default the parser {}", self.description(0));
            notes.push(match lost {
                None => wrap(&default, 0),
                Some(lost) => {
                    let heading = format!("{default}, and so rejects this input");
                    words::shown(&heading, &words::sentence(self.grammar, lost))
                }
            });
        }
        Diagnostic { severity, message: self.title(), labels, notes, helps }
    }

    /// The rule or repetition in which a way goes, in backticks.
    fn subject(&self, way: usize) -> String {
        let Way { item, span, .. } = self.ways[way];
        let name = if places::is_written(self.grammar, item.production) {
            words::rule(self.source, self.grammar, self.grammar[item.production].lhs)
        } else {
            words::quote(self.source.slice(span))
        };
        format!("`{name}`")
    }

    fn title(&self) -> String {
        let tokens = self.group.tokens();
        let named = match self.finding.example.clash.token {
            TerminalId::END => tokens[tokens.len() - 1],
            token => token,
        };
        let place = match (named, tokens.len() - 1) {
            (TerminalId::END, 0) => "at the end".to_owned(),
            (token, 0) => format!("on {}", words::token(self.grammar, token)),
            (token, others) => {
                format!("on {} and {others} more", words::token(self.grammar, token))
            }
        };
        let heading = format!("{} conflict {place}", self.group.kind.name());
        let title = format!("{heading}: {}", self.problem());
        if words::width(&title) <= WIDTH + 6 { title } else { heading }
    }

    fn problem(&self) -> String {
        let [first, second] = [0, 1].map(|way| self.subject(way));
        match self.group.cause {
            Cause::Operators(rule) => {
                format!("`{}` can be grouped in two ways", self.defined_name(rule))
            }
            Cause::OpenEnd => format!("{} is open to the right", self.blamed()),
            Cause::LooseStart => format!("{} is open to the left", self.blamed()),
            _ if self.group.has_many_twins(self.grammar) => {
                format!("{} rules match the same text", self.group.rules(self.grammar).len())
            }
            Cause::Action => "an action would have to run too early".to_owned(),
            Cause::SameText if first == second => format!("{first} matches in two ways"),
            Cause::SameText => format!("{first} and {second} match the same text"),
            Cause::SameStart if first == second => format!("{first} can go on in two ways"),
            Cause::SameStart => format!("both {first} and {second} can go on with it"),
            _ if self.ways[1].step == Step::TakeAsEmpty => {
                format!("{second} may or may not be empty here")
            }
            _ => format!("{second} may or may not end here"),
        }
    }

    fn blamed(&self) -> String {
        let rule = self.group.blamed.first().map(|&id| self.defined_name(self.grammar[id].lhs));
        format!("`{}`", rule.unwrap_or_default())
    }

    /// Without the arguments of an instance.
    fn defined_name(&self, rule: NonterminalId) -> String {
        words::quote(self.source.slice(self.grammar[rule].span))
    }

    /// What the parser does if it goes one way.
    pub fn description(&self, way: usize) -> String {
        let (Way { item, step, span }, subject) = (self.ways[way], self.subject(way));
        let token = self.finding.example.clash.token;
        let before = words::before(self.grammar, token);
        let part = words::quote(self.source.slice(span));
        let position = words::position(self.source, span);
        let is_alike = subject == self.subject(1 - way) && step == self.ways[1 - way].step;
        match step {
            Step::Read if token == TerminalId::END => "accepts the input".to_owned(),
            Step::Read => {
                format!("reads {} as part of {subject}", words::token(self.grammar, token))
            }
            Step::Begin => format!("begins `{part}` in {subject}"),
            Step::End if span != self.grammar[item.production].origin.span => {
                format!("ends {subject} with the `{part}` at {position}")
            }
            Step::End if is_alike => format!("ends the alternative of {subject} at {position}"),
            Step::End => format!("ends {subject} {before}"),
            Step::EndRound if is_alike => format!("adds the text to the {subject} at {position}"),
            Step::EndRound => format!("adds the text to {subject}"),
            Step::TakeAsEmpty => format!("takes {subject} as empty {before}"),
            Step::RunAction => format!("runs the action {before}"),
        }
    }

    fn verdict(&self) -> String {
        let Finding { verdict, example, .. } = self.finding;
        let most = if example.proof == Proof::Ambiguity { 1 } else { 2 };
        let readings: Vec<_> = example.readings.iter().flatten().take(most).collect();
        let claim = match verdict {
            Verdict::Ambiguous => "the grammar is ambiguous".to_owned(),
            Verdict::Artefact(stronger) => {
                let method = self.built.requested();
                format!("this conflict is an artefact of {method}: {stronger} does not have it")
            }
            Verdict::Open => "no ambiguity was found".to_owned(),
        };
        let evidence = match (example.proof, readings.len()) {
            (Proof::Ambiguity, _) => {
                format!(": this input has two trees ({MARK} marks the choice)")
            }
            (Proof::SharedPrefix, _) => {
                format!(
                    "; these inputs need different steps at {MARK}, although they agree up to the \
                     token after it"
                )
            }
            (Proof::Separate, 0) => String::new(),
            (Proof::Separate, 1) => format!("; this input comes to the conflict at {MARK}"),
            (Proof::Separate, _) => format!("; these inputs come to the same state at {MARK}"),
        };
        let inputs = readings.into_iter().map(|reading| wrap(&self.input(reading), 2));
        [wrap(&(claim + &evidence), 0)].into_iter().chain(inputs).collect::<Vec<_>>().join("\n")
    }

    /// The whole input, or the part that matters and the rule that it stands in.
    pub fn input(&self, reading: &search::Reading) -> String {
        let (excerpt, length) = (reading.excerpt(self.grammar), reading.sentence.len());
        let core = excerpt.tokens.start.min(reading.mark)
            ..excerpt.tokens.end.max(reading.mark + 1).min(length);
        let is_cut = length - core.len() > MOST_SURROUNDING;
        let Range { start, end } = if is_cut { core } else { 0..length };
        let start = start.max(reading.mark.saturating_sub(MOST_CONTEXT));
        let end = end.min(reading.mark + MOST_CONTEXT);
        let name = |&token| self.grammar.name(Symbol::Terminal(token));
        let rule = format!("(in `{}`)", words::rule(self.source, self.grammar, excerpt.rule));
        let mut words: Vec<_> = (start > 0).then_some("…").into_iter().collect();
        words.extend(reading.sentence[start..reading.mark].iter().map(name).chain([MARK]));
        words.extend(reading.sentence[reading.mark..end].iter().map(name));
        words.extend((end < length).then_some("…"));
        words.extend(is_cut.then_some(rule.as_str()));
        words.extend(reading.sentence.is_empty().then_some("(the empty input)"));
        words.join(" ")
    }

    fn drawing(&self, way: usize) -> Option<String> {
        let tree = self.trees[way].as_ref()?;
        let opening = match (way, &self.trees[1 - way]) {
            (_, None) => "there the parser",
            (0, _) => "either the parser",
            _ => "or it",
        };
        let heading = wrap(&format!("{opening} {}", self.description(way)), 0);
        Some(format!("{heading}\n{}", diagram::draw(tree, self.trees[1 - way].as_ref())))
    }
}
