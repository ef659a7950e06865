//! Prints diagnostics in rustc's style.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet};

use super::visible::{is_control, visible};
use super::{Diagnostic, Diagnostics, Help, Severity, Source, Span};

/// Whether output carries colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Plain,
    Coloured,
}

/// A generated grammar can hold thousands of copies of one mistake.
const MOST_SHOWN: usize = 200;

/// The renderer reads whole lines, and a generated grammar may be one line of megabytes.
const MOST_BYTES_QUOTED: usize = 500_000;

/// Labels that are further apart than this many bytes are quoted separately.
const WIDEST_GAP: usize = 10_000;

/// Of a patch with more edits, only the first few are shown.
const MOST_EDITS: usize = 8;

impl Diagnostics {
    /// The messages with an empty line after each; errors come last, where the eye lands.
    pub fn render(&self, source: &Source, style: Style) -> String {
        let mut text = String::new();
        for (severity, plural) in [(Severity::Warning, "warnings"), (Severity::Error, "errors")] {
            let mut chosen = self.iter().filter(|each| each.severity == severity);
            let mut quoted = 0;
            for diagnostic in chosen.by_ref().take(MOST_SHOWN) {
                text += &diagnostic.render(source, style);
                text += "\n\n";
                let lines = diagnostic.labels.iter().map(|label| source.lines_around(label.span));
                quoted += lines.map(|lines| lines.range().len()).sum::<usize>();
                if quoted > MOST_BYTES_QUOTED {
                    break;
                }
            }
            match chosen.count() {
                0 => {}
                rest => text += &format!("{rest} more {plural} are not shown\n\n"),
            }
        }
        text
    }
}

impl Diagnostic {
    pub fn render(&self, source: &Source, style: Style) -> String {
        let (advice, patches): (Vec<_>, Vec<_>) =
            self.helps.iter().partition(|help| help.edits.is_empty());
        let main = self
            .heading(source)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(visible(note))))
            .elements(advice.iter().map(|help| Level::HELP.message(visible(&help.message))));
        let mut groups = vec![main];
        groups.extend(patches.into_iter().map(|help| patch(help, source)));
        let text = match style {
            Style::Plain => Renderer::plain().render(&groups),
            Style::Coloured => Renderer::styled().render(&groups),
        };
        // In quoted lines the renderer has signs for ASCII's controls alone.
        text.replace(|each: char| !each.is_ascii() && is_control(each), "\u{FFFD}")
    }

    fn heading<'a>(&'a self, source: &'a Source) -> Group<'a> {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let title = level.primary_title(visible(&self.message));
        if self.labels.is_empty() {
            return title.element(Origin::path(source.name()));
        }
        let mut rest: Vec<_> = self.labels.iter().enumerate().collect();
        let mut group = Group::with_title(title);
        while let Some(&(_, first)) = rest.first() {
            let lines = source.lines_around(first.span);
            let near = lines.start.saturating_sub(WIDEST_GAP)..=lines.end + WIDEST_GAP;
            let labels: Vec<_>;
            (labels, rest) =
                rest.into_iter().partition(|(_, each)| near.contains(&each.span.start));
            let covered = labels.iter().fold(first.span, |span, (_, label)| span.to(label.span));
            let (snippet, offset) = excerpt(source, covered);
            let annotations = labels.into_iter().map(|(index, label)| {
                let kind =
                    if index == 0 { AnnotationKind::Primary } else { AnnotationKind::Context };
                let message = Some(visible(&label.message)).filter(|message| !message.is_empty());
                kind.span(label.span.start - offset..label.span.end - offset).label(message)
            });
            group = group.element(snippet.annotations(annotations));
        }
        group
    }
}

fn patch<'a>(help: &'a Help, source: &'a Source) -> Group<'a> {
    let shown = if help.edits.len() > MOST_EDITS { MOST_EDITS / 2 } else { help.edits.len() };
    let (edits, rest) = help.edits.split_at(shown);
    let covered = edits.iter().map(|edit| edit.span).reduce(Span::to);
    let (snippet, offset) = excerpt(source, covered.unwrap_or_default());
    let patches = edits.iter().map(|edit| {
        Patch::new(edit.span.start - offset..edit.span.end - offset, &edit.replacement)
    });
    let more = (!rest.is_empty()).then(|| {
        format!("and {} more edits, which `tablewright check --format json` lists", rest.len())
    });
    let notes = more.into_iter().chain(help.notes.iter().map(|note| visible(note).into()));
    let group =
        Level::HELP.secondary_title(visible(&help.message)).element(snippet.patches(patches));
    group.elements(notes.map(|note| Level::NOTE.message(note)))
}

/// The lines around `span` and their offset. The renderer's work grows with the text it is given.
fn excerpt<T: Clone>(source: &Source, span: Span) -> (Snippet<'_, T>, usize) {
    let lines = source.lines_around(span);
    let snippet = Snippet::source(source.slice(lines))
        .line_start(source.line(lines.start))
        .path(source.name());
    (snippet, lines.start)
}
