//! Long lists, printed once. In a large grammar the same few hundred sets of keywords recur in
//! thousands of states, and would be most of the page.

use std::collections::HashMap;

use super::html::lazy;

const LONGEST_IN_PLACE: usize = 64;

/// About how many entries fit a line, and its height in pixels.
const LINE: (usize, usize) = (10, 20);

#[derive(Default)]
pub struct Lists {
    numbers: HashMap<String, usize>,
    section: String,
}

impl Lists {
    pub fn is_long<T>(entries: &[T]) -> bool {
        entries.len() > LONGEST_IN_PLACE
    }

    /// The entries with `glue` between them, or a link to them that counts them as `nouns`.
    pub fn cite(&mut self, entries: &[String], glue: &str, nouns: &str) -> String {
        let text = entries.join(glue);
        if !Self::is_long(entries) {
            return text;
        }
        let (count, next) = (entries.len(), self.numbers.len() + 1);
        let number = *self.numbers.entry(text).or_insert_with_key(|text| {
            let content =
                format!("<h3>List {next}: {count} {nouns}</h3><p class=\"code\">{text}</p>");
            self.section +=
                &lazy("card", &format!("l{next}"), (count / LINE.0 + 2) * LINE.1, &content);
            next
        });
        format!("<a class=\"list\" href=\"#l{number}\">{count} {nouns} (list {number})</a>")
    }

    pub fn section(self) -> String {
        self.section
    }
}
