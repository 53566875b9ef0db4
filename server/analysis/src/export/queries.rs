//! One word's value, and the comparison of two automata, for those who have no assertion to put them in.

use wfa_automata::{Budget, Rational};
use wfa_syntax::notation;

use super::Export;
use super::refusal::{Cause, Refusal};
use crate::verdicts::{Relation, can_compare, compare, compares_numbers_with_names};
use crate::wording;

/// What an automaton makes of a word, as users write it.
#[non_exhaustive]
pub struct Evaluated {
    /// None if the word is rejected, and two if it has several that cannot be combined.
    pub values: Vec<String>,
    /// The first few runs: each one's value, and its states as they are written.
    pub runs: Vec<(String, String)>,
    pub has_more_runs: bool,
    /// The word's letters that no transition reads.
    pub unread: Vec<String>,
    /// A sentence on the letters that wildcards stand for, if a value has one.
    pub note: Option<String>,
}

impl Export {
    /// The value of the word with these letters.
    pub fn evaluate(&self, word: &[String], budget: &Budget) -> Result<Evaluated, Refusal> {
        let (meaning, evaluation) = self.machine().evaluate(word, budget)?;
        let show = |value| notation::weight(meaning.model(), value);
        let runs = evaluation.runs.iter().map(|(run, value)| {
            let written = Vec::from_iter(run.iter().map(|&id| meaning.written_edge(id)));
            (show(value), wording::describe_run(&self.model, &written))
        });
        let runs = Vec::from_iter(runs);
        let all_values = Vec::from_iter(runs.iter().map(|(value, _)| value.as_str())).join(" ");
        Ok(Evaluated {
            values: evaluation.values.iter().map(show).collect(),
            has_more_runs: evaluation.more_runs,
            unread: word.iter().filter(|it| meaning.model().letters().find(it).is_none()).cloned().collect(),
            note: Some(wording::stand_in_note(&all_values, meaning.stand_ins()).trim().to_owned())
                .filter(|it| !it.is_empty()),
            runs,
        })
    }

    /// A sentence on a word that tells the two apart, or `None` if there is no such word. With a `tolerance` D, the
    /// values of a word of n letters may differ by D·(n + 1).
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
        let (meaning, difference) = compare(machines, relation, budget)?;
        let names = [self.name.as_str(), &other.name];
        Ok(difference.map(|difference| {
            let mut text = wording::difference(&difference, names);
            text += &wording::stand_in_note(&text, meaning.stand_ins());
            if let Some(bare) = compares_numbers_with_names(machines) {
                text += &format!(" {}", wording::numbers_against_names([names[bare], names[1 - bare]]));
            }
            text
        }))
    }
}
