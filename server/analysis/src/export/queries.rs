//! Comparing two automata, for callers that do not go through an assertion.

use wfa_automata::{Budget, Rational};
use wfa_syntax::{Labels, Notation};

use super::Export;
use super::refusal::{Cause, Refusal};
use crate::verdicts::{Relation, can_compare, compare, compares_numbers_with_names};
use crate::wording;

impl Export {
    /// Whether the automaton's input labels are numbers that stand for text.
    pub fn has_text_labels(&self) -> bool {
        self.style.labels()[0] != Labels::Numbers
    }

    /// Describes a word on which `self` and `other` differ, or returns `None` if there is no such word. With a
    /// `tolerance` D, the values of a word of n letters may differ by D·(n + 1).
    pub fn difference(
        &self,
        other: &Self,
        tolerance: Option<&Rational>,
        budget: &Budget,
    ) -> Result<Option<String>, Refusal> {
        let (machines, relation) =
            ([&self.machine(), &other.machine()], tolerance.map_or(Relation::Equals, Relation::Within));
        if !can_compare(machines, relation) {
            return Err(Cause::Measures([self, other].map(|it| it.model.measure().clone())).into());
        }
        let (meaning, difference) = compare(machines, relation, budget).map_err(|it| self.refusal(it))?;
        let names = [self.name.as_str(), &other.name];
        Ok(difference.answer.map(|difference| {
            let mut text = wording::changes::difference(
                Notation::new(&difference.names, self.style),
                &difference.clone().into(),
                names,
            );
            text += &wording::stand_in_note(&text, meaning.stand_ins());
            if let Some(bare) = compares_numbers_with_names(machines) {
                text += &format!("\n{}", wording::numbers_against_names([names[bare], names[1 - bare]]));
            }
            text
        }))
    }
}
