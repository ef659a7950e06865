//! The `table` command.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::{Value, json};

use super::arguments::{Table, Technique};
use super::console::{Console, Paint, paint};
use super::failure::{Failure, Outcome};
use super::grid::Grid;
use super::job::Job;
use super::json;
use crate::diagnostic::visible;
use crate::explain::counted;
use crate::grammar::{
    Algorithm, Grammar, NonterminalId, ProductionId, Specification, Symbol, TerminalId,
};
use crate::lr::{self, Action, StateId};
use crate::workbench::Relations;
use crate::workbench::methods::Method;
use crate::workbench::tables::{self, Numbering, terminal_columns};

/// A table with more columns is listed row by row.
const MOST_COLUMNS: usize = 40;
/// An LL(1) table that would be wider has numbers in its cells instead of productions.
const WIDEST_SPELT_OUT: usize = 120;

/// The cells that are not empty. One with several entries is a conflict.
type Row = Vec<(Symbol, Vec<String>)>;

pub fn keys(technique: Option<Technique>, flags: &Table) -> &'static [&'static str] {
    match technique {
        None if flags.sync => &["predict"],
        Some(Technique::Tables(Algorithm::Ll1)) => &["predict"],
        Some(Technique::Workbench(_)) => &["matrix", "relations"],
        _ => &["action", "goto"],
    }
}

pub fn run(job: &mut Job, flags: &Table) -> Outcome {
    let specification = job.read_to_inspect()?;
    let grammar = &specification.grammar;
    let algorithm = match job.options.algorithm {
        Some(Technique::Workbench(Method::Precedence)) => None,
        None if flags.sync => Some(Algorithm::Ll1),
        _ => Some(job.algorithm_for(&specification)?),
    };
    match algorithm {
        Some(Algorithm::Ll1) => predict(job, grammar, flags.sync),
        _ if flags.sync => Err(Failure::usage("`--sync` is for the table of `--algorithm ll1`")),
        Some(algorithm) => action_and_goto(job, &specification, algorithm),
        None => precedence(job, grammar),
    }
}

fn predict(job: &mut Job, grammar: &Grammar, synchronises: bool) -> Outcome {
    let rows = tables::predict_rows(grammar, synchronises);
    let conflicts = rows.iter().flat_map(BTreeMap::values).filter(|cell| cell.len() > 1).count();
    if job.is_json() {
        let mut object = predict_json(grammar, &rows, synchronises);
        object["conflict_count"] = conflicts.into();
        return job.write_json(object);
    }
    let numbering = Numbering::new(grammar);
    let row_of = |rule: NonterminalId, spell: &dyn Fn(ProductionId) -> String| {
        let cells = terminal_columns(grammar).filter_map(|token| {
            Some((
                Symbol::Terminal(token),
                match &rows[rule.index()].get(&token)?[..] {
                    [] => vec!["synch".to_owned()],
                    cell => cell.iter().map(|&id| spell(id)).collect(),
                },
            ))
        });
        (grammar[rule].name.clone(), cells.collect())
    };
    let columns = [terminal_columns(grammar).map(Symbol::Terminal).collect()];
    let layout = Layout { grammar, corner: "rule", columns: &columns };
    let spelt_out =
        grammar.nonterminals().map(|rule| row_of(rule, &|id| grammar.spell_production(id)));
    match layout.grid(spelt_out, " / ").filter(|grid| grid.width() <= WIDEST_SPELT_OUT) {
        Some(grid) => grid.write(job.console)?,
        None => {
            write_productions(job.console, grammar, &numbering)?;
            let numbered =
                grammar.nonterminals().map(|rule| row_of(rule, &|id| numbering.of(id).to_owned()));
            layout.write(job.console, numbered)?;
        }
    }
    Ok(writeln!(job.console, "\nLL(1), as written: {}", counted(conflicts, "conflict"))?)
}

fn predict_json(
    grammar: &Grammar,
    rows: &[BTreeMap<TerminalId, Vec<ProductionId>>],
    synchronises: bool,
) -> Value {
    let (mut predict, mut sync) = (json!({}), json!({}));
    for (rule, row) in grammar.nonterminals().zip(rows) {
        let (empty, filled): (Vec<_>, Vec<_>) = row.iter().partition(|(_, cell)| cell.is_empty());
        let numbers = |cell: &[ProductionId]| {
            cell.iter().map(|&id| grammar[id].origin.number).collect::<Value>()
        };
        predict[&grammar[rule].name] =
            filled.iter().map(|&(&token, cell)| (&grammar[token].name, numbers(cell))).collect();
        sync[&grammar[rule].name] = json::names(grammar, empty.iter().map(|&(&token, _)| token));
    }
    let mut object = json!({ "algorithm": "ll1", "predict": predict, "productions": json::productions(grammar) });
    if synchronises {
        object["sync"] = sync;
    }
    object
}

fn action_and_goto(job: &mut Job, specification: &Specification, algorithm: Algorithm) -> Outcome {
    let (grammar, table) = (&specification.grammar, job.build_lr(specification, algorithm)?);
    let numbering = Numbering::new(grammar);
    let gotos = |state: StateId| table[state].gotos.iter();
    if job.is_json() {
        let actions = |state: StateId| -> Value {
            let cells = tables::action_row(grammar, &table, state).into_iter();
            let spell = |cell: Vec<Action>| {
                cell.into_iter().map(|action| numbering.spell(action)).collect::<Value>()
            };
            cells
                .filter(|(_, cell)| *cell != [Action::Error])
                .map(|(id, cell)| (&grammar[id].name, spell(cell)))
                .collect()
        };
        let targets =
            |state| gotos(state).map(|&(id, target)| (&grammar[id].name, target.index())).collect();
        write!(job.console, "{{")?;
        json::write_list(job.console, "action", table.states().map(actions))?;
        json::write_list(job.console, "goto", table.states().map(targets))?;
        let fork = |cell: &lr::Conflict| json!({ "state": cell.state.index(), "token": grammar[cell.terminal].name });
        json::write_list(job.console, "forks", table.forks().iter().map(fork))?;
        let rest = job.with_diagnostics(json!({
            "algorithm": table.algorithm().name(),
            "conflict_count": table.conflicts().len(),
            "productions": json::productions(grammar),
        }));
        return Ok(json::write_rest(job.console, &rest)?);
    }
    let row_of = |state: StateId| {
        let actions = tables::action_row(grammar, &table, state).into_iter().map(|(id, cell)| {
            let entries: Vec<_> = cell.into_iter().map(|action| numbering.spell(action)).collect();
            let is_fork = table.fork_at(state, id).is_some();
            (Symbol::Terminal(id), if is_fork { vec![entries.join("|")] } else { entries })
        });
        let gotos = gotos(state)
            .map(|&(id, target)| (Symbol::Nonterminal(id), vec![target.index().to_string()]));
        (state.index().to_string(), actions.chain(gotos).collect())
    };
    let columns = tables::action_and_goto_columns(grammar);
    write_productions(job.console, grammar, &numbering)?;
    Layout { grammar, corner: "state", columns: &columns }
        .write(job.console, table.states().map(row_of))?;
    let legend = if table.forks().is_empty() { "" } else { " (the cells with `|`)" };
    Ok(writeln!(job.console, "\nACTION and GOTO of {}{legend}", summary(&table))?)
}

/// As `SLR(1): 12 states, 0 conflicts`, and then any forks.
pub fn summary(table: &lr::Table) -> String {
    let mut conflicts = counted(table.conflict_count(), "conflict");
    if !table.forks().is_empty() {
        conflicts += &format!(", {}", counted(table.forks().len(), "fork"));
    }
    format!("{}: {}, {conflicts}", table.algorithm(), counted(table.state_count(), "state"))
}

fn precedence(job: &mut Job, grammar: &Grammar) -> Outcome {
    let relations = Relations::new(grammar).map_err(|obstacle| {
        job.reject(obstacle.diagnostic(grammar, "there are no precedence relations"))
    })?;
    let symbols = tables::relation_symbols(grammar);
    let rows = |cell: &dyn Fn(Symbol, Symbol) -> Vec<&'static str>| -> Vec<(String, Row)> {
        let row = |top: Symbol| {
            let cells = symbols.iter().map(|&next| {
                (next, cell(top, next).into_iter().map(String::from).collect::<Vec<_>>())
            });
            (
                grammar.name(top).to_owned(),
                cells.filter(|(_, entries)| !entries.is_empty()).collect(),
            )
        };
        symbols.iter().copied().map(row).collect()
    };
    let signs = rows(&|top, next| tables::relation_signs(relations.between(top, next)));
    let moves = rows(&|top, next| {
        next.terminal().map_or(Vec::new(), |next| tables::matrix_moves(&relations, top, next))
    });
    let obstacle = Relations::of_weak_precedence(grammar).err();
    if job.is_json() {
        let object = |rows: Vec<(String, Row)>| -> Value {
            let cells = |row: Row| {
                row.into_iter().map(|(next, cell)| (grammar.name(next), cell)).collect::<Value>()
            };
            rows.into_iter().map(|(top, row)| (top, cells(row))).collect()
        };
        let (matrix, relations) = (object(moves), object(signs));
        let is_weak = obstacle.is_none();
        return job.write_json(json!({ "algorithm": "precedence", "matrix": matrix, "relations": relations, "weak_precedence": is_weak }));
    }
    // `⋖` beside `≐` is no conflict for weak precedence.
    let joined = |(top, row): (String, Row)| {
        (top, row.into_iter().map(|(next, cell)| (next, vec![cell.concat()])).collect())
    };
    let columns = [symbols.clone()];
    Layout { grammar, corner: "top", columns: &columns }
        .write(job.console, signs.into_iter().map(joined))?;
    writeln!(job.console)?;
    let columns = [terminal_columns(grammar).map(Symbol::Terminal).collect()];
    Layout { grammar, corner: "top", columns: &columns }.write(job.console, moves.into_iter())?;
    let verdict = obstacle.map_or("yes".to_owned(), |obstacle| format!("no, {}", obstacle.reason));
    Ok(writeln!(job.console, "\nweak precedence: {}", visible(&verdict))?)
}

fn write_productions(
    console: &mut Console,
    grammar: &Grammar,
    numbering: &Numbering,
) -> io::Result<()> {
    let mut grid = Grid::default();
    for id in grammar.productions() {
        grid.push([format!("({})", numbering.of(id)), grammar.spell_production(id)]);
    }
    grid.write(console)?;
    writeln!(console)
}

struct Layout<'a> {
    grammar: &'a Grammar,
    /// What a row stands for.
    corner: &'a str,
    /// In groups, with a line between them.
    columns: &'a [Vec<Symbol>],
}

impl Layout<'_> {
    /// `None`, with the rows untouched, if there are too many columns.
    fn grid(&self, rows: impl Iterator<Item = (String, Row)>, between: &str) -> Option<Grid> {
        let columns =
            Some(self.columns.concat()).filter(|columns| columns.len() <= MOST_COLUMNS)?;
        let names = columns.iter().map(|&symbol| self.grammar.name(symbol));
        let dividers = self
            .columns
            .iter()
            .scan(1, |next, group| Some(std::mem::replace(next, *next + group.len())));
        let mut grid = Grid::with_header([self.corner].into_iter().chain(names))
            .divided_before(dividers.collect());
        for (label, row) in rows {
            let entries = |column: &Symbol| {
                row.iter().find(|cell| cell.0 == *column).map_or(&[][..], |cell| &cell.1)
            };
            grid.push(
                [label]
                    .into_iter()
                    .chain(columns.iter().map(|column| entries(column).join(between))),
            );
            for (place, _) in
                columns.iter().enumerate().filter(|(_, column)| entries(column).len() > 1)
            {
                grid.alarm(place + 1);
            }
        }
        Some(grid)
    }

    fn write(
        &self,
        console: &mut Console,
        mut rows: impl Iterator<Item = (String, Row)>,
    ) -> io::Result<()> {
        match self.grid(&mut rows, "/") {
            Some(grid) => grid.write(console),
            None => rows.try_for_each(|(label, row)| self.list(console, &label, row)),
        }
    }

    /// Each entry of a row once, with the columns that hold it.
    fn list(&self, console: &mut Console, label: &str, row: Row) -> io::Result<()> {
        let heading = paint(
            console.out_style,
            Paint::Heading,
            &format!("{} {}", self.corner, visible(label)),
        );
        writeln!(console, "{heading}")?;
        let (mut places, mut lines) = (BTreeMap::new(), Vec::new());
        for (column, entries) in row {
            let place = *places.entry(entries).or_insert_with_key(|entries| {
                let text = format!("{:8}", visible(&entries.join("/")));
                lines.push(if entries.len() > 1 {
                    paint(console.out_style, Paint::Bad, &text)
                } else {
                    text
                });
                lines.len() - 1
            });
            lines[place].extend([" ", &visible(self.grammar.name(column))]);
        }
        lines.iter().try_for_each(|line| writeln!(console, "  {line}"))
    }
}
