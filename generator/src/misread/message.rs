//! The warning for a finding.

use super::Finding;
use super::fixes::Fix;
use super::parser::Word;
use super::suspects::Kind;
use super::vocabulary::Vocabulary;
use crate::diagnostic::{Diagnostic, Source};

pub fn warning(
    finding: &Finding<'_>,
    source: &Source,
    vocabulary: &Vocabulary<'_>,
    fixes: Vec<Fix>,
) -> Diagnostic {
    let Finding { suspect, sentence, error, .. } = finding;
    let Vocabulary { grammar, lexicon, .. } = *vocabulary;
    let (offender, subject) = (suspect.offender(lexicon), &grammar[suspect.subject(lexicon)].name);
    let names = |words: &[Word]| {
        let names: Vec<_> = words.iter().map(|it| grammar[it.terminal].name.as_str()).collect();
        names.join(" ")
    };
    let meant = names(&sentence.words[sentence.focus..][..suspect.tokens.len()]);
    let taken = quote(finding.taken_text());
    let label = match suspect.kind {
        Kind::Swallowed { .. } => format!("this skips the {taken} that is meant as {meant}"),
        _ => format!("{taken} is read as {subject}, where {meant} is meant"),
    };
    let mut warning = Diagnostic::warning(format!("the lexer misreads {}", quote(&sentence.text)))
        .label(offender.span, label);
    let typical = vocabulary.typical(offender.mode, suspect.tokens[0]);
    let victim = typical.map_or(grammar[suspect.tokens[0]].span, |it| lexicon.rules[it.rule].span);
    let mode = lexicon.mode_name(offender.mode).map_or("main", |name| &name.text);
    warning = match suspect.kind {
        Kind::Joined | Kind::Overrun => warning,
        Kind::Overlap => warning.label(victim, "this matches it too, but is declared later"),
        Kind::Hidden => warning.label(victim, "this never matches where both are expected"),
        Kind::Stray => warning.label(victim, format!("this is no token of the mode `{mode}`")),
        Kind::Swallowed { .. } => warning.label(victim, "the parser never gets this"),
    };
    warning = warning.note(format!("it is meant as: {}", names(&sentence.words)));
    warning = warning.note(match error {
        Some(error) => format!("parsing it fails with: {error}"),
        None => "it is parsed without an error, but as other tokens".to_owned(),
    });
    if suspect.kind == Kind::Overrun && fixes.is_empty() {
        warning = warning.help(format!(
            "give the form that matches {taken} a choice of its own, and end that with a lookahead \
             such as `(?![.a-z])`"
        ));
    }
    let greedy = Fix::declaring("if that is meant, say so", source, &format!("%greedy {subject};"));
    fixes.into_iter().chain([greedy]).fold(warning, |it, fix| it.fix(fix.advice, fix.edits))
}

fn quote(text: &str) -> String {
    format!("`{}`", text.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t"))
}
