//! The Cocke–Younger–Kasami algorithm, over the binary normal form of Lange and Leiß (2009).
//!
//! Long right sides are cut into pairs, but empty and unit productions stay and are closed over in
//! each cell. So the trees match the user's one to one, which Chomsky's normal form cannot offer.

use super::forest::{Forest, Link, NodeId};
use super::{Answer, Parser, Trace};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::workbench::obstacle::useful_productions;
use crate::workbench::{Exhausted, Work};

/// A nonterminal, then a terminal, then the end of a long right side, by number.
type Category = usize;

/// What derives one stretch of the input, sorted by category.
type Cell = Vec<(Category, NodeId)>;

struct Rule {
    lhs: Category,
    /// At most two.
    rhs: Vec<Category>,
    /// `None` for the end of a right side.
    production: Option<ProductionId>,
}

pub struct Cyk<'g> {
    grammar: &'g Grammar,
    rules: Vec<Rule>,
    /// By category, the rules whose right side holds it, and where.
    uses: Vec<Vec<(usize, usize)>>,
}

impl<'g> Cyk<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut category_count = grammar.nonterminal_count() + grammar.terminal_count();
        let mut rules = Vec::new();
        for id in useful_productions(grammar) {
            let (mut lhs, mut production) = (grammar[id].lhs.index(), Some(id));
            let rhs: Vec<_> = grammar[id].rhs.iter().map(|&s| category(grammar, s)).collect();
            let (leading, last_two) = rhs.split_at(rhs.len().saturating_sub(2));
            for &first in leading {
                rules.push(Rule { lhs, rhs: vec![first, category_count], production });
                (lhs, production) = (category_count, None);
                category_count += 1;
            }
            rules.push(Rule { lhs, rhs: last_two.to_vec(), production });
        }
        let mut uses = vec![Vec::new(); category_count];
        for (index, rule) in rules.iter().enumerate() {
            rule.rhs.iter().enumerate().for_each(|(side, &used)| uses[used].push((index, side)));
        }
        Self { grammar, rules, uses }
    }

    fn record(&self, rows: &[Vec<Cell>], input: &[TerminalId], trace: &mut Trace) {
        let grammar = self.grammar;
        let tokens =
            input.iter().enumerate().map(|(at, &id)| format!("{}: {}", at + 1, grammar[id].name));
        trace.set_columns(["length".to_owned()].into_iter().chain(tokens));
        let names = |cell: &Cell| {
            let rules = cell.iter().filter(|entry| entry.0 < grammar.nonterminal_count());
            let names: Vec<_> =
                rules.map(|entry| &*grammar[NonterminalId::new(entry.0)].name).collect();
            if names.is_empty() { "∅".to_owned() } else { names.join(", ") }
        };
        for (index, row) in rows.iter().enumerate().rev() {
            let length = std::iter::once((index + 1).to_string());
            trace.record(|| length.chain(row.iter().map(names)).collect::<Vec<_>>());
        }
    }
}

fn category(grammar: &Grammar, symbol: Symbol) -> Category {
    match symbol {
        Symbol::Nonterminal(id) => id.index(),
        Symbol::Terminal(id) => grammar.nonterminal_count() + id.index(),
    }
}

fn find(cell: &Cell, category: Category) -> Option<NodeId> {
    cell.binary_search_by_key(&category, |entry| entry.0).ok().map(|found| cell[found].1)
}

impl Parser for Cyk<'_> {
    fn answer(&self, input: &[TerminalId], work: &mut Work, trace: &mut Trace) -> Answer {
        // Every split of every stretch is paid for at once, so that a long input fails at once.
        work.spend(input.len().saturating_pow(3) / 6)?;
        let open = vec![None; self.uses.len()];
        let mut filler = Filler {
            cyk: self,
            work,
            forest: Forest::new(),
            empty: Cell::new(),
            cell: Cell::new(),
            open,
        };
        filler.fill_empty()?;
        // By length less one, then by start.
        let mut rows: Vec<Vec<Cell>> = Vec::new();
        for length in 1..=input.len() {
            let row = (0..=input.len() - length).map(|start| {
                if length == 1 {
                    filler.add(
                        category(self.grammar, Symbol::Terminal(input[start])),
                        Link::NOTHING,
                    )?;
                }
                for split in 1..length {
                    filler
                        .join(&rows[split - 1][start], &rows[length - split - 1][start + split])?;
                }
                filler.close()
            });
            rows.push(row.collect::<Result<_, _>>()?);
        }
        self.record(&rows, input, trace);
        let top = rows.last().map_or(&filler.empty, |row| &row[0]);
        let root = find(top, self.grammar.starts()[0].index());
        root.map(|root| filler.forest.parses(root, filler.work)).transpose()
    }
}

struct Filler<'a> {
    cyk: &'a Cyk<'a>,
    work: &'a mut Work,
    forest: Forest,
    /// What derives the empty string.
    empty: Cell,
    /// The cell being filled, in the order found.
    cell: Cell,
    /// By category, its place in `cell`.
    open: Vec<Option<usize>>,
}

impl Filler<'_> {
    fn add(&mut self, category: Category, link: Link) -> Result<(), Exhausted> {
        if let Some(place) = self.open[category] {
            self.forest.add_link(self.cell[place].1, link);
        } else {
            self.open[category] = Some(self.cell.len());
            self.cell.push((category, self.forest.add_node(link, self.work)?));
        }
        Ok(())
    }

    fn apply(&mut self, rule: usize, [left, right]: [NodeId; 2]) -> Result<(), Exhausted> {
        let Rule { lhs, production, .. } = self.cyk.rules[rule];
        self.add(lhs, Link { left, right, production })
    }

    fn fill_empty(&mut self) -> Result<(), Exhausted> {
        for (index, _) in self.cyk.rules.iter().enumerate().filter(|(_, rule)| rule.rhs.is_empty())
        {
            self.apply(index, [NodeId::LEAF; 2])?;
        }
        // A pair is applied when the later of its two parts has its turn.
        self.empty = self.close_with(|filler, other, turn, side| {
            let place = filler.open[other].filter(|&place| place < turn + side)?;
            Some(filler.cell[place].1)
        })?;
        Ok(())
    }

    /// Applies the pairs whose parts lie in two cells, in written order.
    fn join(&mut self, left: &Cell, right: &Cell) -> Result<(), Exhausted> {
        let mut matches = Vec::new();
        for &(first, node) in left.iter().filter(|_| !right.is_empty()) {
            self.work.spend(self.cyk.uses[first].len())?;
            for &(rule, side) in &self.cyk.uses[first] {
                if let ([_, second], 0) = (&self.cyk.rules[rule].rhs[..], side) {
                    matches.extend(find(right, *second).map(|other| (rule, [node, other])));
                }
            }
        }
        matches.sort_unstable();
        matches.into_iter().try_for_each(|(rule, nodes)| self.apply(rule, nodes))
    }

    fn close(&mut self) -> Result<Cell, Exhausted> {
        self.close_with(|filler, other, _, _| find(&filler.empty, other))
    }

    /// Applies the unit rules, and the pairs for which `as_empty` supplies the other part. It is
    /// given that part, the place in the cell of the part at hand, and the side of the latter.
    fn close_with(
        &mut self,
        as_empty: impl Fn(&Self, Category, usize, usize) -> Option<NodeId>,
    ) -> Result<Cell, Exhausted> {
        let mut turn = 0;
        while let Some(&(category, node)) = self.cell.get(turn) {
            self.work.spend(self.cyk.uses[category].len())?;
            for &(rule, side) in &self.cyk.uses[category] {
                let other = match self.cyk.rules[rule].rhs.get(1 - side) {
                    Some(&other) => as_empty(self, other, turn, side),
                    None => Some(NodeId::LEAF),
                };
                if let Some(other) = other {
                    self.apply(rule, if side == 0 { [node, other] } else { [other, node] })?;
                }
            }
            turn += 1;
        }
        self.forest.close_batch();
        let mut cell = std::mem::take(&mut self.cell);
        cell.iter().for_each(|&(category, _)| self.open[category] = None);
        cell.sort_unstable();
        Ok(cell)
    }
}
