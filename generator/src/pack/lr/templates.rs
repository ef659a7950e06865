//! Rows as differences from similar rows, as in flex's tables (Aho, Sethi and Ullman, 1986, 3.9).
//!
//! In a grammar with many keywords, hundreds of long rows differ in only a few cells.

use super::displace::{Cell, distinct};

/// How many of the latest templates a row is compared with.
const CANDIDATES: usize = 96;
/// A shorter row could save too little.
const SHORTEST_TEMPLATE: usize = 3;

pub struct DefaultedRow {
    pub default: u32,
    /// The cells that differ from the default, ascending by column.
    pub cells: Vec<Cell>,
}

/// A row's template, which may be empty, and the cells in which it differs from that.
pub struct Difference<'r> {
    pub template: &'r [Cell],
    pub cells: Vec<Cell>,
}

pub fn differences(rows: &[DefaultedRow]) -> Vec<Difference<'_>> {
    let (different, positions) = distinct(&rows.iter().map(|r| &r.cells[..]).collect::<Vec<_>>());
    let mut templates: Vec<&[Cell]> = Vec::new();
    let mut choose = |row| {
        closest(row, &templates).unwrap_or_else(|| {
            templates.extend(Some(row).filter(|row| row.len() >= SHORTEST_TEMPLATE));
            &[]
        })
    };
    let chosen: Vec<_> = different.into_iter().map(&mut choose).collect();
    let difference = |(row, position): (&DefaultedRow, usize)| {
        let (template, mut cells) = (chosen[position], Vec::new());
        compare(&row.cells, template, |column, value| {
            cells.push(Cell { column, value: value.unwrap_or(row.default) });
            true
        });
        Difference { template, cells }
    };
    rows.iter().zip(positions).map(difference).collect()
}

/// The template that leaves the fewest cells, if it leaves few enough: a row that fits none well
/// does more good as a template itself.
fn closest<'r>(row: &[Cell], templates: &[&'r [Cell]]) -> Option<&'r [Cell]> {
    let (mut best, mut fewest) = (None, row.len().min((2 * row.len()).isqrt() + 1));
    for &template in templates.iter().rev().take(CANDIDATES) {
        // Templates come longest first, so the rest differ by more still.
        if template.len() - row.len() >= fewest {
            break;
        }
        let mut count = 0;
        compare(row, template, |_, _| {
            count += 1;
            count < fewest
        });
        if count < fewest {
            (best, fewest) = (Some(template), count);
        }
    }
    best
}

/// Calls `differs` with each column in which the two differ and the row's value there, for as long
/// as it returns true.
#[inline(always)]
fn compare(row: &[Cell], template: &[Cell], mut differs: impl FnMut(u32, Option<u32>) -> bool) {
    const PAST_THE_END: Cell = Cell { column: u32::MAX, value: 0 };
    let (mut in_row, mut in_template, mut goes_on) = (0, 0, true);
    while goes_on && (in_row < row.len() || in_template < template.len()) {
        let own = if in_row < row.len() { row[in_row] } else { PAST_THE_END };
        let other = if in_template < template.len() { template[in_template] } else { PAST_THE_END };
        if other.column < own.column {
            goes_on = differs(other.column, None);
        } else if other.column > own.column || other.value != own.value {
            goes_on = differs(own.column, Some(own.value));
        }
        in_row += (own.column <= other.column) as usize;
        in_template += (other.column <= own.column) as usize;
    }
}
