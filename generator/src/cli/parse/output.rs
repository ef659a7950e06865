//! Prints what became of an input, as text or as a line of JSON.

use std::io::{self, Write};
use std::ops::ControlFlow;

use serde_json::{Value, json};

use super::{Parsed, tree};
use crate::cli::arguments::Show;
use crate::cli::console::{Console, Paint, paint};
use crate::cli::failure::Outcome;
use crate::cli::grid::Grid;
use crate::cli::job::Job;
use crate::grammar::{Grammar, Specification, Symbol, TerminalId};
use crate::workbench::methods::{Trace, TreeCount};
use crate::workbench::{Derivation, Side};

/// A derivation is quadratic in size, so it is cut off after this many symbols.
const MOST_DERIVED_SYMBOLS: usize = 1_000_000;
const SIDES: [(Side, &str); 2] = [(Side::Leftmost, "leftmost"), (Side::Rightmost, "rightmost")];

pub struct Printer<'a> {
    pub shown: &'a [Show],
    pub is_single: bool,
    pub counts_trees: bool,
}

impl Printer<'_> {
    pub fn print(
        &self,
        job: &mut Job,
        specification: &Specification,
        (name, text): (&str, &str),
        parsed: &Parsed,
    ) -> Outcome {
        let grammar = &specification.grammar;
        if job.is_json() {
            job.write_json(self.json(grammar, (name, text), parsed))?;
        } else {
            self.write_text(job.console, grammar, (name, text), parsed)?;
        }
        parsed
            .errors
            .iter()
            .for_each(|error| job.console.error(format_args!("{}\n", error.report)));
        if parsed.may_miss_tokens {
            job.console.tell(
                "note: this view has one list of tokens, but at a fork each reading of the parser takes its own\n",
            );
        }
        if parsed.derivations.len() > 1 && !specification.settings.precedence_lines.is_empty() {
            job.console.tell("note: this method ignores precedence declarations\n");
        }
        Ok(())
    }

    /// The line of an input that there is no parser for.
    pub fn unparsed_json(&self, name: &str) -> Value {
        let mut object = json!({ "input": name, "accepted": false, "errors": [] });
        if self.counts_trees {
            object["trees"] = 0.into();
        }
        self.shown.iter().for_each(|&shown| object[key(shown)] = Value::Null);
        object
    }

    fn json(&self, grammar: &Grammar, (name, text): (&str, &str), parsed: &Parsed) -> Value {
        let mut object = self.unparsed_json(name);
        object["accepted"] = parsed.errors.is_empty().into();
        object["errors"] = parsed.errors.iter().map(|error| error.json.clone()).collect();
        match parsed.count {
            Some(TreeCount::Finite(count)) => object["trees"] = count.into(),
            Some(TreeCount::Infinite) => object["trees"] = Value::Null,
            None => {}
        }
        for &shown in self.shown {
            object[key(shown)] = part_json(grammar, text, parsed, shown, 0).into();
            if parsed.derivations.len() > 1 && !matches!(shown, Show::Tokens | Show::Trace) {
                object["second"][key(shown)] = part_json(grammar, text, parsed, shown, 1).into();
            }
        }
        if parsed.trace.is_on() && parsed.trace.omitted > 0 {
            object["trace_omitted"] = parsed.trace.omitted.into();
        }
        object
    }

    fn write_text(
        &self,
        console: &mut Console,
        grammar: &Grammar,
        (name, text): (&str, &str),
        parsed: &Parsed,
    ) -> io::Result<()> {
        let verdict = if parsed.errors.is_empty() { "accepted" } else { "rejected" };
        match (self.is_single, parsed.count) {
            (true, None) => {}
            (true, Some(count)) => writeln!(console, "{count}")?,
            (false, None) => writeln!(console, "{name}: {verdict}")?,
            (false, Some(count)) => writeln!(console, "{name}: {verdict}, {count}")?,
        }
        if self.shown.contains(&Show::Tokens) {
            write_tokens(console, grammar, text, parsed)?;
        }
        if !parsed.trace.columns.is_empty() {
            write_trace(console, &parsed.trace)?;
        }
        let readings = parsed.trees.len().max(parsed.derivations.len());
        let shows_readings =
            self.shown.iter().any(|shown| !matches!(shown, Show::Tokens | Show::Trace));
        for index in (0..readings).filter(|_| shows_readings) {
            if readings > 1 {
                writeln!(
                    console,
                    "\n{}",
                    paint(console.out_style, Paint::Heading, &format!("tree {}", index + 1))
                )?;
            }
            for &shown in self.shown {
                match (shown, parsed.trees.get(index), parsed.derivations.get(index)) {
                    (Show::Tree, Some(lines), _) => tree::write(console, lines, text)?,
                    (Show::Left, _, Some(it)) => {
                        write_numbers(console, "left", &it.left_parse(grammar))?
                    }
                    (Show::Right, _, Some(it)) => {
                        write_numbers(console, "right", &it.right_parse(grammar))?
                    }
                    (Show::Derivation, _, Some(it)) => write_derivations(console, grammar, it)?,
                    _ => {}
                }
            }
        }
        Ok(())
    }
}

fn key(shown: Show) -> &'static str {
    match shown {
        Show::Tokens => "tokens",
        Show::Tree => "tree",
        Show::Left => "left_parse",
        Show::Right => "right_parse",
        Show::Derivation => "derivation",
        Show::Trace => "trace",
    }
}

/// `index` chooses one of the trees.
fn part_json(
    grammar: &Grammar,
    text: &str,
    parsed: &Parsed,
    shown: Show,
    index: usize,
) -> Option<Value> {
    let derivation = parsed.derivations.get(index);
    Some(match shown {
        Show::Tokens => (parsed.tokens.iter())
            .map(|token| {
                let (kind, text) = (
                    &grammar[TerminalId::new(token.terminal.0)].name,
                    &text[token.start..token.end],
                );
                json!({ "kind": kind, "start": token.start, "end": token.end, "text": text })
            })
            .collect(),
        Show::Tree => tree::to_json(parsed.trees.get(index)?, text),
        Show::Left => derivation?.left_parse(grammar).into(),
        Show::Right => derivation?.right_parse(grammar).into(),
        Show::Derivation => {
            let derivation = derivation?;
            let spelt = |side| {
                forms(grammar, derivation, side)
                    .into_iter()
                    .map(|[form, _]| form)
                    .collect::<Value>()
            };
            SIDES.into_iter().map(|(side, name)| (name, spelt(side))).collect()
        }
        Show::Trace => {
            let Trace { columns, rows, .. } = &parsed.trace;
            let step = |row: &Vec<String>| {
                columns.iter().cloned().zip(row.iter().cloned()).collect::<Value>()
            };
            rows.iter().map(step).collect()
        }
    })
}

/// Each sentential form with the production that made it. The last is `…` if there are too many.
fn forms(grammar: &Grammar, derivation: &Derivation, side: Side) -> Vec<[String; 2]> {
    let (mut forms, mut symbols) = (Vec::new(), 0);
    let end = derivation.visit_forms(grammar, side, |form: &[Symbol], production| {
        symbols += 1 + form.len();
        let by = production.map(|id| grammar.spell_production(id));
        forms.push([grammar.spell(form), by.unwrap_or_default()]);
        if symbols > MOST_DERIVED_SYMBOLS {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    forms.extend(end.is_break().then(|| ["…".to_owned(), String::new()]));
    forms
}

fn write_derivations(
    console: &mut Console,
    grammar: &Grammar,
    derivation: &Derivation,
) -> io::Result<()> {
    for (side, name) in SIDES {
        let mut grid = Grid::with_header([format!("{name} derivation"), "by".to_owned()]);
        for (step, [form, by]) in forms(grammar, derivation, side).into_iter().enumerate() {
            grid.push([format!("{} {form}", if step == 0 { " " } else { "⇒" }), by]);
        }
        grid.write(console)?;
        if side == Side::Leftmost {
            writeln!(console)?;
        }
    }
    Ok(())
}

fn write_numbers(console: &mut Console, side: &str, numbers: &[usize]) -> io::Result<()> {
    write!(console, "{side} parse:")?;
    numbers.iter().try_for_each(|number| write!(console, " {number}"))?;
    writeln!(console)
}

fn write_tokens(
    console: &mut Console,
    grammar: &Grammar,
    text: &str,
    parsed: &Parsed,
) -> io::Result<()> {
    let mut grid = Grid::with_header(["token", "bytes", "text"]);
    for token in &parsed.tokens {
        let (name, span) =
            (grammar[TerminalId::new(token.terminal.0)].name.clone(), token.start..token.end);
        grid.push([name, format!("{span:?}"), format!("{:?}", &text[span.clone()])]);
    }
    grid.write(console)
}

fn write_trace(console: &mut Console, trace: &Trace) -> io::Result<()> {
    // Earley's sets and CYK's triangle are not steps.
    let has_steps = trace.columns.iter().any(|column| column == "action");
    let mut grid = Grid::with_header(
        has_steps.then(|| "step".to_owned()).into_iter().chain(trace.columns.clone()),
    );
    for (index, row) in trace.rows.iter().enumerate() {
        grid.push(has_steps.then(|| (index + 1).to_string()).into_iter().chain(row.clone()));
    }
    grid.write(console)?;
    if trace.omitted > 0 {
        writeln!(console, "{} more lines are not shown", trace.omitted)?;
    }
    Ok(())
}
