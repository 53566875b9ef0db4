//! A word on which a comparison fails.

use super::tolerance::Tolerance;
use crate::budget::{Budget, Limit};
use crate::decide::Automaton;
use crate::decide::domains::accepted_by_left_only;
use crate::decide::evaluation::evaluate;
use crate::decide::long_words::value_of;
use crate::decide::short_words::{LONGEST_EVALUATED, first_word};
use crate::explore::{Effort, Gains, Simulation};
use crate::graph::{Letter, START};
use crate::model::Word;
use crate::verdict::{Reason, Unsettled};
use crate::weight::Weight;

/// Two automata with one measure, which number their letters and outputs alike.
pub(super) type Sides<'a> = [&'a Automaton; 2];

/// A word, with its values on each side.
pub(super) struct Counterexample {
    pub(super) word: Word,
    pub(super) values: [Vec<Weight>; 2],
}

/// How a search for a counter-example came out.
pub(super) type Found = Result<Option<Counterexample>, Unsettled>;

/// A counter-example from either search. One that was not settled does not keep the other from finding one.
pub(super) fn or(first: Found, second: impl FnOnce() -> Found) -> Found {
    let first = match first {
        Ok(None) => return second(),
        Ok(found) => return Ok(found),
        Err(unsettled) => unsettled,
    };
    if matches!(first.reason, Reason::Budget(limit) if limit != Limit::Digits) {
        return Err(first.reason.into());
    }
    let second = second().map_err(|second| Unsettled { checked: first.checked.min(second.checked), ..second });
    second?.map(Some).ok_or(first)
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

/// A shortest word that only the left side accepts. If the antichains take long, a simulation may show that there is none.
pub(super) fn missing_word(sides: Sides, budget: &Budget) -> Found {
    let graphs = [sides[0].forms.normal(budget)?.graph(), sides[1].forms.normal(budget)?.graph()];
    let search = || accepted_by_left_only(graphs[0], graphs[1], budget);
    let is_simulated = || {
        let [left, right] = graphs.map(|graph| Gains::none(graph, None));
        let mut simulation = Simulation::new(&left, &right, Effort { uses_sets: false, rises: 1 });
        Ok(simulation.bound(START, &[START], budget)?.is_some())
    };
    let work = match graphs[1].is_acyclic() || graphs[1].is_deterministic() {
        true => u64::MAX,
        false => budget.patience(graphs[0].steps().len() + graphs[1].steps().len()).saturating_mul(8),
    };
    let word = match budget.within(work, search)? {
        Some(word) => word,
        None if budget.within(work, is_simulated)? == Some(true) => None,
        None => search()?,
    };
    let Some(word) = word else { return Ok(None) };
    let found = evaluated(sides, &word, budget)?;
    assert!(!found.values[0].is_empty() && found.values[1].is_empty(), "the witness does not replay");
    Ok(Some(found))
}

/// This word, if its left value exceeds its right by more than the tolerance.
pub(super) fn excess_on(
    sides: Sides,
    word: &Word,
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<Option<Counterexample>, Reason> {
    let found = match word.unfold(LONGEST_EVALUATED) {
        Some(letters) => evaluated(sides, &letters, budget)?,
        None => {
            let value = |side: &Automaton| Ok::<_, Reason>(value_of(side.forms.normal(budget)?, word, budget)?);
            let values = [value(sides[0])?, value(sides[1])?].map(|value| Vec::from_iter(value.map(Weight::Number)));
            Counterexample { word: word.clone(), values }
        }
    };
    let [left, right] = found.values.each_ref().map(|values| values.first().and_then(Weight::number));
    Ok(left.zip(right).is_some_and(|(left, right)| left - right > tolerance.of_folded(word)).then_some(found))
}

/// The same, but a long word is passed over.
pub(super) fn excess_if_short(
    sides: Sides,
    word: &Word,
    tolerance: &Tolerance,
    budget: &Budget,
) -> Result<Option<Counterexample>, Reason> {
    if word.length() > (LONGEST_EVALUATED as i64).into() { Ok(None) } else { excess_on(sides, word, tolerance, budget) }
}

/// The first such word, within the work of an attempt.
pub(super) fn short_excess(sides: Sides, failure: Reason, budget: &Budget) -> Result<Counterexample, Unsettled> {
    first_word(sides[0].forms.valued(budget)?, failure, budget, |word| {
        excess_on(sides, &word.to_vec().into(), &Tolerance::default(), budget)
    })
}
