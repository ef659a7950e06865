//! The user's own code, as written, with the grammar's line after each of its lines.

use super::Typed;
use crate::diagnostic::Diagnostic;
use crate::emit::{ALLOW_LINTS, names};
use crate::grammar::{Action, Binding, Code};

impl Typed<'_> {
    pub fn uses(&self) -> Result<String, Diagnostic> {
        let mut text = String::new();
        for code in &self.actions.uses {
            if self.external.is_some() && imports(&code.text, "Terminal") {
                return Err(Diagnostic::error("the generated parser has a `Terminal` of its own")
                    .at(code.span)
                    .help("import this one under another name, with `as`"));
            }
            text += "#[allow(unused_imports, clippy::all, clippy::pedantic)]\n";
            text += &self.annotated("use ", code, &[], ";");
        }
        Ok(text)
    }

    /// The actions are functions of one type, so that their paths start where the user expects.
    pub fn actions(&self) -> String {
        let function = |(index, action)| self.function(index, action);
        let functions: Vec<_> = self.actions.blocks.iter().enumerate().map(function).collect();
        format!(
            "{ALLOW_LINTS}\nenum __Actions {{}}\n\n{ALLOW_LINTS}\nimpl __Actions {{\n{}}}\n",
            functions.join("\n")
        )
    }

    /// The parameters that an action may use, with their indices. Looking at the text rather
    /// than at its tokens finds those in format strings too.
    pub(super) fn parameters_of<'s>(
        &'s self,
        action: &'s Action,
    ) -> impl Iterator<Item = (usize, &'s Binding)> {
        self.actions.parameters.iter().enumerate().filter(|(_, parameter)| {
            let name = &parameter.name.text;
            words(&action.code.text).any(|word| word == name)
                && action.bindings.iter().all(|binding| binding.name.text != *name)
        })
    }

    fn function(&self, index: usize, action: &Action) -> String {
        let comment = self.origins.comment(self.origins.line(action.code.span));
        let signature = self.signature(action);
        let body = if action.is_fallible {
            self.annotated("        __rt::Ok(", &action.code, &action.quoted_breaks, ")")
        } else {
            self.annotated("        ", &action.code, &action.quoted_breaks, "")
        };
        let span_macro = span_macro(action);
        format!(
            "    #[inline]\n    fn action_{index}{signature} {{{comment}\n{span_macro}{body}    }}\n"
        )
    }

    fn signature(&self, action: &Action) -> String {
        let bindings = action
            .bindings
            .iter()
            .chain(self.parameters_of(action).map(|(_, parameter)| parameter));
        let declare = |binding: &Binding| {
            let mutability = if binding.is_mutable { "mut " } else { "" };
            format!("{mutability}{}: {}", names::ident(&binding.name.text), binding.ty)
        };
        let mut arguments: Vec<_> = bindings.map(declare).collect();
        arguments.extend(action.uses_span.then(|| "__span: __rt::Span".to_owned()));
        arguments.extend(
            action.spanned_bindings.iter().map(|index| format!("__span_{index}: __rt::Span")),
        );
        let result = match action.is_fallible {
            true => format!("__rt::Result<{}, __rt::Cause>", action.result),
            false => action.result.to_string(),
        };
        let signature = format!("({}) -> {result}", arguments.join(", "));
        self.lifetimes.named_in(&[&signature, &action.code.text]) + &signature
    }

    /// `code` between two texts. A line that ends inside a literal gets no comment.
    fn annotated(&self, before: &str, code: &Code, quoted_breaks: &[usize], after: &str) -> String {
        let mut text = before.to_owned();
        let (mut line, mut copied) = (self.origins.line(code.span), 0);
        for (offset, _) in code.text.match_indices('\n') {
            text += &code.text[copied..offset];
            if !quoted_breaks.contains(&offset) {
                text += &self.origins.comment(line);
            }
            (line, copied) = (line + 1, offset);
        }
        text + &code.text[copied..] + after + &self.origins.comment(line) + "\n"
    }
}

fn words(code: &str) -> impl DoubleEndedIterator<Item = &str> {
    code.split(|each: char| each.is_ascii() && !each.is_ascii_alphanumeric() && each != '_')
}

/// Whether a `use` declaration brings in `name`.
fn imports(declaration: &str, name: &str) -> bool {
    declaration.split([',', '}']).any(|path| words(path.trim()).next_back() == Some(name))
}

/// Defines `span!` for one action.
fn span_macro(action: &Action) -> String {
    let mut rules: Vec<_> =
        action.uses_span.then(|| "() => { __span };".to_owned()).into_iter().collect();
    for &index in &action.spanned_bindings {
        let name = &action.bindings[index].name.text;
        let mut spellings = vec![name.clone(), names::ident(name).to_string()];
        spellings.dedup();
        rules.extend(spellings.iter().map(|name| format!("({name}) => {{ __span_{index} }};")));
    }
    if rules.is_empty() {
        String::new()
    } else {
        format!("        macro_rules! span {{ {} }}\n", rules.join(" "))
    }
}
