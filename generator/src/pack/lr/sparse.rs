//! The owned counterpart of the runtime's sparse rows.

use std::collections::BTreeMap;

use tablewright_runtime::__private::SparseRows;

use super::displace::{Cell, displace, distinct};
use super::templates::differences;
use crate::pack::Array;

pub struct DefaultedRow {
    pub default: u32,
    /// The cells that differ from the default, ascending by column.
    pub cells: Vec<Cell>,
}

impl DefaultedRow {
    /// For a row whose other columns are never read.
    pub fn around_commonest(mut cells: Vec<Cell>) -> Self {
        let mut counts = BTreeMap::new();
        cells.iter().for_each(|cell| *counts.entry(cell.value).or_insert(0) += 1);
        let default = counts.into_iter().max_by_key(|entry| entry.1).map_or(0, |entry| entry.0);
        cells.retain(|cell| cell.value != default);
        Self { default, cells }
    }
}

#[derive(Clone, Debug)]
pub struct Sparse {
    actions: Matrix,
    gotos: Matrix,
}

impl Sparse {
    pub fn new(actions: Vec<DefaultedRow>, gotos: Vec<DefaultedRow>) -> Self {
        Self { actions: Matrix::with_templates(&actions), gotos: Matrix::plain(&gotos) }
    }

    pub fn view(&self) -> SparseRows<'_> {
        SparseRows {
            bases: self.actions.bases.view(),
            templates: self.actions.templates.view(),
            defaults: self.actions.defaults.view(),
            checks: self.actions.checks.view(),
            cells: self.actions.cells.view(),
            goto_bases: self.gotos.bases.view(),
            goto_defaults: self.gotos.defaults.view(),
            goto_checks: self.gotos.checks.view(),
            goto_cells: self.gotos.cells.view(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.actions.bytes() + self.gotos.bytes()
    }
}

#[derive(Clone, Debug)]
struct Matrix {
    bases: Array,
    templates: Array,
    defaults: Array,
    checks: Array,
    cells: Array,
}

impl Matrix {
    fn plain(rows: &[DefaultedRow]) -> Self {
        Self::new(rows, &rows.iter().map(|row| &row.cells[..]).collect::<Vec<_>>())
    }

    /// Templates cost an array and a second probe, so they must save more cells than there are rows.
    fn with_templates(rows: &[DefaultedRow]) -> Self {
        let differences = differences(rows);
        let own = differences.iter().map(|difference| &difference.cells[..]);
        let stored: Vec<_> = own.chain(differences.iter().map(|d| d.template)).collect();
        let whole: Vec<_> = rows.iter().map(|row| &row.cells[..]).collect();
        let size = |rows| distinct(rows).0.iter().map(|row| row.len()).sum::<usize>();
        Self::new(rows, if size(&stored) + rows.len() < size(&whole) { &stored } else { &whole })
    }

    /// `stored` holds the cells of each row, and then those of each one's template, if any.
    fn new(rows: &[DefaultedRow], stored: &[&[Cell]]) -> Self {
        let mut displaced = displace(stored);
        Self {
            templates: Array::new(displaced.bases.split_off(rows.len())),
            bases: Array::new(displaced.bases),
            defaults: Array::new(rows.iter().map(|row| row.default).collect()),
            checks: displaced.checks,
            cells: displaced.cells,
        }
    }

    fn bytes(&self) -> usize {
        let Self { bases, templates, defaults, checks, cells } = self;
        [bases, templates, defaults, checks, cells].iter().map(|array| array.bytes()).sum()
    }
}
