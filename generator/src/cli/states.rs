//! The `states` command.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::arguments::{self, Format, Technique};
use super::console::{Console, Paint, paint};
use super::failure::{Failure, Outcome};
use super::grid::Grid;
use super::job::Job;
use super::{json, table};
use crate::diagnostic::visible;
use crate::grammar::{Algorithm, Grammar};
use crate::lr::StateId;
use crate::workbench::states::{ItemView, States, is_too_large_in_full};
use crate::workbench::tables::terminal_columns;

pub const KEYS: &[&str] = &["states"];

pub fn run(job: &mut Job, flags: &arguments::States) -> Outcome {
    if job.options.algorithm == Some(Technique::Tables(Algorithm::Ll1)) {
        return Err(Failure::usage("LL(1) has no states; `table` shows its table"));
    }
    let specification = job.read_to_inspect()?;
    let (grammar, algorithm) = (&specification.grammar, job.algorithm_for(&specification)?);
    let table = job.build_lr(&specification, algorithm)?;
    if let Some(state) = flags.state.iter().find(|&&state| state >= table.state_count()) {
        let last = table.state_count() - 1;
        return Err(Failure::usage(format!("there is no state {state}: the last one is {last}")));
    }
    let chosen: Vec<_> = match flags.state[..] {
        [] => table.states().collect(),
        _ => flags.state.iter().copied().map(StateId::new).collect(),
    };
    let is_too_large =
        !flags.brief && flags.state.is_empty() && is_too_large_in_full(grammar, &table);
    if is_too_large {
        job.console.tell("note: the automaton is large, so this is `--brief`; `--state N` shows one state in full\n");
    }
    let states = if flags.brief || is_too_large {
        States::in_brief(grammar, &table)
    } else {
        States::in_full(grammar, &table)
    };
    let view = View { grammar, states };
    if job.options.format == Format::Dot {
        view.write_dot(job.console, &chosen)?;
    } else if job.is_json() {
        write!(job.console, "{{")?;
        json::write_list(job.console, "states", chosen.iter().map(|&state| view.json(state)))?;
        let rest = job.with_diagnostics(json!({ "algorithm": table.algorithm().name() }));
        json::write_rest(job.console, &rest)?;
    } else {
        chosen.iter().try_for_each(|&state| view.write_text(job.console, state))?;
        writeln!(job.console, "{}", table::summary(&table))?;
    }
    Ok(())
}

struct View<'a> {
    grammar: &'a Grammar,
    states: States<'a>,
}

impl View<'_> {
    fn lookaheads(&self, item: &ItemView) -> Option<Vec<&str>> {
        let set = item.lookaheads?;
        let members = terminal_columns(self.grammar).filter(|&id| set.contains(id));
        Some(members.map(|id| self.grammar[id].name.as_str()).collect())
    }

    fn bracketed(&self, item: &ItemView) -> String {
        self.lookaheads(item).map_or(String::new(), |names| format!("[{}]", names.join(" ")))
    }

    fn write_text(&self, console: &mut Console, state: StateId) -> io::Result<()> {
        let style = console.out_style;
        writeln!(console, "{}", paint(style, Paint::Heading, &format!("state {}", state.index())))?;
        let mut items = Grid::default();
        for item in self.states.items(state) {
            let mark = if item.is_kernel { " " } else { "+" };
            items.push([format!("  {mark} {}", item.text), self.bracketed(&item)]);
        }
        items.write(console)?;
        for (symbol, target) in self.states.transitions(state) {
            writeln!(
                console,
                "  on {} go to {}",
                visible(self.grammar.name(symbol)),
                target.index()
            )?;
        }
        for fork in self.states.forks(state) {
            writeln!(console, "  {}", visible(&fork))?;
        }
        for conflict in self.states.conflicts(state) {
            writeln!(console, "  {}", paint(style, Paint::Bad, &visible(&conflict)))?;
        }
        writeln!(console)
    }

    fn json(&self, state: StateId) -> Value {
        let item = |item: &ItemView| json!({ "item": item.text, "kernel": item.is_kernel, "lookaheads": self.lookaheads(item) });
        let transitions = self.states.transitions(state).into_iter();
        json!({
            "state": state.index(),
            "items": self.states.items(state).iter().map(item).collect::<Value>(),
            "transitions": transitions.map(|(symbol, target)| (self.grammar.name(symbol), target.index())).collect::<Value>(),
            "conflicts": self.states.conflicts(state),
            "forks": self.states.forks(state),
        })
    }

    fn write_dot(&self, out: &mut impl Write, chosen: &[StateId]) -> io::Result<()> {
        writeln!(out, "digraph states {{\n  rankdir=LR;\n  node [shape=box, fontname=monospace];")?;
        writeln!(out, "  edge [fontname=monospace];")?;
        for &state in chosen {
            let (number, conflicts) = (state.index(), self.states.conflicts(state));
            let forks = self.states.forks(state);
            let colour = match (conflicts.is_empty(), forks.is_empty()) {
                (false, _) => ", color=red",
                (true, false) => ", color=blue",
                (true, true) => "",
            };
            let items = self.states.items(state);
            let items = items.iter().map(|item| format!("{}  {}", item.text, self.bracketed(item)));
            let lines: String = items
                .chain(forks)
                .chain(conflicts)
                .map(|line| escape(line.trim_end()) + "\\l")
                .collect();
            writeln!(out, "  {number} [label=\"state {number}\\n{lines}\"{colour}];")?;
            for (symbol, target) in self.states.transitions(state) {
                let label = escape(self.grammar.name(symbol));
                writeln!(out, "  {number} -> {} [label=\"{label}\"];", target.index())?;
            }
        }
        writeln!(out, "}}")
    }
}

/// Graphviz reads backslashes and HTML entities even in a quoted label.
fn escape(text: &str) -> String {
    visible(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
