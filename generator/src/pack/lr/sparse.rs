//! The owned counterpart of the runtime's sparse rows.

use std::collections::BTreeMap;

use tablewright_runtime::__private::SparseRows;

use super::displace::{Cell, Displaced, displace, distinct};
use super::templates::{DefaultedRow, differences};
use crate::pack::Array;

#[derive(Clone, Debug)]
pub struct Sparse {
    bases: Array,
    templates: Array,
    defaults: Array,
    checks: Array,
    cells: Array,
    goto_bases: Array,
    goto_defaults: Array,
    goto_checks: Array,
    goto_cells: Array,
}

impl Sparse {
    /// Both kinds of row are by state.
    pub fn new(action_rows: &[DefaultedRow], mut goto_rows: Vec<Vec<Cell>>) -> Self {
        let mut actions = displace_actions(action_rows);
        let goto_defaults = commonest_by_column(&goto_rows);
        for row in &mut goto_rows {
            row.retain(|cell| cell.value != goto_defaults[cell.column as usize]);
        }
        let gotos = displace(&goto_rows.iter().map(Vec::as_slice).collect::<Vec<_>>());
        Self {
            templates: Array::new(actions.bases.split_off(action_rows.len())),
            bases: Array::new(actions.bases),
            defaults: Array::new(action_rows.iter().map(|row| row.default).collect()),
            checks: actions.checks,
            cells: actions.cells,
            goto_bases: Array::new(gotos.bases),
            goto_defaults: Array::new(goto_defaults),
            goto_checks: gotos.checks,
            goto_cells: gotos.cells,
        }
    }

    pub fn view(&self) -> SparseRows<'_> {
        SparseRows {
            bases: self.bases.view(),
            templates: self.templates.view(),
            defaults: self.defaults.view(),
            checks: self.checks.view(),
            cells: self.cells.view(),
            goto_bases: self.goto_bases.view(),
            goto_defaults: self.goto_defaults.view(),
            goto_checks: self.goto_checks.view(),
            goto_cells: self.goto_cells.view(),
        }
    }

    pub fn bytes(&self) -> usize {
        let actions = [&self.bases, &self.templates, &self.defaults, &self.checks, &self.cells];
        let gotos = [&self.goto_bases, &self.goto_defaults, &self.goto_checks, &self.goto_cells];
        actions.into_iter().chain(gotos).map(Array::bytes).sum()
    }
}

/// The bases are those of the rows, and then those of their templates if these are used. They cost
/// an array and a second probe, so they must save more cells than there are rows.
fn displace_actions(rows: &[DefaultedRow]) -> Displaced {
    let differences = differences(rows);
    let own = differences.iter().map(|difference| &difference.cells[..]);
    let split: Vec<_> = own.chain(differences.iter().map(|each| each.template)).collect();
    let whole: Vec<_> = rows.iter().map(|row| &row.cells[..]).collect();
    let size = |rows| distinct(rows).0.iter().map(|row| row.len()).sum::<usize>();
    displace(if size(&split) + rows.len() < size(&whole) { &split } else { &whole })
}

/// Each column's commonest value. Equal rows are stored once, so they count once.
fn commonest_by_column(rows: &[Vec<Cell>]) -> Vec<u32> {
    let mut counts = Vec::new();
    for cell in distinct(&rows.iter().map(Vec::as_slice).collect::<Vec<_>>()).0.concat() {
        counts.resize_with(counts.len().max(cell.column as usize + 1), BTreeMap::new);
        *counts[cell.column as usize].entry(cell.value).or_insert(0) += 1;
    }
    let commonest = |counts: BTreeMap<_, _>| counts.into_iter().max_by_key(|entry| entry.1);
    counts.into_iter().map(|counts| commonest(counts).map_or(0, |entry| entry.0)).collect()
}
