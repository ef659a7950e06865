//! Recursive descent over bytes, with no separate lexer. It checks all that the grammars check.

use super::{Build, Value};

pub(super) fn parse<'a, B: Build<'a>>(text: &'a str) -> Option<B> {
    let mut parser = Parser { text, at: 0 };
    let value = parser.value()?;
    parser.skip_space();
    (parser.at == text.len()).then_some(value)
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    /// The end of the text reads as 0, which no token can hold.
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    fn skip_while(&mut self, test: impl Fn(u8) -> bool) -> usize {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        let mut at = start;
        while at < bytes.len() && test(bytes[at]) {
            at += 1;
        }
        self.at = at;
        at - start
    }

    fn skip_space(&mut self) {
        self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_there = self.peek() == byte;
        self.at += usize::from(is_there);
        is_there
    }

    fn value<B: Build<'a>>(&mut self) -> Option<B> {
        self.skip_space();
        Some(match self.peek() {
            b'"' => B::leaf(Value::String(self.string()?)),
            b't' => self.word("true", Value::Bool(true))?,
            b'f' => self.word("false", Value::Bool(false))?,
            b'n' => self.word("null", Value::Null)?,
            b'[' => {
                let mut items = B::Items::default();
                self.sequence(b']', |parser| {
                    parser.value().map(|item| B::push_item(&mut items, item))
                })?;
                B::array(items)
            }
            b'{' => {
                let mut members = B::Members::default();
                self.sequence(b'}', |parser| {
                    let key = parser.key()?;
                    parser.value().map(|value| B::push_member(&mut members, key, value))
                })?;
                B::object(members)
            }
            _ => B::leaf(Value::Number(self.number()?)),
        })
    }

    #[inline(always)]
    fn sequence(
        &mut self,
        closing: u8,
        mut item: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.at += 1;
        self.skip_space();
        if self.peek() != closing {
            loop {
                item(self)?;
                self.skip_space();
                if self.peek() != b',' {
                    break;
                }
                self.at += 1;
            }
        }
        self.eat(closing).then_some(())
    }

    fn key(&mut self) -> Option<&'a str> {
        self.skip_space();
        let key = if self.peek() == b'"' { self.string()? } else { return None };
        self.skip_space();
        self.eat(b':').then_some(key)
    }

    #[inline(always)]
    fn word<B: Build<'a>>(&mut self, word: &str, value: Value<'a>) -> Option<B> {
        let is_there = self.text.as_bytes()[self.at..].starts_with(word.as_bytes());
        self.at += word.len();
        is_there.then(|| B::leaf(value))
    }

    #[inline]
    fn string(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.at += 1;
        loop {
            self.skip_while(|byte| byte != b'"' && byte != b'\\' && byte >= 0x20);
            match self.text.as_bytes()[self.at..] {
                [b'"', ..] => break,
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => self.at += 2,
                [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => {
                    self.at += 6
                }
                _ => return None,
            }
        }
        self.at += 1;
        self.text.get(start..self.at)
    }

    fn digits(&mut self) -> Option<()> {
        (self.skip_while(|byte| byte.is_ascii_digit()) > 0).then_some(())
    }

    fn number(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _ = self.eat(b'+') || self.eat(b'-');
            self.digits()?;
        }
        self.text.get(start..self.at)
    }
}
