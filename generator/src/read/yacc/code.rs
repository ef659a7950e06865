//! Finds where host code ends, knowing only the comments and literals of C and its relatives.

/// No one way to skip code suits all files: a backtick is nothing in C, and opens a string in Go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// C's comments and quotes, which are all that Bison knows.
    Bison,
    /// Also C++'s raw strings and digit separators, backtick strings, and Rust's lifetimes.
    Extended,
}

/// A file, with a way to skip its code.
#[derive(Clone, Copy)]
pub struct HostCode<'s> {
    pub text: &'s str,
    pub dialect: Dialect,
}

impl HostCode<'_> {
    /// The offset after the `}` that closes a block whose contents start at `start`.
    pub fn end_of_block(self, start: usize) -> Option<usize> {
        let (mut at, mut depth) = (start, 1_isize);
        loop {
            let byte = self.byte(at)?;
            let (end, change) = match byte {
                b'{' => (Some(at + 1), 1),
                b'}' => (Some(at + 1), -1),
                b'%' => (self.after_next(at, b'>'), -1),
                b'<' => match self.after_next(at, b'<') {
                    Some(end) => (Some(end), 0),
                    None => (self.after_next(at, b'%'), 1),
                },
                _ => (None, 0),
            };
            depth += end.map_or(0, |_| change);
            at = end.unwrap_or_else(|| self.after_element(at));
            // To Bison, `%>` counts as a brace but is never the last one.
            if depth <= 0 && (byte == b'}' || self.dialect == Dialect::Extended) {
                return Some(at);
            }
        }
    }

    /// The offset after the `%}` of a prologue whose contents start at `start`.
    pub fn end_of_prologue(self, start: usize) -> Option<usize> {
        let mut at = start;
        loop {
            at = match self.text.as_bytes().get(at..)? {
                [] => return None,
                [b'%', b'}', ..] => return Some(at + 2),
                _ => self.after_element(at),
            };
        }
    }

    /// The offset after the literal that opens at `start`, if it closes on its line.
    pub fn end_of_quoted(self, start: usize) -> Option<usize> {
        let (quote, mut at) = (self.byte(start)?, start);
        loop {
            at = self.next(at);
            match self.byte(at)? {
                b'\n' => return None,
                b'\\' => at = self.next(at),
                byte if byte == quote => return Some(at + 1),
                _ => {}
            }
        }
    }

    fn byte(self, at: usize) -> Option<u8> {
        self.text.as_bytes().get(at).copied()
    }

    /// The offset of the byte that follows the one at `at`, once C has joined each line that ends
    /// in a backslash to the next.
    fn next(self, at: usize) -> usize {
        let is_padding = |byte| match byte {
            b' ' | b'\t' | b'\x0B' | b'\x0C' => self.dialect == Dialect::Bison,
            _ => byte == b'\r',
        };
        let mut next = at + 1;
        while self.byte(next) == Some(b'\\') {
            match (next + 1..).find(|&at| !self.byte(at).is_some_and(is_padding)) {
                Some(end) if self.byte(end) == Some(b'\n') => next = end + 1,
                _ => break,
            }
        }
        next
    }

    /// The offset after the byte that follows `at`, if it is `wanted`.
    fn after_next(self, at: usize, wanted: u8) -> Option<usize> {
        let next = self.next(at);
        (self.byte(next)? == wanted).then_some(next + 1)
    }

    /// Passes a comment, a literal or one byte. A quote that never closes is just a byte.
    fn after_element(self, at: usize) -> usize {
        let end = match self.byte(at) {
            Some(b'/') => self.end_of_comment(at),
            Some(b'"' | b'\'') => self.end_of_quoted(at),
            _ if self.dialect == Dialect::Extended => end_of_extension(self.text, at),
            _ => None,
        };
        end.unwrap_or(at + 1)
    }

    fn end_of_comment(self, slash: usize) -> Option<usize> {
        let mut at = self.next(slash);
        let is_block = self.byte(at).filter(|second| matches!(second, b'*' | b'/'))? == b'*';
        loop {
            at = self.next(at);
            let end = match self.byte(at) {
                None => Some(self.text.len()),
                Some(b'*') if is_block => self.after_next(at, b'/'),
                Some(b'\n') if !is_block => Some(at + 1),
                _ => None,
            };
            if end.is_some() {
                return end;
            }
        }
    }
}

/// The offset after the first `closing` from `start` on.
pub fn after(text: &str, start: usize, closing: &str) -> Option<usize> {
    text[start..].find(closing).map(|found| start + found + closing.len())
}

/// Passes what only [`Dialect::Extended`] knows.
fn end_of_extension(text: &str, at: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let starts_word = || at == 0 || !bytes[at - 1].is_ascii_alphanumeric();
    match bytes[at..] {
        [b'R', b'"', ..] if is_raw_prefix(&text[..at]) => end_of_raw_string(text, at + 2),
        [b'&' | b'<', b'\'', ..] => end_of_lifetime(bytes, at + 2),
        [b'`', ..] => after(text, at + 1, "`"),
        [b'0'..=b'9', ..] if starts_word() => Some(end_of_number(bytes, at)),
        _ => None,
    }
}

/// Whether an `R` after this text starts a raw string, and does not end a name such as `PRIxPTR`.
fn is_raw_prefix(before: &str) -> bool {
    let word = before.rsplit(|each: char| !each.is_alphanumeric() && each != '_').next();
    matches!(word, Some("" | "L" | "u" | "U" | "u8"))
}

/// C++'s `R"fence( … )fence"`, from the fence on.
fn end_of_raw_string(text: &str, start: usize) -> Option<usize> {
    const LONGEST_FENCE: usize = 16;
    let mut head = text[start..].bytes().take(LONGEST_FENCE + 1);
    let length = head.position(|byte| matches!(byte, b'(' | b'"' | b' ' | b'\n'))?;
    let opens = text.as_bytes()[start + length] == b'(';
    after(text, start + length, &format!("){}\"", &text[start..start + length])).filter(|_| opens)
}

/// Rust's `&'a`, from the name on; `None` for a character literal.
fn end_of_lifetime(bytes: &[u8], start: usize) -> Option<usize> {
    let length = bytes[start..].iter().position(|b| !b.is_ascii_alphanumeric() && *b != b'_')?;
    (length > 0 && bytes[start + length] != b'\'').then_some(start + length)
}

/// In `1'000`, the apostrophe opens nothing.
fn end_of_number(bytes: &[u8], mut at: usize) -> usize {
    loop {
        match bytes[at..] {
            [next, ..] if next.is_ascii_alphanumeric() => at += 1,
            [b'\'', next, ..] if next.is_ascii_hexdigit() => at += 2,
            _ => return at,
        }
    }
}
