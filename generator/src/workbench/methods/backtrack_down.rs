//! Top-down parsing with backtracking (Aho and Ullman, 1972, algorithm 4.1): expand the leftmost
//! rule by each alternative in written order, and undo the last move on a mismatch.

use super::trace::{head, remaining};
use super::{Answer, Parser, Parses, Trace};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::workbench::obstacle::{cycle, is_repetition, left_recursion, useful_productions};
use crate::workbench::{Obstacle, Work};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Symbol(Symbol),
    /// Perhaps one more round of an EBNF repetition.
    More(NonterminalId),
    /// This production ends here.
    Reduce(ProductionId),
}

/// One way to replace a goal.
struct Choice {
    /// `None` ends a repetition.
    production: Option<ProductionId>,
    /// In the order in which they are pushed.
    goals: Vec<Goal>,
}

pub struct BacktrackDown<'g> {
    grammar: &'g Grammar,
    /// By nonterminal, the choices for [`Goal::Symbol`].
    expansions: Vec<Vec<Choice>>,
    /// By nonterminal, the choices for [`Goal::More`].
    rounds: Vec<Vec<Choice>>,
}

impl<'g> BacktrackDown<'g> {
    pub fn new(grammar: &'g Grammar) -> Result<Self, Obstacle> {
        let productions = useful_productions(grammar);
        let (repeating, others): (Vec<_>, Vec<_>) =
            productions.iter().partition(|&&id| is_repetition(grammar, id));
        if let Some(obstacle) =
            left_recursion(grammar, &others).or_else(|| cycle(grammar, &productions))
        {
            return Err(obstacle);
        }
        let choice = |id: ProductionId, skipped: usize| {
            let lhs = grammar[id].lhs;
            let symbols =
                grammar[id].rhs[skipped..].iter().rev().map(|&symbol| Goal::Symbol(symbol));
            let more = grammar[lhs].is_helper.then_some(Goal::More(lhs));
            let goals = more.into_iter().chain([Goal::Reduce(id)]).chain(symbols).collect();
            Choice { production: Some(id), goals }
        };
        let by_rule = |productions: &[ProductionId], skipped| {
            let mut choices: Vec<_> = grammar.nonterminals().map(|_| Vec::new()).collect();
            productions
                .iter()
                .for_each(|&id| choices[grammar[id].lhs.index()].push(choice(id, skipped)));
            choices
        };
        let mut rounds = by_rule(&repeating, 1);
        rounds
            .iter_mut()
            .for_each(|round| round.push(Choice { production: None, goals: Vec::new() }));
        Ok(Self { grammar, expansions: by_rule(&others, 0), rounds })
    }

    fn choices(&self, goal: Goal) -> &[Choice] {
        match goal {
            Goal::Symbol(Symbol::Nonterminal(rule)) => &self.expansions[rule.index()],
            Goal::More(rule) => &self.rounds[rule.index()],
            _ => &[],
        }
    }
}

impl Parser for BacktrackDown<'_> {
    fn answer(&self, input: &[TerminalId], work: &mut Work, trace: &mut Trace) -> Answer {
        trace.set_columns(["stack", "input", "action"]);
        let goals = vec![Goal::Symbol(Symbol::Nonterminal(self.grammar.starts()[0]))];
        let mut search =
            Search { parser: self, input, trace, goals, position: 0, history: Vec::new() };
        let mut choice = 0;
        while !search.goals.is_empty() || search.position < input.len() {
            work.spend(1)?;
            if search.advance(choice) {
                choice = 0;
            } else if let Some(tried) = search.undo() {
                choice = tried + 1;
            } else {
                search.record(|| "error".to_owned());
                return Ok(None);
            }
        }
        search.record(|| "accept".to_owned());
        let reductions = search.history.iter().filter_map(|(goal, _)| match goal {
            Goal::Reduce(production) => Some(*production),
            _ => None,
        });
        Ok(Some(Parses::first_found(reductions.collect())))
    }
}

struct Search<'a> {
    parser: &'a BacktrackDown<'a>,
    input: &'a [TerminalId],
    trace: &'a mut Trace,
    /// The next goal comes last.
    goals: Vec<Goal>,
    position: usize,
    /// The goals that were met or replaced, each with the number of its choice.
    history: Vec<(Goal, usize)>,
}

impl Search<'_> {
    /// Deals with the next goal in the way of this number, if there is such a way.
    fn advance(&mut self, number: usize) -> bool {
        let Some(&goal) = self.goals.last() else { return false };
        let grammar = self.parser.grammar;
        let choice = self.parser.choices(goal).get(number);
        match (goal, choice) {
            (_, Some(choice)) => self.record(|| format!("try {}", describe(grammar, choice))),
            (Goal::Reduce(_), _) if number == 0 => {}
            (Goal::Symbol(Symbol::Terminal(token)), _)
                if number == 0 && self.input.get(self.position) == Some(&token) =>
            {
                self.record(|| format!("match {}", grammar[token].name));
                self.position += 1;
            }
            _ => return false,
        }
        self.goals.pop();
        self.goals.extend(choice.into_iter().flat_map(|choice| &choice.goals));
        self.history.push((goal, number));
        true
    }

    /// Takes back the last move, and gives the number of its choice.
    fn undo(&mut self) -> Option<usize> {
        let (goal, number) = self.history.pop()?;
        let grammar = self.parser.grammar;
        if let Some(choice) = self.parser.choices(goal).get(number) {
            self.record(|| format!("undo {}", describe(grammar, choice)));
            self.goals.truncate(self.goals.len() - choice.goals.len());
        } else if let Goal::Symbol(token) = goal {
            self.record(|| format!("undo match {}", grammar.name(token)));
            self.position -= 1;
        }
        self.goals.push(goal);
        Some(number)
    }

    fn record(&mut self, action: impl FnOnce() -> String) {
        let grammar = self.parser.grammar;
        self.trace.record(|| {
            let names = self.goals.iter().rev().filter_map(|goal| match *goal {
                Goal::Symbol(symbol) => Some(grammar.name(symbol)),
                _ => None,
            });
            [head(names.chain(["$"])), remaining(grammar, &self.input[self.position..]), action()]
        });
    }
}

fn describe(grammar: &Grammar, choice: &Choice) -> String {
    choice
        .production
        .map_or("the end of the repetition".to_owned(), |id| grammar.spell_production(id))
}
