//! The trace of an LR parser that forks. Each reading has a stack of its own, and for each token
//! they take turns.
//!
//! The runtime shares its stacks and so can follow any number of readings. This follows a few, and
//! learns from the runtime's result which of them wins.

use std::collections::{BTreeMap, VecDeque};

use super::Trace;
use super::lr_machine::LrMachine;
use crate::grammar::{Grammar, SoftKeyword, TerminalId};
use crate::lr::{self, Action};
use crate::workbench::{Exhausted, Move, Work, describe_action};

/// How many readings get a turn at one token. It also ends the forks of hidden left recursion.
const MOST_READINGS: usize = 32;

pub struct ForkingParse<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a lr::Table,
    pub input: &'a [TerminalId],
    /// By position, the tokens that can be read in two ways.
    pub keywords: &'a BTreeMap<usize, SoftKeyword>,
    /// The moves of the real parser, if it accepts the input.
    pub winner: Option<&'a [Move]>,
}

#[derive(Clone)]
struct Reading<'a> {
    /// From 1; 0 while there is no fork.
    number: usize,
    machine: LrMachine<'a>,
    /// What it takes the next token for, once that is settled.
    terminal: Option<TerminalId>,
    /// The action that a fork gave it.
    chosen: Option<Action>,
    /// What the real parser has yet to do, if this is its reading.
    script: Option<&'a [Move]>,
}

/// One way to go on from a fork.
#[derive(Clone, Copy)]
struct Choice {
    terminal: TerminalId,
    /// `None` where the choice is that of the terminal.
    action: Option<Action>,
}

impl Reading<'_> {
    fn is_scripted(&self, Choice { terminal, action }: Choice) -> bool {
        let Some(script) = self.script else { return false };
        match action {
            None => terminal == self.machine.symbols.next(),
            Some(Action::Shift(_)) => script.first() == Some(&Move::Shift(terminal)),
            Some(Action::Reduce(id)) => script.first() == Some(&Move::Reduce(id)),
            Some(Action::Accept | Action::Error) => script.is_empty(),
        }
    }

    fn numbered(&self, mut row: Vec<String>) -> Vec<String> {
        row.insert(0, if self.number == 0 { String::new() } else { self.number.to_string() });
        row
    }
}

impl<'a> ForkingParse<'a> {
    /// `start` is a position in [`Grammar::starts`].
    pub fn trace(self, start: usize, work: &'a mut Work) -> Result<Trace, Exhausted> {
        let machine = LrMachine::new(self.grammar, self.table, start, self.input);
        let first =
            Reading { number: 0, machine, terminal: None, chosen: None, script: self.winner };
        let (waiting, trace) = (VecDeque::from([first]), Trace::on());
        let mut tracer = Tracer { parse: self, work, trace, waiting, turns: 0, last_number: 0 };
        tracer.trace.set_columns(["reading"].into_iter().chain(LrMachine::columns()));
        while !tracer.waiting.is_empty() {
            tracer.pass_token()?;
        }
        Ok(tracer.trace)
    }

    fn choices(&self, reading: &Reading) -> Vec<Choice> {
        let machine = &reading.machine;
        let soft = self.keywords.get(&machine.symbols.position);
        if let (Some(soft), None) = (soft, reading.terminal) {
            let both = [soft.keyword, soft.fallback].into_iter();
            let possible = both.filter(|&terminal| machine.action(terminal) != Action::Error);
            let choices: Vec<_> =
                possible.map(|terminal| Choice { terminal, action: None }).collect();
            if !choices.is_empty() {
                return choices;
            }
        }
        let terminal = reading.terminal.unwrap_or(machine.symbols.next());
        let actions = match (reading.chosen, self.table.fork_at(machine.top(), terminal)) {
            (Some(chosen), _) => vec![chosen],
            (None, Some(fork)) => self.table.choices(fork),
            (None, None) => vec![machine.action(terminal)],
        };
        actions.into_iter().map(|action| Choice { terminal, action: Some(action) }).collect()
    }

    fn describe(&self, Choice { terminal, action }: Choice) -> String {
        match action {
            Some(action) => describe_action(self.grammar, action),
            None => format!("read {}", self.grammar[terminal].name),
        }
    }
}

struct Tracer<'a> {
    parse: ForkingParse<'a>,
    work: &'a mut Work,
    trace: Trace,
    /// The readings that have yet to pass the token.
    waiting: VecDeque<Reading<'a>>,
    /// How many readings there have been at this token.
    turns: usize,
    last_number: usize,
}

impl<'a> Tracer<'a> {
    fn pass_token(&mut self) -> Result<(), Exhausted> {
        let (mut shifted, mut accepting) = (Vec::new(), Vec::new());
        self.turns = self.waiting.len();
        while let Some(mut reading) = self.waiting.pop_front() {
            match self.take_turn(&mut reading)? {
                Some(Action::Shift(_)) => shifted.push(reading),
                Some(Action::Accept) => accepting.push(reading),
                _ => {}
            }
        }
        let mut left = self.without_equals(shifted)?;
        if let Some(reading) = self.without_equals(accepting)?.first() {
            self.remark(reading, "accept");
            left.clear();
        }
        if let [only] = &mut left[..]
            && only.number > 0
        {
            self.remark(only, "the only reading left");
            (only.number, self.last_number) = (0, 0);
        }
        self.waiting = left.into();
        Ok(())
    }

    /// Goes on until the reading shifts, accepts or fails; `None` if it is not followed that far.
    fn take_turn(&mut self, reading: &mut Reading<'a>) -> Result<Option<Action>, Exhausted> {
        loop {
            self.work.spend(1)?;
            let choices = self.parse.choices(reading);
            let choice = match choices[..] {
                [only] => Some(only),
                _ => self.fork(reading, &choices)?,
            };
            let Some(Choice { terminal, action }) = choice else { return Ok(None) };
            (reading.terminal, reading.chosen) = (Some(terminal), None);
            let Some(action) = action else { continue };
            match action {
                Action::Accept => return Ok(Some(action)),
                Action::Error if reading.number > 0 => {
                    self.remark(reading, "error: this reading dies")
                }
                _ => self.trace.record(|| reading.numbered(reading.machine.action_row(action))),
            }
            reading.script = reading.script.and_then(|script| script.get(1..));
            match action {
                Action::Reduce(production) => reading.machine.reduce(production),
                Action::Shift(target) => {
                    reading.machine.shift(terminal, target);
                    reading.terminal = None;
                    return Ok(Some(action));
                }
                _ => return Ok(Some(action)),
            }
        }
    }

    /// Starts a reading for each choice but the first, which is left to `reading`. Where that
    /// would be too many, only the winner goes on.
    fn fork(
        &mut self,
        reading: &mut Reading<'a>,
        choices: &[Choice],
    ) -> Result<Option<Choice>, Exhausted> {
        if self.turns >= MOST_READINGS {
            let scripted = choices.iter().copied().find(|&choice| reading.is_scripted(choice));
            let shown =
                if scripted.is_some() { "only its winner is shown" } else { "it is not shown" };
            self.remark(reading, &format!("fork, with too many readings: {shown}"));
            return Ok(scripted);
        }
        self.work.spend(choices.len() * reading.machine.states.len())?;
        let (own, mut others) = (reading.number.max(1), Vec::new());
        self.last_number = self.last_number.max(own);
        let mut parts = vec![format!("({own}) {}", self.parse.describe(choices[0]))];
        for &choice in &choices[1..] {
            self.last_number += 1;
            parts.push(format!("({}) {}", self.last_number, self.parse.describe(choice)));
            others.push(Reading {
                number: self.last_number,
                machine: reading.machine.clone(),
                terminal: Some(choice.terminal),
                chosen: choice.action,
                script: reading.script.filter(|_| reading.is_scripted(choice)),
            });
        }
        self.remark(reading, &format!("fork: {}", parts.join(", ")));
        self.turns += others.len();
        self.waiting.extend(others);
        reading.script = reading.script.filter(|_| reading.is_scripted(choices[0]));
        reading.number = own;
        Ok(Some(choices[0]))
    }

    /// Of readings with the same stack, keeps the winner or else the first.
    fn without_equals(
        &mut self,
        mut readings: Vec<Reading<'a>>,
    ) -> Result<Vec<Reading<'a>>, Exhausted> {
        readings.sort_by_key(|reading| (reading.script.is_none(), reading.number));
        let mut kept: Vec<Reading> = Vec::new();
        for reading in readings {
            let states = &reading.machine.states;
            let is_equal = |other: &&Reading| {
                other.machine.top() == reading.machine.top() && other.machine.states == *states
            };
            self.work.spend(kept.len())?;
            let Some(equal) = kept.iter().find(is_equal) else {
                kept.push(reading);
                continue;
            };
            let verb = if equal.script.is_some() { "loses to" } else { "joins" };
            self.remark(
                &reading,
                &format!("{verb} reading {}, which has the same stack", equal.number),
            );
        }
        kept.sort_by_key(|reading| reading.number);
        Ok(kept)
    }

    fn remark(&mut self, reading: &Reading, text: &str) {
        self.trace.record(|| reading.numbered(reading.machine.row(text)));
    }
}
