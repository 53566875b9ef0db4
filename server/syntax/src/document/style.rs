//! The habits of a text's author.

use std::sync::Arc;

use super::{Document, Lowered};
use crate::language::automaton::Automaton;
use crate::style::{Labels, Numbers, Style};
use crate::text::token::{Role, Token};

/// The habits show in so many tokens.
const SAMPLE: usize = 4000;

impl Document {
    /// How to speak of one of its automata. `labels` says what bare numbers stand for, where that should not be guessed.
    pub fn style(&self, automaton: &Automaton, labels: Option<Labels>) -> Style {
        if let Some((model, dialect)) = automaton.model.as_ref().zip(automaton.dialect()) {
            return Style::of_foreign(model, dialect, labels);
        }
        // Whoever writes only whole numbers in an automaton may still show a habit in what they assert.
        let asserted = || self.habit(self.asserts().iter().flat_map(|assertion| self.tokens(assertion.span)));
        let own = |(_, lowered): &(u32, Arc<Lowered>)| {
            *lowered.numbers.get_or_init(|| self.habit(self.tokens(automaton.block)))
        };
        let numbers = match self.is_wfa() {
            true => self
                .section(automaton.block.start)
                .and_then(own)
                .or_else(|| *self.asserted_numbers.get_or_init(asserted)),
            false => Some(Numbers::Decimals),
        };
        Style::with_numbers(numbers.unwrap_or(Numbers::Fractions))
    }

    /// What most of the numbers are that are not whole.
    fn habit(&self, tokens: impl Iterator<Item = Token>) -> Option<Numbers> {
        let (mut fractions, mut decimals) = (0, 0);
        for token in tokens.take(SAMPLE).filter(|token| matches!(token.role, Role::Weight | Role::Number)) {
            let written = &self.text[token.span.range()];
            if written.contains(['/', '.', 'e', 'E'])
                && crate::text::number::parse(written).is_ok_and(|it| !it.is_integer())
            {
                *(if written.contains('/') { &mut fractions } else { &mut decimals }) += 1;
            }
        }
        (fractions + decimals > 0).then_some(if fractions > decimals { Numbers::Fractions } else { Numbers::Decimals })
    }
}
