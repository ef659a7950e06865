//! A lexer of byte loops, one token ahead.

use crate::lang::Operator;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Name,
    Number,
    String,
    Fn,
    Let,
    If,
    Else,
    While,
    Return,
    True,
    False,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    Comma,
    Semicolon,
    Assign,
    Operator(Operator),
    End,
    Bad,
}

const IS_LETTER: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

pub struct Lexer<'a> {
    text: &'a str,
    pub kind: Kind,
    start: usize,
    end: usize,
}

fn skip_while(bytes: &[u8], mut at: usize, test: impl Fn(u8) -> bool) -> usize {
    while at < bytes.len() && test(bytes[at]) {
        at += 1;
    }
    at
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut lexer = Self { text, kind: Kind::End, start: 0, end: 0 };
        lexer.advance();
        lexer
    }

    /// Gives the token's text and moves on.
    #[inline(always)]
    pub fn take(&mut self) -> &'a str {
        let text = self.text.get(self.start..self.end).unwrap_or("");
        self.advance();
        text
    }

    pub fn advance(&mut self) {
        let bytes = self.text.as_bytes();
        let mut at = self.end;
        loop {
            at = skip_while(bytes, at, |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
            let one = |kind| (kind, at + 1);
            let operator = |operator, length| (Kind::Operator(operator), at + length);
            (self.kind, self.end) = match bytes[at..] {
                [] => (Kind::End, at),
                [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                    let end = skip_while(bytes, at + 1, |byte| IS_LETTER[byte as usize]);
                    (word(&bytes[at..end]), end)
                }
                [b'0'..=b'9', ..] => {
                    (Kind::Number, skip_while(bytes, at + 1, |byte| byte.is_ascii_digit()))
                }
                [b'"', ..] => string(bytes, at + 1),
                [b'/', b'/', ..] => {
                    at = skip_while(bytes, at + 2, |byte| byte != b'\n');
                    continue;
                }
                [b'/', b'*', ..] => match bytes[at + 2..].windows(2).position(|pair| pair == b"*/")
                {
                    Some(length) => {
                        at += length + 4;
                        continue;
                    }
                    None => one(Kind::Bad),
                },
                [b'(', ..] => one(Kind::OpenParen),
                [b')', ..] => one(Kind::CloseParen),
                [b'{', ..] => one(Kind::OpenBrace),
                [b'}', ..] => one(Kind::CloseBrace),
                [b',', ..] => one(Kind::Comma),
                [b';', ..] => one(Kind::Semicolon),
                [b'|', b'|', ..] => operator(Operator::Or, 2),
                [b'&', b'&', ..] => operator(Operator::And, 2),
                [b'=', b'=', ..] => operator(Operator::Equal, 2),
                [b'!', b'=', ..] => operator(Operator::Unequal, 2),
                [b'<', b'=', ..] => operator(Operator::AtMost, 2),
                [b'>', b'=', ..] => operator(Operator::AtLeast, 2),
                [b'=', ..] => one(Kind::Assign),
                [b'!', ..] => operator(Operator::Not, 1),
                [b'<', ..] => operator(Operator::Less, 1),
                [b'>', ..] => operator(Operator::Greater, 1),
                [b'+', ..] => operator(Operator::Plus, 1),
                [b'-', ..] => operator(Operator::Minus, 1),
                [b'*', ..] => operator(Operator::Times, 1),
                [b'/', ..] => operator(Operator::Over, 1),
                [b'%', ..] => operator(Operator::Modulo, 1),
                _ => one(Kind::Bad),
            };
            self.start = at;
            return;
        }
    }
}

fn word(word: &[u8]) -> Kind {
    match word {
        b"fn" => Kind::Fn,
        b"let" => Kind::Let,
        b"if" => Kind::If,
        b"else" => Kind::Else,
        b"while" => Kind::While,
        b"return" => Kind::Return,
        b"true" => Kind::True,
        b"false" => Kind::False,
        _ => Kind::Name,
    }
}

fn string(bytes: &[u8], mut at: usize) -> (Kind, usize) {
    loop {
        at = skip_while(bytes, at, |byte| !matches!(byte, b'"' | b'\\' | b'\n'));
        match bytes[at..] {
            [b'"', ..] => return (Kind::String, at + 1),
            [b'\\', next, ..] if next != b'\n' => at += 2,
            _ => return (Kind::Bad, at),
        }
    }
}
