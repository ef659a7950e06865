//! What a search explores: stacks, and the tokens that come next for each.
//!
//! The stacks form a tree that shares their common lower parts. Equal stacks get the same number,
//! so comparing two costs nothing. At a fork, each way is a stack of its own.

use alloc::vec::Vec;
use core::cell::{Cell, RefCell};

use crate::id::{StateId, TerminalId};
use crate::source::{Position, Read, Tokens};
use crate::step::{Fed, Stacks, Trial};
use crate::table::Tables;

/// How many ways through the forks of one token are tried, and how many are followed.
const MOST_WAYS: usize = 16;
const MOST_BRANCHES: usize = 4;
/// How many tokens are remembered, and how many bytes of reading make one step.
const CACHE_SIZE: usize = 256;
const BYTES_PER_STEP: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct StackId(u32);

impl StackId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// All that decides how a parse goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Point {
    pub stack: StackId,
    pub position: Position,
}

/// The choices at the forks that one token meets, as the digits of a number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Way(u32);

impl Way {
    /// Makes the choices one by one. `branch` hears of the ways that part after its last digit.
    pub fn chooser(self, mut branch: impl FnMut(Self)) -> impl FnMut(usize) -> Option<usize> {
        let mut weight = 1u32;
        move |count| {
            let (count, own) = (count as u32, weight);
            weight = weight.checked_mul(count)?;
            if own > self.0 {
                (1..count).for_each(|digit| branch(Self(self.0 + digit * own)));
            }
            Some((self.0 / own % count) as usize)
        }
    }
}

/// One way to shift a token.
#[derive(Clone, Copy, Default)]
pub struct Branch {
    pub terminal: TerminalId,
    pub way: Way,
    /// What it leaves of the old stack, and the new one.
    pub kept: StackId,
    pub stack: StackId,
}

/// What a token does to a stack.
#[derive(Clone, Copy, Default)]
pub struct Outcomes {
    pub is_accepted: bool,
    count: usize,
    branches: [Branch; MOST_BRANCHES],
}

impl Outcomes {
    pub fn branches(&self) -> &[Branch] {
        &self.branches[..self.count]
    }

    fn add(&mut self, branch: Branch) {
        if self.count < MOST_BRANCHES && self.branches().iter().all(|it| it.stack != branch.stack) {
            self.branches[self.count] = branch;
            self.count += 1;
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Entry {
    value: u32,
    below: u32,
    height: u32,
    /// The entries that stand on one stack form a list; 0 ends it.
    first_above: u32,
    next_beside: u32,
}

impl Stacks for [Entry] {
    #[inline(always)]
    fn top(&self, stack: usize) -> StateId {
        StateId(self[stack].value as usize)
    }

    #[inline(always)]
    fn below(&self, stack: usize) -> usize {
        self[stack].below as usize
    }
}

pub struct Forest<'a> {
    pub tables: &'a Tables<'a>,
    pub tokens: &'a mut dyn Tokens,
    entries: Vec<Entry>,
    root: StackId,
    scratch: Vec<StateId>,
    /// Reads that were the same for every stack, by a hash of their position.
    cache: Vec<Option<(Position, Read)>>,
    /// The steps that have been taken.
    pub work: usize,
}

impl<'a> Forest<'a> {
    pub fn new(tables: &'a Tables<'a>, tokens: &'a mut dyn Tokens, root: &[StateId]) -> Self {
        let (entries, cache) = ([Entry::default()].to_vec(), [None].repeat(CACHE_SIZE));
        let (empty, scratch) = (StackId::default(), Vec::new());
        let mut forest = Self { tables, tokens, entries, root: empty, scratch, cache, work: 0 };
        forest.root = forest.extended(empty, root.iter().copied());
        forest
    }

    /// The stack that it was made with.
    pub fn root(&self) -> StackId {
        self.root
    }

    /// The lowest `height` entries of a stack.
    pub fn prefix(&self, mut stack: StackId, height: usize) -> StackId {
        while stack.0 > self.root.0 && self.height(stack) > height {
            stack = StackId(self.entries[stack.index()].below);
        }
        // The prefixes of the root are numbered by their heights.
        if stack.0 <= self.root.0 {
            StackId(stack.0.min(height as u32))
        } else {
            stack
        }
    }

    pub fn extended(&mut self, stack: StackId, states: impl Iterator<Item = StateId>) -> StackId {
        states.fold(stack, |below, state| self.push(below, state))
    }

    fn push(&mut self, StackId(below): StackId, state: StateId) -> StackId {
        let Entry { first_above, height, .. } = self.entries[below as usize];
        let (value, mut above) = (state.0 as u32, first_above);
        while above != 0 {
            if self.entries[above as usize].value == value {
                return StackId(above);
            }
            above = self.entries[above as usize].next_beside;
        }
        let new = self.entries.len() as u32;
        self.entries.push(Entry {
            value,
            below,
            height: height + 1,
            first_above: 0,
            next_beside: first_above,
        });
        self.entries[below as usize].first_above = new;
        StackId(new)
    }

    pub fn height(&self, stack: StackId) -> usize {
        self.entries[stack.index()].height as usize
    }

    pub fn top(&self, stack: StackId) -> StateId {
        self.entries.top(stack.index())
    }

    /// A stack's entries from the bottom up.
    pub fn states(&self, stack: StackId) -> Vec<StateId> {
        let down = core::iter::successors(Some(stack.index()), |&it| Some(self.entries.below(it)));
        let mut states: Vec<_> =
            down.take_while(|&it| it != 0).map(|it| self.entries.top(it)).collect();
        states.reverse();
        states
    }

    pub fn can_take(&mut self, stack: StackId, terminal: TerminalId) -> bool {
        let outcomes = self.feed(stack, terminal);
        outcomes.is_accepted || outcomes.count > 0
    }

    /// What `terminal` does to `stack`.
    #[inline]
    pub fn feed(&mut self, stack: StackId, terminal: TerminalId) -> Outcomes {
        let mut outcomes = Outcomes::default();
        self.feed_into(stack, terminal, &mut outcomes);
        outcomes
    }

    fn feed_into(&mut self, stack: StackId, terminal: TerminalId, outcomes: &mut Outcomes) {
        let mut ways = Ways::default();
        while let Some(way) = ways.next() {
            let (fed, kept) = ways.try_way(
                self.tables,
                &self.entries,
                &mut self.scratch,
                stack,
                terminal,
                &mut self.work,
            );
            outcomes.is_accepted |= fed == Fed::Accepted;
            if fed == Fed::Shifted {
                let pushed = core::mem::take(&mut self.scratch);
                let stack = self.extended(kept, pushed.iter().copied());
                self.scratch = pushed;
                outcomes.add(Branch { terminal, way, kept, stack });
            }
        }
    }

    /// The token that comes next.
    #[inline]
    pub fn read(&mut self, point: Point) -> Read {
        self.read_for_any(&[point.stack], point.position)
    }

    /// The token that comes next for a parser that can take what any of `stacks` can.
    pub fn read_for_any(&mut self, stacks: &[StackId], position: Position) -> Read {
        let slot = (position.place.offset * 2 + position.lines.phase as usize) % (CACHE_SIZE - 1);
        if let Some((_, read)) = self.cache[slot].filter(|known| known.0 == position) {
            return read;
        }
        let (tables, entries, is_asked) = (self.tables, &self.entries, Cell::new(false));
        let aids = RefCell::new((&mut self.scratch, &mut self.work));
        let read = self.tokens.peek(position, &|terminal| {
            is_asked.set(true);
            let (scratch, work) = &mut *aids.borrow_mut();
            stacks.iter().any(|&stack| {
                let mut ways = Ways::default();
                core::iter::from_fn(|| {
                    ways.next()?;
                    Some(ways.try_way(tables, entries, scratch, stack, terminal, work).0)
                })
                .any(|fed| fed == Fed::Shifted || fed == Fed::Accepted)
            })
        });
        self.work += (read.after.place.offset - position.place.offset) / BYTES_PER_STEP;
        if !is_asked.get() {
            self.cache[slot] = Some((position, read));
        }
        read
    }

    /// The point after passing over the token that was read at `point`, if that can be done.
    pub fn skip(&mut self, point: Point, read: Read) -> Option<Point> {
        let position = self.tokens.after_skipping(point.position, read)?;
        (read.token.terminal != TerminalId::END).then_some(Point { position, ..point })
    }

    /// What the next token does, and the position after it. Bad text is passed over: it will get
    /// a repair of its own.
    pub fn advance(&mut self, point: Point) -> (Outcomes, Position) {
        let (read, mut outcomes) = (self.read(point), Outcomes::default());
        let terminal = read.token.terminal;
        if terminal == self.tables.terminals.bad_text() {
            self.work += 1;
            outcomes.add(Branch {
                terminal,
                way: Way::default(),
                kept: point.stack,
                stack: point.stack,
            });
            // It may stand for a token, and it may end a line as that would.
            return (outcomes, read.after);
        }
        for terminal in core::iter::once(terminal).chain(self.tables.terminals.rival(terminal)) {
            self.feed_into(point.stack, terminal, &mut outcomes);
        }
        (outcomes, read.after)
    }

    /// Hands `visit` each token that can be invented at `point`, with the point after it.
    pub fn insertions(&mut self, point: Point, mut visit: impl FnMut(&mut Self, Branch, Point)) {
        for terminal in self.tables.terminals.spellable() {
            for &branch in self.feed(point.stack, terminal).branches() {
                if let Some(position) = self.tokens.after_inserting(point.position, terminal) {
                    visit(self, branch, Point { stack: branch.stack, position });
                }
            }
        }
    }
}

/// The ways through the forks of one token, which become known as they are tried.
#[derive(Default)]
struct Ways {
    /// Those after the first.
    later: [Way; MOST_WAYS - 1],
    found: usize,
    given: usize,
    current: Way,
}

impl Ways {
    #[inline(always)]
    fn next(&mut self) -> Option<Way> {
        if self.given > 0 {
            self.current = *self.later[..self.found].get(self.given - 1)?;
        }
        self.given += 1;
        Some(self.current)
    }

    /// Tries the current way, and gives what it keeps of the stack.
    fn try_way(
        &mut self,
        tables: &Tables<'_>,
        entries: &[Entry],
        scratch: &mut Vec<StateId>,
        stack: StackId,
        terminal: TerminalId,
        work: &mut usize,
    ) -> (Fed, StackId) {
        let choose = self.current.chooser(|way| {
            if let Some(slot) = self.later.get_mut(self.found) {
                (*slot, self.found) = (way, self.found + 1);
            }
        });
        *work += 1;
        let mut trial = Trial::new(entries, stack.index(), scratch);
        (trial.feed_choosing(tables, terminal, |_| *work += 1, choose), StackId(trial.kept as u32))
    }
}
