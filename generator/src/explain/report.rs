//! Words the report on one group of conflicts.

use super::built::Built;
use super::cause::{Cause, Group};
use super::search::{self, Node, Proof};
use super::tree::{Detail, Tree};
use super::verdict::{Finding, Verdict};
use super::words::{self, MARK, counted, listed, wrap};
use super::{Conflict, Reading, Sentence, diagram};
use crate::diagnostic::{Diagnostic, Label, Severity, Source, Span};
use crate::grammar::{Grammar, Item, ProductionId, Symbol};

/// The most alternatives of a group that are underlined beside those of its example.
const MOST_UNDERLINED: usize = 12;

/// The most tokens that are shown on each side of the mark.
const MOST_CONTEXT: usize = 40;

pub struct Report<'a> {
    source: &'a Source,
    grammar: &'a Grammar,
    built: Built<'a>,
    group: &'a Group<'a>,
    finding: &'a Finding<'a>,
    /// The conflict's token, as a message names it.
    token: String,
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
        let mut trees = trees_with(Detail::Rules);
        if matches!(&trees, [Some(one), Some(other)] if diagram::draw(one) == diagram::draw(other))
        {
            trees = trees_with(Detail::Places);
        }
        let token = words::token(grammar, finding.example.clash.token);
        Self { source, grammar, built, group, finding, token, trees }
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

    pub fn diagnostic(&self, severity: Severity) -> Diagnostic {
        let mut diagnostic = Diagnostic::new(severity, self.title()).note(self.verdict());
        diagnostic.labels = self.labels();
        diagnostic.notes.extend((0..2).filter_map(|way| self.drawing(way)));
        if self.group.count() > 1 {
            let tokens = self.group.tokens().into_iter().map(|it| words::token(self.grammar, it));
            let tokens = listed(&tokens.collect::<Vec<_>>(), 20);
            let conflicts = counted(self.group.count(), "conflict");
            diagnostic
                .notes
                .push(wrap(&format!("this one cause makes {conflicts}, on {tokens}"), 0));
        }
        if severity == Severity::Warning {
            diagnostic
                .notes
                .push(wrap(&format!("by default the parser {}", self.description(0)), 0));
        }
        diagnostic
    }

    /// The item that goes one way: that of the example, if there is one.
    fn item(&self, way: usize) -> Item {
        let example = &self.finding.example;
        example.readings[way].as_ref().map_or(example.clash.ways[way][0], |it| it.derivation.item)
    }

    /// The item's own alternative, or for a helper's item the use of that helper.
    fn written(&self, way: usize) -> Option<Item> {
        let derivation = &self.finding.example.readings[way].as_ref()?.derivation;
        let ancestry = derivation.ancestry(self.grammar, derivation.focus);
        [derivation.item].into_iter().chain(ancestry).find(|it| !self.is_helper(it.production))
    }

    fn is_helper(&self, production: ProductionId) -> bool {
        self.grammar[self.grammar[production].lhs].is_helper
    }

    fn is_action(&self, item: Item) -> bool {
        words::is_action(self.grammar, self.grammar[item.production].lhs)
    }

    /// The symbol after the dot, or else the whole alternative.
    fn span(&self, item: Item) -> Span {
        let origin = &self.grammar[item.production].origin;
        origin.symbols.get(item.dot).copied().unwrap_or(origin.span)
    }

    fn place(&self, way: usize) -> Span {
        self.span(self.written(way).unwrap_or(self.item(way)))
    }

    /// The rule or repetition in which a way goes, in backticks.
    fn subject(&self, way: usize) -> String {
        let production = self.item(way).production;
        let name = match self.written(way) {
            Some(user) if self.is_helper(production) => {
                words::quote(self.source.slice(self.span(user)))
            }
            _ => words::rule(self.source, self.grammar, self.grammar[production].lhs),
        };
        format!("`{name}`")
    }

    fn title(&self) -> String {
        let [first, second] = [0, 1].map(|way| self.subject(way));
        let problem = match self.group.cause {
            Cause::Operators(rule) => {
                format!("`{}` can be grouped in two ways", self.grammar[rule].name)
            }
            Cause::Repetition | Cause::OptionalEnd | Cause::EndOrContinue => {
                if self.grammar[self.item(1).production].rhs.is_empty() {
                    format!("{second} may or may not be empty here")
                } else {
                    format!("{second} may or may not end here")
                }
            }
            Cause::Action => "an action would have to run too early".to_owned(),
            Cause::SameText if first == second => {
                format!("{first} matches the same text in two ways")
            }
            Cause::SameText => format!("{first} and {second} match the same text"),
            Cause::SameStart if first == second => format!("{first} can go on in two ways"),
            Cause::SameStart => format!("both {first} and {second} can go on with it"),
        };
        let others = match self.group.tokens().len() - 1 {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        let heading = format!("{} conflict on {}{others}", self.group.kind.name(), self.token);
        let title = format!("{heading}: {problem}");
        if words::width(&title) <= words::WIDTH + 7 { title } else { heading }
    }

    /// What the parser does if it goes one way.
    fn description(&self, way: usize) -> String {
        let (item, subject, token) = (self.item(way), self.subject(way), &self.token);
        match item.rest(self.grammar).first() {
            None if self.is_action(item) => format!("runs the action before {token}"),
            None if item.dot == 0 => format!("takes {subject} as empty before {token}"),
            None if self.is_helper(item.production) => {
                format!("ends a round of {subject} before {token}")
            }
            None => format!("ends {subject} before {token}"),
            Some(&Symbol::Nonterminal(rule)) => {
                format!("begins `{}` in {subject}", words::rule(self.source, self.grammar, rule))
            }
            Some(Symbol::Terminal(_)) => format!("reads {token} as part of {subject}"),
        }
    }

    fn labels(&self) -> Vec<Label> {
        let mut places = [0, 1].map(|way| (self.place(way), self.label(way)));
        if places[0].0 == places[1].0
            && let Some([one, other]) = self.differing_parts()
        {
            places = [(one, "the text can match this".into()), (other, "or this".into())];
        }
        let mut labels: Vec<Label> = Vec::new();
        let others = (self.group.productions(1).into_iter().chain(self.group.productions(0)))
            .filter(|&id| !self.is_helper(id) && matches!(self.group.cause, Cause::Operators(_)))
            .map(|id| (self.grammar[id].origin.span, String::new()));
        let overlaps = |one: Span, other: Span| one.start < other.end && other.start < one.end;
        for (span, message) in places.into_iter().rev().chain(self.follower()).chain(others) {
            let is_taken = |label: &Label| {
                if labels.len() < 2 {
                    false
                } else {
                    label.span == span || (message.is_empty() && overlaps(label.span, span))
                }
            };
            if labels.len() < MOST_UNDERLINED && !labels.iter().any(is_taken) {
                labels.push(Label { span, message });
            }
        }
        labels
    }

    fn label(&self, way: usize) -> String {
        let (item, token) = (self.item(way), &self.token);
        match item.rest(self.grammar).first() {
            None if self.is_action(item) => format!("this can run before {token}"),
            None if item.dot == 0 => format!("this can be empty before {token}"),
            None if self.is_helper(item.production) => "the text can belong to this".to_owned(),
            None => format!("this can end before {token}"),
            Some(Symbol::Nonterminal(_)) => format!("this can begin before {token}"),
            Some(Symbol::Terminal(_)) => format!("{token} can be read here"),
        }
    }

    /// The first symbols that differ between two expansions of one written alternative.
    fn differing_parts(&self) -> Option<[Span; 2]> {
        let [one, other] =
            [0, 1].map(|way| &self.grammar[self.item(way).production].origin.symbols);
        one.iter().zip(other).find(|(one, other)| one != other).map(|(&one, &other)| [one, other])
    }

    /// Where the token is read if the second way ends something before it.
    fn follower(&self) -> Option<(Span, String)> {
        let derivation = &self.finding.example.readings[1].as_ref()?.derivation;
        if !derivation.item.is_complete(self.grammar) || self.group.cause == Cause::SameText {
            return None;
        }
        let is_token = |&index: &usize| matches!(derivation.nodes[index], Node::Leaf(_));
        let index = (derivation.mark..derivation.nodes.len()).find(is_token)?;
        let mut ancestry = derivation.ancestry(self.grammar, index).into_iter();
        let reader = ancestry.find(|item| !self.is_helper(item.production))?;
        let is_whole_input = self.grammar[reader.production].lhs == self.grammar.starts()[0];
        (!is_whole_input)
            .then(|| (self.span(reader), format!("and {} is then read here", self.token)))
    }

    fn verdict(&self) -> String {
        let example = &self.finding.example;
        let method = self.built.requested();
        let claim = match (self.finding.verdict, example.proof) {
            (Verdict::Ambiguous, _) => format!(
                "the grammar is ambiguous: this input has two trees, which part at the {MARK}"
            ),
            (Verdict::Artefact(stronger), _) => {
                format!("this conflict is an artefact of {method}: {stronger} does not have it")
            }
            (Verdict::Open, Proof::SharedPrefix) => "no ambiguity was found, but one token is \
                 not enough to choose"
                .to_owned(),
            (Verdict::Open, _) => "no ambiguity was found".to_owned(),
        };
        let readings: Vec<_> = match example.proof {
            Proof::Ambiguity => self.finding.any_reading().into_iter().collect(),
            _ => example.readings.iter().flatten().collect(),
        };
        let lead = match (example.proof, readings.len()) {
            (Proof::Ambiguity, _) | (_, 0) => String::new(),
            (Proof::SharedPrefix, _) => {
                format!("; these inputs look the same at the {MARK}, and need different steps")
            }
            (Proof::Separate, 1) => format!("; only one way can be right, as at the {MARK} in"),
            (Proof::Separate, _) => format!("; the parser confuses the places at the {MARK} in"),
        };
        let lead = if readings.len() == 1 && self.finding.verdict == Verdict::Open {
            format!("; one way is taken at the {MARK} in")
        } else {
            lead
        };
        let inputs = readings.into_iter().map(|reading| wrap(&self.input(reading), 2));
        [wrap(&(claim + &lead), 0)].into_iter().chain(inputs).collect::<Vec<_>>().join("\n")
    }

    fn input(&self, reading: &search::Reading) -> String {
        let (before, after) = reading.sentence.split_at(reading.mark);
        let name = |&token| self.grammar.name(Symbol::Terminal(token));
        let skipped = before.len().saturating_sub(MOST_CONTEXT);
        let mut words: Vec<_> = (skipped > 0).then_some("…").into_iter().collect();
        words.extend(before[skipped..].iter().map(name).chain([MARK]));
        words.extend(after.iter().take(MOST_CONTEXT).map(name));
        words.extend((after.len() > MOST_CONTEXT).then_some("…"));
        words.join(" ")
    }

    fn drawing(&self, way: usize) -> Option<String> {
        let tree = self.trees[way].as_ref()?;
        let ordinal = if way == 1 && self.trees[0].is_some() { "the other" } else { "one" };
        let heading = wrap(&format!("{ordinal} reading {}", self.description(way)), 0);
        Some(format!("{heading}\n{}", diagram::draw(tree)))
    }
}
