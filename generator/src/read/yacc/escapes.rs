//! The escapes of C, as the literals of a yacc grammar have them.

/// The value of a literal with C's escapes.
pub fn unescape(mut rest: &str) -> Option<String> {
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (character, length) = escaped(escape)?;
        value.push_str(plain);
        value.push(character);
        rest = &escape[length..];
    }
    Some(value + rest)
}

/// The character for the escape that `text` starts with, and the escape's length.
fn escaped(text: &str) -> Option<(char, usize)> {
    let numeric = |start: usize, radix: u32, most: usize| {
        let digits = text[start..].chars().take(most).take_while(|digit| digit.is_digit(radix));
        let end = start + digits.count();
        Some((char::from_u32(u32::from_str_radix(&text[start..end], radix).ok()?)?, end))
    };
    match text.chars().next()? {
        '0'..='7' => numeric(0, 8, 3),
        'x' => numeric(1, 16, usize::MAX),
        'u' => numeric(1, 16, 4),
        'U' => numeric(1, 16, 8),
        letter => {
            let position = "abfnrtv\\'\"?".find(letter)?;
            Some((char::from(b"\x07\x08\x0C\n\r\t\x0B\\'\"?"[position]), 1))
        }
    }
}
