//! The lines that start with `%`.

use super::words::{Cutter, Kind, Word};
use crate::diagnostic::{Diagnostic, Diagnostics, Span};
use crate::grammar::{Algorithm, Associativity, Expectation, NonterminalId, Precedence, Settings};

#[derive(Default)]
pub struct Directives {
    pub is_compact: bool,
    pub starts: Vec<NonterminalId>,
    pub levels: Vec<Level>,
    /// All but the precedence lines, whose names are not yet resolved.
    pub settings: Settings,
}

pub struct Level {
    pub precedence: Precedence,
    pub words: Vec<Word>,
    pub span: Span,
}

impl Directives {
    pub fn read(cutter: &Cutter, lines: &[Span], diagnostics: &mut Diagnostics) -> Self {
        let mut directives = Self::default();
        for &line in lines {
            let mut words = cutter.cut(without_semicolon(cutter, line), diagnostics);
            let keyword = words.remove(0);
            if let Err(error) = directives.apply(cutter, &keyword, words, line) {
                diagnostics.push(error);
            }
        }
        directives.drop_terminators();
        directives
    }

    /// A token has one level, so a `;` at the end of several is a habit from the native notation.
    fn drop_terminators(&mut self) {
        let is_terminated =
            |level: &&mut Level| matches!(&level.words[..], [_, .., last] if last.is(";"));
        let terminated: Vec<_> = self.levels.iter_mut().filter(is_terminated).collect();
        if terminated.len() > 1 {
            terminated.into_iter().for_each(|level| _ = level.words.pop());
        }
    }

    fn apply(
        &mut self,
        cutter: &Cutter,
        keyword: &Word,
        words: Vec<Word>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let takes =
            |what: &str| Diagnostic::error(format!("`{}` takes {what}", keyword.spelling)).at(span);
        let only = match &words[..] {
            [word] => word.text(),
            [word, end] if end.is(";") => word.text(),
            _ => "",
        };
        let expectation = || match only.parse() {
            Ok(count) => Ok(Some(Expectation { count, span })),
            Err(_) => Err(takes("a number of conflicts")),
        };
        match keyword.spelling.as_str() {
            "%compact" if words.iter().all(|word| word.is(";")) => self.is_compact = true,
            "%compact" => return Err(takes("nothing after it")),
            "%algorithm" => {
                let names = Algorithm::ALL.map(Algorithm::name).join(", ");
                let algorithm = Algorithm::from_name(only);
                self.settings.algorithm =
                    Some(algorithm.ok_or_else(|| takes(&format!("one of {names}")))?);
            }
            "%expect" => self.settings.expected_shift_reduce = expectation()?,
            "%expect-rr" => self.settings.expected_reduce_reduce = expectation()?,
            "%start" if words.is_empty() => return Err(takes("the name of a rule")),
            "%start" => self.add_starts(cutter, &words)?,
            other => {
                let associativity =
                    Associativity::from_directive(other).ok_or_else(|| unknown(keyword))?;
                if words.is_empty() {
                    return Err(takes("at least one token"));
                }
                let precedence = Precedence { level: self.levels.len() as u32, associativity };
                self.levels.push(Level { precedence, words, span });
            }
        }
        Ok(())
    }

    fn add_starts(&mut self, cutter: &Cutter, words: &[Word]) -> Result<(), Diagnostic> {
        for word in words.iter().filter(|word| !word.is(";")) {
            let rule = cutter.rules.get(&word.spelling).filter(|_| word.kind == Kind::Bare);
            let missing = || Diagnostic::error(format!("`{}` has no rule", word.spelling));
            let rule = rule.ok_or_else(|| missing().at(word.span))?;
            if !self.starts.contains(rule) {
                self.starts.push(*rule);
            }
        }
        Ok(())
    }
}

/// Drops a `;` that touches the last word: a habit from the native notation.
fn without_semicolon(cutter: &Cutter, line: Span) -> Span {
    match cutter.source.slice(line).strip_suffix(';') {
        Some(rest) if !rest.ends_with([' ', '\t', ';']) => Span::new(line.start, line.end - 1),
        _ => line,
    }
}

fn unknown(keyword: &Word) -> Diagnostic {
    Diagnostic::error(format!("the plain notation has no directive `{}`", keyword.spelling))
        .at(keyword.span)
        .note(
            "it has %compact, %start, %algorithm, %left, %right, %nonassoc, %precedence, %expect \
             and %expect-rr",
        )
}
