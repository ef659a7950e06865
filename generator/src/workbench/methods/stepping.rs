//! Traces of the table methods. They step through the tables as `table` shows them, without the
//! shortcuts of the packed ones, and stop at the first error.

use super::Trace;
use super::lr_machine::LrMachine;
use super::trace::{head, remaining};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::ll::{self, RuleId, Step};
use crate::lr::{self, Action};
use crate::workbench::{Exhausted, Work};

/// `start` is a position in [`Grammar::starts`].
pub fn trace_lr(
    grammar: &Grammar,
    table: &lr::Table,
    start: usize,
    input: &[TerminalId],
    work: &mut Work,
) -> Result<Trace, Exhausted> {
    let mut trace = Trace::on();
    trace.set_columns(LrMachine::columns());
    let mut machine = LrMachine::new(grammar, table, start, input);
    loop {
        work.spend(1)?;
        let action = machine.action(machine.symbols.next());
        trace.record(|| machine.action_row(action));
        match action {
            Action::Shift(target) => machine.shift(machine.symbols.next(), target),
            Action::Reduce(production) => machine.reduce(production),
            Action::Accept | Action::Error => return Ok(trace),
        }
    }
}

/// Follows the table of the grammar as written if that has no conflict, and else the rewritten
/// rules of `table`, in which `[3]` marks the end of the user's production 3.
pub fn trace_ll(
    grammar: &Grammar,
    table: &ll::Table,
    start: usize,
    input: &[TerminalId],
    work: &mut Work,
) -> Result<Trace, Exhausted> {
    let as_written = rules_as_written(grammar);
    let (rules, start) = match &as_written {
        Some(rules) => (rules, RuleId::new(grammar.starts()[start].index())),
        None => (&table.rules, table.starts[start]),
    };
    let names = rule_names(grammar, rules);
    let spell = |step: &Step| match *step {
        Step::Match(token) => grammar[token].name.clone(),
        Step::Call(rule) => names[rule.index()].clone(),
        Step::Reduce(id) => format!("[{}]", grammar[id].origin.number),
    };
    let mut trace = Trace::on();
    trace.set_columns(["stack", "input", "action"]);
    let (mut stack, mut rest) = (vec![Step::Match(TerminalId::END), Step::Call(start)], input);
    while let Some(&step) = stack.last() {
        work.spend(1)?;
        let token = rest.first().copied().unwrap_or(TerminalId::END);
        let replacement = match step {
            Step::Match(wanted) => (wanted == token).then_some(&[][..]),
            Step::Reduce(_) => Some(&[][..]),
            Step::Call(rule) => {
                let rule = &rules[rule.index()];
                rule.predict(token).map(|chosen| &rule.alternatives[chosen][..])
            }
        };
        trace.record(|| {
            let action = match (step, replacement) {
                (_, None) => "error".to_owned(),
                (Step::Match(_), _) if stack.len() == 1 => "accept".to_owned(),
                (Step::Match(_), _) => format!("match {}", spell(&step)),
                (Step::Reduce(id), _) => format!("reduce {}", grammar.spell_production(id)),
                (_, Some([])) => format!("predict {} -> ε", spell(&step)),
                (_, Some(steps)) => {
                    format!("predict {} -> {}", spell(&step), head(steps.iter().map(spell)))
                }
            };
            [head(stack.iter().rev().map(spell)), remaining(grammar, rest), action]
        });
        let Some(replacement) = replacement else { break };
        stack.pop();
        stack.extend(replacement.iter().rev());
        if let Step::Match(_) = step {
            rest = rest.get(1..).unwrap_or_default();
        }
    }
    Ok(trace)
}

/// `None` if the textbook's table has a conflict.
fn rules_as_written(grammar: &Grammar) -> Option<Vec<ll::Rule>> {
    let steps = |&id: &ProductionId| {
        let steps = grammar[id].rhs.iter().map(|&symbol| match symbol {
            Symbol::Terminal(token) => Step::Match(token),
            Symbol::Nonterminal(rule) => Step::Call(RuleId::new(rule.index())),
        });
        steps.collect()
    };
    let rules = ll::textbook_table(grammar).into_iter().enumerate().map(|(index, row)| {
        let owner = NonterminalId::new(index);
        let written = grammar.alternatives(owner);
        let predictions = row.into_iter().map(|(token, cell)| match cell[..] {
            [only] => Some((token, written.binary_search(&only).ok()?)),
            _ => None,
        });
        let (alternatives, predictions) =
            (written.iter().map(steps).collect(), predictions.collect::<Option<_>>()?);
        Some(ll::Rule { owner, alternatives, predictions, shortest: 0 })
    });
    rules.collect()
}

/// The first rule made from one of the user's has its name; later ones get primes or a number.
fn rule_names(grammar: &Grammar, rules: &[ll::Rule]) -> Vec<String> {
    let mut counts = vec![0; grammar.nonterminal_count()];
    let name = |rule: &ll::Rule| {
        let (name, count) = (&grammar[rule.owner].name, &mut counts[rule.owner.index()]);
        *count += 1;
        if *count <= 3 { name.clone() + &"'".repeat(*count - 1) } else { format!("{name}'{count}") }
    };
    rules.iter().map(name).collect()
}
