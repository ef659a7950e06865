//! Finds where host code ends, knowing only the comments and literals of C and its relatives.

/// The offset after the `}` that closes a block whose contents start at `start`.
pub fn end_of_block(text: &str, start: usize) -> Option<usize> {
    let (mut at, mut depth) = (start, 1);
    while depth > 0 {
        at = match text.as_bytes().get(at..)? {
            [] => return None,
            [b'<', b'<', ..] => at + 2,
            opening @ ([b'{', ..] | [b'<', b'%', ..]) => {
                depth += 1;
                at + 1 + usize::from(opening[0] == b'<')
            }
            closing @ ([b'}', ..] | [b'%', b'>', ..]) => {
                depth -= 1;
                at + 1 + usize::from(closing[0] == b'%')
            }
            _ => after_element(text, at),
        };
    }
    Some(at)
}

/// The offset after the `%}` of a prologue whose contents start at `start`.
pub fn end_of_prologue(text: &str, start: usize) -> Option<usize> {
    let mut at = start;
    loop {
        at = match text.as_bytes().get(at..)? {
            [] => return None,
            [b'%', b'}', ..] => return Some(at + 2),
            _ => after_element(text, at),
        };
    }
}

/// The offset after the literal that opens at `start`, if it closes on its line.
pub fn end_of_quoted(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = start + 1;
    while *bytes.get(at)? != bytes[start] {
        at += match bytes[at..] {
            [b'\n', ..] => return None,
            [b'\\', b'\r', b'\n', ..] => 3,
            [b'\\', ..] => 2,
            _ => 1,
        };
    }
    Some(at + 1)
}

/// The offset after the first `closing` from `start` on.
pub fn after(text: &str, start: usize, closing: &str) -> Option<usize> {
    text[start..].find(closing).map(|found| start + found + closing.len())
}

/// Passes a comment, a literal, a number or one byte. A quote that never closes is just a byte.
fn after_element(text: &str, at: usize) -> usize {
    let bytes = text.as_bytes();
    let starts_word = || at == 0 || !bytes[at - 1].is_ascii_alphanumeric();
    let end = match bytes[at..] {
        [b'/', b'*', ..] => after(text, at + 2, "*/").or(Some(text.len())),
        [b'/', b'/', ..] => Some(end_of_line_comment(text, at)),
        [b'R', b'"', ..] => end_of_raw_string(text, at + 2),
        [b'&' | b'<', b'\'', ..] => end_of_lifetime(bytes, at + 2),
        [b'"' | b'\'', ..] => end_of_quoted(text, at),
        [b'`', ..] => after(text, at + 1, "`"),
        [b'0'..=b'9', ..] if starts_word() => Some(end_of_number(bytes, at)),
        _ => None,
    };
    end.unwrap_or(at + 1)
}

/// A backslash at the end of the line continues the comment.
fn end_of_line_comment(text: &str, mut at: usize) -> usize {
    while let Some(end) = after(text, at, "\n") {
        if !text[at..end].trim_end_matches(['\n', '\r']).ends_with('\\') {
            return end;
        }
        at = end;
    }
    text.len()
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
