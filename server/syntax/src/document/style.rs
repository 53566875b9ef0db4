//! Infers from a text how its author writes numbers and labels.

use std::sync::Arc;

use super::{Document, Lowered};
use crate::language::automaton::Automaton;
use crate::style::{Labels, Numbers, Style};
use crate::text::token::{Role, Token};

/// The number of tokens that `habit` samples, which is enough to show how the author writes numbers.
const SAMPLE: usize = 4000;

impl Document {
    /// The style in which messages should write about `automaton`, which belongs to this document. `labels` says what
    /// bare numeric labels stand for. If `labels` is `None`, that is guessed.
    pub fn style(&self, automaton: &Automaton, labels: Option<Labels>) -> Style {
        if let Some((model, dialect)) = automaton.model.as_ref().zip(automaton.dialect()) {
            return Style::of_foreign(model, dialect, labels);
        }
        // If the automaton has only integers, the assertions may still show whether the author prefers fractions or
        // decimals.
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

    /// Whether most of the non-integers among `tokens` are written as fractions or as decimals. A tie counts as
    /// decimals. Returns `None` if the sample has no such numbers.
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
