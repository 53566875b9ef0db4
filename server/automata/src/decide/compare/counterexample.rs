//! A word on which a comparison fails.

use super::tolerance::Tolerance;
use crate::budget::{Budget, Limit};
use crate::decide::Automaton;
use crate::decide::evaluation::evaluate;
use crate::decide::short_words::{LONGEST_EVALUATED, first_word};
use crate::graph::Letter;
use crate::model::Word;
use crate::verdict::Reason;
use crate::weight::Weight;

/// Two automata with one measure, which number their letters and outputs alike.
pub(super) type Sides<'a> = [&'a Automaton; 2];

/// A word, with its values on each side.
pub(super) struct Counterexample {
    pub(super) word: Word,
    pub(super) values: [Vec<Weight>; 2],
}

/// How a search for a counter-example came out.
pub(super) type Found = Result<Option<Counterexample>, Reason>;

/// A counter-example from either search. One that was not settled does not keep the other from finding one.
pub(super) fn or(first: Found, second: impl FnOnce() -> Found) -> Found {
    match first {
        Ok(Some(_)) | Err(Reason::Budget(Limit::Time | Limit::Memory | Limit::Work | Limit::Cancelled)) => first,
        _ => second()?.map_or(first, |found| Ok(Some(found))),
    }
}

/// A counter-example to a comparison, or to that with the sides swapped.
pub(super) fn either_way([left, right]: Sides, search: impl Fn(Sides) -> Found) -> Found {
    or(search([left, right]), || {
        let mut found = search([right, left])?;
        found.iter_mut().for_each(|found| found.values.reverse());
        Ok(found)
    })
}

pub(super) fn evaluated([left, right]: Sides, word: &[Letter], budget: &Budget) -> Result<Counterexample, Reason> {
    let values = |side: &Automaton| Ok::<_, Reason>(evaluate(side.forms.valued(budget)?, word, budget)?.values);
    Ok(Counterexample { word: word.to_vec().into(), values: [values(left)?, values(right)?] })
}

/// This word, if it is short enough to evaluate and its left value exceeds its right by more than the tolerance.
pub(super) fn excess_on(sides: Sides, word: &Word, tolerance: &Tolerance, budget: &Budget) -> Found {
    let Some(word) = word.unfold(LONGEST_EVALUATED) else { return Ok(None) };
    let found = evaluated(sides, &word, budget)?;
    let [left, right] = found.values.each_ref().map(|values| values.first().and_then(Weight::number));
    Ok(left.zip(right).is_some_and(|(left, right)| left - right > tolerance.of_word(&word)).then_some(found))
}

/// The first such word, within the work of an attempt.
pub(super) fn short_excess(sides: Sides, tolerance: &Tolerance, budget: &Budget) -> Found {
    first_word(sides[0].forms.valued(budget)?, budget, |word| {
        excess_on(sides, &word.to_vec().into(), tolerance, budget)
    })
}
