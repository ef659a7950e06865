//! What a match in each state is, where that depends on the parser or on the next character.

use std::collections::HashMap;

use tablewright_runtime::__private::{Accept, Candidate, LexerTables};

use super::rules::Rules;
use super::shape::Shape;
use super::{column, terminal_id};
use crate::lexer::{Lexer, StateId, VariantId};

#[derive(Default)]
pub struct Contests {
    pub candidates: Vec<Candidate>,
    pub lookaheads: Vec<usize>,
    lists: HashMap<Vec<VariantId>, usize>,
    rows: HashMap<VariantId, usize>,
}

impl Contests {
    pub fn accept(
        &mut self,
        lexer: &Lexer,
        rules: &Rules,
        shape: &Shape<'_>,
        state: StateId,
    ) -> Accept {
        let is_after_opening = shape.is_after_opening(state);
        let accepts = &lexer.dfa.states[state.index()].accepts;
        let list = if is_after_opening { accepts } else { lexer.contenders(accepts) };
        let plain = |variant: &VariantId| rules.accepts[variant.index()];
        match list {
            [] => return Accept::Nothing,
            _ if is_after_opening || shape.is_guarded(state) => {}
            [only] if !lexer.is_conditional(*only) => return plain(only),
            // With no other token to be, it may as well be the one that the parser rejects.
            [only]
                if lexer.variants[only.index()].lookahead.is_none()
                    && !shape.has_rival_before(state) =>
            {
                return plain(only);
            }
            _ => {}
        }
        if let Some(&first) = self.lists.get(list) {
            return Accept::Contest(first);
        }
        let first = self.candidates.len();
        self.lists.insert(list.to_vec(), first);
        for variant in list {
            let candidate = Candidate {
                accept: plain(variant),
                needs: lexer.contextual_terminal(*variant).map(terminal_id),
                lookahead: self.lookahead_row(lexer, *variant),
                yields_to_opening: lexer.rule(*variant).yields_to_opening(),
            };
            self.candidates.push(candidate);
        }
        let (accept, yields_to_opening) = (Accept::Nothing, false);
        self.candidates.push(Candidate { accept, needs: None, lookahead: None, yields_to_opening });
        Accept::Contest(first)
    }

    fn lookahead_row(&mut self, lexer: &Lexer, variant: VariantId) -> Option<usize> {
        let lookahead = lexer.variants[variant.index()].lookahead.as_ref()?;
        Some(*self.rows.entry(variant).or_insert_with(|| {
            let (start, is_negated) = (self.lookaheads.len(), usize::from(lookahead.is_negated));
            const { assert!(LexerTables::END_COLUMN < LexerTables::FIRST_CLASS_COLUMN) };
            self.lookaheads.resize(start + column(lexer.alphabet.class_count()), is_negated);
            for &class in lexer.alphabet.classes_of(lookahead.set) {
                self.lookaheads[start + column(class)] = 1 - is_negated;
            }
            start
        }))
    }
}
