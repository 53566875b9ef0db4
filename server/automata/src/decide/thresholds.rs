//! Emptiness and universality: whether some word's value meets a threshold. Also the range of the values.
//!
//! Claim: if no run meets the threshold, no word does. If one does, then so does its word, provided that the automaton
//! is functional, or `combine` works in the threshold's direction, or every run meets the threshold.
//!
//! Why: a word's value is that of one of its runs, and at least as good as that of any.
//!
//! Method: find a run by `paths/optimum.rs`, and evaluate its word if that is short. If another run decides that word,
//! ask the deterministic form, and failing that try short words. "All words" is "no word", with the opposite
//! comparison.
//!
//! Needs: an automaton that has values, under a measure with an order.
//!
//! Paper: Theorems 4.1 and 4.2, for functional automata. For others the remaining case is undecidable, or open under
//! `dsum`. The paper's summary table wrongly lists it as polynomial for `ratio`, and for `≥` under `dsum`.

use super::Automaton;
use super::constructions::determinize;
use super::evaluation::evaluate;
use super::properties::functional;
use super::short_words::{LONGEST_EVALUATED, first_word, unsettled};
use crate::budget::{Budget, Limit};
use crate::evidence::{Bound, Bounds, Example};
use crate::graph::Letter;
use crate::model::Word;
use crate::normal::Valued;
use crate::paths::Paths;
use crate::verdict::{Reason, Verdict};
use crate::weight::{Combine, Comparison, Rational};

pub(super) const NO_ORDER: Reason = Reason::Invalid("the measure's values have no order");

/// The range of the values of all accepting runs; `None` without any, or under a measure that has no order.
pub(crate) fn bounds(valued: &Valued, budget: &Budget) -> Result<Option<Bounds>, Limit> {
    if !valued.model.measure().is_ordered() {
        return Ok(None);
    }
    let bound = |better| -> Result<_, Limit> {
        let supremum = runs(valued, better).supremum(budget)?;
        Ok(supremum.map(|supremum| Bound { value: supremum.value, attained: supremum.path.is_some() }))
    };
    Ok(bound(Combine::Min)?.zip(bound(Combine::Max)?).map(|(inf, sup)| Bounds { inf, sup }))
}

/// An accepted word whose value compares in this way with `bound`.
pub(crate) fn example(
    automaton: &Automaton,
    comparison: Comparison,
    bound: &Rational,
    budget: &Budget,
) -> Result<Option<Example>, Reason> {
    let (valued, model) = (automaton.forms.valued(budget)?, automaton.model());
    if !model.measure().is_ordered() {
        return Err(NO_ORDER);
    }
    let some_run =
        |comparison: Comparison| runs(valued, comparison.direction()).beyond(bound, comparison.is_strict(), budget);
    let Some(path) = some_run(comparison)? else { return Ok(None) };
    let run = valued.run(&path);
    let value = model.replay(&run, budget)?.and_then(|value| value.number().cloned());
    let value = value.filter(|value| comparison.holds(value, bound)).expect("the witness replays");
    let word = model.word_of(&run);
    match value_of(valued, &word, budget)? {
        Some(own) if comparison.holds(&own, bound) => {
            return Ok(Some(Example { word, run: (own == value).then_some(run), value: own, exact: true }));
        }
        Some(_) => {}
        None => {
            let exact = functional(automaton, budget).holds() == Some(true);
            if exact || comparison.direction() == model.combine() || some_run(comparison.negated())?.is_none() {
                return Ok(Some(Example { word, value, exact, run: Some(run) }));
            }
        }
    }
    example_among_words(automaton, comparison, bound, budget)
}

/// The attempts for when a run meets the threshold, but does not give its word's value.
fn example_among_words(
    automaton: &Automaton,
    comparison: Comparison,
    bound: &Rational,
    budget: &Budget,
) -> Result<Option<Example>, Reason> {
    let valued = automaton.forms.valued(budget)?;
    let failure = match determinize(automaton, budget) {
        Verdict::Yes(form) => {
            let Some(example) = example(&Automaton::new(form.model.clone()), comparison, bound, budget)? else {
                return Ok(None);
            };
            let own = value_of(valued, &example.word, budget)?;
            assert!(own.is_none_or(|own| own == example.value), "the deterministic form gives another value");
            return Ok(Some(Example { run: None, ..example }));
        }
        Verdict::Unknown(reason @ Reason::Budget(_)) => reason,
        _ => unsettled(valued.model.measure()),
    };
    let test = |letters: &[Letter]| {
        let word = Word::from(letters.to_vec());
        let value = value_of(valued, &word, budget)?.filter(|value| comparison.holds(value, bound));
        Ok(value.map(|value| Example { word, value, exact: true, run: None }))
    };
    first_word(valued, budget, test)?.map(Some).ok_or(failure)
}

fn runs(valued: &Valued, better: Combine) -> Paths<'_> {
    Paths::new(valued.graph(), valued.numbers(), valued.valuation(valued.graph().steps().ids()), better)
}

/// `None` if the word is rejected or too long.
fn value_of(valued: &Valued, word: &Word, budget: &Budget) -> Result<Option<Rational>, Limit> {
    let Some(letters) = word.unfold(LONGEST_EVALUATED) else { return Ok(None) };
    Ok(evaluate(valued, &letters, budget)?.values.first().and_then(|value| value.number().cloned()))
}
