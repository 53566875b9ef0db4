//! Emptiness and universality: whether some word's value meets a threshold. Also the range of the values.
//!
//! Claim: if no run meets the threshold, no word does. If one does, then so does its word, provided that the automaton
//! is functional, or `combine` works in the threshold's direction, or every run meets the threshold.
//!
//! Why: a word's value is that of one of its runs, and at least as good as that of any.
//!
//! Method: find a run by `paths/optimum.rs`, and evaluate its word if that is short. If another run decides that word,
//! ask the deterministic form, or let the automaton defend itself against the bound in a `contest/`. "All words" is
//! "no word", with the opposite comparison.
//!
//! Needs: an automaton that has values, under a measure with an order.
//!
//! Paper: Theorems 4.1 and 4.2, for functional automata. For others the remaining case is undecidable, or open under
//! `dsum`. The paper's summary table wrongly lists it as polynomial for `ratio`, and for `≥` under `dsum`.

use super::constructions::determinize;
use super::contest::{Attempts, Contest};
use super::evaluation::evaluate;
use super::properties::functional;
use super::short_words::{LONGEST_EVALUATED, unsettled};
use super::{Automaton, long_words};
use crate::budget::{Budget, Limit};
use crate::evidence::{Bound, Bounds, Example};
use crate::explore::Gains;
use crate::graph::{BEGIN, Table};
use crate::model::Word;
use crate::normal::{Normal, Valued};
use crate::paths::Paths;
use crate::verdict::{Reason, Unsettled, Verdict};
use crate::weight::{Combine, Comparison, Measure, Rational};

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
) -> Result<Option<Example>, Unsettled> {
    let (valued, model) = (automaton.forms.valued(budget)?, automaton.model());
    if !model.measure().is_ordered() {
        return Err(NO_ORDER.into());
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

/// The attempts for when a run meets the threshold against `combine`, but does not give its word's value.
fn example_among_words(
    automaton: &Automaton,
    comparison: Comparison,
    bound: &Rational,
    budget: &Budget,
) -> Result<Option<Example>, Unsettled> {
    let (valued, normal) = (automaton.forms.valued(budget)?, automaton.forms.normal(budget)?);
    let confirm = |word: &Word| {
        let value = match value_of(valued, word, budget)? {
            None => long_words::value_of(normal, word, budget)?,
            short => short,
        };
        let value = value.filter(|value| comparison.holds(value, bound));
        Ok(value.map(|value| Example { word: word.clone(), value, exact: true, run: None }))
    };
    let mut attempts = Attempts::new(contest(normal, comparison, bound), &confirm, budget);
    if let Some(settled) = attempts.quick(0)? {
        return Ok(settled);
    }
    match determinize(automaton, budget) {
        Verdict::Yes(form) => {
            let Some(example) = example(&Automaton::new(form.model.clone()), comparison, bound, budget)? else {
                return Ok(None);
            };
            let own = value_of(valued, &example.word, budget)?;
            assert!(own.is_none_or(|own| own == example.value), "the deterministic form gives another value");
            Ok(Some(Example { run: None, ..example }))
        }
        other => {
            let failure = other.settled().map_or_else(Reason::Budget, |_| unsettled(valued.model.measure()));
            attempts.thorough(normal.graph().steps().len())?.ok_or(attempts.unsettled(failure))
        }
    }
}

/// The automaton wins if no word meets the threshold. The bound is taken off its gains, and its challenger gains nothing.
fn contest(normal: &Normal, comparison: Comparison, bound: &Rational) -> Contest {
    let (measure, combine) = (normal.model.measure(), normal.model.combine());
    let mut gains = Gains { costs: Table::default(), ..Gains::new(normal, combine) };
    for (id, step) in normal.graph().steps().entries() {
        let share = match measure {
            Measure::Avg | Measure::Ratio => bound * normal.cost(id),
            _ if step.letter == BEGIN => gains.earlier(bound),
            _ => continue,
        };
        gains.of[id] -= &combine.orient(share);
    }
    Contest::new(&Gains::none(normal.graph(), gains.discount.clone()), &gains, !comparison.is_strict())
}

pub(super) fn runs(valued: &Valued, better: Combine) -> Paths<'_> {
    Paths::new(valued.graph(), valued.numbers(), valued.valuation(valued.graph().steps().ids()), better)
}

/// `None` if the word is rejected or too long.
fn value_of(valued: &Valued, word: &Word, budget: &Budget) -> Result<Option<Rational>, Limit> {
    let Some(letters) = word.unfold(LONGEST_EVALUATED) else { return Ok(None) };
    Ok(evaluate(valued, &letters, budget)?.values.first().and_then(|value| value.number().cloned()))
}
