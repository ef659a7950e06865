//! The lexer's hot path.
//!
//! It runs the DFA until no transition is left and only then asks whether the state accepts.
//! Whatever else can happen (backing up, closings, modes, errors, the end) restarts the token in
//! [`thorough`], so none of it costs an ordinary token anything.

mod bad_text;
mod closing;
mod thorough;

pub use self::bad_text::Fault;
pub use self::thorough::Memory;
use crate::event::{Aside, Token};
use crate::table::{Accept, LexerTables, SpecialRule};

/// The lexer's position. Only [`Memory`] is lent to cold code, so this stays in registers.
pub struct Cursor<'a> {
    input: &'a str,
    /// The input, or nothing while the hot path must not run.
    open: &'a [u8],
    position: usize,
    /// The current mode's offset in the table of first bytes.
    first_offset: usize,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn new(tables: &LexerTables<'_>, input: &'a str) -> Self {
        let open = if tables.anchored_start.is_some() { &[] } else { input.as_bytes() };
        Self { input, open, position: 0, first_offset: 0 }
    }

    /// The next token. Text that is none has the terminal `terminal_count`, and leaves a
    /// [`Fault`] in `memory`.
    #[inline(always)]
    pub fn next(
        &mut self,
        tables: &LexerTables<'_>,
        terminal_count: usize,
        memory: &mut Memory,
    ) -> Token {
        loop {
            let bytes = self.open;
            let start = self.position;
            if let Some(&byte) = bytes.get(start) {
                let offset = if tables.starts.len() == 1 { 0 } else { self.first_offset };
                let first = tables.first.get(offset + byte as usize);
                if first == LexerTables::SPACE {
                    self.position = skip_indentation(tables, offset, bytes, start + 1);
                    continue;
                }
                if first > LexerTables::SPACE {
                    let (state, end) = self.follow(tables, first, start + 1);
                    let cell = tables.rows.get(state + LexerTables::ACCEPT_COLUMN);
                    self.position = end;
                    match Accept::decode(cell, terminal_count) {
                        Accept::Token(terminal) => return Token { terminal, start, end },
                        Accept::Word(word) => {
                            let terminal = tables.keywords.find(bytes, start, end, word);
                            return Token { terminal, start, end };
                        }
                        Accept::Skip => continue,
                        Accept::Special(index) => {
                            if let Some(kind) =
                                tables.special_rules.get(index).and_then(SpecialRule::plain_trivia)
                            {
                                memory.trivia.push(Aside::trivia(kind, start, end));
                                continue;
                            }
                        }
                        Accept::Nothing => {}
                    }
                }
            }
            let (terminal, end) = memory.read(tables, terminal_count, self.input, start);
            self.position = end;
            self.first_offset = memory.mode() * 256;
            self.open = if memory.is_wary_at(end) { &[] } else { self.input.as_bytes() };
            if let Some(terminal) = terminal {
                return Token { terminal, start, end };
            }
        }
    }

    /// Follows transitions for as long as there are any, and gives the last state and offset.
    #[inline(always)]
    fn follow(&self, tables: &LexerTables<'_>, mut state: usize, mut at: usize) -> (usize, usize) {
        let bytes = self.open;
        while state >= tables.first_looping {
            if state < tables.first_plain {
                let stops = &tables.loops[tables.rows.get(state + LexerTables::LOOP_COLUMN)];
                at = skip_loop(stops, bytes, at);
            }
            let Some(&byte) = bytes.get(at) else { break };
            let next = tables.rows.get(state + tables.columns[byte as usize] as usize);
            if next > LexerTables::WIDE {
                (state, at) = (next, at + 1);
            } else if next == LexerTables::DEAD {
                break;
            } else {
                let Some(wide) = wide_step(tables, self.input, state, at) else { break };
                (state, at) = wide;
            }
        }
        (state, at)
    }
}

/// Passes over a run of one white-space byte without a branch for each, if one starts at `at`.
#[inline(always)]
fn skip_indentation(tables: &LexerTables<'_>, offset: usize, bytes: &[u8], mut at: usize) -> usize {
    let Some(&byte) = bytes.get(at) else { return at };
    if tables.first.get(offset + byte as usize) == LexerTables::SPACE {
        while let Some(sixteen) = bytes[at..].first_chunk() {
            let differences = u128::from_le_bytes(*sixteen) ^ u128::from_le_bytes([byte; 16]);
            at += differences.trailing_zeros() as usize / 8;
            if differences != 0 {
                break;
            }
        }
    }
    at
}

/// The offset of the first byte that `stops` marks. Eight bytes are tested without a branch,
/// because a branch for each would be mispredicted once in every name and string.
#[inline(always)]
fn skip_loop(stops: &[u8; 256], bytes: &[u8], mut at: usize) -> usize {
    while let Some(&[a, b, c, d, e, f, g, h]) = bytes.get(at..at + 8) {
        let stop = |byte: u8| u32::from(stops[byte as usize]);
        let low = (stop(a) + 2 * stop(b)) + 4 * (stop(c) + 2 * stop(d));
        let high = (stop(e) + 2 * stop(f)) + 4 * (stop(g) + 2 * stop(h));
        let marks = low + 16 * high;
        if marks != 0 {
            return at + marks.trailing_zeros() as usize;
        }
        at += 8;
    }
    while at < bytes.len() && stops[bytes[at] as usize] == 0 {
        at += 1;
    }
    at
}

/// The transition on the code point at `at`, and the offset after it.
#[cold]
fn wide_step(
    tables: &LexerTables<'_>,
    input: &str,
    state: usize,
    at: usize,
) -> Option<(usize, usize)> {
    let character = input[at..].chars().next()?;
    let next = tables.rows.get(state + tables.column_of(character));
    (next != LexerTables::DEAD).then(|| (next, at + character.len_utf8()))
}
