//! What it costs for the parts of one construct to stand where they do.
//!
//! People lay out what they mean, even in languages that ignore it: the parts of a construct stand
//! deeper than its first line, and its closer level with that. A parse that contradicts this has
//! probably run on past an unfinished line or a missing closer. The idea is that of bridge parsing
//! (Nilsson-Nyman, Ekman and Hedin, SLE 2008) and of de Jonge, Kats, Visser and Söderberg's
//! regions (TOPLAS 2012), but the constructs here are the parser's own reductions, so the grammar
//! needs no annotation. Some styles never fit; they cost every repair alike.

use core::cmp::Ordering;

use crate::id::RuleId;

/// What it costs for a line to be further out than the construct that it is part of; to be level
/// with it, and not its closer or the next of a list; and to be deeper than those would be.
pub const OUTSIDE: u32 = 4;
pub const WELDED: u32 = 2;
pub const TOO_DEEP: u32 = 1;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Sort {
    /// It has no text that shows, and nothing in it is invented.
    #[default]
    Blank,
    Invented,
    Rule,
    /// A keyword or punctuation.
    Literal,
    /// Any other token.
    Word,
    /// Punctuation that starts its line only because the real start is deleted, or what that starts.
    Remnant,
}

impl Sort {
    /// That of a rule which starts with this.
    pub fn as_rule(self) -> Self {
        if matches!(self, Self::Literal | Self::Word) {
            Self::Rule
        } else {
            self
        }
    }
}

/// What comes after a piece.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sequel {
    NewLine,
    /// A comma or a closing bracket.
    Delimiter,
    Other,
}

impl Sequel {
    /// What `text` starts with. Comments cannot be told from operators, and get the benefit.
    fn of(text: &[u8]) -> Self {
        match text.iter().find(|byte| !matches!(byte, b' ' | b'\t')) {
            Some(b',' | b')' | b']' | b'}') => Self::Delimiter,
            None | Some(b'\n' | b'\r' | b'/' | b'#' | b'-' | b'%') => Self::NewLine,
            Some(_) => Self::Other,
        }
    }
}

/// A frame, as it stands in the text.
#[derive(Clone, Copy, Default)]
pub struct Piece {
    /// How many lines have started up to its start, and the indentation of the last of them.
    pub lines: u32,
    pub indent: u32,
    pub sort: Sort,
    pub starts_line: bool,
    /// It comes after a comma or a semicolon.
    pub follows_separator: bool,
    pub rule: Option<RuleId>,
    pub misfit: Misfit,
}

/// What is amiss inside a piece. One that starts in the middle of a line keeps that until a
/// construct around it starts a line: its own line may only continue that, as after a long list of
/// parameters, and then it is that construct's indentation which counts.
#[derive(Clone, Copy, Default)]
pub struct Misfit {
    pub cost: u32,
    /// All would be well in a construct that is indented by less than this.
    bound: u32,
    /// As [`Piece::lines`], or 0: the first line that is level, and the first that is outside.
    welded: u32,
    outside: u32,
}

impl Misfit {
    fn join(&mut self, later: Self) {
        if self.cost == 0 {
            *self = later;
        } else if later.cost > 0 {
            (self.cost, self.bound) = (self.cost + later.cost, self.bound.min(later.bound));
            self.outside = if self.outside == 0 { later.outside } else { self.outside };
        }
    }

    /// The indices of the first line that is level and the first that is outside.
    pub fn lines(self) -> impl Iterator<Item = usize> {
        let both = Some(self.welded).into_iter().chain(Some(self.outside));
        both.filter_map(|lines| (lines as usize).checked_sub(1))
    }

    /// Those lines, if a closer may be missing before them.
    pub fn suspects(self) -> impl Iterator<Item = usize> {
        self.lines().filter(move |_| self.outside > 0)
    }
}

impl Piece {
    pub fn shows(&self) -> bool {
        !matches!(self.sort, Sort::Blank | Sort::Invented)
    }

    /// Whether this, which starts a line, may be an item of a list that starts with `first`.
    pub fn is_item(&self, first: &Self, previous: Sort, sequel: Sequel) -> bool {
        match previous {
            Sort::Invented => self.follows_separator && sequel != Sequel::Other,
            Sort::Rule if first.sort == Sort::Rule && sequel == Sequel::NewLine => true,
            _ => self.follows_separator,
        }
    }

    /// What it costs for this, which starts a line, to be part of what `first` starts.
    pub fn misfit(&self, first: &Self, is_item: bool, follows_text: bool, is_last: bool) -> Misfit {
        let is_item = is_item && first.starts_line;
        let cost = match (self.indent.cmp(&first.indent), self.sort) {
            (Ordering::Less, _) => OUTSIDE,
            (Ordering::Equal, Sort::Literal) if follows_text || is_last => 0,
            (Ordering::Equal, Sort::Rule | Sort::Word) if is_item => 0,
            (Ordering::Equal, _) => WELDED,
            (Ordering::Greater, Sort::Literal) if is_last => TOO_DEEP,
            (Ordering::Greater, Sort::Rule) if is_item => TOO_DEEP,
            (Ordering::Greater, _) => 0,
        };
        let line_if = |own: u32| if cost == own { self.lines } else { 0 };
        let bound = self.indent + u32::from(self.sort == Sort::Literal);
        Misfit { cost, bound, welded: line_if(WELDED), outside: line_if(OUTSIDE) }
    }

    /// The piece that `parts` make up as `rule`. `rest` is the text after them, or empty at a line's
    /// end. `charge` hears of each line that does not fit, with the cost.
    #[inline]
    pub fn of(parts: &[Self], rule: RuleId, rest: &[u8], mut charge: impl FnMut(u32, u32)) -> Self {
        let Some(start) = parts.iter().position(Self::shows) else {
            return parts.iter().find(|it| it.sort == Sort::Invented).copied().unwrap_or_default();
        };
        let first = &parts[start];
        let mut whole = Self { sort: first.sort.as_rule(), rule: Some(rule), ..*first };
        let (mut previous, mut is_after_list) = (first.sort, first.rule == whole.rule);
        for (index, part) in parts.iter().enumerate().skip(start + 1) {
            if part.starts_line {
                let next = parts[index + 1..].iter().find(|it| it.sort != Sort::Blank);
                let sequel = match next {
                    Some(next) if next.starts_line => Sequel::NewLine,
                    Some(_) => Sequel::Other,
                    None => Sequel::of(rest),
                };
                let is_item = is_after_list || part.is_item(first, previous, sequel);
                let misfit =
                    part.misfit(first, is_item, previous != Sort::Invented, next.is_none());
                if misfit.cost > 0 {
                    charge(part.lines, misfit.cost);
                    whole.misfit.join(misfit);
                }
                // The rest of a list goes by the item that has left it, which is one mistake.
                if misfit.cost == OUTSIDE && first.sort == Sort::Rule {
                    whole.indent = part.indent;
                }
            } else if part.misfit.cost > 0 && !part.fits_under(first) {
                whole.misfit.join(part.misfit);
            }
            if part.sort != Sort::Blank {
                (previous, is_after_list) = (part.sort, false);
            }
        }
        whole
    }

    fn fits_under(&self, first: &Self) -> bool {
        first.indent < self.indent && first.indent < self.misfit.bound
    }
}
