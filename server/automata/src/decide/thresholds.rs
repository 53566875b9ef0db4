//! Emptiness and universality: whether some word's value meets a threshold. Also the range of the values.
//!
//! Claim: if no run meets the threshold, no word does. If one does, then so does its word, provided that the automaton
//! is functional, or `combine` works in the threshold's direction, or every run meets the threshold.
//!
//! Why: a word's value is that of one of its runs, and at least as good as that of any.
//!
//! Method: find a run by `paths/optimum.rs`, and evaluate its word if that is short. If another run gives that word its
//! value, the question is left to the attempts in `question/thresholds.rs`. "All words" is "no word", with the opposite
//! comparison.
//!
//! Needs: an automaton that has values, under a measure with an order.
//!
//! Paper: Theorems 4.1 and 4.2, for functional automata. For others the remaining case is undecidable, or open under
//! `dsum`. The paper's summary table wrongly lists it as polynomial for `ratio`, and for `≥` under `dsum`.

use super::Subject;
use super::evaluation::{LONGEST_EVALUATED, evaluate};
use super::properties::functional;
use crate::budget::{Budget, Limit};
use crate::evidence::{Bound, Bounds, Example};
use crate::method::Conclusion;
use crate::model::Word;
use crate::normal::Valued;
use crate::paths::Paths;
use crate::verdict::Reason;
use crate::weight::{Combine, Comparison, Rational};

/// The range of the values of all accepting runs; `None` without any, or under a measure that has no order.
pub(crate) fn bounds(valued: &Valued, budget: &Budget) -> Result<Option<Bounds>, Limit> {
    if !valued.model.measure().is_ordered() {
        return Ok(None);
    }
    let bound = |better| -> Result<_, Limit> {
        let supremum = runs(valued, better).supremum(budget)?;
        Ok(supremum.map(|supremum| Bound { attained: supremum.is_attained(), value: supremum.value }))
    };
    Ok(bound(Combine::Min)?.zip(bound(Combine::Max)?).map(|(inf, sup)| Bounds { inf, sup }))
}

/// Looks for an accepted word whose value compares in this way with `bound`, by way of a run whose value does.
pub(crate) fn by_best_run(
    subject: &Subject,
    comparison: Comparison,
    bound: &Rational,
    budget: &Budget,
) -> Result<Conclusion<Example>, Reason> {
    let (valued, model) = (subject.forms.valued(budget)?, subject.model());
    let some_run =
        |comparison: Comparison| runs(valued, comparison.direction()).beyond(bound, comparison.is_strict(), budget);
    let Some(path) = some_run(comparison)? else { return Ok(Conclusion::Proved) };
    let run = valued.run(&path);
    let value = model.replay(&run, budget)?.and_then(|value| value.number().cloned());
    let value = value.filter(|value| comparison.holds(value, bound)).expect("the witness replays");
    let word = model.word_of(&run);
    Ok(Conclusion::if_found(match value_if_short(valued, &word, budget)? {
        Some(own) if !comparison.holds(&own, bound) => None,
        Some(own) => Some(Example { word, run: (own == value).then_some(run), value: own, exact: true }),
        None => {
            let exact = functional(subject, budget).holds() == Some(true);
            let run_decides =
                exact || comparison.direction() == model.combine() || some_run(comparison.negated())?.is_none();
            run_decides.then_some(Example { word, value, exact, run: Some(run) })
        }
    }))
}

/// The accepting runs with their values, of which those count as best that `better` prefers.
pub(crate) fn runs(valued: &Valued, better: Combine) -> Paths<'_> {
    Paths::new(valued.graph(), valued.numbers(), valued.valuation(valued.graph().steps().ids()), better)
}

/// `None` if the word is rejected or too long.
pub(crate) fn value_if_short(valued: &Valued, word: &Word, budget: &Budget) -> Result<Option<Rational>, Limit> {
    let Some(letters) = word.unfold(LONGEST_EVALUATED) else { return Ok(None) };
    Ok(evaluate(valued, &letters, budget)?.values.first().and_then(|value| value.number().cloned()))
}
