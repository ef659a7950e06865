//! The inputs that a grammar lists in its comments, as `// accepts: 1 + 2` and `// rejects: 1 +`.

use crate::diagnostic::Source;

/// An input for the first start rule.
pub struct Example {
    pub input: String,
    pub is_accepted: bool,
}

/// Such a comment has a line to itself. One space after the colon is dropped, and `\n` is a line
/// break.
pub fn examples(source: &Source) -> Vec<Example> {
    let example = |text: &str| {
        let (verb, input) = text.trim_start().strip_prefix("//")?.trim_start().split_once(':')?;
        let input = input.strip_prefix(' ').unwrap_or(input).replace("\\n", "\n");
        let is_accepted = verb == "accepts";
        (is_accepted || verb == "rejects").then_some(Example { input, is_accepted })
    };
    source.text().lines().filter_map(example).collect()
}
