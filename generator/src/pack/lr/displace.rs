//! Row displacement by first fit, the longest rows first (Tarjan and Yao, 1979).

use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use crate::pack::Array;

/// How far back from the end a row looks for room, which keeps huge tables from quadratic time.
const WINDOW: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub column: u32,
    pub value: u32,
}

/// Hashing a row whole takes long unoptimised, so it is first folded into one word.
impl Hash for Cell {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Self::hash_slice(std::slice::from_ref(self), state);
    }

    fn hash_slice<H: Hasher>(cells: &[Self], state: &mut H) {
        let mut folded = 0u64;
        for cell in cells {
            let word = (cell.column as u64) << 32 | cell.value as u64;
            folded = (folded ^ folded >> 29 ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
        state.write_u64(folded);
    }
}

/// The different rows, the longest first, and for each of `rows` its position among them.
pub fn distinct<'r>(rows: &[&'r [Cell]]) -> (Vec<&'r [Cell]>, Vec<usize>) {
    let mut order: Vec<_> = (0..rows.len()).collect();
    order.sort_by_key(|&row| Reverse(rows[row].len()));
    let (mut different, mut positions) = (Vec::new(), vec![0; rows.len()]);
    let mut known = HashMap::new();
    for row in order {
        positions[row] = *known.entry(rows[row]).or_insert_with(|| {
            different.push(rows[row]);
            different.len() - 1
        });
    }
    (different, positions)
}

pub struct Displaced {
    /// By row.
    pub bases: Vec<u32>,
    pub checks: Array,
    pub cells: Array,
}

/// Overlays rows whose cells ascend by column.
pub fn displace(rows: &[&[Cell]]) -> Displaced {
    let (different, positions) = distinct(rows);
    let mut overlay = Overlay::default();
    let bases: Vec<_> = different.iter().map(|row| overlay.place(row) as u32).collect();
    let checks = (0..overlay.slots.len()).map(|index| overlay.check(index)).collect();
    let cells = overlay.slots.iter().map(|slot| slot.map_or(0, |cell| cell.value));
    Displaced {
        bases: positions.iter().map(|&position| bases[position]).collect(),
        checks,
        cells: Array::new(cells.collect()),
    }
}

#[derive(Default)]
struct Overlay {
    slots: Vec<Option<Cell>>,
    full_slots: Bits,
    used_bases: Bits,
    /// No slot before this one is free.
    first_free: usize,
}

impl Overlay {
    fn place(&mut self, row: &[Cell]) -> usize {
        let base = self.first_fit(row);
        self.used_bases.insert(base);
        for &cell in row {
            let index = base + cell.column as usize;
            self.slots.resize(self.slots.len().max(index + 1), None);
            self.slots[index] = Some(cell);
            self.full_slots.insert(index);
        }
        while self.slots.get(self.first_free).is_some_and(Option::is_some) {
            self.first_free += 1;
        }
        base
    }

    /// Tries 64 bases at a time.
    fn first_fit(&self, row: &[Cell]) -> usize {
        let lowest_slot = self.first_free.max(self.slots.len().saturating_sub(WINDOW));
        let mut base = row.first().map_or(0, |c| lowest_slot.saturating_sub(c.column as usize));
        loop {
            let (mut ruled_out, mut tried) = (self.used_bases.word_at(base), 0);
            while ruled_out != u64::MAX && tried < row.len() {
                ruled_out |= self.full_slots.word_at(base + row[tried].column as usize);
                tried += 1;
            }
            if ruled_out != u64::MAX {
                return base + ruled_out.trailing_ones() as usize;
            }
            base += 64;
        }
    }

    /// A free slot gets the lowest column with which no row reaches it, to keep the checks narrow.
    fn check(&self, index: usize) -> usize {
        let is_reached =
            |column| column <= index && self.used_bases.word_at(index - column) & 1 != 0;
        let unreached = || (0..=index).find(|&column| !is_reached(column)).unwrap_or(index + 1);
        self.slots[index].map_or_else(unreached, |cell| cell.column as usize)
    }
}

/// A set of numbers that grows as needed.
#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, index: usize) {
        self.0.resize(self.0.len().max(index / 64 + 2), 0);
        self.0[index / 64] |= 1 << (index % 64);
    }

    /// The 64 bits from `index` on.
    #[inline(always)]
    fn word_at(&self, index: usize) -> u64 {
        let (words, word) = (self.0.as_slice(), index / 64);
        if word + 1 >= words.len() {
            return 0;
        }
        (((words[word + 1] as u128) << 64 | words[word] as u128) >> (index % 64)) as u64
    }
}
