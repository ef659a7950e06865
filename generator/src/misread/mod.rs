//! Warns of sentences of the grammar that the lexer misreads.
//!
//! 1. `suspects` asks the DFA which tokens could take the text of others that can be neighbours.
//! 2. `sentences` finds short sentences that hold those neighbours, and `vocabulary` spells them.
//! 3. `parser` runs the real lexer and parser on each. Only what they get wrong is reported.
//! 4. `fixes` tries edits on a copy of the grammar, and `message` words the warning.
//!
//! Most sound grammars have no suspect, and pay for the first step alone.

mod fixes;
mod message;
mod parser;
mod patterns;
mod sentences;
mod suspects;
mod vocabulary;

use std::cell::{Cell, LazyCell};

use tablewright_runtime::{ErrorKind, ParseError};

use crate::diagnostic::{Diagnostics, Source, Span};
use crate::grammar::{LexRule, Lexicon, Notation, Specification, TerminalId};
use crate::lexer::Lexer;
use crate::pack::Table;
use parser::Parser;
use sentences::{Sentence, Sentences};
use suspects::{Kind, Neighbours, Suspect};
use vocabulary::{Spacing, Spelt, Vocabulary};

/// For each of the two searches, that for suspects and that for sentences.
const MOST_STEPS: usize = 150_000;
/// Running a sentence takes as long as so many steps.
const STEPS_PER_RUN: usize = 50;
/// How many of the tokens that can come before a suspect's are tried, each for a place of its own.
const MOST_LEADERS: usize = 4;

/// A grammar that was built without an error.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub source: &'a Source,
    pub specification: &'a Specification,
    pub lexer: &'a Lexer,
    pub table: &'a Table,
    pub read_options: crate::read::Options,
    /// Builds the table of an edited grammar by the same method.
    pub build_table: &'a dyn Fn(&Source, &Specification) -> Option<Table>,
}

/// The steps that a search has left.
struct Budget(Cell<usize>);

impl Budget {
    fn new(steps: usize) -> Self {
        Self(Cell::new(steps))
    }

    /// Whether there were any left.
    fn spend(&self, steps: usize) -> bool {
        self.0.replace(self.0.get().saturating_sub(steps)) > 0
    }
}

/// A suspect with a sentence that proves it guilty.
struct Finding<'a> {
    suspect: &'a Suspect,
    sentence: Spelt,
    /// What the offender takes of the sentence.
    taken: Span,
    /// `None` if the sentence is accepted, but as other tokens.
    error: Option<ParseError>,
}

impl Finding<'_> {
    fn taken_text(&self) -> &str {
        &self.sentence.text[self.taken.range()]
    }
}

pub fn report(request: Request<'_>, diagnostics: &mut Diagnostics) {
    let Request { specification, lexer, table, .. } = request;
    // Only the native notation has the means to mend any of this.
    let (Notation::Native, Some(lexicon)) = (specification.notation, &specification.lexicon) else {
        return;
    };
    let grammar = &specification.grammar;
    let vocabulary = Vocabulary::new(grammar, lexicon, lexer);
    let neighbours = Neighbours::new(grammar);
    let budget = Budget::new(MOST_STEPS);
    let sentences = LazyCell::new(|| Sentences::new(&vocabulary, &budget));
    let mut suspects = suspects::of_texts(&vocabulary, &neighbours, &Budget::new(MOST_STEPS));
    if lexicon.mode_count > 1 {
        suspects.extend(suspects::of_modes(&vocabulary, &sentences.strays));
    }
    suspects.retain(|suspect| !lexicon.greedy.contains(&suspect.subject(lexicon)));
    suspects.sort_by_key(|suspect| (suspect.kind.rank(), suspect.tokens.len()));

    let parser = LazyCell::new(|| Parser::new(specification, lexer, table));
    let mut findings: Vec<Finding> = Vec::new();
    for suspect in suspects.iter().take_while(|_| budget.spend(1)) {
        if findings.iter().any(|it| it.suspect.subject(lexicon) == suspect.subject(lexicon)) {
            continue;
        }
        let leaders = leaders(suspect, lexicon, &neighbours).into_iter();
        let found = leaders.flat_map(|leader| sentences.holding(leader, &suspect.tokens, &budget));
        let mut affordable = found.take_while(|_| budget.spend(STEPS_PER_RUN));
        findings.extend(affordable.find_map(|it| verify(suspect, &it, &vocabulary, &parser)));
    }
    findings.sort_by_key(|finding| finding.suspect.offender(lexicon).span);

    let trials = fixes::Trials::new(request, &vocabulary, &suspects, &findings);
    diagnostics.extend(findings.iter().map(|finding| {
        let fixes = trials.that_mend(finding);
        message::warning(finding, request.source, &vocabulary, fixes)
    }));
}

/// The tokens to put before a suspect's, in turn; `None` leaves that open.
fn leaders(
    suspect: &Suspect,
    lexicon: &Lexicon,
    neighbours: &Neighbours,
) -> Vec<Option<TerminalId>> {
    let (first, offender) = (suspect.tokens[0], suspect.offender(lexicon).terminal());
    let shuts_out =
        |&leader: &TerminalId| !neighbours.can_follow(leader, offender.unwrap_or(first));
    let before = neighbours.before(first).filter(|&leader| leader != first);
    match suspect.kind {
        // A blank line that is lost shows less than two lines that are joined.
        Kind::Swallowed { .. } => before.take(MOST_LEADERS).map(Some).chain([None]).collect(),
        // A literal that can stand at the usual place is meant there: `a ++ b`.
        Kind::Joined | Kind::Overlap if suspect.offender(lexicon).is_pattern() => {
            let telling = before.filter(shuts_out).take(MOST_LEADERS).map(Some);
            [None].into_iter().chain(telling).collect()
        }
        _ => vec![None],
    }
}

/// Runs a sentence, and tells whether it goes wrong at the suspect's tokens and through its fault.
fn verify<'a>(
    suspect: &'a Suspect,
    sentence: &Sentence,
    vocabulary: &Vocabulary<'_>,
    parser: &Parser<'_>,
) -> Option<Finding<'a>> {
    let Vocabulary { grammar, lexicon, .. } = *vocabulary;
    let spelt = vocabulary.spell(sentence, suspect, Spacing::Tight)?;
    let (offender, first) = (suspect.offender(lexicon), spelt.words[spelt.focus]);
    let error = match parser.parse(&spelt.text, spelt.start) {
        Ok(words) if parser.are_as_meant(&words, &spelt, grammar) => return None,
        outcome => outcome.err(),
    };
    if error.as_ref().is_some_and(|error| error.span().start < first.span.start) {
        return None;
    }
    let taken = parser.taken_by(offender, &spelt)?;
    let can_stand = || offender_can_stand(offender, &spelt, error.as_ref(), parser);
    let is_contextual = offender.terminal().is_some_and(|it| lexicon.contextual.contains(&it));
    let is_guilty = match suspect.kind {
        Kind::Joined | Kind::Overlap => !can_stand()?,
        Kind::Hidden => can_stand()?,
        Kind::Overrun => error.is_some() && (!is_contextual || can_stand()?),
        Kind::Stray | Kind::Swallowed { .. } => true,
    };
    // Precedence or another token may be what refuses it. Then spaces do not help, though they stop
    // the offender.
    let is_sentence = || {
        let spaced = vocabulary.spell(sentence, suspect, Spacing::Wide);
        let spaced = spaced.filter(|it| suspect.tokens.len() > 1 && it.text != spelt.text);
        spaced.is_none_or(|spaced| {
            parser.reads_as_meant(&spaced, grammar) || parser.taken_by(offender, &spaced).is_some()
        })
    };
    (is_guilty && is_sentence()).then_some(Finding { suspect, sentence: spelt, taken, error })
}

/// Whether the parser can take the offender where the suspect's tokens start. It is `None` if the
/// parser does not say, or cannot take the token that is meant either.
fn offender_can_stand(
    offender: &LexRule,
    sentence: &Spelt,
    error: Option<&ParseError>,
    parser: &Parser<'_>,
) -> Option<bool> {
    let first = sentence.words[sentence.focus];
    let is_there = |error: &&ParseError| {
        error.span().start == first.span.start && error.kind() != ErrorKind::Unclosed
    };
    // Only an error lists what is expected, so a control character provokes one.
    let provoked;
    let error = match error.filter(is_there) {
        Some(error) => error,
        None => {
            let text = format!("{}\u{1}", &sentence.text[..first.span.start]);
            provoked = parser.parse(&text, sentence.start).err();
            provoked.as_ref().filter(is_there)?
        }
    };
    parser.expects(error, first.terminal).then_some(parser.expects(error, offender.terminal()?))
}
