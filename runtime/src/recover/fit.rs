//! Follows a parse, and adds up how badly it fits the lines and the indentation of its text.

use alloc::vec::Vec;

use super::shape::{Misfit, Piece, Sequel, Sort, TOO_DEEP, WELDED};
use super::trail::{Deed, Turn};
use crate::event::{Frame, Token};
use crate::id::ProductionId;
use crate::margin::{indentation, line_start};
use crate::step::Step;
use crate::table::Tables;

/// A longer line says nothing about what was meant.
pub const LONGEST_LINE: usize = 400;
/// How many of the frames that were there before are looked at.
const MOST_FRAMES: usize = 64;

/// A line that holds a token, by the numbers of the turns since the start of the trail.
#[derive(Clone, Copy)]
pub struct Line {
    /// The first turn after the last visible token before the line.
    pub boundary: usize,
    /// That of its first token.
    pub first: usize,
}

pub struct Fit<'a> {
    tables: &'a Tables<'a>,
    input: &'a str,
    frames: Vec<Piece>,
    /// Where the last visible token ends, and the turn after it.
    last_end: usize,
    boundary: usize,
    indent: u32,
    /// The current line has had only deleted tokens so far; the last token was a separator.
    is_headless: bool,
    is_separated: bool,
    /// The depth of the lines whose indent is deleted, and that of the block which they are in.
    stray: Option<(u32, u32)>,
    /// How many lines have started, now and at the last edit.
    line_count: u32,
    edited: Option<u32>,
    turns: usize,
    pub lines: Vec<Line>,
    /// The indices of the lines before which something may be missing.
    suspects: Vec<usize>,
    verdict: Verdict,
}

/// What a stretch of a parse costs. Lines go by their numbers.
#[derive(Default)]
pub struct Verdict {
    pub cost: usize,
    /// The lines that do not fit, each with its cost, and those from which tokens are deleted.
    charged: Vec<(u32, u32)>,
    pub shortened: Vec<u32>,
}

impl Verdict {
    pub fn cost_of_line(&self, line: u32) -> usize {
        self.charged.iter().find(|it| it.0 == line).map_or(0, |it| it.1 as usize)
    }
}

/// Whether a token shows: it has text, and is no line break.
pub fn is_visible(input: &str, token: Token) -> bool {
    input.as_bytes()[token.start..token.end].iter().any(|byte| !byte.is_ascii_whitespace())
}

/// The indentation of the line of `offset`, and whether nothing else comes before it there.
pub fn margin(input: &str, offset: usize) -> (u32, bool) {
    let near = &input.as_bytes()[offset.saturating_sub(LONGEST_LINE)..offset];
    let line = &near[line_start(near).unwrap_or(0)..];
    (indentation(line), line.iter().all(u8::is_ascii_whitespace))
}

impl<'a> Fit<'a> {
    /// `frames` are those before the first turn.
    pub fn new(tables: &'a Tables<'a>, input: &'a str, frames: &[Frame]) -> Self {
        let piece = |(index, frame): (usize, &Frame)| {
            if index + MOST_FRAMES < frames.len() || frame.start >= frame.end {
                return Piece::default();
            }
            let (indent, starts_line) = margin(input, frame.start as usize);
            Piece { indent, starts_line, sort: Sort::Rule, ..Piece::default() }
        };
        let last_end = frames.last().map_or(0, |last| last.end as usize);
        Self {
            tables,
            input,
            frames: frames.iter().enumerate().map(piece).collect(),
            last_end,
            boundary: 0,
            indent: margin(input, last_end).0,
            is_headless: false,
            is_separated: false,
            stray: None,
            line_count: 0,
            edited: None,
            turns: 0,
            verdict: Verdict::default(),
            lines: Vec::new(),
            suspects: Vec::new(),
        }
    }

    /// The same, for a branch that only its verdict is wanted of.
    pub fn branch(&self) -> Self {
        let verdict = Verdict { cost: self.verdict.cost, ..Verdict::default() };
        let (frames, lines, suspects) = (self.frames.clone(), Vec::new(), Vec::new());
        Self { frames, lines, suspects, verdict, ..*self }
    }

    #[inline]
    pub fn play(&mut self, turn: &Turn, steps: impl Iterator<Item = Step>) {
        let is_seen = turn.deed != Deed::Invent && is_visible(self.input, turn.token);
        let mut piece = if is_seen { self.see(turn.token) } else { Piece::default() };
        self.turns += 1;
        if is_seen {
            self.boundary = self.turns;
        }
        if turn.deed != Deed::Take {
            self.note_edit(turn, &mut piece);
        }
        let bytes = self.input.as_bytes();
        if is_seen && turn.deed == Deed::Take {
            self.is_separated = matches!(bytes[turn.token.end - 1], b',' | b';');
        }
        let mut rest = if is_seen && !piece.starts_line { &bytes[turn.token.start..] } else { &[] };
        for step in steps {
            match step {
                Step::Reduce(production) => self.reduce(production, rest),
                Step::Shift => {
                    self.frames.push(piece);
                    rest = if is_seen { &bytes[turn.token.end..] } else { &[] };
                }
            }
        }
    }

    fn note_edit(&mut self, turn: &Turn, piece: &mut Piece) {
        let (line, token) = (self.line_count, turn.token);
        let is_indent = self.tables.layout.is_some_and(|it| it.is_indent(token.terminal));
        let joins_lines = turn.deed == Deed::Skip && !piece.shows() && !is_indent;
        if self.edited.replace(line).is_some_and(|earlier| earlier != line) || joins_lines {
            self.verdict.cost += WELDED as usize;
        }
        if turn.deed == Deed::Skip {
            self.is_headless |= piece.starts_line;
            let shortened = &mut self.verdict.shortened;
            shortened.extend(Some(line).filter(|line| shortened.last() != Some(line)));
            if is_indent {
                self.stray = Some((margin(self.input, token.start).0, self.indent));
            }
        } else {
            let description = self.tables.terminals.descriptions.get(token.terminal.0);
            (piece.sort, self.is_separated) = (Sort::Invented, description == "`,`");
        }
    }

    #[inline]
    fn see(&mut self, token: Token) -> Piece {
        let gap = &self.input.as_bytes()[self.last_end..token.start];
        let start = line_start(gap).or((self.last_end == 0).then_some(0));
        if let Some(start) = start {
            let indent = indentation(&gap[start..]);
            self.stray = self.stray.filter(|stray| stray.0 <= indent);
            self.indent = self.stray.filter(|stray| stray.0 == indent).map_or(indent, |it| it.1);
            self.line_count += 1;
            self.lines.push(Line { boundary: self.boundary, first: self.turns });
        }
        self.last_end = token.end;
        let is_new_head = core::mem::take(&mut self.is_headless) && start.is_none();
        Piece {
            lines: self.line_count,
            indent: self.indent,
            sort: match self.tables.terminals.has_fixed_text(token.terminal) {
                true if !is_new_head => Sort::Literal,
                true if self.input.as_bytes()[token.start].is_ascii_punctuation() => Sort::Remnant,
                _ => Sort::Word,
            },
            starts_line: start.is_some() || is_new_head,
            follows_separator: self.is_separated,
            ..Piece::default()
        }
    }

    #[inline]
    fn reduce(&mut self, production: ProductionId, rest: &[u8]) {
        let (productions, charged) = (&self.tables.productions, &mut self.verdict.charged);
        let base = self.frames.len() - productions.length(production);
        let rule = productions.rule(production);
        if let [only] = &mut self.frames[base..] {
            (only.sort, only.rule) = (only.sort.as_rule(), Some(rule));
            return;
        }
        let mut whole =
            Piece::of(&self.frames[base..], rule, rest, |line, cost| charged.push((line, cost)));
        if whole.starts_line && whole.misfit.cost > 0 {
            let misfit = core::mem::take(&mut whole.misfit);
            self.verdict.cost += misfit.cost as usize;
            self.suspects.extend(misfit.suspects());
        }
        self.frames.truncate(base);
        self.frames.push(whole);
    }

    /// What is amiss in the constructs that are still open: inside their parts, and where one does
    /// not fit the part below it.
    fn open_misfits(&self) -> impl Iterator<Item = Misfit> + '_ {
        let pieces = || self.frames.iter().filter(|piece| piece.shows());
        let pairs = pieces().zip(pieces().skip(1)).filter(|(_, piece)| piece.starts_line);
        let between = pairs.filter_map(move |(below, piece)| {
            let is_last_closer = piece.sort == Sort::Literal
                && piece.indent < below.indent
                && piece.lines == self.line_count;
            let word = Piece { sort: Sort::Word, ..*piece };
            let misfit =
                word.misfit(below, word.is_item(below, below.sort, Sequel::NewLine), true, true);
            (misfit.cost > TOO_DEEP && !is_last_closer).then_some(misfit)
        });
        between.chain(pieces().map(|piece| piece.misfit))
    }

    pub fn verdict(mut self) -> Verdict {
        let mut verdict = core::mem::take(&mut self.verdict);
        for misfit in self.open_misfits() {
            verdict.cost += misfit.cost as usize;
            verdict.charged.extend(misfit.lines().map(|line| (line as u32 + 1, misfit.cost)));
        }
        verdict
    }

    /// Adds the line of the token that is next, if that starts one or ends one.
    pub fn meet(&mut self, token: Token) {
        if is_visible(self.input, token) {
            self.see(token);
        } else {
            self.lines.push(Line { boundary: self.boundary, first: self.turns });
        }
    }

    /// The indices of the lines before which something may be missing, the likeliest first. The
    /// block that lacks its closer is in one of the topmost frames, and it upsets all that follows.
    pub fn suspects(&self) -> Vec<usize> {
        let open = self.open_misfits().flat_map(Misfit::lines);
        let mut all: Vec<_> = self.suspects.iter().copied().chain(open).collect();
        let starts: Vec<_> =
            self.frames.iter().filter(|it| it.shows()).map(|it| it.lines as usize).collect();
        let frame = |line: usize| starts.partition_point(|&start| start <= line + 1);
        all.sort_unstable_by_key(|&line| (core::cmp::Reverse(frame(line)), line));
        all.dedup();
        all
    }
}
