//! The `classify` command.

use std::io::Write;

use serde_json::{Map, Value};

use super::arguments::Classify;
use super::failure::Outcome;
use super::grid::Grid;
use super::job::Job;
use crate::diagnostic::visible;
use crate::grammar::{Algorithm, Specification};
use crate::workbench::{Class, Classes};

pub const KEYS: &[&str] = &["ll1", "ll_k", "lr0", "slr", "lalr", "lr1", "weak_precedence"];

pub fn run(job: &mut Job, flags: &Classify) -> Outcome {
    let Specification { grammar, settings, .. } = job.read_to_inspect()?;
    let is_glr = settings.algorithm == Some(Algorithm::Glr);
    let Classes { classes, least_k, notes } =
        Classes::new(&grammar, is_glr, flags.max_k, &mut |progress| job.console.progress(progress));
    if job.is_json() {
        let mut object: Value =
            classes.iter().map(|class| (class.key, class.verdict.is_member())).collect();
        let reason = |class: &Class| Some((class.key.to_owned(), class.verdict.reason()?.into()));
        object["ll_k"] = least_k.into();
        object["reasons"] = classes.iter().filter_map(reason).collect::<Map<_, _>>().into();
        object["notes"] = notes.into();
        return job.write_json(object);
    }
    let mut grid = Grid::default();
    for Class { name, verdict, .. } in &classes {
        grid.push([name, verdict.word(), verdict.reason().unwrap_or_default()]);
    }
    grid.write(job.console)?;
    if !notes.is_empty() {
        writeln!(job.console, "\n{}", visible(&notes.join("\n")))?;
    }
    Ok(())
}
